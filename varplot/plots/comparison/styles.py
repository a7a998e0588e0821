"""The look of each method: the user's `styles` by label, then `colors`, then the defaults.

A method keeps the default colour, dash and marker of its position, unless the user has given a
similar one to another line. It then takes the first default that no other line has.
"""

import math
import numbers
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.colors import is_color_like, to_rgb
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType

from varplot.plots.arguments.series import KeywordError, parse_format
from varplot.plots.arguments.warnings import Caller
from varplot.render.artists.line import CurveLine
from varplot.render.artists.line_base import same_value
from varplot.render.artists.markers import filled_marker_style
from varplot.render.style.palette import as_colors, series_marker, series_style
from varplot.render.style.pen import Pen

Style = dict[str, Any]
# The comparison sets these properties itself.
_RESERVED = ("label", "data", "xdata", "ydata", "figure")
_DEFAULT_COUNT = 8
# Two colours look alike if their distance in RGB is within `_ALIKE_COLORS`. Two dash patterns look
# alike if their lengths differ by less than the factor `_ALIKE_DASHES`. By this measure, varplot's
# default dashes look like matplotlib's "--", ":" and "-.".
_ALIKE_COLORS = 0.21
_ALIKE_DASHES = 1.45


@dataclass(frozen=True)
class Styles:
    """The labels of the `methods`, the user's `colors`, and the Line2D properties `by_label`."""

    methods: Sequence[str]
    colors: Sequence[ColorType]
    by_label: Mapping[str, Style]

    @classmethod
    def checked(
        cls, styles: object, colors: object, methods: Collection[str], others: Collection[str] = ()
    ) -> "Styles":
        """Check the arguments `styles` and `colors`, and warn if the labels seem to be mistaken.

        `methods` are the labels of the methods, and `others` those of other lines, such as "data".
        """
        if styles is None:
            styles = {}
        if not isinstance(styles, Mapping):
            raise TypeError(
                f"styles must map labels to styles, such as {{'pchip': 'k--'}}, not {styles!r}"
            )
        given = {str(label): _as_properties(label, style) for label, style in styles.items()}
        labels = [*methods, *others]
        present = {label: style for label, style in given.items() if label in labels}
        checked = cls(list(methods), as_colors(colors), present)
        Caller().warn(_about_unmatched(list(given), labels))
        return checked

    def given(self, label: str) -> Style:
        """Return the properties that the user gave for this label."""
        return self.by_label.get(label, {})

    def of_other(self, name: str) -> Style:
        """Return the user's style for "truth" or "data"; empty if a method has that label."""
        return {} if name in self.methods else self.given(name)

    def of_methods(self, ax: Axes, with_markers: bool = False) -> dict[str, Style]:
        """Return all the properties of each method's line on this Axes."""
        defaults = []
        for index in range(max(len(self.methods), _DEFAULT_COUNT)):
            defaults.append(series_style(ax, index, self.colors) | {"marker": series_marker(index)})
        rules: dict[str, Callable[[Any, Any], bool]] = {"linestyle": _are_alike_dashes}
        if not self.colors:  # Never swap a colour from the user's `colors` to avoid a clash.
            rules["color"] = _are_alike_colors
        if with_markers:
            rules["marker"] = same_value
        styles = {
            label: {"color": default["color"]}
            for label, default in zip(self.methods, defaults, strict=False)
        }
        for name, are_alike in rules.items():
            values = [default[name] for default in defaults]
            for label, value in self._free_defaults(name, values, are_alike).items():
                styles[label][name] = value
        for label, style in styles.items():
            if with_markers and "marker" not in self.given(label):
                style["markerfacecolor"] = "none"
            style |= self.given(label)
        return styles

    def _free_defaults(
        self, name: str, defaults: list[Any], are_alike: Callable[[Any, Any], bool]
    ) -> dict[str, Any]:
        """Return a default of the property `name` for each method whose style does not set it.

        A method gets the entry of `defaults` at its position. If the user gave a similar value to
        another line, it gets the first unused default instead, if there is one.
        """
        styled = [*map(self.given, self.methods), self.of_other("truth")]
        taken = [style[name] for style in styled if name in style]
        is_free = [not any(are_alike(value, one) for one in taken) for value in defaults]
        unstyled = [at for at, label in enumerate(self.methods) if name not in self.given(label)]
        spare = (value for at, value in enumerate(defaults) if is_free[at] and at not in unstyled)
        return {
            self.methods[at]: defaults[at] if is_free[at] else next(spare, defaults[at])
            for at in unstyled
        }


