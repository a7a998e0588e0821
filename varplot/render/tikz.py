"""A curve as TikZ commands for a PGFPlots axis: its exact Béziers, in data coordinates."""

import itertools
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType

from varplot.core.arrays import Floats, Ints
from varplot.core.poly import polynomials
from varplot.render.artists.line import CurveLine
from varplot.render.artists.line_base import is_none
from varplot.render.artists.look import Look
from varplot.render.coordinates import Geometry
from varplot.render.legends.entries import colors_of, legend_line_of
from varplot.render.legends.keys import keys_of_lines
from varplot.render.paths.clipping import Segments
from varplot.render.paths.data_limits import limit_points
from varplot.render.paths.window import affine_matrix
from varplot.render.style.pen import Pen

# This matrix maps the coefficients of a cubic, lowest power first, to its Bézier control points.
_TO_CONTROLS = np.array([[3, 0, 0, 0], [3, 1, 0, 0], [3, 2, 1, 0], [3, 3, 3, 3]]) / 3
# PGFPlots computes with about seven digits. Its rounding becomes visible if coordinates are more
# than this many times as large as their range.
_LARGEST_OFFSET = 5000
# The length of a sample line in a PGFPlots legend: 0.6 cm, in TeX's big points (1/72 inch).
_IMAGE_LENGTH = 17.0
# Each marker's name in PGF, and its mark size as a share of matplotlib's.
_MARKS = {
    "s": ("square", 0.5),
    "^": ("triangle", 0.6),
    "D": ("diamond", 0.8),
    "d": ("diamond", 0.7),
    "+": ("+", 0.5),
    "x": ("x", 0.7),
    ".": ("o", 0.25),
    "p": ("pentagon", 0.5),
}


def as_tikz(line: CurveLine) -> str:
    """Return the TikZ commands that draw the line and its markers, without legend entries."""
    geometry = line.line_data.geometry
    extent = np.vstack([limit_points([geometry]), line.marked_points()])
    corners = np.array([np.fmin.reduce(extent), np.fmax.reduce(extent)])
    if (reason := _why_inexact(line, corners)) is not None:
        raise ValueError(f"to_tikz cannot write this curve exactly: {reason}")

    commands = [_comment_on_axes(geometry)]
    # PGFPlots ignores \draw when it sets the axis limits, so add an invisible plot of the corners.
    commands.append(
        rf"\addplot[draw=none, mark=none, forget plot] coordinates {{{_points(corners)}}};"
    )
    look = line.look()
    if line.is_stroked():
        commands += _curve_commands(line, look)
    for kind, marker_look in look.markers.items():
        markers = line.markers_of(kind)
        places = markers.marked_places(marker_look)
        if len(places):
            style = f"only marks, forget plot, {_mark_style(markers.proxy(**marker_look.style))}"
            commands.append(rf"\addplot[{style}] coordinates {{{_points(places)}}};")
    return "\n".join(commands) + "\n"


def legend_images(line: CurveLine) -> list[tuple[str, str]]:
    """Return (TikZ options, label) for each entry that a legend would show for the line."""
    entries = []
    label = str(line.get_label())
    if not label.startswith("_"):
        look = line.look()
        entries.append((_image_style(legend_line_of(line, look), colors_of(line, look)), label))
    return entries + [(_image_style(key, []), key.name) for key in keys_of_lines([line])]


def _image_style(look: Line2D, colors: list[ColorType]) -> str:
    if is_none(look.get_marker()):
        mark = "mark=none"
    else:
        mark = _mark_style(look)
    if look.get_linestyle() == "None":
        return f"only marks, {mark}"
    pen = Pen.of(look)
    pens = [pen._replace(color=to_rgba(color, look.get_alpha())) for color in colors] or [pen]
    if len(pens) == 1:
        return f"{_stroke_style(pens[0], look.get_linewidth())}, {mark}"

    # The colours stand side by side, and the dashes run on from one to the next.
    edges = np.linspace(0, _IMAGE_LENGTH, len(pens) + 1)
    code = [
        rf"\draw[{_stroke_style(pen, look.get_linewidth())}, dash phase={start:.3g}bp] "
        f"({start:.3g}bp,0bp) -- ({stop:.3g}bp,0bp);"
        for pen, start, stop in zip(pens, edges, edges[1:], strict=False)
    ]
    code.append(rf"\draw[{mark}] plot coordinates {{({_IMAGE_LENGTH / 2:.3g}bp,0bp)}};")
    return f"legend image code/.code={{{' '.join(code)}}}"


def _comment_on_axes(geometry: Geometry) -> str:
    u, v, swapped = geometry.coords
    if swapped:
        is_log = {"x": v.log, "y": u.log}
    else:
        is_log = {"x": u.log, "y": v.log}
    modes = ", ".join(f"{name}mode=log" for name in "xy" if is_log[name])
    if modes:
        return f"% For a PGFPlots axis with {modes}."
    return "% For a PGFPlots axis."


