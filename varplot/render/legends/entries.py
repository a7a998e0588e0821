"""The plain Line2D objects that represent a curve in a legend."""

from collections.abc import Container

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType

from varplot.render.artists.line_base import same_value
from varplot.render.artists.look import Look
from varplot.render.artists.marked_line import MarkedLine
from varplot.render.legends.handler import SideBySide

# With `color_by`, the line's entry in a legend shows this many colours.
_COLORS_IN_A_LEGEND = 8
_MARKER_LOOKS = ("markersize", "markeredgewidth", "markeredgecolor", "markerfacecolor")


def legend_line_of(line: MarkedLine, look: Look) -> Line2D:
    """Return a curve's legend entry, with its dash, its colours side by side and its marker."""
    entry = line.proxy(**look.line_style)
    _style_marker(entry, line, look)
    colors = colors_of(line, look)
    if colors:
        entry.set_path_effects([SideBySide(entry, colors)])
    return entry


def _style_marker(entry: Line2D, line: MarkedLine, look: Look) -> None:
    markers = line.made_markers.get("data")
    marker_look = look.markers.get("data")
    if (
        markers is None
        or not markers.get_visible()
        or (markers.auto and not markers.shown_with(marker_look).size)
    ):
        entry.set_marker("none")
    elif marker_look is not None:
        shown = markers.proxy(**marker_look.style)
        if "marker" in marker_look.style:
            entry.set_marker(marker_look.style["marker"])
        # Set only the properties that differ. An "auto" colour then stays "auto", and follows the
        # handle's colour as on any line.
        for name in _MARKER_LOOKS:
            value = getattr(shown, f"get_{name}")()
            if not same_value(value, getattr(entry, f"get_{name}")()):
                entry.update({name: value})


def colors_of(line: MarkedLine, look: Look) -> list[ColorType]:
    """Return the curve's colours by value or by degree; an empty list if it has one colour."""
    if line.color_values is not None and line.mappable is not None:
        values = np.ma.masked_invalid(line.mappable.norm(line.color_values.extent()))
        if not values.count():
            return []
        shares = np.linspace(values.min(), values.max(), _COLORS_IN_A_LEGEND)
        # A BoundaryNorm gives integers, which the colour map takes as indices, so keep the dtype.
        return [tuple(color) for color in line.mappable.cmap(shares.astype(values.dtype))]
    if not look.degree_styles.colored:
        return []
    degrees = line.line_data.geometry.present_degrees()
    return [look.degree_styles.of(degree)["color"] for degree in degrees]


def key_looks_of(
    line: MarkedLine, look: Look, known: Container[int | str]
) -> dict[int | str, Line2D]:
    """Return sample lines for the legend entries that explain this curve's degrees and markers.

    The result maps a degree, or a marker label such as "knots", to its line. Degrees and labels in
    `known` are left out.
    """
    other_keys = line.look_options.other_keys
    keys: dict[int | str, Line2D] = {
        name: key for name, key in other_keys.items() if name not in known
    }
    if look.has_degree_keys and line.get_visible():
        for degree in line.line_data.geometry.present_degrees():
            if degree not in known:
                # One legend entry explains this degree for all curves, whatever their dashes. So
                # draw it solid, unless the degree has its own line style.
                style = {**look.line_style, "linestyle": "-", **look.degree_styles.of(degree)}
                keys[degree] = line.proxy(marker="none", **style)
    for kind, marker_look in look.markers.items():
        name = marker_look.key
        markers = line.markers_of(kind)
        if name is not None and name not in known and markers.shown_with(marker_look).size:
            keys.setdefault(name, markers.proxy(**marker_look.style))
    return keys
