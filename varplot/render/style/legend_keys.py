"""Legend keys for the degrees, the data and the knots: each once, after all other entries.

Keys are made when a legend asks for them, so they are never stale and cost nothing until then.
"""

from collections.abc import Callable, Container, Iterable, Iterator
from typing import Protocol, runtime_checkable

from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from varplot.render.artists.line_base import same_value
from varplot.render.style.legend_handle import HANDLER
from varplot.render.style.legend_hook import add_hook, hook_of, remove_hook, with_parasites
from varplot.render.style.palette import degree_name


@runtime_checkable
class HasKeys(Protocol):
    """A line, or a path effect on one, that a legend should explain."""

    def key_looks(self, known: Container[int | str]) -> dict[int | str, Line2D]:
        """How each degree and each kind of marker looks that shows and is not `known` yet."""


class Key(Line2D):
    """A line that exists only for a legend. Its `subject` is a degree or the markers' name."""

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
        """A figure's legend collects the keys of all its Axes before it asks for any label.

        So a like key of another Axes that has been made but not yet asked is a repeat.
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
            hook = hook_of(ax)
            if hook is not None and self not in hook.latest:
                yield from hook.latest

    def _looks_like(self, other: "Key") -> bool:
        getters: list[Callable[[Line2D], object]] = [Line2D.get_linestyle, Line2D.get_marker]
        # A key of markers explains their shape, and speaks for curves of any colour.
        if self.get_linestyle() != "None":
            getters.append(Line2D.get_color)
        same_look = all(same_value(getter(self), getter(other)) for getter in getters)
        return self.subject == other.subject and same_look


def offer_keys(ax: Axes) -> None:
    """Have the legends of this Axes list the keys of its curves."""
    add_hook(ax, keys_of)


def withdraw_unused_keys(ax: Axes) -> None:
    """Undo `offer_keys` if no line is left that could have keys."""
    if not any(_key_sources(line) for one in with_parasites(ax) for line in one.lines):
        remove_hook(ax)


def _key_sources(line: Line2D) -> list[HasKeys]:
    return [one for one in (line, *(line.get_path_effects() or ())) if isinstance(one, HasKeys)]


def keys_of(axes: list[Axes]) -> list[Key]:
    """The keys for all curves of these Axes."""
    return keys_of_lines(line for ax in axes for line in ax.lines)


def keys_of_lines(lines: Iterable[Line2D]) -> list[Key]:
    """A key for all that these curves show, styled as on the first that shows it."""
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
