"""Legend keys for the degrees, the data and the knots: each once for an Axes."""

from collections.abc import Iterator
from typing import Any

from matplotlib.axes import Axes
from matplotlib.container import Container
from matplotlib.lines import Line2D

from varplot.render.line import CurveLine
from varplot.render.markers import Markers
from varplot.render.palette import degree_name


class Key(Container):
    """A legend entry that looks at the Axes only when a legend is made, so it is never stale.

    A legend lists an Axes' containers after its lines and draws a tuple's members, so this needs
    no handler registered and adds nothing to ``ax.lines``.
    """

    ax: Axes
    subject: int | str
    # So that ``for bars in ax.containers: ax.bar_label(bars)`` passes over a key.
    patches = datavalues = ()
    errorbar, orientation = None, "vertical"

    def __eq__(self, other: object) -> bool:
        return self is other  # As tuples, all keys and all empty containers would be equal.

    def __hash__(self) -> int:
        return id(self)

    def __iter__(self) -> Iterator[Line2D]:
        for line in self.ax.lines:
            if isinstance(line, Markers) and line.key == self.subject and line.shown().size:
                yield line.stand_in()
                return
            if (
                isinstance(line, CurveLine)
                and isinstance(self.subject, int)
                and self.subject in _styled_degrees(line)
            ):
                key = line.degree_line(self.subject)
                if self.subject not in line.degree_styles.linestyles:
                    key.set_linestyle("-")  # It speaks for every curve, dashed or not.
                yield key
                return

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getitem__(self, index: Any) -> Any:
        return tuple(iter(self))[index]

    def get_label(self) -> str:
        if not len(self):
            return "_nolegend_"
        return degree_name(self.subject) if isinstance(self.subject, int) else self.subject


def _styled_degrees(line: CurveLine) -> tuple[int, ...]:
    return line.pieces.summary.degrees if line.get_visible() and line.degree_styles.active else ()


def update_keys(ax: Axes) -> None:
    """Give the Axes a key for all that its curves may show, and none once they are gone."""
    degrees: set[int] = set()
    names: dict[str, None] = {}
    for line in ax.lines:
        if isinstance(line, CurveLine):
            degrees.update(line.pieces.summary.degrees)
        elif isinstance(line, Markers) and line.key is not None:
            names[line.key] = None
    subjects = [*sorted(degrees), *names]
    if subjects == [key.subject for key in ax.containers if isinstance(key, Key)]:
        return
    ax.containers[:] = [other for other in ax.containers if not isinstance(other, Key)]
    for subject in subjects:
        key = Key(())
        key.ax, key.subject = ax, subject  # type: ignore[assignment]
        ax.containers.append(key)
