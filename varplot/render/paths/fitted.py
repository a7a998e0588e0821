"""Approximate cubics by Béziers on the screen, for nonlinear scales such as a log axis.

On such a scale a cubic is not a Bézier, but a short part of it is close to one.

1. Cut each cubic wherever a coordinate turns, and into parts of half its length at most. A peak
   then lies at the end of a part, where neither the samples nor the renderer can miss it.
2. Map seven equally spaced points of each part to the screen, all in one call.
3. Pass a Bézier through the first, third, fifth and seventh, and measure how far it misses the
   other three.
4. Cut the parts that miss by more than the view's tolerance, and repeat from step 2. Give up if a
   point is outside the scale's domain, or if a few rounds are not enough.

In the benchmark, this halves the time to draw 300 curves on a log y axis.
"""

from typing import NamedTuple

import numpy as np

from varplot.core.arrays import Floats, Ints, ranges
from varplot.core.poly import polynomials
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.view import View

_SAMPLES = np.linspace(0, 1, 7)[:, None]
# Row i has the weights of a Bézier's four control points at sample i.
_WEIGHTS = _SAMPLES ** np.arange(4) * (1 - _SAMPLES) ** np.arange(3, -1, -1) * [1, 3, 3, 1]
_THROUGH_EVEN_SAMPLES = np.linalg.inv(_WEIGHTS[::2])
_MOST_ROUNDS = 3
# Give up fitting Béziers if a part of a cubic needs more cuts than this at once. Straight lines
# then draw the curve better.
_MOST_CUTS = 12


class _Parts(NamedTuple):
    """Parts of cubics, in order. Each covers the cubic at index `cubic` from `t0` to `t1`."""

    cubic: Ints
    t0: Floats
    t1: Floats

    def divided(self, counts: Ints) -> "_Parts":
        """Return the parts that result from cutting part i into ``counts[i]`` equal ones."""
        source = np.arange(counts.size).repeat(counts)
        width = ((self.t1 - self.t0) / counts)[source]
        t0 = self.t0[source] + ranges(0, counts) * width
        return _Parts(self.cubic[source], t0, t0 + width)


def fitted_beziers(u: Floats, v: Floats, places: Floats, view: View) -> tuple[Beziers, Ints] | None:
    """Fit Béziers on the screen to n cubics, or return None if the fit fails.

    Cubic i is the plane curve (u(t), v(t)) for t from 0 to 1. Its coefficients are column i of `u`
    and `v`, each of shape (4 or fewer, n). ``places[i]`` is copied to its Béziers, to record where
    they lie on the curve.

    Returns the Béziers, and the index of the cubic that each came from.
    """
    parts = _monotone_parts(u, v)
    counts = np.ceil(2 * (parts.t1 - parts.t0))
    for _ in range(_MOST_ROUNDS):
        parts = parts.divided(counts.astype(int))
        controls, misses = _fit(u, v, parts, view)
        worst = misses.max()
        if worst <= view.tolerance:
            beziers = Beziers(
                starts=controls[0],
                ends=controls[3],
                curved=np.ones(misses.size, dtype=bool),
                handles=controls[1:3].transpose(1, 0, 2),
                pen_numbers=np.zeros(misses.size, dtype=int),
                places=places[parts.cubic],
            )
            return beziers, parts.cubic

        # The error of a fit is proportional to the fourth power of the part's length. One extra cut
        # leaves a safety margin.
        shortening = (misses / view.tolerance) ** 0.25
        counts = np.where(shortening <= 1, 1, np.ceil(shortening) + 1)
        if not counts.max() <= _MOST_CUTS:
            return None
    return None


def _monotone_parts(u: Floats, v: Floats) -> _Parts:
    """Cut the cubics into parts on which both u and v are monotone."""
    splits = polynomials.monotone_splits(v)
    if len(u) > 2:
        splits = np.sort(np.concatenate([splits, polynomials.monotone_splits(u)]), axis=0)
    t0 = splits[:-1].T
    t1 = splits[1:].T
    has_length = t1 > t0
    return _Parts(has_length.nonzero()[0], t0[has_length], t1[has_length])


def _fit(u: Floats, v: Floats, parts: _Parts, view: View) -> tuple[Floats, Floats]:
    """Fit a Bézier to each of m parts.

    Returns the control points, of shape (4, m, 2), and the error of each fit in display units.
    """
    t = parts.t0 + _SAMPLES * (parts.t1 - parts.t0)
    u_at = polynomials.evaluate(u.take(parts.cubic, axis=1), t)
    v_at = polynomials.evaluate(v.take(parts.cubic, axis=1), t)
    # Row i of `samples` holds sample i of every part, with x and y interleaved.
    samples = view.to_screen(u_at, v_at).reshape(_SAMPLES.size, -1)
    controls = _THROUGH_EVEN_SAMPLES @ samples[::2]
    misses = np.abs(_WEIGHTS[1::2] @ controls - samples[1::2]).max(axis=0)
    return controls.reshape(4, -1, 2), np.hypot(misses[::2], misses[1::2])
