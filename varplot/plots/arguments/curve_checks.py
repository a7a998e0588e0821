"""Tests for curves that would mislead. Each returns the text of its warning, or None."""

import datetime

import numpy as np
from matplotlib.dates import num2date

from varplot.core.arrays import Floats, Ints, blocks, distinct, finite_range
from varplot.core.curve_data import CurveData
from varplot.core.data.samples import POINT_CHUNK, Samples
from varplot.core.data.units import TEXT_UNITS, Unit
from varplot.core.poly.parabolas import parabola_derivatives

# The next three are the smallest errors that a reader would see, as fractions of the range of y.
_BEYOND = 0.05  # The curve leaves that range, or the range of the points nearby.
_BELOW_ZERO = 0.005  # The curve falls below zero, where the data do not.
_SAG = 0.02  # The curve runs against the direction of the data nearby.
# An interval is a hole in the data if it is this many times wider than its neighbours.
_HOLE = 4
# Data are regularly spaced if at least the share _REGULAR of their intervals are usual. An interval
# is usual if it differs from the median by less than the share _USUAL.
_REGULAR = 0.7
_USUAL = 0.15
# An outage in regular data is longer than this many median intervals, and longer than this share of
# the range of x.
_OUTAGE_MEDIANS = 6
_OUTAGE_SHARE = 0.03
# A peak is not noise if the curve misses it by this many times its usual distance from a point.
_LONE = 10
# These fractions divide the range of x into 100 steps. A flaw narrower than a step is not visible.
SHARES = np.linspace(0, 1, 101)
# A tall overshoot is visible even if it is this many times narrower than a step of SHARES.
_FINER = 4
_FINE_SHARES = np.linspace(0, 1, 100 * _FINER + 1)
# A curve's derivative gets a warning if it leaves the range of the derivatives estimated at nearby
# data points. It must do so by this fraction of the largest estimate.
_OFF_ESTIMATES = 0.75
# The relative rounding error assumed for the data. A derivative magnifies it.
_ROUNDING = 1e-9
# For long data, the typical spacing and noise are estimated from about this many points.
SAMPLE_SIZE = 2000


def better_along(curve: CurveData) -> str | None:
    """Return "path" or "y" if that value of `along` suits the rows better than sorting by x.

    Returns None if sorting lost no meaningful order.
    """
    samples = curve.samples
    if samples.order is None or samples.x_unit.kind == "labels":
        return None
    order = samples.order
    if (order[1:] < order[:-1]).all():
        return None

    # Collect the drawn points in two arrays of shape (2, n): `by_x` is sorted by x, and `given` is
    # in the user's order.
    x, y = samples.sorted_rows
    points = np.array([curve.space.of_x(x), curve.space.of_y(y)])
    present = ~np.isnan(points).any(axis=0)
    by_x = points[:, present]
    rows = order[present]
    if (rows[1:] > rows[:-1]).all() or (rows[1:] < rows[:-1]).all():
        return None
    given = by_x[:, np.argsort(rows)]
    moves = np.diff(given).any(axis=0)  # A row that is given twice is one point.
    given = given[:, np.append(True, moves)]
    if (np.diff(given[0]) >= 0).all() or (np.diff(given[0]) <= 0).all():
        return None

    if np.array_equal(given[:, 0], given[:, -1]):
        return "path"  # The points are a closed loop.
    steps = np.diff(given[1])
    if (steps > 0).all() or (steps < 0).all():
        return "y"
    # Compare the polyline's length in both orders. Sorting by x shortens it if the rows were merely
    # shuffled, but lengthens it if they trace a path.
    ranges = np.ptp(given, axis=1, keepdims=True)
    ranges = np.where(ranges, ranges, 1)
    length_as_given = np.hypot(*(np.diff(given) / ranges)).sum()
    length_by_x = np.hypot(*(np.diff(by_x) / ranges)).sum()
    if length_as_given < length_by_x * (1 - 1e-9) or _sweeps_again(given[0]):
        return "path"
    return None


def _sweeps_again(x: Floats) -> bool:
    """Whether x sweeps over the same range several times, in long monotone runs.

    Shuffled rows do not count, since their x reverses often.
    """
    rising = np.diff(x) > 0
    if rising.size < 12 or np.count_nonzero(rising[1:] != rising[:-1]) > rising.size / 5:
        return False
    interleaved = np.abs(np.diff(np.argsort(x))) > 1
    return bool(interleaved.mean() > 1 / 4)


