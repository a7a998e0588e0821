"""Bringing a legend that already exists up to date with the curves.

A legend does not tell how it was placed, so it cannot be made again. Its rows are exchanged
instead, which keeps its place, title, frame and other entries. That relies on the nesting of a
legend's boxes, which matplotlib does not document.
"""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.text import Text

from varplot.render.style.legend_handle import HasLegendLook, LegendLine
from varplot.render.style.legend_keys import keys_of
from varplot.render.style.palette import degree_name

_ROW_OPTIONS = ("prop", "handlelength", "handleheight", "handletextpad", "numpoints")


class _Entry(NamedTuple):
    row: Artist
    text: Text
    handle: Artist


def follow_degrees(ax: Axes, line: HasLegendLook) -> None:
    """Bring the keys of the degrees, and this line's colours, up to date in all legends."""
    names = [degree_name(degree) for degree in (1, 2, 3)]
    for legend, axes in _legends_of(ax):
        keys = {key.name: key for key in keys_of(axes) if key.name in names}
        entries = _entries(legend)
        for entry in entries:
            if isinstance(entry.handle, LegendLine) and entry.handle.source is line:
                look, colors = line.legend_look()
                entry.handle.set_colors(colors or [look.get_color()])
        listed = [entry for entry in entries if entry.text.get_text() in names]
        if not (listed and keys) or {entry.text.get_text() for entry in listed} == set(keys):
            continue
        options = {name: getattr(legend, name) for name in _ROW_OPTIONS}
        fresh = Legend(legend.parent, list(keys.values()), list(keys), **options)
        for text in fresh.texts:
            text.set_color(listed[0].text.get_color())
        place = entries.index(listed[0])
        entries = [entry for entry in entries if entry not in listed]
        entries[place:place] = _entries(fresh)
        _set_entries(legend, entries)


@contextmanager
def restyling(ax: Axes, lines: Collection[object]) -> Iterator[None]:
    """After these lines are restyled, show their new look and drop the keys that are gone."""
    legends = _legends_of(ax) if lines else ()
    before = [(legend, axes, _key_names(axes)) for legend, axes in legends]
    yield
    for legend, axes, names in before:
        gone = names - _key_names(axes)
        kept = []
        for entry in _entries(legend):
            if isinstance(entry.handle, LegendLine):
                if entry.handle.source in lines:
                    _restyle(entry.handle, legend)
            elif entry.text.get_text() in gone:
                continue
            kept.append(entry)
        if kept:
            _set_entries(legend, kept)
        else:
            legend.remove()


def _restyle(handle: LegendLine, legend: Legend) -> None:
    look, colors = handle.source.legend_look()
    # As the legend's handler places and scales a handle.
    look.set(transform=handle.get_transform(), clip_box=None, clip_path=None)
    look.set_markersize(look.get_markersize() * legend.markerscale)
    handle.restyle(look, colors)


def _key_names(axes: list[Axes]) -> set[str]:
    return {key.name for key in keys_of(axes)}


def _legends_of(ax: Axes) -> Iterator[tuple[Legend, list[Axes]]]:
    """Each legend that may list curves of this Axes, with all the Axes that it stands for."""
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
