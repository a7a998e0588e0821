"""Degree entries added to and taken from a legend that already exists.

A legend does not tell how it was placed, so it cannot be made again. Its rows are exchanged
instead, which keeps its place, title, frame and other entries. That relies on the nesting of a
legend's boxes, which matplotlib does not document.
"""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.text import Text

from varplot.render.style.legend_keys import keys_of
from varplot.render.style.palette import degree_name

_ROW_OPTIONS = ("prop", "handlelength", "handleheight", "handletextpad", "numpoints")


def follow_degrees(ax: Axes) -> None:
    """Bring the degrees listed by the Axes' and its figure's legends up to date."""
    own = ax.get_legend()
    if own is not None:
        _update(own, [ax])
    for figure in {ax.figure, ax.figure.figure}:
        for legend in figure.legends:
            _update(legend, figure.axes)


def _update(legend: Legend, axes: list[Axes]) -> None:
    keys = keys_of(axes)
    present = {degree_name(key.subject): key for key in keys if isinstance(key.subject, int)}
    order = [degree_name(degree) for degree in (1, 2, 3)]
    listed = [text.get_text() for text in legend.texts if text.get_text() in order]
    wanted = [name for name in order if name in present]
    if not listed or not wanted or set(listed) == set(wanted):
        return
    options = {name: getattr(legend, name) for name in _ROW_OPTIONS}
    fresh = Legend(legend.parent, [present[name] for name in wanted], wanted, **options)
    entries = _entries(legend)
    at = next(i for i, (_, text, _) in enumerate(entries) if text.get_text() in order)
    for text in fresh.texts:
        text.set_color(entries[at][1].get_color())
    entries = [entry for entry in entries if entry[1].get_text() not in order]
    entries[at:at] = _entries(fresh)
    columns = _columns(legend)
    for column, rows in zip(
        columns, np.array_split(range(len(entries)), len(columns)), strict=True
    ):
        column.get_children()[:] = [entries[row][0] for row in rows]
    legend.texts[:] = [text for _, text, _ in entries]
    legend.legend_handles[:] = [handle for _, _, handle in entries]
    legend.stale = True


def _columns(legend: Legend) -> list[Artist]:
    return list(legend.get_children()[0].get_children()[1].get_children())


def _entries(legend: Legend) -> list[tuple[Artist, Text, Artist]]:
    rows = [row for column in _columns(legend) for row in column.get_children()]
    handles = [handle for handle in legend.legend_handles if handle is not None]
    return list(zip(rows, legend.texts, handles, strict=True))
