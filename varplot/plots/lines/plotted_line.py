"""The line that `plot` draws: it keeps what it was given, and rebuilds its curve on changes."""

from typing import Any

from matplotlib.axes import Axes

from varplot.core.curve_data import build_curve
from varplot.core.data.inputs import Column, check_lengths
from varplot.plots.arguments.request import Request
from varplot.plots.arguments.warnings import Caller, CurveChecks, about_order, have_room
from varplot.plots.axis.converters import Converters
from varplot.plots.lines.build import (
    Columns,
    GraphPicture,
    SourcedPicture,
    picture_of_data,
    picture_of_ready,
)
from varplot.render.artists.line import CurveLine


class PlottedLine(CurveLine):
    """`series` counts the curves coloured by degree on its Axes, and is None for any other.

    Its `checks` warn if the defaults prove wrong for the scales of the axes.
    """

    line_data: SourcedPicture
    request: Request
    series: int | None = None
    checks: CurveChecks | None = None
    editor: Any = None
    _ready = False
    _busy = False
    # Data of unequal lengths, from set_xdata or set_ydata, that wait for the other.
    _pending: Columns | None = None

    def start(self, line_data: SourcedPicture, request: Request, ready: bool) -> None:
        self.request, self._ready, self._pending = request, ready, None
        self.show(line_data)
        if self.checks is not None and isinstance(line_data, GraphPicture):
            self.checks.request, self.checks.curves = request, [line_data.built]

    def advise(self, caller: Caller, ax: Axes | None) -> None:
        """Warn of the first thing that the defaults get wrong."""
        line_data, request = self.line_data, self.request
        if not isinstance(line_data, GraphPicture):
            return
        if line_data.columns and request.along is None and request.repeated == "error":
            caller.warn(about_order(*line_data.columns, line_data.built))
        markers = self.made_markers.get("data")
        marked = markers is not None and markers.get_visible()
        if markers is not None and markers.auto:
            marked = marked and have_room(line_data.built.samples.x.size, ax)
        self.checks = CurveChecks(caller, request, [line_data.built])
        self.checks.check_at_call(self, ax, marked)

    def replace_data(self, x: Any, y: Any, knots: Any = None) -> None:
        """Build and show the curve of other data; if they are invalid, nothing changes."""
        self._columns("set_data")
        converters = Converters(self._own_axes)
        request = self.request if knots is None else self.request.with_knots(knots, converters)
        columns = read_columns(x, y, request, converters)
        self._take(picture_of_data(columns, request, converters), request, converters)

    def replace_knots(self, knots: Any) -> None:
        columns, converters, line_data = (
            self._columns("set_knots"),
            Converters(self._own_axes),
            self.line_data,
        )
        request = self.request.with_knots(knots, converters)
        if isinstance(line_data, GraphPicture):
            built = build_curve(line_data.built.samples, request.recipe(), defer=True)
            self._take(
                GraphPicture(built, line_data.columns or columns, request, converters),
                request,
                converters,
            )
        else:
            self._take(picture_of_data(columns, request, converters), request, converters)

    def set_data(self, *args: Any) -> None:
        if self._constructed:
            self.replace_data(*(args[0] if len(args) == 1 else args))
        else:
            super().set_data(*args)

    def set_xdata(self, x: Any) -> None:
        self._replace_one(x, self._columns("set_xdata")[1])

    def set_ydata(self, y: Any) -> None:
        self._replace_one(self._columns("set_ydata")[0], y)

    def get_xdata(self, orig: bool = True) -> Any:
        return self._data(0, orig)

    def get_ydata(self, orig: bool = True) -> Any:
        return self._data(1, orig)

    def recache_always(self) -> None:
        """Follow an Axis that has changed its units."""
        columns = self.line_data.columns
        if self._busy or not any(column.unit.kind == "quantities" for column in columns or ()):
            return
        if self._ready:
            self.show(
                picture_of_ready(self.line_data.source, self.request, Converters(self._own_axes))
            )
        elif columns is not None:
            self.replace_data(*columns)

    def check_before_drawing(self) -> None:
        if self._pending is not None:
            check_lengths(*self._pending)
        if self.checks is not None:
            self.checks.check_at_draw(self, self.data_are_marked)

    def data_are_marked(self) -> bool:
        """Whether the present view shows a marker at each data point."""
        markers = self.made_markers.get("data")
        if markers is None or not markers.get_visible():
            return False
        return not markers.auto or markers.inside(unless_crowded=True) is not None

    def remove(self) -> None:
        if self.editor is not None:
            self.editor.disconnect()
        super().remove()

    def __getstate__(self) -> dict[str, Any]:
        # An editor belongs to a live canvas, and may hold a callback that cannot be pickled.
        return {**super().__getstate__(), "editor": None}

    @property
    def _own_axes(self) -> Axes | None:
        return self.axes if isinstance(self.axes, Axes) else None

    def _columns(self, method: str) -> Columns:
        if self.line_data.columns is None:
            raise TypeError(f"{method} needs a varplot curve, but a spline is drawn")
        return self._pending or self.line_data.columns

    def _data(self, at: int, orig: bool) -> Any:
        if self.line_data.columns is None or not orig:
            return self.given()[at]
        column: Column = self._columns("")[at]
        if column.original is not None:
            return column.original
        return column.values if self._pending else self.given()[at]

    def _replace_one(self, x: Any, y: Any) -> None:
        converters = Converters(self._own_axes)
        columns = read_columns(x, y, self.request, converters)
        if columns[0].values.size == columns[1].values.size:
            self._take(picture_of_data(columns, self.request, converters), self.request, converters)
        else:
            self._commit(converters)
            self._pending, self.stale = columns, True

    def _take(self, line_data: SourcedPicture, request: Request, converters: Converters) -> None:
        self.start(line_data, request, ready=False)
        self._commit(converters)

    def _commit(self, converters: Converters) -> None:
        self._busy = True  # An Axis that takes on units calls back.
        try:
            if self._own_axes is not None:
                converters.commit(self._own_axes)
        finally:
            self._busy = False


def read_columns(
    x: Any, y: Any, request: Request, converters: Converters, y_name: str = "y"
) -> Columns:
    """Read the data. Where a derivative is drawn, the Axis learns nothing of the values."""
    own, other = converters.along(request.swapped)
    if request.nu:
        other = other.dry_run()
    x_converter, y_converter = (other, own) if request.swapped else (own, other)
    return x_converter.read("x", x), y_converter.read(y_name, y)