def about_lowered_peak(built: CurveData) -> str | None:
    """Return a warning if the curve visibly cuts off a peak or dip that is not mere noise."""
    x, y = built.working.x, built.working.y
    least, most = built.working.y_range
    if not (y.size > 2 and most > least):
        return None

    # On an even grid, the curve misses a point by an eighth of the second difference there.
    # Estimate the usual miss from that, using only a sample of the points if there are many.
    step = y.size // SAMPLE_SIZE + 1
    second_differences = y[:-2:step] - 2 * y[1:-1:step] + y[2::step]
    misses = np.sort(np.fmax(np.abs(second_differences) / 8, 0))
    usual_miss = misses[3 * misses.size // 4]
    visible = max(_BEYOND * (most - least), _LONE * usual_miss)
    if step == 1 and misses[-1] <= visible:
        return None

    # Find the worst peak by that estimate, and then measure the curve itself there.
    peak = _most_lowered_peak(built.working, visible)
    if peak is None:
        return None
    around = built.pieces(np.linspace(x[peak - 1], x[peak + 1], 201))
    low, high = finite_range(around)
    if y[peak] > y[peak - 1]:
        lost = y[peak] - high
    else:
        lost = low - y[peak]
    if not lost > visible:
        return None
    return (
        f"the curve cuts off a narrow peak by {lost / (most - least):.0%} of the data's range, and "
        'no marker shows it; pass knots="through" to reach every point, '
        f'or knots="{built.options.rule}" to accept this'
    )


def _most_lowered_peak(points: Samples, least_loss: float) -> int | None:
    """Return the index of the peak or dip that the curve cuts off most, assuming an even grid.

    Returns None if no peak is cut by more than `least_loss`. If the data rise by a to a peak and
    then fall by b, the curve cuts off ab / (2(a + b)). That is at most a quarter of the local range
    of y, so blocks of points with a small range are skipped.
    """
    worst = least_loss
    peak = None
    lows, highs = points.chunk_ranges
    for block in blocks(points.y.size - 2):
        chunks = slice(block.start // POINT_CHUNK, block.stop // POINT_CHUNK + 2)
        if np.fmax.reduce(highs[chunks]) - np.fmin.reduce(lows[chunks]) > 4 * worst:
            y = points.y[block.start : block.stop + 2]
            rise = y[1:-1] - y[:-2]
            fall = y[1:-1] - y[2:]
            with np.errstate(all="ignore"):
                share = np.where(np.sign(rise) == np.sign(fall), fall / (rise + fall), 0)
            loss = np.nan_to_num(np.abs(rise) * share / 2)
            if loss.max() > worst:
                worst = loss.max()
                peak = block.start + 1 + int(loss.argmax())
    return peak


def about_overshoot(built: CurveData) -> str | None:
    """Return a warning if the curve visibly overshoots, changes sign or adds a false turn."""
    least, most = built.working.y_range
    span = most - least
    if built.pieces.is_empty or not span > 0:
        return None
    low, high = built.pieces.range
    fault: str | None
    if (beyond := built.working.overshoot((low, high))) > _BEYOND * span:
        fault = f"leaves the data's range by {beyond / span:.0%} of that range"
    elif not built.space.log_y and least >= 0 and low < -_BELOW_ZERO * span:
        fault = f"dips to {low:.3g}, though no value is negative"
    elif not built.space.log_y and most <= 0 and high > _BELOW_ZERO * span:
        fault = f"rises to {high:.3g}, though no value is positive"
    else:
        fault = _local_fault(built, span)
    if fault is None:
        return None
    return (
        f'the curve {fault}{_hole_to_blame(built)}; pass knots="shape" or knots="through" to '
        'prevent that, or knots="midpoint" to accept this'
    )


def _hole_to_blame(built: CurveData) -> str:
    """Return a clause that suggests `max_gap`, if the curve overshoots at a hole in the data.

    Otherwise return an empty string.
    """
    x = built.working.x
    if built.options.max_gap is not None or x.size < 4:
        return ""

    # A hole is an interval wide enough to see, and much wider than both its neighbours and the
    # usual interval.
    step = x.size // SAMPLE_SIZE + 1
    spacings = np.sort(x[1::step] - x[:-1:step])
    usual = spacings[3 * (spacings.size - 1) // 4]
    if step == 1 and spacings[-1] <= _HOLE * usual:
        return ""
    holes = _holes(x, x, _HOLE * usual)
    if not holes.size:
        return ""

    # Two segments reach into each hole, and meet at a knot there. Measure how far they leave the
    # range of y of the four nearest data points.
    pieces = built.pieces.near(np.append(x[holes], x[holes + 1]))
    right = pieces.locate(x[holes + 1])
    low, high = pieces.extremes_of(np.append(right - 1, right))
    near = built.working.y[holes + np.arange(-1, 3)[:, None]]
    below = np.tile(near.min(axis=0), 2) - low
    above = high - np.tile(near.max(axis=0), 2)
    strays = np.fmax(below, above)
    least, most = built.working.y_range
    if not finite_range(strays)[1] > _BELOW_ZERO * (most - least):
        return ""

    hole = holes[np.nanargmax(strays) % holes.size]
    where = _from_and_to(built.in_data_x.x[hole : hole + 2], built.samples.x_unit)
    return f", where there are no data {where}; pass max_gap= to leave a gap there"


def about_outage(built: CurveData, between: tuple[float, float] | None) -> str | None:
    """Return a warning if the curve bridges a long outage in regularly spaced data.

    If `between` is given, only outages in that range of x count, unless the curve is periodic.
    """
    points = built.drawn_points
    if points.x.size < 4:
        return None
    given_x = built.in_data_x.x if built.space.log_x else points.x
    outages = _outages(points.x, points.x)
    if built.space.log_x and not outages.size:
        # Try again without the logarithm: the data may be evenly spaced in x but not in log x.
        outages = _outages(given_x, points.x)
    if not outages.size:
        return None

    starts, stops = given_x[outages], given_x[outages + 1]
    is_bridged = ~np.isnan(points.y[outages] + points.y[outages + 1])
    if between is not None and built.period is None:
        is_bridged &= (starts < between[1]) & (stops > between[0])
    if not is_bridged.any():
        return None
    longest = outages[np.where(is_bridged, stops - starts, 0).argmax()]
    where = _from_and_to(given_x[longest : longest + 2], built.samples.x_unit)
    return (
        f"there are no data {where}, but the curve runs on and no markers show that; "
        "pass max_gap= to leave a gap there, or max_gap=np.inf to accept this"
    )


def _outages(x: Floats, drawn_x: Floats) -> Ints:
    """Return the indices of the intervals that are outages; none unless `x` is regular.

    An outage is much longer than the median of the intervals of `x`, and than both its
    neighbours. It is also wide enough to see in `drawn_x`, which is `x` or its logarithm.
    """
    step = x.size // SAMPLE_SIZE + 1
    spacings = np.sort(x[1::step] - x[:-1:step])
    median = spacings[spacings.size // 2]
    if step == 1 and spacings[-1] <= _OUTAGE_MEDIANS * median:
        return np.empty(0, dtype=int)
    is_usual = np.abs(spacings - median) < _USUAL * median
    if is_usual.mean() < _REGULAR:
        return np.empty(0, dtype=int)
    holes = _holes(x, drawn_x, _OUTAGE_MEDIANS * median)
    is_seen = drawn_x[holes + 1] - drawn_x[holes] > _OUTAGE_SHARE * (drawn_x[-1] - drawn_x[0])
    return np.asarray(holes[is_seen])


def _holes(x: Floats, drawn_x: Floats, least_width: float) -> Ints:
    """Return the indices of the intervals of `x` that are much wider than both their neighbours.

    Each is also wider than `least_width`, and wide enough to see in `drawn_x`, which is `x` or its
    logarithm.
    """
    wide = wide_intervals(drawn_x, drawn_x[0] + SHARES * (drawn_x[-1] - drawn_x[0]))
    wide = wide[(wide > 0) & (wide < x.size - 2)]
    before, own, after = np.diff(x[wide + np.arange(-1, 3)[:, None]], axis=0)
    return np.asarray(wide[(own > least_width) & (own > _HOLE * np.maximum(before, after))])


def _from_and_to(ends: Floats, unit: Unit) -> str:
    """The words "from a to b" for two x, with enough digits to tell them apart."""
    if unit.kind == "dates":
        zone = getattr(unit.detail, "tzinfo", None) or datetime.timezone.utc
        form = "%Y-%m-%d %H:%M" if ends[1] - ends[0] > 1 / 24 else "%Y-%m-%d %H:%M:%S"
        start, stop = (num2date(at, zone).strftime(form) for at in ends)
        return f"from {start} to {stop}"

    suffix = ""
    if unit.kind == "durations":
        seconds = ends * float(unit.seconds)
        fitting = (name for name in ("d", "h", "min") if TEXT_UNITS[name] <= np.ptp(seconds))
        name = next(fitting, "s")
        ends = seconds / TEXT_UNITS[name]
        suffix = f" {name}"
    shared_digits = int(np.log10(np.abs(ends).max() / (ends[1] - ends[0])))
    digits = max(6, shared_digits + 4)
    return f"from {ends[0]:.{digits}g}{suffix} to {ends[1]:.{digits}g}{suffix}"


def wide_intervals(x: Floats, positions: Floats) -> Ints:
    """Return the indices of the intervals of `x` that hold two or more ascending `positions`."""
    intervals = x[1:-1].searchsorted(positions)
    repeats = intervals[1:] == intervals[:-1]
    repeats[1:] &= intervals[1:-1] != intervals[:-2]  # Each interval is taken only once.
    return np.asarray(intervals[1:][repeats])


def _local_fault(built: CurveData, span: float) -> str | None:
    """Describe how far a segment visibly leaves the range of its three data points, if any does.

    Returns a phrase for the warning, or None. `span` is the range of the data's y.
    """
    x, y = built.working.x, built.working.y
    if x.size < 3:
        return None
    positions = x[0] + _FINE_SHARES * (x[-1] - x[0])
    pieces = built.pieces.near(positions)
    index = wide_intervals(pieces.breaks, positions)
    before, at, after = three = y[_three_points(x, pieces.breaks[index])]
    low, high = pieces.extremes_of(index)
    beyond = np.maximum(three.min(axis=0) - low, high - three.max(axis=0)) / span

    # Use the lower threshold _SAG for a wide segment whose three data points are monotone.
    is_wide = np.isin(index, wide_intervals(pieces.breaks, positions[::_FINER]))
    is_monotone = np.sign(at - before) * np.sign(after - at) >= 0
    sag = np.fmax.reduce(beyond[is_wide & is_monotone], initial=0)
    if sag > _SAG:
        return f"turns back by {sag:.0%} of the data's range where the data do not"
    swing = np.fmax.reduce(beyond, initial=0)
    if swing > _BEYOND:
        return f"swings beyond the nearest points by {swing:.0%} of the data's range"
    return None


def _three_points(x: Floats, starts: Floats) -> Ints:
    """Return the indices of the three data points that define each segment, in the shape (3, n).

    `starts` holds the x at which the segments start.
    """
    first = x[1:-2].searchsorted(starts, "right")
    return np.asarray(first + np.arange(3)[:, None])


def about_derivative(built: CurveData, nu: int) -> str | None:
    """Return a warning if the curve's derivative is far from that estimated at the data points."""
    x, y = built.working.x, built.working.y
    if x.size < 3 or built.pieces.is_empty:
        return None
    estimates = parabola_derivatives(x, y)[nu - 1]
    _, largest = finite_range(np.abs(estimates))

    # Pick segments from all over the range of x, and evaluate the derivative at five places in
    # each.
    positions = x[0] + _FINE_SHARES * (x[-1] - x[0])
    pieces = built.pieces.near(positions)
    index = distinct(pieces.locate(positions))
    starts, stops = pieces.breaks[index], pieces.breaks[index + 1]
    drawn = pieces(starts + np.linspace(0.001, 0.999, 5)[:, None] * (stops - starts), nu)
    three = _three_points(x, starts)
    expected = estimates[three]
    if nu == 1:
        # Also allow the slopes of the straight lines between the points. In a zigzag they are
        # steeper than any estimate, and the curve has to be as steep.
        with np.errstate(all="ignore"):
            chords = np.diff(y[three], axis=0) / np.diff(x[three], axis=0)
        expected = np.vstack([expected, chords])
    beyond = np.maximum(expected.min(axis=0) - drawn, drawn - expected.max(axis=0)).max(axis=0)

    # Allow more error in a segment at an end of the curve or beside a gap. Even on an even grid,
    # such a segment reaches twice as far on one side of its data point as on the other. Its second
    # derivative can then be off by 100%, whatever the data.
    ends_a_run = np.isin(starts, x) | np.isin(stops, x)
    allowed = np.where(ends_a_run, 1 + _OFF_ESTIMATES, _OFF_ESTIMATES) * largest
    rounding = _ROUNDING * np.abs(built.working.y_range).max() / (stops - starts) ** nu
    if not (beyond > allowed + rounding).any():
        return None
    which = "first" if nu == 1 else "second"
    return (
        f"this is the curve's own {which} derivative, which on these uneven x is far from the "
        f"data's; plot vp.nodal_derivatives(x, y).{which} to estimate that, or pass "
        'knots="midpoint" to accept this'
    )
