"""Cubics in working coordinates as exact Béziers on the screen, cut where they turn sharply.

Agg, and some PDF viewers, take a curve for straight once its control points are near the line
through its ends. A hairpin passes that test long before its tip is reached, so it is cut there.
"""

import numpy as np

from varplot.core.arrays import Floats, Ints
from varplot.core.poly import polynomials
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.view import View

_EXPONENTS = np.array([1.0, 2, 3]).reshape(3, 1, 1)


def cubic_beziers(u: Floats, v: Floats, ends: Floats, places: Floats, view: View) -> Beziers:
    """The Béziers in an affine view. Their pens number the cubics that they are parts of.

    `ends` are where each cubic starts and stops on the screen, with the shape (2, n, 2).
    """
    assert view.matrix is not None
    # By power, coordinate and cubic. The starts are given, so an offset in x costs no digits.
    powers = np.zeros((4, 2, places.size))
    powers[0] = ends[0].T
    powers[1 : len(u)] = u[1:4, None] * view.matrix[:, :1]
    powers[1 : len(v)] += v[1:4, None] * view.matrix[:, 1:2]
    velocity = powers[1:] * _EXPONENTS

    # A part begins at the start of each cubic and at each cut, and ends where the next begins.
    with np.errstate(all="ignore"):
        turning, cuts = _sharp_turns(velocity, view.sharp_radius)
    cubics, t = np.arange(places.size), np.zeros((2, 1, places.size + cuts.size))
    if cuts.size:
        cubics, t[0, 0, places.size :] = np.concatenate([cubics, turning]), cuts
        order = (cubics + t[0, 0]).argsort(kind="stable")
        cubics, t[0, 0] = cubics[order], t[0, 0][order]
        t[1, 0, :-1] = t[0, 0, 1:]
        powers, velocity = powers.take(cubics, axis=2), velocity.take(cubics, axis=2)
    is_last = t[1, 0] == 0
    t[1, 0][is_last] = 1

    # By end, coordinate and part.
    points = polynomials.evaluate(powers, t)
    np.copyto(points[1], ends[1].take(cubics, axis=0).T, where=is_last)
    handles = points + polynomials.evaluate(velocity, t) * ((t[::-1] - t) / 3)
    starts, stops = points.transpose(0, 2, 1)
    return Beziers(starts, stops, cubics >= 0, handles.transpose(2, 0, 1), cubics, places[cubics])


def _sharp_turns(velocity: Floats, radius: float) -> tuple[Ints, Floats]:
    """For each turn in x or in y with less than this radius: which cubic it is in, and its t."""
    c, b, a = velocity
    # At a root of a quadratic, the size of its slope is the root of the discriminant.
    acceleration = np.sqrt(b * b - 4 * a * c)
    half = -0.5 * (b + np.copysign(acceleration, b))
    t = np.array([half / a, c / half])
    # At an extreme, the radius is the other coordinate's speed squared over the acceleration.
    speed = polynomials.evaluate(velocity[:, ::-1], t)
    # Rounding alone makes no turn, and an extreme that is an end but for it needs no cut.
    sharp = (speed * speed < radius * acceleration - 1e-9) & (np.abs(t - 0.5) < 0.4999)
    at = sharp.ravel().nonzero()[0]
    return at % a.shape[1], t.take(at)
