"""The arguments of `plot` that colour a curve by value."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, Normalize

from varplot.core.arrays import Floats
from varplot.core.data.inputs import as_column, check_choice
from varplot.plots.arguments.series import columns_of, look_up
from varplot.plots.lines.plotted_line import PlottedLine
from varplot.render.artists.color_values import ColorValues


class _Mappable(ScalarMappable):
    """A ScalarMappable with an `axes`, from which ``fig.colorbar`` takes space for the bar."""

    axes: Axes | None = None


def color_by_value(
    lines: list[PlottedLine],
    color_by: object,
    data: object,
    cmap: str | Colormap | None,
    norm: str | Normalize | None,
    vmin: float | None,
    vmax: float | None,
) -> _Mappable | None:
    """Set the lines up to be coloured by `color_by`, and return their shared mappable.

    Its norm is scaled to the values of all the lines. Returns None if `color_by` is None.
    """
    if color_by is None:
        for name, value in {"cmap": cmap, "norm": norm, "vmin": vmin, "vmax": vmax}.items():
            if value is not None:
                raise ValueError(f'{name} needs color_by, such as color_by="y"')
        return None
    if isinstance(norm, Normalize) and not (vmin is None and vmax is None):
        raise ValueError("vmin and vmax cannot be given with a Normalize; pass them to that")
    if isinstance(color_by, str) and (data is None or color_by in ("x", "y", "slope")):
        check_choice("color_by", color_by, ("x", "y", "slope"))
        choices: list[str | Floats] = [color_by]
    else:
        columns, _ = columns_of(look_up("color_by", color_by, data))
        choices = [as_column("color_by", column).values for column in columns]
    if len(choices) not in (1, len(lines)):
        raise ValueError(f"color_by has {len(choices)} columns, but there are {len(lines)} curves")
    mappable = _Mappable(cmap=cmap)
    extents = []
    mappable.set_norm(norm)
    for index, line in enumerate(lines):
        line.mappable = mappable
        line.color_values = ColorValues.of(line.line_data, choices[index % len(choices)])
        extents.append(line.color_values.extent())
    values = np.concatenate([[], *extents])
    mappable.set_clim(vmin, vmax)
    mappable.set_array(values if values.size else np.ones(1))
    mappable.autoscale_None()
    if mappable.norm.vmin is None or not mappable.norm.vmin <= mappable.norm.vmax:  # type: ignore[operator]
        raise ValueError("color_by has no value that suits norm, vmin and vmax")
    return mappable
