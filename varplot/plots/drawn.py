"""The handle that `plot` returns."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from varplot.core.curve import Curve
from varplot.plots.content import Content
from varplot.plots.units import Converted
from varplot.render.legend import update_keys
from varplot.render.line import CurveLine
from varplot.render.markers import Markers


class DrawnCurve:
    """A curve on an Axes, with its markers. `plot` makes it.

    Examples
    --------
    >>> import varplot as vp
    >>> drawn = vp.plot([0, 1, 2, 3], [0, 1, 0, 1])
    >>> drawn.set_knots([0, 1.25, 3])
    >>> drawn.curve.knots.tolist()
    [0.0, 1.25, 3.0]
    >>> drawn.knot_markers.set_color("red")
    >>> drawn.remove()
    """

    def __init__(
        self,
        artists: tuple[CurveLine, Markers, Markers],
        content: Content,
        converted: Converted | None,
        knots: Any,
        tolerance: float | None,
    ) -> None:
        self._line, self._data_markers, self._knot_markers = artists
        self._converted, self._tolerance = converted, tolerance
        self._editor: Any = None
        self._show(content, knots)
        self._line.on_data, self._line.on_units = self.set_data, self._follow_units

    @property
    def curve(self) -> Any:
        """The `Curve` or SciPy spline that is drawn; None with fewer than two points."""
        return self._content.source

    @property
    def line(self) -> Line2D:
        """The artist of the curve. Setting its colour ends the colouring by degree."""
        return self._line

    @property
    def data_markers(self) -> Line2D:
        """The artist of the data points."""
        return self._data_markers

    @property
    def knot_markers(self) -> Line2D:
        """The artist of the knots."""
        return self._knot_markers

    def set_data(self, x: ArrayLike, y: ArrayLike, *, knots: str | ArrayLike | None = None) -> None:
        """Replace the data. As with any line, the limits stay until ``ax.relim()``.

        Parameters
        ----------
        x, y : array-like
            The new data. If they are invalid, nothing changes.
        knots : str or array-like, optional
            New knots. By default the rule or the positions in use are kept.
        """
        self._refuse_spline("set_data")
        ax = self._axes
        converted = Converted(x, y, self._knots if knots is None else knots, ax)
        content = self._build(converted.samples, converted.knots)
        self._converted = None  # An Axis that takes on units calls back.
        if ax is not None:
            converted.commit(ax, y=not content.nu)
        self._converted = converted
        self._show(content, self._knots if knots is None else knots)

    def set_knots(self, knots: str | ArrayLike) -> None:
        """Replace the knots.

        Parameters
        ----------
        knots : str or array-like
            A rule, to which the plot's tolerance applies, or positions, to which it does not.
            If they are invalid, nothing changes.
        """
        self._refuse_spline("set_knots")
        positions = knots if self._converted is None else self._converted.convert_knots(knots)
        self._show(self._build(self._content.samples, positions), knots)

    def remove(self) -> None:
        """Take the curve, its markers and their legend keys off the Axes."""
        if self._editor is not None:
            self._editor.disconnect()
        for artist in (self._line, self._data_markers, self._knot_markers):
            ax = artist.axes
            if isinstance(ax, Axes):
                if artist in ax.lines:
                    artist.remove()
                update_keys(ax)

    def __getstate__(self) -> dict[str, Any]:
        # An editor belongs to a live canvas, and may hold a callback that cannot be pickled.
        return {**self.__dict__, "_editor": None}

    @property
    def _axes(self) -> Axes | None:
        return self._line.axes if isinstance(self._line.axes, Axes) else None

    def _build(self, samples: Any, knots: Any) -> Content:
        tolerance = self._tolerance if isinstance(knots, str | None) else None
        return Content.of_data(samples, knots, tolerance, self._content.nu)

    def _show(self, content: Content, knots: Any) -> None:
        self._content = content
        # The curve's own copy of plain positions, since the user's array may change.
        plain = self._converted is None or not self._converted.has_units[0]
        explicit = isinstance(content.source, Curve) and not isinstance(knots, str | None)
        self._knots: Any = content.source.knots if explicit and plain else knots
        samples = content.samples
        self._line.set_pieces(content.pieces, None if samples is None else (samples.x, samples.y))
        self._data_markers.set_points(*content.data_points())
        self._knot_markers.set_points(*content.knot_points())
        if self._axes is not None:
            update_keys(self._axes)

    def _follow_units(self) -> None:
        if self._converted is not None and any(self._converted.has_units):
            self.set_data(*self._converted.given)

    def _refuse_spline(self, method: str) -> None:
        if self._content.samples is None:
            raise TypeError(f"{method} needs a varplot curve, but a SciPy spline is drawn")
