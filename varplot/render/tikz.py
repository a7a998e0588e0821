"""A curve as TikZ commands for a PGFPlots axis: its exact Béziers, in data coordinates."""

import itertools

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType

from varplot.core.arrays import Floats, Ints
from varplot.core.poly import polynomials
from varplot.render.artists.line import CurveLine
from varplot.render.coordinates import Geometry
from varplot.render.paths.clipping import Segments
from varplot.render.paths.data_limits import limit_points
from varplot.render.paths.window import affine_matrix
from varplot.render.style.pen import Pen

# From the coefficients of a cubic, lowest power first, to its control points.
_TO_CONTROLS = np.array([[3, 0, 0, 0], [3, 1, 0, 0], [3, 2, 1, 0], [3, 3, 3, 3]]) / 3
# PGFPlots computes with about seven digits. Beyond this ratio of offset to range, that shows.
_LARGEST_OFFSET = 5000
# Each marker's name in PGF, and its mark size as a share of matplotlib's.
_MARKS = {
    "s": ("square", 0.5),
    "^": ("triangle", 0.6),
    "D": ("diamond", 0.8),
    "d": ("diamond", 0.7),
}
_MARKS |= {"+": ("+", 0.5), "x": ("x", 0.7), ".": ("o", 0.25), "p": ("pentagon", 0.5)}


def as_tikz(line: CurveLine) -> str:
    """As `DrawnCurve.to_tikz`."""
    geometry = line.line_data.geometry
    corners = np.vstack([limit_points([geometry]), line.marked_points()])
    corners = np.array([np.fmin.reduce(corners), np.fmax.reduce(corners)])
    if (reason := _why_inexact(line, corners)) is not None:
        raise ValueError(f"to_tikz cannot write this curve exactly: {reason}")
    logs = [transform.log for transform in (geometry.coords.u, geometry.coords.v)]
    modes = [
        f"{name}mode=log"
        for name, log in zip("yx" if geometry.coords.swapped else "xy", logs, strict=True)
        if log
    ]
    commands = ["% For a PGFPlots axis" + (f" with {', '.join(sorted(modes))}." if modes else ".")]
    # A \draw does not count towards the limits of the axis.
    commands.append(
        rf"\addplot[draw=none, mark=none, forget plot] coordinates {{{_points(corners)}}};"
    )
    if line.is_stroked():
        styles = line.styles_on_background()
        controls, degrees = _beziers(geometry)
        pens = degrees if line.degree_styles.active else np.zeros_like(degrees)
        apart = ~np.isclose(controls[1:, 0], controls[:-1, 3], rtol=1e-12, atol=0).all(axis=1)
        cuts = [0, *(np.flatnonzero(apart | (np.diff(pens) != 0)) + 1).tolist(), pens.size]
        for start, stop in itertools.pairwise(cuts):
            look = line.proxy(**styles.of(int(degrees[start])))
            if look.get_linestyle() != "None":
                style = _stroke_style(Pen.of(look), look.get_linewidth())
                commands.append(rf"\draw[{style}] {_path(controls[start:stop])};")
    for kind in sorted({*line.auto_markers, *line.made_markers}):
        markers = line.markers_of(kind)
        points = markers.points().at(markers.shown())
        if len(points):
            commands.append(
                rf"\addplot[{_mark_style(markers.look())}] coordinates {{{_points(points)}}};"
            )
    return "\n".join(commands) + "\n"


def _why_inexact(line: CurveLine, corners: Floats) -> str | None:
    geometry, ax = line.line_data.geometry, line.axes
    if not isinstance(ax, Axes):
        return "it has been removed from its Axes"
    if geometry.v.is_empty or not geometry.present_degrees():
        return "it has no segment"
    if line.color_by is not None:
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
    """Control points in data coordinates, by segment and point; and the degrees."""
    segments = Segments.of(geometry, geometry.v.drawn_indices(), True)
    if geometry.strokes.size:
        segments = segments.with_strokes(geometry.strokes, geometry.v.breaks)
    u, v = (_TO_CONTROLS @ polynomials.padded(c, 4)[:4] for c in (segments.u, segments.v))
    u[3], v[3] = segments.u_ends, segments.v_ends
    return geometry.coords.to_data(u.T, v.T), segments.degrees


def _path(controls: Floats) -> str:
    step = "\n  .. controls {} and {} .. {}"
    steps = [step.format(*(_points(point[None], True) for point in one[1:])) for one in controls]
    return _points(controls[0, :1], True) + "".join(steps)


def _points(points: Floats, in_path: bool = False) -> str:
    system = "axis cs:" if in_path else ""
    return " ".join(f"({system}{x:.12g},{y:.12g})" for x, y in points.tolist())


def _color(color: ColorType) -> str:
    red, green, blue = (round(255 * share) for share in to_rgba(color)[:3])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _stroke_style(pen: Pen, width: float) -> str:
    style = [f"draw={_color(pen.color)}", f"line width={width:.3g}bp", "line join=round"]
    if pen.dashes:
        words = zip(itertools.cycle(["on", "off"]), pen.dashes)
        style.append("dash pattern=" + " ".join(f"{word} {size:.3g}bp" for word, size in words))
    elif pen.color[3] == 1:  # It hides the seam between two colours.
        style.append("line cap=round")
    if pen.color[3] < 1:
        style.append(f"opacity={pen.color[3]:.3g}")
    return ", ".join(style)


def _mark_style(markers: Line2D) -> str:
    name, share = _MARKS.get(str(markers.get_marker()), ("o", 0.5))
    face, width = markers.get_markerfacecolor(), markers.get_markeredgewidth()
    options = [
        "solid",
        f"line width={width:.3g}bp",
        f"draw={_color(markers.get_markeredgecolor())}",
    ]
    if to_rgba(face)[3] and name not in "+x":
        name, options = "*" if name == "o" else f"{name}*", [*options, f"fill={_color(face)}"]
    if markers.get_alpha() is not None:
        options.append(f"opacity={markers.get_alpha():.3g}")
    size = f"mark size={share * markers.get_markersize():.3g}bp"
    return f"only marks, forget plot, mark={name}, {size}, mark options={{{', '.join(options)}}}"
