"""Keys: the extra legend entries that explain the degree colours, data markers and knot markers.

Keys are made when a legend asks for them, so they are never stale and cost nothing until then.

They reach the legend through a hook that matplotlib does not document. A legend lists an Axes'
children, then its containers, then the ``_children`` and ``containers`` of each object in
``ax.parasites``, which mpl_toolkits uses. One object there gives the keys, so they come last, while
``ax.lines`` and ``ax.containers`` hold only what the user drew.
"""

from collections.abc import Callable, Collection, Container, Iterable, Iterator, Sequence
from typing import Any, Protocol, runtime_checkable
from weakref import WeakSet

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from varplot.render.artists.line_base import same_value
from varplot.render.legends.handler import HANDLER
from varplot.render.style.palette import degree_name


@runtime_checkable
class HasKeys(Protocol):
    """A line or a path effect that adds legend entries to explain its degrees or markers."""

    def key_looks(self, known: Container[int | str]) -> dict[int | str, Line2D]:
        """Return a sample line for each degree or kind of marker that is shown but not `known`."""


class Key(Line2D):
    """A legend entry that explains its `subject`: a degree, or a marker label such as "knots"."""

    def __init__(self, subject: int | str, look: Line2D, line: Line2D) -> None:
        super().__init__([], [])
        self.update_from(look)
        self.subject = subject
        if isinstance(subject, int):
            self.name = degree_name(subject)
        else:
            self.name = subject
        self.set_label(self.name)
        self.axes = line.axes
        self.stale_callback = None
        self._line = line
        self._asked = False
        self._repeats = False

    def legend_line(self) -> Line2D:
        return self

    def legend_subject(self) -> object:
        return self.subject

    def get_xydata(self) -> ArrayLike:
        """The curve's data, for tools that look at every entry of a legend."""
        return self._line.get_xydata()

    def get_label(self) -> object:
        """Return this legend entry's label, or "_nolegend_" if another Axes has the same entry.

        Among identical entries, the first whose label is read marks the others as repeats. This
        works because a figure's legend collects the entries of all its Axes before it reads any
        label.
        """
        if not (self._asked or self._repeats):
            self._asked = True
            for key in self._keys_of_other_axes():
                if not key._asked and key._looks_like(self):
                    key._repeats = True
        return "_nolegend_" if self._repeats else super().get_label()

    def _keys_of_other_axes(self) -> Iterator["Key"]:
        if self.axes is None:
            return
        for ax in self.axes.figure.figure.axes:
            hook = _hook_of(ax)
            if hook is not None and self not in hook.latest:
                yield from hook.latest

    def _looks_like(self, other: "Key") -> bool:
        getters: list[Callable[[Line2D], object]] = [Line2D.get_linestyle, Line2D.get_marker]
        # Compare colours only for lines. A legend entry for markers explains just their shape.
        if self.get_linestyle() != "None":
            getters.append(Line2D.get_color)
        same_look = all(same_value(getter(self), getter(other)) for getter in getters)
        return self.subject == other.subject and same_look


class _LegendHook:
    """An object in ``ax.parasites`` that gives a legend the entries for degrees and markers.

    `latest` holds the entries that were last handed out. It holds them weakly, because this object
    survives ``ax.clear()``.
    """

    _children = ()

    def __init__(self, ax: Axes) -> None:
        self._ax = ax
        self.latest: Collection[Key] = ()

    @property
    def containers(self) -> list[Key]:
        keys = keys_of(with_parasites(self._ax))
        self.latest = WeakSet(keys)
        return keys

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "latest": ()}

    # A HostAxes of mpl_toolkits calls these on each of its parasites.
    def get_children(self) -> list[Artist]:
        return []

    def get_tightbbox(self, *args: object, **kwargs: object) -> Bbox:
        return Bbox.from_bounds(0, 0, 0, 0)

    def _do_nothing(self, *args: object) -> None:
        pass

    apply_aspect = clear = pick = _do_nothing


def offer_keys(ax: Axes) -> None:
    """Make the legend of `ax` include the entries that explain degrees and markers.

    If `ax` is an mpl_toolkits parasite Axes, the legend of its host includes them too.
    """
    hosts = [host for host in ax.figure.axes if ax in _parasites(host)]
    for owner in (ax, *hosts):
        if _hook_of(owner) is None:
            vars(owner).setdefault("parasites", []).append(_LegendHook(owner))


def withdraw_unused_keys(ax: Axes) -> None:
    """Remove the Axes' legend hook if no line is left whose degrees or markers need entries."""
    hook = _hook_of(ax)
    lines = (line for one in with_parasites(ax) for line in one.lines)
    if hook is not None and not any(map(_key_sources, lines)):
        vars(ax)["parasites"].remove(hook)


def with_parasites(ax: Axes) -> list[Axes]:
    """Return `ax` and its mpl_toolkits parasite Axes, all of which share its legend."""
    return [ax, *(other for other in _parasites(ax) if isinstance(other, Axes))]


def _hook_of(ax: Axes) -> _LegendHook | None:
    return next((other for other in _parasites(ax) if isinstance(other, _LegendHook)), None)


def _parasites(ax: Axes) -> Sequence[Any]:
    return getattr(ax, "parasites", ())


def _key_sources(line: Line2D) -> list[HasKeys]:
    return [one for one in (line, *(line.get_path_effects() or ())) if isinstance(one, HasKeys)]


def keys_of(axes: list[Axes]) -> list[Key]:
    """Return the legend entries that explain the degrees and markers shown in these Axes."""
    return keys_of_lines(line for ax in axes for line in ax.lines)


def keys_of_lines(lines: Iterable[Line2D]) -> list[Key]:
    """Return one legend entry for each degree and each kind of marker that the lines show.

    Each entry takes its style from the first line that shows its degree or marker.
    """
    degrees: dict[int, Key] = {}
    markers: dict[str, Key] = {}
    for line in lines:
        for source in _key_sources(line):
            for subject, look in source.key_looks({*degrees, *markers}).items():
                if isinstance(subject, int):
                    degrees[subject] = Key(subject, look, line)
                else:
                    markers[subject] = Key(subject, look, line)
    knots_last = sorted(markers, key=lambda name: name == "knots")
    return [degrees[degree] for degree in sorted(degrees)] + [markers[name] for name in knots_last]


Legend.update_default_handler_map({Key: HANDLER})
