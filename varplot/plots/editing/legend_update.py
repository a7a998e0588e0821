"""Bringing a legend up to date while knots are edited. Nothing else changes a finished legend.

A legend does not tell how it was placed, so it cannot be made again. Its rows are exchanged
instead, which keeps its place, title, frame and other entries. That relies on the nesting of a
legend's boxes, which matplotlib does not document.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.text import Text

from varplot.render.artists.line import CurveLine
from varplot.render.legends.handler import HANDLER
from varplot.render.legends.keys import Key, keys_of

_ROW_OPTIONS = ("prop", "handlelength", "handleheight", "handletextpad", "numpoints")


class _Entry(NamedTuple):
    row: Artist
    text: Text
    handle: Artist


def follow_degrees(ax: Axes, line: CurveLine) -> None:
    """Update the legends of `ax` and its figure after the degrees of the line's pieces change.

    The line's handle is restyled. A legend that has entries for polynomial degrees gains or loses
    some, to match the degrees now drawn.
    """
    for legend, axes in _legends_of(ax):
        entries = _entries(legend)
        for entry in entries:
            if HANDLER.subjects.get(entry.handle) == line.legend_subject():
                entry.handle.set_path_effects(line.legend_line().get_path_effects())
        _exchange_keys(legend, entries, keys_of(axes))


def _exchange_keys(legend: Legend, entries: list[_Entry], keys: list[Key]) -> None:
    """Replace the legend's entries for polynomial degrees by those in `keys`.

    A legend that lists no degrees is left alone.
    """
    listed = {}
    for entry in entries:
        subject = HANDLER.subjects.get(entry.handle)
        if isinstance(subject, int):
            listed[subject] = entry
    wanted = {key.subject: key for key in keys if isinstance(key.subject, int)}
    if not (listed and wanted) or listed.keys() == wanted.keys():
        return

    first = next(iter(listed.values()))
    options = {name: getattr(legend, name) for name in _ROW_OPTIONS}
    names = [key.name for key in wanted.values()]
    fresh = Legend(legend.parent, list(wanted.values()), names, **options)
    for text in fresh.texts:
        text.set_color(first.text.get_color())
    # Reuse the existing row of a degree that stays, since the user may have changed its text.
    rows = dict(zip(wanted, _entries(fresh), strict=True)) | listed
    place = entries.index(first)
    others = [entry for entry in entries if entry not in listed.values()]
    _set_entries(legend, [*others[:place], *(rows[degree] for degree in wanted), *others[place:]])


def _legends_of(ax: Axes) -> Iterator[tuple[Legend, list[Axes]]]:
    """Yield each legend that may list curves of `ax`, with the Axes whose artists it lists."""
    own = ax.get_legend()
    if own is not None:
        yield own, [ax]
    for figure in {ax.figure, ax.figure.figure}:
        for legend in list(figure.legends):
            yield legend, figure.axes


def _columns(legend: Legend) -> list[Artist]:
    box = legend.get_children()[0]
    _title, columns = box.get_children()
    return list(columns.get_children())


def _entries(legend: Legend) -> list[_Entry]:
    rows = [row for column in _columns(legend) for row in column.get_children()]
    handles = [handle for handle in legend.legend_handles if handle is not None]
    return [_Entry(*entry) for entry in zip(rows, legend.texts, handles, strict=True)]


def _set_entries(legend: Legend, entries: list[_Entry]) -> None:
    columns = _columns(legend)
    shares = np.array_split(range(len(entries)), len(columns))
    for column, share in zip(columns, shares, strict=True):
        column.get_children()[:] = [entries[index].row for index in share]
        # An empty column has no size, and cannot be laid out.
        column.set_visible(bool(share.size))
    legend.texts[:] = [entry.text for entry in entries]
    legend.legend_handles[:] = [entry.handle for entry in entries]
    legend.stale = True
