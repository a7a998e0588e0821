"""Independent references, and readers of what was really drawn."""

import io
import json
import math
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import strategies as st
from matplotlib.backend_bases import MouseEvent
from matplotlib.colors import to_hex
from scipy.interpolate import CubicHermiteSpline
from scipy.spatial import KDTree

import varplot as vp

ROOT = Path(__file__).parent.parent
TABLES = json.loads((ROOT / "tests/data/paper_tables.json").read_text())
needs_tex = pytest.mark.skipif(
    not (shutil.which("kpsewhich") and shutil.which("pdftoppm"))
    or subprocess.run(
        ["kpsewhich", "pgfplots.sty", "booktabs.sty"], capture_output=True
    ).returncode,
    reason="needs pdflatex with PGFPlots and booktabs, and pdftoppm",
)
# Has all three degrees.
X = np.array([1, 2, 3, 4, 5, 7, 8, 9, 10, 11.0])
Y = np.array([0.5, 1, 0.7, 2, 1.5, 3, 3, 3, 1, 2])


def hermite(x, y, knots):
    """The curve by its definition, from SciPy."""
    x, y = np.asarray(x, float), np.asarray(y, float)
    interval = np.clip(np.searchsorted(x, knots, side="right") - 1, 0, len(x) - 2)
    slopes = (np.diff(y) / np.diff(x))[interval]
    return CubicHermiteSpline(knots, np.interp(knots, x, y), slopes, extrapolate=False)


def midpoints(x):
    return np.r_[x[0], (x[1:-2] + x[2:-1]) / 2, x[-1]]


def continued(x, y, period, laps=2):
    """Periodic data, written out."""
    turns = np.arange(-laps, laps + 1)[:, None]
    return (np.asarray(x) + period * turns).ravel(), np.tile(y, turns.size)


def in_data(ax, runs):
    """The control points of saved subpaths, in data coordinates."""
    vertices = np.vstack([segment for run in runs for segment in run.segments])
    return ax.transData.inverted().transform(vertices * ax.figure.dpi / 72)


def click(ax, x, y):
    """The pick events of a click at a point in data coordinates."""
    canvas, picks = ax.figure.canvas, []
    canvas.draw()
    connection = canvas.mpl_connect("pick_event", picks.append)
    ax.figure.pick(MouseEvent("button_press_event", canvas, *ax.transData.transform((x, y)), 1))
    canvas.mpl_disconnect(connection)
    return [(pick.artist, list(pick.ind)) for pick in picks]


def marker_counts(ax, gid="c"):
    """How many data and knot markers the SVG holds."""
    svg = saved(ax.figure, "svg").decode()
    groups = [svg.partition(f'<g id="{gid}-{name}">')[2] for name in ("data", "knots")]
    return [group.partition("\n   </g>")[0].count("<use") for group in groups]


def tick_labels(ax):
    ax.figure.canvas.draw()
    return [label.get_text() for label in ax.get_xticklabels()]


def dense(breaks, count=41):
    """Points in every piece, however narrow."""
    inside = breaks[:-1, None] + np.linspace(0, 1, count)[:-1] * np.diff(breaks)[:, None]
    return np.append(inside, breaks[-1])


@st.composite
def grids(draw, smallest=4):
    """x whose spacings vary 1,000-fold, and a generator for y."""
    powers = draw(st.lists(st.floats(0, 3), min_size=smallest, max_size=20))
    return np.cumsum(10 ** np.array(powers)), np.random.default_rng(draw(st.integers(0, 2**32)))


def saved(figure, file_format, **options):
    file = io.BytesIO()
    figure.savefig(file, format=file_format, **options)
    return file.getvalue()


def pixels(figure):
    figure.canvas.draw()
    return np.asarray(figure.canvas.buffer_rgba())[..., :3].astype(int)


def ink_distance(first, second):
    """In pixels, the furthest that firm ink in one grey image is from any ink in the other."""
    assert (first < 96).any(), "nothing was drawn"
    assert (second < 96).any(), "nothing was drawn"
    distances = [0.0]
    for one, other in ((first, second), (second, first)):
        apart = (one < 96) & (other > 224)
        if apart.any():
            distances.append(furthest(np.argwhere(apart), np.argwhere(other <= 224)))
    return max(distances)


def legend_texts(legend):
    return [text.get_text() for text in legend.get_texts()]


