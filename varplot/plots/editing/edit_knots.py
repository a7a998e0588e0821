"""Dragging knots with the mouse."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import (
    FigureManagerBase,
    KeyEvent,
    MouseButton,
    MouseEvent,
)
from numpy.typing import ArrayLike

from varplot.core.arrays import Floats, finite_range
from varplot.core.curve import Curve
from varplot.core.knots.explicit import knot_range, quadratic_positions
from varplot.core.options import THROUGH
from varplot.core.path_curve import PathCurve
from varplot.plots.arguments.warnings import Caller
from varplot.plots.editing.legend_update import follow_degrees
from varplot.plots.editing.readout import QualityReadout
from varplot.plots.lines.handle import DrawnCurve
from varplot.plots.lines.plotted_line import PlottedLine
from varplot.render.artists.markers import LEAST_SPACING

_GRAB_POINTS = 6
_SNAP_POINTS = 3.5
_MODIFIERS = ("shift", "ctrl", "control", "alt")


def edit_knots(
    drawn: DrawnCurve, *, on_change: Callable[[Floats], object] | None = None
) -> "KnotEditor":
    """Let the mouse drag the knots of a drawn curve.

    A knot stays inside its data interval and between its neighbours. It snaps to where a segment
    beside it turns quadratic, unless Shift, Ctrl or Alt is held. A double click adds a knot, and a
    right click removes one. Ctrl+Z undoes and Esc resets. The curve's largest miss and its
    overshoot are shown until the editor is disconnected.

    Parameters
    ----------
    drawn : DrawnCurve
        What `plot` returned. Its knot markers are shown, and an earlier editor is disconnected.
    on_change : callable, optional
        Called with the array of knots whenever they change.

    Returns
    -------
    KnotEditor
        The editor. It lives as long as the curve, so it need not be kept.

    Warns
    -----
    CurveWarning
        If pyplot's backend takes no mouse events, as Jupyter's default does not.

    Examples
    --------
    >>> import varplot as vp
    >>> editor = vp.edit_knots(vp.plot([0, 1, 2, 3], [0, 1, 0, 1]))
    >>> editor.knots.tolist()
    [0.0, 1.5, 3.0]
    """
    if not isinstance(drawn, DrawnCurve):
        raise TypeError(f"drawn must be what varplot.plot returned, not {type(drawn).__name__}")
    if reason := _why_not_editable(drawn.curve):
        raise ValueError(f"drawn has no knots to edit: {reason}")
    if drawn.line.axes is None:
        raise ValueError("drawn has been removed from its Axes")
    if on_change is not None and not callable(on_change):
        raise TypeError(f"on_change must be a function, not {type(on_change).__name__}")
    # A canvas whose manager is exactly FigureManagerBase has no mouse. Do not warn about a figure
    # made without pyplot: it has no manager, and the program may send it events.
    if type(drawn.line.axes.figure.canvas.manager) is FigureManagerBase:
        Caller().warn(
            "this backend takes no mouse, so the knots cannot be dragged; in Jupyter, install "
            "ipympl and run %matplotlib widget first, and elsewhere choose a backend such as TkAgg"
        )
    return KnotEditor(drawn, on_change)


def _why_not_editable(curve: object) -> str | None:
    if isinstance(curve, PathCurve):
        return "the knots of a path are values of its parameter t, so they cannot be dragged"
    if not isinstance(curve, Curve):
        return "it shows a spline, or fewer than two points"
    if curve._data.options.rule == THROUGH:
        return 'with knots="through" they are fixed by the data points and their slopes'
    if curve._data.period is not None:
        return "knots cannot be dragged on a periodic curve (a cycle); pass positions as knots="
    return None


class KnotEditor:
    """Moves the knots of one curve as the mouse drags them. `edit_knots` makes it."""

    def __init__(self, drawn: DrawnCurve, on_change: Callable[[Floats], object] | None) -> None:
        (self._line,) = drawn
        if self._line.editor is not None:
            self._line.editor.disconnect()
        # The canvas holds its callbacks weakly; the curve keeps the editor alive.
        self._line.editor = self
        self._drawn = drawn
        self._on_change = on_change
        assert isinstance(drawn.line.axes, Axes)
        self._ax = drawn.line.axes
        self._canvas = self._ax.figure.canvas
        self._readout = QualityReadout(self._line)
        self._ax.add_artist(self._readout)
        self._start_afresh()
        handlers: dict[Any, Callable[[Any], None]] = {
            "button_press_event": self._press,
            "motion_notify_event": self._move,
            "button_release_event": self._release,
            "key_press_event": self._key,
        }
        self._connections = [self._canvas.mpl_connect(*handler) for handler in handlers.items()]
        markers = self._line.markers_of("knots")
        markers.set_visible(True)
        # Show the knot markers even where they are crowded, so that they can be dragged.
        markers.least_spacing = LEAST_SPACING["data"]

    @property
    def knots(self) -> Floats:
        """A copy of the present knots, to pass as ``knots=``; ``tolist()`` shows every digit."""
        return np.array(self._drawn.curve.knots)

    def undo(self) -> None:
        """Take back the last change or reset, if there is one."""
        self._notice_new_data()
        self._let_go()
        if self._history:
            self._apply(self._history.pop())

    def reset(self) -> None:
        """Return to the knots that editing began with. This can be undone."""
        self._notice_new_data()
        self._let_go()
        if not np.array_equal(self._drawn.curve.knots, self._first_positions):
            self._history.append(self._line.options.knots)
            self._apply(self._first_knots)

    def disconnect(self) -> None:
        """Stop listening to the mouse and keys; the curve stays as it is."""
        self._let_go()
        while self._connections:
            self._canvas.mpl_disconnect(self._connections.pop())
        if self._line.editor is self:
            self._line.editor = None
            if self._readout in self._ax.texts:
                self._readout.remove()
            self._canvas.draw_idle()

    def __repr__(self) -> str:
        if _why_not_editable(self._drawn.curve):
            return "<KnotEditor of no knots>"
        knots = np.array2string(
            self.knots,
            separator=", ",
            threshold=20,
            max_line_width=10**6,
            formatter={"float": "{:.6g}".format},
        )
        state = "" if self._connections else ", disconnected"
        return f"<KnotEditor of knots {knots}: {self._readout.refresh()}{state}>"

    def _start_afresh(self) -> None:
        self._data_version = self._line.data_version
        # Store the `knots` option, which may name a rule, so that undoing restores the rule itself.
        self._first_knots = self._line.options.knots
        self._first_positions = self._drawn.curve.knots
        self._history: list[object] = []
        self._held: int | None = None
        self._moved = False
        self._pressed_at = (0, 0)

    def _editable(self) -> bool:
        return self._line.axes is not None and not _why_not_editable(self._drawn.curve)

    def _notice_new_data(self) -> None:
        """Forget the undo history and the first knots if the curve's data have been replaced."""
        if self._editable() and self._line.data_version != self._data_version:
            self._let_go()
            self._start_afresh()

    def _apply(self, knots: Any) -> None:
        self._drawn.set_knots("midpoint" if knots is None else knots)
        follow_degrees(self._ax, self._line)
        self._readout.refresh()
        self._canvas.draw_idle()
        if self._on_change is not None:
            self._on_change(self.knots)

    def _let_go(self) -> None:
        self._held = None
        if self._canvas.widgetlock.isowner(self):
            self._canvas.widgetlock.release(self)

    def _press(self, event: MouseEvent) -> None:
        self._let_go()
        tool = getattr(self._canvas.toolbar, "mode", "")
        if self._canvas.widgetlock.locked() or tool or not self._editable():
            return
        self._notice_new_data()
        shown = self._line.markers_as_shown("knots").shown()
        x, y = self._line.markers_of("knots").given()
        distance = self._distance(x[shown], y[shown], (event.x, event.y))
        if (distance <= _GRAB_POINTS).any():
            index = int(shown[np.nanargmin(distance)])
        else:
            index = None
        if event.button == MouseButton.RIGHT and index is not None:
            self._try(np.delete(self.knots, self._knot_at(index)))
        elif event.button == MouseButton.LEFT and event.dblclick:
            # A double click must not start a drag, since a browser sends no release event after it.
            is_on_free_ground = index is None and self._ax.bbox.contains(event.x, event.y)
            if is_on_free_ground and self._is_nearest(event):
                self._try(np.union1d(self.knots, self._position_of(event)))
        elif event.button == MouseButton.LEFT and index is not None:
            self._held = self._knot_at(index)
            self._moved = False
            self._pressed_at = event.x, event.y
            self._canvas.widgetlock(self)  # Of two editors with a knot here, only one takes it.

    def _knot_at(self, marker: int) -> int:
        """Convert a marker's index to its knot's. Knots outside the drawn range have no marker."""
        between = self._line.line_data.between
        if between is None:
            return marker
        return marker + int(self.knots.searchsorted(between[0]))

    def _try(self, knots: Floats) -> None:
        """Apply these knots as an undoable step, unless they are invalid or change nothing."""
        before = self._line.options.knots
        positions = self.knots
        try:
            self._drawn.set_knots(knots)
        except ValueError:
            return
        if np.array_equal(self.knots, positions):
            # Nothing changed, as when the knot is in a gap or at a corner. Restore the old option.
            self._drawn.set_knots("midpoint" if before is None else before)
        else:
            self._history.append(before)
            self._apply(knots)

    def _pointer(self, event: MouseEvent) -> Floats:
        if event.inaxes is self._ax:
            return np.array([event.xdata, event.ydata], dtype=float)
        with np.errstate(all="ignore"):
            return np.asarray(self._ax.transData.inverted().transform((event.x, event.y)))

    def _position_of(self, event: MouseEvent) -> float:
        """Where the pointer is along the curve, in the unit of its knots."""
        coords = self._line.line_data.geometry.coords
        return float(coords.u.from_axis(self._pointer(event)[int(coords.swapped)]))

    def _is_nearest(self, event: MouseEvent) -> bool:
        """Whether no other curve that is being edited passes nearer to the pointer."""
        lines = [line for line in self._ax.lines if isinstance(line, PlottedLine) and line.editor]
        distances = [
            finite_range(self._distance(x, y, (event.x, event.y)))[0]
            for x, y in (np.transpose(line.get_path().vertices) for line in lines)
        ]
        return lines[int(np.argmin(distances))] is self._line

    def _move(self, event: MouseEvent) -> None:
        self._notice_new_data()
        curve = self._drawn.curve
        index = self._held
        if index is None or not self._editable() or event.x is None:
            return
        knots = self.knots
        x = self._position_of(event)
        if self._ax.name == "polar" and not self._line.options.swapped:
            # The pointer's angle is known only up to whole turns, so take the nearest.
            x = knots[index] + (x - knots[index] + np.pi) % (2 * np.pi) - np.pi
        low, high = knot_range(curve._data.in_data_x, knots, index)
        snapped = self._snap_target(event, index, x, low, high)
        knots[index] = np.clip(x, low, high) if snapped is None else snapped
        if np.isfinite(knots[index]) and knots[index] != curve.knots[index]:
            if not self._moved:
                self._history.append(self._line.options.knots)
            self._moved = True
            self._apply(knots)

    def _snap_target(
        self, event: MouseEvent, index: int, x: float, low: float, high: float
    ) -> float | None:
        """Return the position to which the dragged knot snaps, or None.

        That is a position near `x`, between `low` and `high`, at which a segment would be
        quadratic.
        """
        held_keys = {*getattr(event, "modifiers", ()), *(event.key or "").split("+")}
        if not held_keys.isdisjoint(_MODIFIERS):
            return None
        built = self._drawn.curve._data
        in_space = quadratic_positions(built.working, built.pieces.breaks, built.degrees, index)
        targets = built.space.x_from(in_space)
        targets = targets[(targets >= low) & (targets <= high)]

        # Measure the distances on the screen, at the pointer's height. `places` has a row for each
        # snap target, and a last row for `x`.
        coords = self._line.line_data.geometry.coords
        places = np.tile(self._pointer(event), (targets.size + 1, 1))
        places[:, int(coords.swapped)] = coords.u.to_axis(np.append(targets, x))
        screen = self._ax.transData.transform(places[-1])
        distance = self._distance(places[:-1, 0], places[:-1, 1], screen)
        if (distance <= _SNAP_POINTS).any():
            return float(targets[np.nanargmin(distance)])
        return None

    def _release(self, event: MouseEvent) -> None:
        if event.button == MouseButton.LEFT:
            # JupyterLab takes a press with Shift for the selection of cells, and keeps the moves
            # that follow to itself. Only the release tells where the knot was dragged.
            if not self._moved and (event.x, event.y) != self._pressed_at:
                self._move(event)
            self._let_go()

    def _key(self, event: KeyEvent) -> None:
        elsewhere = event.inaxes is not None and not self._ax.bbox.contains(event.x, event.y)
        if elsewhere or not self._editable():
            return
        if event.key in ("ctrl+z", "cmd+z"):
            self.undo()
        elif event.key == "escape":
            self.reset()

    def _distance(self, x: Floats, y: Floats, screen: ArrayLike) -> Floats:
        """Return the distance in points from each data position (x, y) to one on the screen."""
        with np.errstate(all="ignore"):
            offset = self._ax.transData.transform(np.column_stack([x, y])) - screen
        return np.asarray(np.hypot(*offset.T) / self._line.point_size)
