"""Approximate segments by straight chords where Béziers are not exact, as on log or polar axes.

Each monotone part is sampled at five points, which are mapped to the screen. If they lie within the
tolerance of their chord, the chord is kept. Otherwise the part is halved and both halves are tested
again. All parts of one round are handled together, so there are only as many rounds as halvings.
"""

import numpy as np

from varplot.core.arrays import Bools, Floats
from varplot.render.paths.clipping import Parts, Segments
from varplot.render.paths.view import View

# The fractions of a part at which it is sampled. They are uneven, so that on a polar curve the
# samples cannot all lie whole turns apart and coincide.
_SAMPLES = np.array([0, 0.23, 0.5, 0.79, 1])[:, None]
# Stop halving the curve's parts at this many, since more would resolve only rounding noise.
_MOST_PARTS = 1_000_000


def flatten(segments: Segments, parts: Parts, view: View, keep_hidden: bool) -> list[Parts]:
    """Halve monotone parts until each is within the view's tolerance of its chord, or hidden.

    Returns one `Parts` for each round of halving, holding the parts that needed no further cut.
    Parts that are out of view are dropped unless `keep_hidden`.
    """
    done = []
    while parts.segment.size:
        segment, t0, t1, v0, v1 = parts
        t = t0 + _SAMPLES * (t1 - t0)
        t[-1] = t1
        v = np.clip(segments.v_at(segment, t), np.minimum(v0, v1), np.maximum(v0, v1))
        v[0] = v0
        v[-1] = v1
        flat, hidden = _judge(view.to_screen(segments.u_at(segment, t), v), view)

        cannot_halve = (t[2] <= t0) | (t[2] >= t1) | (t1 < 1e-300)
        final = flat | cannot_halve | (segment.size > _MOST_PARTS)
        if view.projected:  # Halving cannot close the jump at a map's edge.
            final |= t1 - t0 < 1e-6
        if keep_hidden:
            done.append(parts.take(final | hidden))
        else:
            done.append(parts.take(final & ~hidden))

        again = ~final & ~hidden
        halves = (
            Parts(segment, t0, t[2], v0, v[2]).take(again),
            Parts(segment, t[2], t1, v[2], v1).take(again),
        )
        parts = Parts.joined(halves)
    return done


def _judge(points: Floats, view: View) -> tuple[Bools, Bools]:
    """Return two masks of the parts: those that a chord can replace, and those out of view.

    `points` holds five samples of each of n parts on the screen, in the shape (5, n, 2).
    """
    with np.errstate(all="ignore"):
        offsets = points - points[0]
        chord = offsets[-1]
        length = np.hypot(*chord.T)
        # The cross product is a sample's distance from the chord, times the chord's length.
        cross = offsets[..., 0] * chord[:, 1] - offsets[..., 1] * chord[:, 0]
        is_near_chord = np.abs(cross).max(axis=0) <= view.tolerance * length

        # A very nonlinear scale can crowd the samples at one end of a part, and they then say
        # nothing about the rest of it. So the samples must also be evenly spread.
        steps = np.hypot(*np.diff(points, axis=0).T)
        travelled = steps.sum(axis=1)
        is_spread = (steps.max(axis=1) <= 0.6 * length) & (travelled <= 1.2 * length)
        flat = (is_spread & is_near_chord) | (travelled <= view.tolerance)

        has_a_place = np.isfinite(points).all(axis=2)
        hidden = np.asarray(~has_a_place.any(axis=0))
        if view.upright:
            # A monotone part stays inside the bounding box of its ends, so it is also flat if that
            # box is thinner than the tolerance.
            return flat | (np.abs(chord).min(axis=1) <= view.tolerance), hidden
        reach = steps.max(axis=1, keepdims=True)
        hidden |= (points.min(axis=0) - reach > view.box.max).any(axis=1)
        hidden |= (points.max(axis=0) + reach < view.box.min).any(axis=1)
        # On polar or rotated axes, the parts were not clipped to the view. So even a straight part
        # must be halved if it is longer than the view.
        return flat & (length <= view.box.width + view.box.height), hidden
