"""Tests that compare a curve with the other lines of its Axes, to choose its style.

Every curve runs these tests at every draw. So each test stops as soon as it has its answer, and
compares only a bounded number of curves. The time of a draw is then linear in the number of curves.
"""

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Any, TypeGuard

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D

from varplot.render.artists.marked_line import MarkedLine
from varplot.render.style.palette import DegreeStyles
from varplot.render.style.pen import Pen

_MOST_WITH_MARKERS = 10
# A curve is compared with at most this many others. With that many curves, each of the eight dash
# patterns has been used twice, so some curves look alike in any case.
_MOST_COMPARED = 16
# Two thin lines look alike if their RGBA colours are less than this distance apart. It is below
# 0.29, so that matplotlib's default blue counts as distinct from the blue of quadratic segments.
_ALIKE_COLORS = 0.21
# Dashes look alike if their lengths differ by less than this share.
_ALIKE_DASHES = 0.2


def _data_sets_among(artists: Iterable[Artist]) -> Iterator[MarkedLine]:
    """Yield the curves that `plot` drew, even hidden ones. Skip lines that have only markers."""
    for line in artists:
        if not (isinstance(line, MarkedLine) and line.look_options.is_data_set):
            continue
        if line.is_stroked() and not line.marks_lone_points():
            yield line


def has_other_data(ax: Any, line: MarkedLine) -> bool:
    """Whether `ax` shows several data sets, counting `line` even if it is not yet added."""
    compared = (other.line_data for other in _first_and_last_curves(ax, line))
    first = next(compared, line.line_data)
    return not all(map(first.has_same_data, compared))


def _first_and_last_curves(ax: Any, line: MarkedLine) -> Iterator[MarkedLine]:
    """Yield the first few and the last few curves of the Axes, and `line` if it is on no Axes.

    Every curve of an Axes compares this same sample, so all agree on whether the data sets differ.
    """
    yield from itertools.islice(_data_sets_among(ax.lines), _MOST_COMPARED // 2)
    if line.axes is None:
        yield line
    yield from itertools.islice(_data_sets_among(reversed(ax.get_children())), _MOST_COMPARED // 2)


def has_many_curves(ax: Any) -> bool:
    """Whether the Axes shows so many curves that automatic markers would bury them."""
    visible = (line for line in _data_sets_among(ax.lines) if line.get_visible())
    return any(itertools.islice(visible, _MOST_WITH_MARKERS, None))


def has_lookalike(line: MarkedLine, styles: DegreeStyles) -> bool:
    """Whether another line has the same dashes as `line`, and one of its segments' colours."""
    by_degree = (other for other in _others(line) if _may_show_degrees(other))
    curves = list(itertools.islice(by_degree, _MOST_COMPARED))
    if len(curves) == _MOST_COMPARED:
        # There are too few dash patterns for this many curves, so assume that two look alike.
        return True
    in_one_color = (
        other
        for other in _others(line)
        if _is_in_one_color(other) and _has_color_of_a_degree(other, line, styles)
    )
    strokes = itertools.chain(map(_as_constructed, curves), in_one_color)
    return any(_have_alike_dashes(stroke, _as_constructed(line)) for stroke in strokes)


def _others(line: Line2D) -> Iterator[Line2D]:
    """Yield the other lines of the same Axes that are visible and have a stroke."""
    assert line.axes is not None
    return (other for other in line.axes.lines if other is not line and _shows_a_stroke(other))


def _may_show_degrees(line: Line2D) -> TypeGuard[MarkedLine]:
    return isinstance(line, MarkedLine) and line.look_options.degree_styles.colored


def _shows_a_stroke(line: Line2D) -> bool:
    if isinstance(line, MarkedLine):
        return line.get_visible() and line.is_stroked()
    return line.get_visible() and line.get_linestyle() != "None" and line.get_linewidth() > 0


def _as_constructed(line: MarkedLine) -> Line2D:
    """Return a line with the dash and width that `line` has while it is coloured by degree."""
    return line.styled(line.unchosen(line.look_options.construction_style))


def _is_in_one_color(line: Line2D) -> bool:
    """Whether the line draws data in a single colour.

    Guide lines such as ``axhline`` do not count, since nobody mistakes them for part of a curve.
    """
    assert line.axes is not None
    if isinstance(line, MarkedLine):
        return line.color_values is None and not line.look_options.degree_styles.colored
    return line.get_transform() is line.axes.transData and np.size(line.get_xdata()) > 1


def _has_color_of_a_degree(other: Line2D, line: MarkedLine, styles: DegreeStyles) -> bool:
    color = to_rgba(other.get_color(), other.get_alpha())
    degrees = line.line_data.geometry.present_degrees()
    own_colors = (to_rgba(styles.of(degree)["color"], line.get_alpha()) for degree in degrees)
    return any(math.dist(color, own) < _ALIKE_COLORS for own in own_colors)


def _have_alike_dashes(first: Line2D, second: Line2D) -> bool:
    if not (first.is_dashed() and second.is_dashed()):
        return first.is_dashed() == second.is_dashed()
    one = Pen.of(first).dashes
    other = Pen.of(second).dashes
    return len(one) == len(other) and np.allclose(one, other, rtol=_ALIKE_DASHES)
