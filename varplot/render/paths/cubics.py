"""Convert cubics to exact Béziers on the screen, and cut them where they turn sharply.

Agg, and some PDF viewers, draw a Bézier as straight if its control points are near the line through
its ends. That would lose the tip of a hairpin turn, so the curve is cut at the tip.

1. Map the coefficients of each cubic to the screen. The view is affine, so this is exact.
2. Find the sharp turns, and cut the cubics there into parts, each from some t0 to some t1.
3. Write each part as a cubic a + b t + c t² + d t³ of its own, with t from 0 to 1. Its control
   points are a, a + b/3, a + (2b + c)/3 and a + b + c + d.
"""

import numpy as np

from varplot.core.arrays import Floats, Ints
from varplot.core.poly import polynomials
from varplot.render.paths.beziers import Beziers
from varplot.render.paths.view import View

_EXPONENTS = np.array([1.0, 2, 3]).reshape(3, 1, 1)


def cubic_beziers(
    u: Floats, v: Floats, ends: Floats, places: Floats, view: View
) -> tuple[Beziers, Ints]:
    """Convert n cubics to exact Béziers on the screen. The view must be affine.

    Cubic i is the plane curve (u(t), v(t)) for t from 0 to 1. Its coefficients are column i of `u`
    and `v`, each of shape (4 or fewer, n). On the screen it runs from the point ``ends[0, i]`` to
    ``ends[1, i]``. ``places[i]`` is copied to its Béziers, to record where they lie on the curve.

    Returns the Béziers, and the index of the cubic that each came from.
    """
    assert view.matrix is not None
    # Map the coefficients to the screen. `position[p, c, i]` is the coefficient of tᵖ in screen
    # coordinate c of cubic i. The constant terms are the start points, which are already mapped.
    position: Floats = np.zeros((4, 2, places.size))
    position[0] = ends[0].T
    position[1 : len(u)] = u[1:4, None] * view.matrix[:, :1]
    position[1 : len(v)] += v[1:4, None] * view.matrix[:, 1:2]

    # Find the sharp turns: the cubic `turning[i]` has one at t = `cuts[i]`.
    with np.errstate(all="ignore"):
        turning, cuts = _sharp_turns(position[1:] * _EXPONENTS, view.sharp_radius)

    # Cut the cubics at their sharp turns. `sources` holds the index of each part's cubic.
    sources = np.arange(places.size)
    stops = ends[1]
    if cuts.size:
        sources, t0, t1 = _parts(places.size, turning, cuts)
        position = polynomials.restrict(position.take(sources, axis=2), t0, t1)
        # The last part of each cubic ends at the exact point from `ends`, not at a computed one. It
        # then meets the next cubic without a rounding error.
        stops = np.where((t1 == 1)[:, None], stops[sources], position.sum(axis=0).T)
    a, b, c, _ = position
    first_handle = a + b / 3
    second_handle = first_handle + (b + c) / 3

    beziers = Beziers(
        starts=a.T,
        ends=stops,
        curved=np.ones(sources.size, dtype=bool),
        handles=np.array([first_handle, second_handle]).transpose(2, 0, 1),
        pen_numbers=np.zeros(sources.size, dtype=int),
        places=places[sources],
    )
    return beziers, sources


def _parts(count: int, turning: Ints, cuts: Floats) -> tuple[Ints, Floats, Floats]:
    """Cut `count` cubics into parts: the cubic ``turning[i]`` is cut at t = ``cuts[i]``.

    Returns the index of each part's cubic, its t0 and its t1, in order along the curve.
    """
    # A part begins at the start of each cubic, and at each cut.
    sources = np.concatenate([np.arange(count), turning])
    t0 = np.concatenate([np.zeros(count), cuts])
    order = (sources + t0).argsort(kind="stable")
    t0 = t0[order]
    # A part ends where the next part begins. The last part of each cubic ends at t = 1.
    t1 = np.concatenate([t0[1:], [0.0]])
    t1[t1 == 0] = 1
    return sources[order], t0, t1


def _sharp_turns(velocity: Floats, radius: float) -> tuple[Ints, Floats]:
    """Find where x or y reverses with a radius of curvature below `radius`.

    `velocity` holds the coefficients of the cubics' derivatives on the screen, indexed by [power, x
    or y, cubic]. Returns the index of the cubic that each such turn is in, and the turn's t.
    """
    # Solve a t² + b t + c = 0 for the zeros of the velocity, in a form that avoids cancellation.
    # The result `t` is indexed by [root, x or y, cubic].
    c, b, a = velocity
    discriminant_root = np.sqrt(b * b - 4 * a * c)
    half = -0.5 * (b + np.copysign(discriminant_root, b))
    t = np.array([half / a, c / half])

    # Where one coordinate reverses, the radius of curvature is the squared speed of the other
    # coordinate, divided by the acceleration of the reversing one.
    acceleration = discriminant_root
    speed = polynomials.evaluate(velocity[:, ::-1], t)
    is_sharp = speed * speed < radius * acceleration - 1e-9  # 1e-9 allows for rounding.
    is_inside = np.abs(t - 0.5) < 0.4999  # A turn at an end needs no cut.
    at = np.flatnonzero(is_sharp & is_inside)
    return at % a.shape[1], t.take(at)
