"""The Axes or Figure to draw into. pyplot is imported only when the user gave none."""

import sys

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure


def existing_axes(ax: Axes | None) -> Axes | None:
    """Return `ax` after checking it, or else the current Axes, or None; never create one."""
    if ax is not None:
        if not isinstance(ax, Axes):
            raise TypeError(f"ax must be a matplotlib Axes, not {type(ax).__name__}")
        return _flat(ax)
    pyplot = sys.modules.get("matplotlib.pyplot")
    if pyplot is not None and pyplot.get_fignums() and pyplot.gcf().axes:
        return _flat(current_axes())
    return None


def current_axes() -> Axes:
    """The current Axes, created if need be."""
    import matplotlib.pyplot as plt

    return plt.gca()


def new_figure(size: tuple[float, float]) -> Figure:
    """A pyplot figure with constrained layout."""
    import matplotlib.pyplot as plt

    return plt.figure(figsize=size, layout="constrained")


def axes_list(name: str, given: object, count: int) -> list[Axes]:
    """Return the Axes in `given` as a flat list, and check that there are exactly `count`."""
    axes = list(np.ravel(np.asarray(given, dtype=object)))
    if len(axes) != count or not all(isinstance(ax, Axes) for ax in axes):
        found = sum(isinstance(ax, Axes) for ax in axes)
        raise ValueError(f"{name} must hold {count} Axes for this figure, but holds {found}")
    return [_flat(ax) for ax in axes]


def _flat(ax: Axes) -> Axes:
    if hasattr(ax, "zaxis"):
        raise ValueError("ax is a 3-D Axes, but varplot draws only in two dimensions")
    return ax