@dataclass
class Run:
    """One subpath of an SVG: a list of control polygons, in points with y upwards."""

    style: dict
    segments: list

    def points(self, step=0.02):
        chunks = []
        for controls in self.segments:
            length = np.hypot(*np.diff(controls, axis=0).T).max() * (len(controls) - 1)
            t = np.linspace(0, 1, int(length / step) + 2)[:, None, None]
            while controls.shape[-2] > 1:
                controls = (1 - t) * controls[..., :-1, :] + t * controls[..., 1:, :]
            chunks.append(controls[:, 0])
        return np.vstack(chunks)

    def length(self):
        return np.hypot(*np.diff(self.points(), axis=0).T).sum()


def svg_runs(figure, gid="curve"):
    """The subpaths saved under `gid`, from left to right."""
    # Ticks take most of the time, and without a layout engine nothing depends on them.
    with_ticks = [ax for ax in figure.axes if ax.axison and figure.get_layout_engine() is None]
    for ax in with_ticks:
        ax.set_axis_off()
    root = ElementTree.fromstring(saved(figure, "svg"))
    for ax in with_ticks:
        ax.set_axis_on()
    height, runs = figure.get_figheight() * 72, []
    for path in root.iterfind(f".//*[@id='{gid}']/{{*}}path"):
        style = dict(item.split(": ") for item in path.get("style", "").split("; ") if item)
        at = None
        for command, numbers in re.findall(r"([MLQC])([^MLQCz]*)", path.get("d", "")):
            points = np.array(numbers.split(), float).reshape(-1, 2) * (1, -1) + (0, height)
            if command == "M":
                runs.append(Run(style, []))
            else:
                runs[-1].segments.append(np.vstack([at, points]))
            at = points[-1]
    return sorted((run for run in runs if run.segments), key=lambda run: run.segments[0][0, 0])


def true_points(ax, function, t, step=0.02):
    """A function, or a path of t, on screen: in points, with neighbours in view `step` apart."""
    scale = 72 / ax.figure.dpi
    low, high = ax.bbox.get_points() * scale
    for _ in range(70):
        with np.errstate(all="ignore"):
            values = function(t)
            points = values if values.ndim == 2 else np.column_stack([t, values])
            points = ax.transData.transform(points) * scale
            a, b = points[:-1], points[1:]
            near = ((np.maximum(a, b) > low) & (np.minimum(a, b) < high)).all(axis=1)
            wide = near & (np.hypot(*(b - a).T) > step)
        finer = np.union1d(t, (t[:-1] + t[1:])[wide] / 2)
        if finer.size == t.size:
            break
        t = finer
    return points[np.isfinite(points).all(axis=1)]


def furthest(points, others):
    """The furthest that any of the points is from the nearest of the others."""
    tree = KDTree(others, balanced_tree=False, compact_nodes=False)  # Quicker to build.
    return tree.query(points)[0].max()


def deviation(ax, function, t, step=0.02):
    """Inside the Axes, the furthest that the saved curve and the true one are from each other."""
    drawn = np.vstack([run.points(step) for run in svg_runs(ax.figure)])
    truth = true_points(ax, function, t, step)
    scale = 72 / ax.figure.dpi
    box = ax.bbox.padded(-1)

    def inside(points):
        display = points / scale
        if ax.name == "polar":
            return points[np.hypot(*(display - (box.min + box.max) / 2).T) < box.width / 2]
        return points[((display > box.min) & (display < box.max)).all(axis=1)]

    assert len(inside(truth)) > 100, "the view misses the curve"
    return max(furthest(inside(drawn), truth), furthest(inside(truth), drawn))


EXAMPLE = (
    lambda x: x**4 + math.sin(x),
    lambda x: 4 * x**3 + math.cos(x),
    lambda x: 12 * x**2 - math.sin(x),
)


def heights(band, x):
    """The two edges of a layer, from its pieces."""
    return [edge.geometry.v(x) for edge in band.edges]


def look(line):
    return line.get_marker(), line.get_linestyle(), to_hex(line.get_color()), line.get_alpha()


def new_axes(**options):
    return plt.figure(**options).add_subplot()


def sine(count):
    x = np.linspace(0, 4 * np.pi, count)
    return x, np.sin(x)


def pixels_drawn_by(draw):
    fig, ax = plt.subplots(figsize=(3, 2))
    draw(ax)
    fig.canvas.draw()
    return np.array(fig.canvas.buffer_rgba())


def typeset(folder, preamble, body):
    (folder / "a.tex").write_text(
        rf"\documentclass{{article}}{preamble}\begin{{document}}{body}\end{{document}}"
    )
    run = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "a.tex"]
    return subprocess.run(run, cwd=folder, capture_output=True, text=True, check=True).stdout


def numbers(cells):
    return [float(cell) if cell else None for cell in cells]


def own_warnings(caught):
    """varplot's warnings among those caught, which may hold another package's deprecations."""
    return [warning for warning in caught if issubclass(warning.category, vp.CurveWarning)]
