"""The line that `plot` draws: it keeps what it was given, and rebuilds its curve on changes."""

from dataclasses import replace
from typing import Any, Protocol

import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase

from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import check_lengths
from varplot.core.options import CurveOptions, reader_beside
from varplot.plots.arguments.warnings import CurveChecks
from varplot.plots.axis.converters import Converters
from varplot.plots.lines.data_to_line import line_of_ready, lines_of_data
from varplot.render.artists.line import CurveLine
from varplot.render.artists.line_base import is_none
from varplot.render.artists.line_contents import Columns
from varplot.render.artists.look import resolve_look


class Editor(Protocol):
    """What a line needs to know of the editor of its knots."""

    def disconnect(self) -> None: ...


class PlottedLine(CurveLine):
    """A curve whose data and knots can be replaced.

    `checks` warns at draw time if the default options give a misleading picture. `data_version`
    counts the changes of data. The artists in `attached` are removed together with the line.
    """

    options: CurveOptions
    shows_ready_curve = False
    checks: CurveChecks | None = None
    editor: Editor | None = None
    attached: tuple[Artist, ...] = ()
    data_version = 0
    _updating_axes = False
    # Holds the latest x and y while their lengths differ, as between set_xdata and set_ydata. The
    # old curve is kept meanwhile, unless y is a single value that can be broadcast.
    _unequal: Columns | None = None

    def rebuild(self, x: object = None, y: object = None, knots: object = None) -> None:
        """Replace those of x, y and the knots that are given. Bad input changes nothing."""
        if self.line_data.columns is None:
            raise TypeError("this line shows a spline, which has no data or knots to replace")
        ax = self.axes if isinstance(self.axes, Axes) else None
        converters = Converters(ax)
        options = self.options
        old_x, old_y = self._unequal or self.line_data.columns
        given = converters.read(old_x if x is None else x, old_y if y is None else y, options)
        if knots is not None:
            read = converters.reader(options)
            if options.t is not None:
                read = reader_beside(options.t.unit, read)
            options = options.with_knots(knots, read)

        # After set_xdata alone the lengths may differ. The curve then waits for set_ydata.
        columns = self._broadcast(given)
        replaces_one_coordinate = (x is None) != (y is None)
        lengths_differ = columns[0].values.size != columns[1].values.size
        if not (replaces_one_coordinate and lengths_differ):
            markers_only = not self.is_stroked()
            (line_data,) = lines_of_data([columns], options, converters, markers_only)
            self.show(line_data)
            self.options = options
            self.shows_ready_curve = False
            if self.checks is not None and isinstance(self.line_data.built, CurveData):
                self.checks.options = options
                self.checks.curves = [self.line_data.built]
        if given[0].values.size == given[1].values.size:
            self._unequal = None
        else:
            self._unequal = given
        self.stale = True
        if x is not None or y is not None:
            self.data_version += 1
        # Setting an Axis' units calls recache_always. This flag stops that from rebuilding again.
        self._updating_axes = True
        try:
            converters.commit(ax)
        finally:
            self._updating_axes = False

    def set_data(self, *args: Any) -> None:
        if self._constructed:
            self.rebuild(*(args[0] if len(args) == 1 else args))

    def set_xdata(self, x: object) -> None:
        self.rebuild(x=x)

    def set_ydata(self, y: object) -> None:
        self.rebuild(y=y)

    def get_xdata(self, orig: bool = True) -> Any:
        return self._original(0) if orig else super().get_xdata()

    def get_ydata(self, orig: bool = True) -> Any:
        return self._original(1) if orig else super().get_ydata()

    def recache_always(self) -> None:
        """Rebuild the curve in the new units after an Axis has changed its units."""
        columns = self.line_data.columns or ()
        if self._updating_axes or not any(column.unit.follows_axis for column in columns):
            return
        if self.shows_ready_curve:
            ax = self.axes if isinstance(self.axes, Axes) else None
            self.show(line_of_ready(self.line_data.source, self.options, Converters(ax)))
        else:
            self.rebuild(*columns)

    @allow_rasterization  # type: ignore[untyped-decorator]
    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        if self._unequal is not None:
            check_lengths(*self._broadcast(self._unequal))
        if self.line_data.columns and self.line_data.built is None and self.is_stroked():
            # The line was plotted as markers with repeated x, so it has no curve, but it has since
            # been given a line style. Rebuilding it raises the error about repeated x.
            self.rebuild()
        view = self.view(renderer)
        look = resolve_look(self, view)
        if self.checks is not None:
            # Ask the markers, since the line's own get_marker may resolve the look once more.
            marks_data = look.marks_data and not is_none(self.markers_of("data").get_marker())
            self.checks.check_at_draw(self, marks_data)
        self.draw_with(renderer, view, look)

    def remove(self) -> None:
        if self.editor is not None:
            self.editor.disconnect()
        for artist in self.attached:
            if artist.axes is not None:
                artist.remove()
        self.attached = ()
        super().remove()

    def __copy__(self) -> "PlottedLine":
        twin = super().__copy__()
        # The attached artists, editor and checks stay with the original, so that changing or
        # removing the copy does not affect them.
        twin.attached = ()
        twin.editor = None
        twin.checks = None
        return twin

    def __getstate__(self) -> dict[str, Any]:
        # An editor belongs to a live canvas, and may hold a callback that cannot be pickled.
        state: Any = super().__getstate__()
        return {**state, "editor": None}

    def _broadcast(self, columns: Columns) -> Columns:
        """Return the columns with a single y repeated for every x, as Line2D broadcasts it."""
        argument, values = columns[::-1] if self.options.swapped else columns
        if values.values.size != 1 or argument.values.size < 2:
            return columns
        count = argument.values.size
        values = replace(
            values, values=values.values.repeat(count), given=values.given.repeat(count)
        )
        if self.options.swapped:
            return values, argument
        return argument, values

    def _original(self, index: int) -> Any:
        columns = self._unequal or self.line_data.columns
        if columns is not None and columns[index].original is not None:
            return columns[index].original
        return np.array(self._unequal[index].values if self._unequal else self.given()[index])