def apply_style(line: CurveLine, style: Style) -> None:
    """Set the style's properties on the line. A marker in it is filled, as with ``ax.plot``."""
    if "marker" in style:
        style = filled_marker_style() | style
    line.set(**style)


def _as_properties(label: object, style: object) -> Style:
    """Check one style, and return it as Line2D properties under their full names."""
    name = f"styles[{label!r}]"
    if not isinstance(style, str | Mapping):
        raise TypeError(f"{name} must be a format string or a dict of keywords, not {style!r}")
    try:
        given = parse_format(style) if isinstance(style, str) else dict(style)
        properties: Style = normalize_kwargs(given, Line2D)
        properties = {key: value for key, value in properties.items() if value is not None}
        if "dashes" in properties:
            dashes = tuple(properties.pop("dashes"))
            properties["linestyle"] = "-" if dashes in ((), (None, None)) else (0, dashes)
        _try_out(properties)
    except KeywordError as error:
        raise KeywordError(f"{name}: {error}") from None
    except (TypeError, ValueError, AttributeError, IndexError) as error:
        raise ValueError(f"{name}: {error}") from error
    return properties


def _try_out(properties: Style) -> None:
    """Raise an error for invalid properties, even those that would fail only at the draw."""
    for key, value in properties.items():
        if key in _RESERVED:
            raise KeywordError(f"a style cannot set {key!r}")
        if not hasattr(Line2D, f"set_{key}"):
            raise KeywordError(f"{key!r} is not a property of a Line2D")
        if key.endswith("color") and not (is_color_like(value) or value == "auto"):
            raise ValueError(f"{key} = {value!r} is not a colour")
    apply_style(CurveLine(), properties)
    # matplotlib would check the properties below only when it draws, so check them now.
    if not isinstance(properties.get("zorder", 0), numbers.Real):
        raise ValueError(f"zorder = {properties['zorder']!r} is not a number")
    if float(properties.get("linewidth", 0)) < 0:
        raise ValueError(f"linewidth = {properties['linewidth']!r} is negative")
    if not np.iterable(properties.get("path_effects", ())):
        raise ValueError(f"path_effects = {properties['path_effects']!r} is not a list")
    Pen.of(Line2D([], [], linestyle=properties.get("linestyle")))
    if isinstance(properties.get("markevery"), str):
        raise ValueError(f"markevery = {properties['markevery']!r} chooses no points")


def _about_unmatched(given: list[str], labels: list[str]) -> str | None:
    """Return the text of a warning if the keys of `styles` seem mistaken, and otherwise None.

    They do if none of the `given` keys is among the `labels`, or if one differs from a label only
    in letter case.
    """
    unstyled = {label.casefold(): label for label in labels if label not in given}
    near = [
        f"{label!r} differs from the label {unstyled[label.casefold()]!r} only in letter case"
        for label in given
        if label not in labels and label.casefold() in unstyled
    ]
    if near:
        return f"styles: {', and '.join(near)}, so it is not used; spell both alike"
    if given and not set(given) & set(labels):
        return (
            f"styles has none of the labels {', '.join(map(repr, labels))}, so it is not used; "
            f"it has {', '.join(map(repr, given))}"
        )
    return None


def _are_alike_colors(first: ColorType, second: ColorType) -> bool:
    return math.dist(to_rgb(first), to_rgb(second)) < _ALIKE_COLORS


def _are_alike_dashes(first: Any, second: Any) -> bool:
    lines = [Line2D([], [], linestyle=dash, linewidth=1) for dash in (first, second)]
    if not all(line.is_dashed() for line in lines):
        return lines[0].get_linestyle() == lines[1].get_linestyle()
    one, other = (np.array(Pen.of(line).dashes) for line in lines)
    if one.size != other.size:
        return False
    return bool((np.maximum(one, other) <= _ALIKE_DASHES * np.minimum(one, other)).all())
