"""The curve in display coordinates: exact Béziers where the view allows, else fine chords."""

from dataclasses import dataclass

import numpy as np

from varplot.core import polynomials
from varplot.core.arrays import Bools, Floats, Ints
from varplot.core.piecewise import Piecewise
from varplot.render.arcs import Arcs, Parts
from varplot.render.columns import reduce_to_columns
from varplot.render.view import View

# Uneven, so that whole turns of a polar curve cannot make all samples coincide.
_SAMPLES = np.array([0, 0.23, 0.5, 0.79, 1])[:, None]
# Past this, rounding noise in the transform is all that is being refined.
_MOST_PARTS = 1_000_000


@dataclass(frozen=True, eq=False)
class Trace:
    """Cubic Béziers, as control points of shape (n, 4, 2); `straight` ones are mere chords."""

    controls: Floats
    straight: Bools
    degrees: Ints

    def chords(self) -> Floats:
        return np.asarray(np.hypot(*(self.controls[:, 3] - self.controls[:, 0]).T))

    def lengths(self) -> Floats:
        lengths = self.chords()
        nodes, weights = np.polynomial.legendre.leggauss(32)
        t = (nodes + 1) / 2
        basis = 3 * np.stack([(1 - t) ** 2, 2 * t * (1 - t), t * t], axis=1)
        velocity = basis @ np.diff(self.controls[~self.straight], axis=1)
        lengths[~self.straight] = np.hypot(velocity[..., 0], velocity[..., 1]) @ weights / 2
        return lengths


def trace(pieces: Piecewise, view: View, *, chords_only: bool = False) -> Trace:
    """All of `pieces` that `view` shows, in order along x."""
    if not chords_only and _is_plain(pieces, view):
        arcs = Arcs.from_pieces(pieces, np.flatnonzero(pieces.degrees))
        return _on_screen(arcs, arcs.whole(), ~arcs.strokes, view)
    edges = view.edges(pieces.breaks) if pieces.size else np.empty(0)
    arcs = reduce_to_columns(pieces, edges, view)
    parts = arcs.clip(arcs.monotone_parts(), view.x_range, view.y_range)
    exact = np.zeros(arcs.left.size, dtype=bool)
    if view.transform.is_affine:
        exact = arcs.strokes.copy()
        if not chords_only:
            exact |= (arcs.degrees <= 3) | (len(arcs.coefficients) <= 4)
    kept, rest = _rejoin(parts.take(exact[parts.arc])), parts.take(~exact[parts.arc])
    parts = Parts.in_order([kept, *_flatten(arcs, rest, view)]) if rest.arc.size else kept
    return _on_screen(arcs, parts, (exact & ~arcs.strokes)[parts.arc], view)


def _is_plain(pieces: Piecewise, view: View) -> bool:
    """Whether there is nothing to cut, reduce or refine, as in most figures."""
    transform, breaks = view.transform, pieces.breaks
    if not (transform.is_affine and transform.is_separable and len(pieces.coefficients) <= 4):
        return False
    if not 0 < pieces.size < view.box.width / view.column:
        return False
    (left, right), (bottom, top), (low, high) = view.x_range, view.y_range, pieces.summary.range
    inside = left <= breaks[0] and breaks[-1] <= right and bottom <= low and high <= top
    return bool(inside and np.diff(breaks).min() > (right - left) * view.column / view.box.width)


def _on_screen(arcs: Arcs, parts: Parts, curved: Bools, view: View) -> Trace:
    """The `curved` parts as Béziers, which needs an affine view, and the rest as chords."""
    x0, x1 = arcs.x_at(parts.arc, parts.t0), arcs.x_at(parts.arc, parts.t1)
    start, end = view.to_screen(x0, parts.y0), view.to_screen(x1, parts.y1)
    third = (end - start) / 3
    controls = np.stack([start, start + third, end - third, end], axis=1)
    if curved.any():
        arc, t0, t1, _, _ = parts.take(curved)
        slope = polynomials.differentiate(arcs.coefficients[:, arc])
        # Tangents, not control points, are transformed: an offset in x then costs no digits.
        linear = view.transform.get_affine().get_matrix()[:2, :2].T
        for control, anchor, t, sign in ((1, 0, t0, 1), (2, 3, t1, -1)):
            tangent = np.column_stack(
                [(x1 - x0)[curved], polynomials.evaluate(slope, t) * (t1 - t0)]
            )
            controls[curved, control] = controls[curved, anchor] + sign * (tangent @ linear) / 3
    finite = np.isfinite(controls).all(axis=(1, 2))
    return Trace(controls[finite], ~curved[finite], arcs.degrees[parts.arc][finite])


def _rejoin(parts: Parts) -> Parts:
    """Undo the splits at turning points, so that a segment stays one Bézier."""
    if not parts.arc.size:
        return parts
    apart = (parts.arc[1:] != parts.arc[:-1]) | (parts.t0[1:] != parts.t1[:-1])
    first, last = np.insert(apart, 0, True), np.append(apart, True)
    return Parts(parts.arc[first], parts.t0[first], parts.t1[last], parts.y0[first], parts.y1[last])


def _flatten(arcs: Arcs, parts: Parts, view: View) -> list[Parts]:
    """Halve monotone parts until each is as good as its chord on screen, or out of sight."""
    done = []
    while parts.arc.size:
        arc, t0, t1, y0, y1 = parts
        t = t0 + _SAMPLES * (t1 - t0)
        t[-1] = t1
        y = np.clip(arcs.y_at(arc, t), np.minimum(y0, y1), np.maximum(y0, y1))
        y[0], y[-1] = y0, y1
        flat, hidden = _judge(view.to_screen(arcs.x_at(arc, t), y), view)
        final = flat | (t[2] <= t0) | (t[2] >= t1) | (t1 < 1e-300) | (arc.size > _MOST_PARTS)
        done.append(parts.take(final & ~hidden))
        again = ~final & ~hidden
        halves = (
            Parts(arc, t0, t[2], y0, y[2]).take(again),
            Parts(arc, t[2], t1, y[2], y1).take(again),
        )
        parts = Parts.joined(halves)
    return done


def _judge(points: Floats, view: View) -> tuple[Bools, Bools]:
    """From samples of shape (5, n, 2): whether each part is flat, and whether it is unseen."""
    with np.errstate(all="ignore"):
        offsets = points - points[0]
        chord = offsets[-1]
        length = np.hypot(*chord.T)
        across = np.abs(offsets[..., 0] * chord[:, 1] - offsets[..., 1] * chord[:, 0]).max(axis=0)
        steps = np.hypot(*np.diff(points, axis=0).T)
        # A strong scale can crowd the samples at one end, where they say nothing of the rest.
        spread = (steps.max(axis=1) <= 0.6 * length) & (steps.sum(axis=1) <= 1.2 * length)
        flat = spread & (across <= view.tolerance * length) | (steps.sum(axis=1) <= view.tolerance)
        hidden = np.asarray(~np.isfinite(points).all(axis=2).any(axis=0))
        if view.transform.is_separable:
            # A monotone part stays inside the box of its ends.
            return flat | (np.abs(chord).min(axis=1) <= view.tolerance), hidden
        reach = steps.max(axis=1, keepdims=True)
        hidden |= (points.min(axis=0) - reach > view.box.max).any(axis=1)
        hidden |= (points.max(axis=0) + reach < view.box.min).any(axis=1)
        # Nothing has cut these parts to the view, so a long straight one is halved as well.
        return flat & (length <= view.box.width + view.box.height), hidden