def _curve_commands(line: CurveLine, look: Look) -> Iterator[str]:
    """Yield one TikZ command for each stretch of joined segments that share a style."""
    styles = look.degree_styles
    controls, degrees = _beziers(line.line_data.geometry)
    ends_run = ~np.isclose(controls[1:, 0], controls[:-1, 3], rtol=1e-12, atol=0).all(axis=1)
    if styles.active:
        ends_run |= np.diff(degrees) != 0
    cuts = [0, *(np.flatnonzero(ends_run) + 1).tolist(), degrees.size]
    for start, stop in itertools.pairwise(cuts):
        stroke = line.styled({**look.line_style, **styles.of(int(degrees[start]))})
        if stroke.get_linestyle() != "None":
            style = _stroke_style(Pen.of(stroke), stroke.get_linewidth())
            yield rf"\draw[{style}] {_path(controls[start:stop])};"


def _why_inexact(line: CurveLine, corners: Floats) -> str | None:
    geometry = line.line_data.geometry
    ax = line.axes
    if not isinstance(ax, Axes):
        return "it has been removed from its Axes"
    if geometry.v.is_empty or not geometry.present_degrees():
        return "it has no segment"
    if line.color_values is not None:
        return "color_by changes the colour along a segment"
    if line.line_data.is_approximate or max(geometry.present_degrees()) - line.line_data.nu > 3:
        return "its pieces are not cubics, and TikZ has no other curves"
    if ax.name != "rectilinear" or line.get_transform() is not ax.transData:
        return "it is not in the data coordinates of a rectangular Axes"
    if affine_matrix(ax.transData, geometry.coords, ax) is None:
        return (
            "on these axes its segments are not Bézier curves; they are on linear axes, and on log "
            "axes if the curve is built in the matching space"
        )
    for name, (low, high) in zip("xy", corners.T, strict=True):
        if high > low and max(-low, high) > _LARGEST_OFFSET * (high - low):
            return (
                f"{name} spans only {low:.10g} to {high:.10g}, which TeX has too few digits for; "
                f"subtract an offset, such as the first value, from {name}"
            )
    return None


def _beziers(geometry: Geometry) -> tuple[Floats, Ints]:
    """Return the Béziers' control points in data coordinates, shape (n, 4, 2), and the degrees."""
    segments = Segments.of(geometry, geometry.v.drawn_indices(), by_degree=True)
    if geometry.jumps.size:
        segments = segments.with_jumps(geometry.jumps, geometry.v.breaks)
    u = _TO_CONTROLS @ polynomials.padded(segments.u, 4)[:4]
    v = _TO_CONTROLS @ polynomials.padded(segments.v, 4)[:4]
    u[3] = segments.u_ends
    v[3] = segments.v_ends
    return geometry.coords.to_data(u.T, v.T), segments.degrees


def _path(controls: Floats) -> str:
    """Return the TikZ path of consecutive Béziers, from their control points of shape (n, 4, 2)."""
    steps = [_in_axis(*controls[0, 0])]
    for _, first_handle, second_handle, end in controls.tolist():
        handles = f"{_in_axis(*first_handle)} and {_in_axis(*second_handle)}"
        steps.append(f"  .. controls {handles} .. {_in_axis(*end)}")
    return "\n".join(steps)


def _in_axis(x: float, y: float) -> str:
    return f"(axis cs:{x:.12g},{y:.12g})"


def _points(points: Floats) -> str:
    return " ".join(f"({x:.12g},{y:.12g})" for x, y in points.tolist())


def _color(color: ColorType) -> str:
    red, green, blue = (round(255 * share) for share in to_rgba(color)[:3])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _stroke_style(pen: Pen, width: float) -> str:
    style = [f"draw={_color(pen.color)}", f"line width={width:.3g}bp", "line join=round"]
    if pen.dashes:
        words = zip(itertools.cycle(["on", "off"]), pen.dashes)
        style.append("dash pattern=" + " ".join(f"{word} {size:.3g}bp" for word, size in words))
    elif pen.color[3] == 1:  # A round cap hides the seam between two colours.
        style.append("line cap=round")
    if pen.color[3] < 1:
        style.append(f"opacity={pen.color[3]:.3g}")
    return ", ".join(style)


def _mark_style(markers: Line2D) -> str:
    name, share = _MARKS.get(str(markers.get_marker()), ("o", 0.5))
    face = markers.get_markerfacecolor()
    width = markers.get_markeredgewidth()
    options = [
        "solid",
        f"line width={width:.3g}bp",
        f"draw={_color(markers.get_markeredgecolor())}",
    ]
    if to_rgba(face)[3] and name not in "+x":
        name = "*" if name == "o" else f"{name}*"
        options.append(f"fill={_color(face)}")
    if markers.get_alpha() is not None:
        options.append(f"opacity={markers.get_alpha():.3g}")
    size = f"mark size={share * markers.get_markersize():.3g}bp"
    return f"mark={name}, {size}, mark options={{{', '.join(options)}}}"
