"""Legend entries that belong to no artist, through a hook that matplotlib does not document.

A legend lists an Axes' children, then its containers, then the ``_children`` and ``containers`` of
each object in ``ax.parasites``, a hook that mpl_toolkits uses. One object there gives the legend
entries that come last, while ``ax.lines`` and ``ax.containers`` hold only what the user drew.
"""

from collections.abc import Callable, Collection, Sequence
from typing import Any
from weakref import WeakSet

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox


class LegendHook:
    """Gives a legend the entries that `find` makes from the Axes, and knows the `latest`.

    It holds them weakly, since it stays on an Axes that is cleared.
    """

    _children = ()

    def __init__(self, ax: Axes, find: Callable[[list[Axes]], Sequence[Any]]) -> None:
        self._ax = ax
        self._find = find
        self.latest: Collection[Any] = ()

    @property
    def containers(self) -> Sequence[Any]:
        entries = self._find(with_parasites(self._ax))
        self.latest = WeakSet(entries)
        return entries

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


def with_parasites(ax: Axes) -> list[Axes]:
    """The Axes whose entries a legend of this one lists."""
    return [ax, *(other for other in _parasites(ax) if isinstance(other, Axes))]


def hook_of(ax: Axes) -> LegendHook | None:
    """The Axes' hook, if it has one."""
    return next((other for other in _parasites(ax) if isinstance(other, LegendHook)), None)


def add_hook(ax: Axes, find: Callable[[list[Axes]], Sequence[Any]]) -> None:
    """Give the Axes a hook unless it has one. A parasite Axes is listed by its host's legend."""
    hosts = [host for host in ax.figure.axes if ax in _parasites(host)]
    for owner in (ax, *hosts):
        if hook_of(owner) is None:
            vars(owner).setdefault("parasites", []).append(LegendHook(owner, find))


def remove_hook(ax: Axes) -> None:
    """Take the Axes' hook away, if it has one."""
    if (hook := hook_of(ax)) is not None:
        vars(ax)["parasites"].remove(hook)


def _parasites(ax: Axes) -> Sequence[Any]:
    return getattr(ax, "parasites", ())
