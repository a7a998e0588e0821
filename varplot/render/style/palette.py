"""Colours and line styles: of the degrees, and of series that share an Axes."""

import numbers
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import is_color_like
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType, LineStyleType

from varplot.render.style.background import is_dark

PerDegree = Mapping[Any, Any] | Sequence[Any]
_NAMES = {1: "linear", 2: "quadratic", 3: "cubic", 4: "quartic", 5: "quintic"}
# The colours of degrees 1, 2, 3 and so on. The first three for a light background are Paul Tol's
# high-contrast scheme, made for colour-blind readers and greyscale.
_ON_LIGHT = ("#DDAA33", "#004488", "#BB5566", "#44AA99", "#222222", "#999999")
_ON_DARK = ("#F5EBA0", "#3D85D6", "#F59A8C", "#44AA99", "#FFFFFF", "#888888")
_NEUTRAL_ON_LIGHT = ("#222222", "#777777")
_NEUTRAL_ON_DARK = ("#EEEEEE", "#999999")
# Mostly from Okabe and Ito's colours for colour-blind readers.
_SERIES_ON_LIGHT = (
    "#004488",
    "#D55E00",
    "#009E73",
    "#AA4499",
    "#E69F00",
    "#56B4E9",
    "#661100",
    "#777777",
)
_SERIES_ON_DARK = (
    "#56B4E9",
    "#F07A2A",
    "#2FC59A",
    "#DD8FC0",
    "#F0E442",
    "#8C8CFF",
    "#FFB3A7",
    "#BBBBBB",
)
_SERIES_DASHES = (
    "-",
    (0, (4, 1.6)),
    (0, (1, 1.2)),
    (0, (5, 1.3, 1, 1.3)),
    (0, (8, 2)),
    (0, (4, 1.2, 1, 1.2, 1, 1.2)),
    (0, (2.2, 2.2)),
    (0, (1, 1, 1, 3.5)),
)

_SERIES_MARKERS = ("o", "s", "^", "v", "d", "*", "<", ">")


def degree_name(degree: int) -> str:
    """Return the name of a polynomial degree, such as "cubic"."""
    return _NAMES.get(degree, f"degree {degree}")


def neutral_color(ax: Axes, index: int = 0) -> str:
    """Return a grey that stands out on the Axes. Two shades alternate with `index`."""
    shades = _NEUTRAL_ON_DARK if is_dark(ax) else _NEUTRAL_ON_LIGHT
    return shades[index % len(shades)]


def series_marker(index: int) -> str:
    """Return the marker for the series with this index; the markers repeat after eight."""
    return _SERIES_MARKERS[index % len(_SERIES_MARKERS)]


def series_dash(index: int) -> Any:
    """Return the line style for the series with this index.

    There are eight styles. Each further round of eight starts one style later, so that the styles
    pair with different colours.
    """
    count = len(_SERIES_DASHES)
    return _SERIES_DASHES[(index + index // count) % count]


def series_style(ax: Axes, index: int, colors: Sequence[ColorType] = ()) -> dict[str, Any]:
    """Return the colour and the line style for the series with this index.

    Both are unique among the first eight series; later series get new combinations of them.
    `colors` replace the default colours, and are repeated as needed.
    """
    colors = colors or (_SERIES_ON_DARK if is_dark(ax) else _SERIES_ON_LIGHT)
    return {"color": colors[index % len(colors)], "linestyle": series_dash(index)}


def as_colors(colors: Any) -> list[ColorType]:
    """Check the argument `colors`, which may be None, one colour or several; return a list."""
    if colors is None:
        return []
    if is_color_like(colors):
        return [colors]
    is_list = np.iterable(colors) and not isinstance(colors, str | Mapping)
    listed = list(colors) if is_list else [colors]
    if not listed:
        raise ValueError("colors is empty")
    for color in listed:
        if not is_color_like(color):
            raise ValueError(f"colors takes one colour or a list, but {color!r} is not a colour")
    return listed


class DegreeStyles(NamedTuple):
    """The colours and line styles that override a line's own, for the segments of each degree.

    Colours apply only if `colored`. With `auto`, they are dropped where they would mislead, as on
    very narrow segments. `dark` selects the default colours for a dark background.
    """

    colored: bool = False
    auto: bool = False
    dark: bool = False
    colors: Mapping[int, ColorType] = {}
    linestyles: Mapping[int, LineStyleType] = {}

    @classmethod
    def checked(cls, colors: PerDegree | None, linestyles: PerDegree | None) -> "DegreeStyles":
        styles = cls(
            colors=_per_degree("degree_colors", colors),
            linestyles=_per_degree("degree_linestyles", linestyles),
        )
        for degree, color in styles.colors.items():
            if not is_color_like(color):
                raise ValueError(f"degree_colors: {color!r}, for degree {degree}, is not a colour")
        for degree, linestyle in styles.linestyles.items():
            try:
                Line2D([], [], linestyle=linestyle)
            except (TypeError, ValueError):
                raise ValueError(
                    f"degree_linestyles: {linestyle!r}, for degree {degree}, is not a line style"
                ) from None
        return styles

    @property
    def active(self) -> bool:
        return self.colored or bool(self.linestyles)

    @property
    def were_asked_for(self) -> bool:
        """Whether the user asked for colours by degree, with by_degree or degree_colors."""
        return self.colored and (not self.auto or bool(self.colors))

    def of(self, degree: int) -> dict[str, Any]:
        """Return the Line2D properties that override the line's own for segments of this degree."""
        style: dict[str, Any] = {}
        if self.colored:
            defaults = _ON_DARK if self.dark else _ON_LIGHT
            style["color"] = self.colors.get(degree, defaults[min(degree, len(defaults)) - 1])
        if degree in self.linestyles:
            style["linestyle"] = self.linestyles[degree]
        return style


def _per_degree(name: str, given: PerDegree | None) -> dict[int, Any]:
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        if isinstance(given, str) or not hasattr(given, "__len__") or len(given) < 3:
            raise ValueError(
                f"{name} must map degrees to values, or list one each for linear, quadratic "
                f"and cubic, not {given!r}"
            )
        return dict(enumerate(given, start=1))
    by_name: dict[Any, Any] = {word: degree for degree, word in _NAMES.items()}
    for key in given:
        if key not in by_name and not (isinstance(key, numbers.Integral) and int(key) > 0):
            raise ValueError(f"{name}: {key!r} is not a degree, such as 2 or 'quadratic'")
    return {int(by_name.get(key) or key): value for key, value in given.items()}
