"""Periodic data. Our extension.

The points are repeated for a short way beyond both ends of the period, and an ordinary curve is
built on them. It then has no kink at the seam, where one period ends and the next begins.
"""

from dataclasses import replace

import numpy as np

from varplot.core.arrays import Floats
from varplot.core.data.gaps import with_rows
from varplot.core.data.inputs import Column
from varplot.core.data.samples import Samples
from varplot.core.knots.explicit import check_rising, checked_knots
from varplot.core.knots.rules import Knots

# Periodic data are repeated for this many points past each end. Knots depend on points up to two
# away. A third is needed because the outermost knot lies on the last point, not at a midpoint.
BEYOND = 3


def check_one_period(samples: Samples, period: float, may_jump: bool) -> None:
    """Reject data that span more than one period.

    Unless `may_jump`, also reject a last point that is one period after the first but differs in y.
    """
    x, y = samples.x, samples.y
    if closes(samples, period):
        least, most = samples.y_range
        rounding = samples.y_eps**0.5 * (most - least) + 4 * samples.y_eps * abs(y[0])
        ends_agree = abs(y[-1] - y[0]) <= rounding or np.isnan(y[[0, -1]]).all()
        if not (may_jump or ends_agree):
            raise ValueError(
                f"period = {period:g}: the last point lies one period after the first, so it must "
                f"repeat its value {y[0]}, but has {y[-1]}; drop one of the two, or for a jump "
                'pass repeated="jump"'
            )
    elif x[-1] - x[0] > period:
        raise ValueError(
            f"period = {period:g}, but the data span {x[-1] - x[0]:g}; "
            'fold them into one period, with repeated="mean" if points then coincide'
        )


def continued(samples: Samples, period: float, drift: float = 0.0, beyond: int = BEYOND) -> Samples:
    """Return one period of the points, repeated for `beyond` more points before and after it.

    The y of the repeats gains `drift` each period.
    """
    # `own` indexes the points of one period, and `x` holds their positions. `turn` will be -1 for a
    # point that is moved back by a period, and 0 for the others.
    own = np.arange(samples.x.size)
    x = samples.x
    turn = np.zeros(own.size, dtype=int)
    if closes(samples, period):
        # The last row repeats the first row, so drop it. Any other row at the last x belongs to a
        # corner or a jump. Move those rows one period back, to just before the first row.
        seam = int(x.searchsorted(x[-1]))
        own = np.append(own[seam:-1], own[:seam])
        x = np.where(own >= seam, x[0], x[own])
        turn = -(own >= seam).astype(int)

    turns, index = np.divmod(np.arange(-beyond, own.size + beyond + 1), own.size)
    points = samples.take(own[index])
    if drift:
        y = points.y + (turns + turn[index]) * drift
    else:
        y = points.y
    return points.with_points(x[index] + turns * period, y, points.slopes)


def with_jump_at_seam(samples: Samples, period: float) -> Samples:
    """Return the samples with a point added if the data jump from one period to the next.

    There is such a jump if the last point lies one period after the first but has a different y.
    The added point has the last x and the first y.
    """
    first, last = samples.y[[0, -1]]
    rounding = samples.y_eps**0.5 * np.ptp(samples.y_range)
    if not closes(samples, period) or np.isclose(first, last, 0, rounding, equal_nan=True):
        return samples
    return with_rows(samples, np.array([samples.x.size]), samples.x[-1:], samples.y[:1])


def continued_knots(samples: Samples, points: Samples, period: float, column: Column) -> Knots:
    """Validate the knots of one period, and repeat them over the whole range of `points`.

    `column` holds the knots, and `points` are the periodic `samples` extended past both ends.
    """
    check_rising(column)
    positions = column.values
    start = samples.x[0]
    count = positions.size
    if count > 1 and _spans(positions, period, samples.x_eps):
        count -= 1  # The last knot repeats the first, one period later.
    if count and positions[count - 1] - positions[0] > period:
        raise ValueError(f"knots must lie within one period, {period:g}, but span more")

    # Fold the knots into the period that begins at the first x, and check them there.
    positions = positions[:count]
    turns = np.floor((positions - start) / period)
    positions = positions - period * turns
    order = np.argsort(positions)
    folded = replace(column, values=positions[order], given=column.given[order])
    own = folded
    # A knot at the start of the period also lies at its end. Add that copy for the check, since the
    # last interval may have no other knot.
    if (folded.values[:1] == start).any():
        seam = np.append(folded.values, start + period)
        own = replace(folded, values=seam, given=seam)
    one_period = (points.x >= start) & (points.x <= start + period)
    checked_knots(points.with_points(points.x[one_period], points.y[one_period]), own)

    # Repeat the knots of one period to the left and right, as far as `points` reach.
    shifts = period * np.arange(-BEYOND, BEYOND + 1)
    repeated = (folded.values + shifts[:, None]).ravel()
    repeated = repeated[(repeated >= points.x[0]) & (repeated <= points.x[-1])]
    return checked_knots(points, replace(column, values=repeated, given=repeated))


def closes(samples: Samples, period: float) -> bool:
    """Whether the last point lies one period after the first."""
    return _spans(samples.x, period, samples.x_eps)


def _spans(x: Floats, period: float, eps: float) -> bool:
    return bool(abs(x[-1] - x[0] - period) <= 8 * eps * max(-x[0], x[-1], period))
