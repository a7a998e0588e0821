"""`smooth`, and the handle that undoes it.

1. Collect the artists of the target: `targets.py`.
2. For each Axes, make a `_Plan`: build the curves without changing any artist.
3. Raise or warn about what cannot be smoothed.
4. Carry out the plans: give each artist a path effect, or a clip path, that draws its curve.

Those effects and clip paths are the *members* of the Axes' `SmoothedAxes`, which rebuilds their
curves when the data or the scales change.
"""

import copy
import numbers
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import AbstractPathEffect
from numpy.typing import ArrayLike

from varplot.core.arrays import Floats
from varplot.core.data.inputs import Column, check_choice
from varplot.core.options import (
    THROUGH,
    Along,
    CurveOptions,
    Repeated,
    RuleName,
    SpaceName,
    as_corners,
)
from varplot.plots.arguments.warnings import Caller
from varplot.plots.axis.converters import AxisConverter
from varplot.plots.smoothing.axis_options import UnitsError, corners_among
from varplot.plots.smoothing.polylines import NoCurveError, TooFewPointsError
from varplot.plots.smoothing.smoothed_axes import (
    Member,
    Results,
    SmoothedAxes,
    build_results,
    clip_paths_on,
)
from varplot.plots.smoothing.targets import (
    ADVICE_ON_DATA,
    artists_in,
    has_straight_lines,
    is_data,
    panels_left_out,
    why_never_smoothed,
)
from varplot.render.legends.keys import offer_keys, withdraw_unused_keys
from varplot.render.smoothing.clip_path import SmoothClipPath
from varplot.render.smoothing.draw_marks import DrawStart
from varplot.render.smoothing.path_effect import SmoothEffect, paths_of
from varplot.render.smoothing.results import SmoothFill
from varplot.render.style.palette import DegreeStyles, PerDegree


class Smoothing:
    """What `smooth` returns.

    Attributes
    ----------
    artists : list of matplotlib.artist.Artist
        The lines and fills that were smoothed.
    skipped : dict
        Each line or fill that was left straight, with the reason. A collection of which only some
        paths were smoothed is in both. An artist with no points yet is in neither.
    """

    def __init__(
        self, members: list[Member], artists: list[Artist], skipped: dict[Artist, str]
    ) -> None:
        self._members = members
        self.artists = artists
        self.skipped = skipped

    def remove(self) -> None:
        """Draw the artists straight again, except those that a later call has smoothed anew."""
        for member in self._members:
            if isinstance(member, SmoothClipPath):
                # Keep a smooth clip path if it still follows curves from another call of `smooth`.
                follows = any(isinstance(r, SmoothFill) for r in member.source.results(member))
                if member.artist.get_clip_path() is member and not follows:
                    member.artist.set_clip_path(member.straight)
            elif member in (member.artist.get_path_effects() or ()):
                _unsmooth(member.artist)
        # Find the figures through each member's `source`, since an artist that was removed from its
        # Axes no longer knows its figure.
        sources = (member.source for member in self._members)
        for figure in {one.ax.figure.figure for one in sources if isinstance(one, SmoothedAxes)}:
            _remove_leftovers(figure, set(self._members))

    def __repr__(self) -> str:
        return f"<Smoothing of {len(self.artists)} artists, {len(self.skipped)} skipped>"


def smooth(
    target: Any = None,
    knots: RuleName | None = None,
    along: Along | None = None,
    by_degree: bool = False,
    max_gap: Any = None,
    *,
    tolerance: float | None = None,
    space: SpaceName | None = None,
    period: Any = None,
    repeated: Repeated = "error",
    corners: ArrayLike | None = None,
    closed: bool = False,
    degree_colors: PerDegree | None = None,
) -> Smoothing:
    """Smooth the lines and bands that seaborn, pandas, xarray or matplotlib has already drawn.

    The artists stay in place with their data, markers, legends and limits; only their strokes and
    fills are drawn as curves. A highlight or the edge of a fill follows the line that it lies on.
    Lines keep their order within a band or a stack, and other lines are independent. What is not a
    curve is left alone: markers without a line, steps, error bars, box plots, bars, histograms,
    shapes, contours and 3-D Axes. Calling it again replaces the earlier choice.

    Parameters
    ----------
    target : Axes, Figure, grid, artist, or a list or array of these, optional
        What to smooth. The default is the current Axes with its twins and insets. A grid is
        seaborn's or xarray's.
    knots : {"through", "shape", "midpoint", "quadratic"}, optional
        The rule. The default is "through", which passes through every point. With a `tolerance`
        it is "shape".
    along : {"x", "y", "path"}, optional
        By default a line is y of x, or x of y where only y is monotonic. "path" follows the points
        in their order, and smooths loops and the outlines of polygons too.
    by_degree : bool, default: False
        Whether to colour the lines by degree, and explain the degrees in later legends.
    max_gap, tolerance, period, repeated, closed
        As for `plot`. Plain numbers are in the units of the axes.
    corners : array-like, optional
        Positions at which each line that has a point there keeps a sharp corner; or a mask of
        a line's rows.
    space : {"linear", "logx", "logy", "loglog"}, optional
        Where to smooth. By default it follows the Axes' scales, also when those change later.
    degree_colors : mapping or sequence, optional
        As for `plot`.

    Returns
    -------
    Smoothing
        A handle with the smoothed ``artists``, the ``skipped`` ones, and a ``remove()`` that undoes
        the call.

    Raises
    ------
    ValueError
        If an option is invalid, or an artist that is named itself cannot be smoothed. Nothing is
        changed then.

    Warns
    -----
    CurveWarning
        Once, if a line that looks like data is left straight. It names the option that helps.
        Also if there is no `target`, and other Axes that share the current one's x are left out.

    Examples
    --------
    >>> import matplotlib.pyplot as plt, varplot as vp
    >>> bars = plt.errorbar([0, 1, 2, 4], [1, 3, 2, 4], yerr=0.3, marker="o")
    >>> vp.smooth().artists == [bars.lines[0]]
    True
    """
    check_choice("by_degree", by_degree, (False, True))
    _check_rule(knots, target)
    options = CurveOptions(
        knots=knots,
        tolerance=tolerance,
        space=space,
        period=period,
        repeated=repeated,
        along=along,
        closed=closed,
        max_gap=max_gap,
    ).checked()
    styles = DegreeStyles.checked(degree_colors, None)._replace(colored=bool(by_degree))

    artists = artists_in(target)
    column = as_corners(corners, AxisConverter(None).read)
    if column is not None and column.is_mask:
        corners = _picked_corners(column, artists, along)
    # Keep `corners` unconverted, since each Axis converts them to its own units later.
    options = replace(options, corners=copy.deepcopy(corners))
    if knots is None:
        options = replace(options, knots="shape" if tolerance else THROUGH)

    by_axes, faults = _by_axes(artists)
    plans = [_plan(ax, own, options, styles) for ax, own in by_axes.items()]
    for plan in plans:
        faults |= plan.faults
    smoothed = [artist for plan in plans for artist in plan.smoothed]
    if corners is not None:
        _check_corners(corners, plans)
    _report(artists, faults, set(smoothed))
    if target is None:
        _warn_of_other_panels(artists)

    # Artists are changed only from here on. So an earlier error leaves the figure as it was.
    for artist in artists:
        _unsmooth(artist)
    for plan in plans:
        _carry_out(plan)
        if by_degree and plan.new:
            offer_keys(plan.ax)
    skipped = {a: str(faults[a]) for a in artists if a in faults and has_straight_lines(a)}
    return Smoothing([member for plan in plans for member in plan.new], smoothed, skipped)


def _check_rule(knots: object, target: object) -> None:
    """Raise if `knots` is not a string or None, as after the mistaken call ``smooth(x, y)``."""
    if isinstance(knots, str | None):
        return
    if is_data(target):
        raise ValueError(f"target must be something that is drawn, not data; {ADVICE_ON_DATA}")
    raise ValueError("knots must name a rule, since each line has its own x; or use plot")


def _by_axes(
    artists: Iterable[Artist],
) -> tuple[dict[Axes, list[Artist]], dict[Artist, ValueError]]:
    """Return the smoothable artists grouped by Axes, and a dict of why the rest are skipped."""
    by_axes: dict[Axes, list[Artist]] = defaultdict(list)
    faults: dict[Artist, ValueError] = {}
    for artist in artists:
        if (reason := why_never_smoothed(artist)) is not None:
            faults[artist] = NoCurveError(reason)
        elif isinstance(artist.axes, Axes):
            by_axes[artist.axes].append(artist)
    return by_axes, faults


class _Plan(NamedTuple):
    """The changes that `smooth` is about to make on one Axes.

    `members` are the path effects and clip paths that the Axes will have. Those in `new` come from
    this call, and the others from earlier ones. `smoothed` are the artists of this call that have a
    curve, and `faults` tells why others have none.
    """

    ax: Axes
    members: dict[Member, CurveOptions]
    new: list[Member]
    results: Results
    smoothed: list[Artist]
    faults: dict[Artist, ValueError]


def _plan(ax: Axes, artists: list[Artist], options: CurveOptions, styles: DegreeStyles) -> _Plan:
    """Build the curves of these artists and of those smoothed earlier, but change no artist."""
    chosen = set(artists)
    members: dict[Member, CurveOptions] = {}
    candidates: list[Member] = []
    for artist in ax.get_children():  # In the order of drawing.
        if artist in chosen:
            candidates.append(SmoothEffect(artist, _user_effects(artist), styles))
            members[candidates[-1]] = options
        elif (earlier := _effect_of(artist)) is not None:
            assert isinstance(earlier.source, SmoothedAxes)
            members[earlier] = earlier.source.members[earlier]
    clips = list(clip_paths_on(ax))
    members |= dict.fromkeys(clips, options)

    plan = _Plan(ax, members, [], build_results(ax, members), [], {})
    for member in (*candidates, *clips):
        results = plan.results[member]
        errors = [result for result in results if isinstance(result, ValueError)]
        has_a_curve = len(errors) < len(results)
        if has_a_curve or _waits_for_data(member, errors):
            plan.new.append(member)
        else:
            del members[member]
        if isinstance(member, SmoothEffect):
            if has_a_curve:
                plan.smoothed.append(member.artist)
            if errors and any(map(len, paths_of(member.artist))):
                plan.faults[member.artist] = max(errors, key=_looks_like_data)
    return plan


def _waits_for_data(member: Member, errors: list[ValueError]) -> bool:
    """Whether the artist's only fault is too few points, as at the start of an animation."""
    artist = member.artist
    if not isinstance(member, SmoothEffect) or artist.axes is None:
        return False
    if isinstance(artist, Line2D) and artist.get_transform() is artist.axes.transData:
        return isinstance(errors[0], TooFewPointsError)
    return not any(map(len, paths_of(artist)))


def _carry_out(plan: _Plan) -> None:
    for member in plan.new:
        if isinstance(member, SmoothClipPath):
            member.artist.set_clip_path(member)
        else:
            member.artist.set_path_effects([member])
            member.artist.stale = True
    if plan.members:
        start = DrawStart.of(plan.ax.figure.figure)
        source = SmoothedAxes(plan.ax, plan.members, plan.results, start)
        for member in plan.members:
            member.source = source


def _picked_corners(mask: Column, artists: Iterable[Artist], along: str | None) -> Floats:
    """Return the positions that a `corners` mask selects in each line of the mask's length."""
    rows = [np.asarray(line.get_xydata()) for line in artists if isinstance(line, Line2D)]
    fitting = [points for points in rows if len(points) == mask.values.size]
    if not fitting:
        raise ValueError(f"corners is a mask of {mask.values.size} rows, but no line has so many")
    return np.unique([points[mask.values > 0, int(along == "y")] for points in fitting])


def _check_corners(corners: ArrayLike, plans: list[_Plan]) -> None:
    """Refuse a corner at which no line has a point."""
    given = np.ravel(corners)
    found = np.zeros(given.size, dtype=bool)
    nearby = [np.empty(0)]
    for plan in plans:
        for member in plan.new:
            for path, result in zip(paths_of(member.artist), plan.results[member], strict=False):
                if not isinstance(result, ValueError):
                    own = np.asarray(path.vertices)[:, int(result.coords.swapped)]
                    axis = plan.ax.yaxis if result.coords.swapped else plan.ax.xaxis
                    _, on_this_path = corners_among(own, corners, axis, scaled=False)
                    found |= on_this_path
                    nearby.append(own)
    if found.all():
        return
    at = int(found.argmin())
    positions = np.concatenate(nearby)
    message = f"corners[{at}] = {given[at]} matches no point of any line"
    if isinstance(given[at], numbers.Real) and positions.size:
        nearest = positions[np.nanargmin(np.abs(positions - given[at]))]
        message += f"; the nearest is at {nearest}"
    raise ValueError(message)


def _warn_of_other_panels(taken: dict[Artist, bool]) -> None:
    """Warn if Axes that share x with the current one have lines that were not smoothed.

    After seaborn or xarray draws a grid of plots, the current Axes is only its last panel.
    """
    left_out = [
        ax
        for ax, artists in panels_left_out(taken).items()
        if any(_effect_of(artist) is None for artist in artists)
    ]
    if left_out:
        Caller().warn(
            f"only the current Axes was smoothed, not the {len(left_out)} more with the same x; "
            "pass the figure as the target, as in vp.smooth(plt.gcf()), or an Axes to accept this"
        )


def _looks_like_data(fault: ValueError) -> bool:
    """Whether the user should be warned of this reason for leaving a path straight.

    A `NoCurveError` counts only if its `look_like_data` is true. Any other error always does.
    """
    return not isinstance(fault, NoCurveError) or fault.look_like_data


def _report(
    artists: dict[Artist, bool], faults: dict[Artist, ValueError], smoothed: set[Artist]
) -> None:
    """Raise if an artist that the user named has no curve; warn of others that look like data."""
    for artist, fault in faults.items():
        if artists[artist] and artist not in smoothed:
            raise ValueError(f"target: a {type(artist).__name__} cannot be smoothed, as {fault}")
        if isinstance(fault, UnitsError) and not smoothed:
            raise fault
    notable = [artist for artist, fault in faults.items() if _looks_like_data(fault)]
    if notable:
        first = notable[0]
        label = str(first.get_label() or "_")
        if label.startswith("_"):
            name = f"a {type(first).__name__}"
        else:
            name = repr(label)
        if notable[1:]:
            more = f"; the handle's skipped lists {len(notable) - 1} more"
        else:
            more = ""
        Caller().warn(f"{name} was left straight, as {faults[first]}{more}")


def _user_effects(artist: Artist) -> list[AbstractPathEffect]:
    """The artist's path effects as they would be without smoothing."""
    effects: list[AbstractPathEffect] = []
    for effect in artist.get_path_effects() or ():
        effects += effect.user_effects if isinstance(effect, SmoothEffect) else [effect]
    return effects


def _effect_of(artist: Artist) -> SmoothEffect | None:
    """Return the `SmoothEffect` made for this artist, or None. A copy of another's is ignored."""
    effects = artist.get_path_effects() or ()
    return next((e for e in effects if isinstance(e, SmoothEffect) and e.artist is artist), None)


def _remove_leftovers(figure: Figure, removed: set[Member]) -> None:
    """Clean up what the `removed` path effects and clip paths have left in the figure.

    This removes their copies on legend handles, and unused legend keys. If nothing in the figure is
    still smoothed, the `DrawStart` is removed too. The figure can then be unpickled without
    varplot.
    """
    is_smoothed = False
    for artist in figure.findobj():
        effects = [one for one in artist.get_path_effects() or () if isinstance(one, SmoothEffect)]
        if removed.intersection(effects):  # A legend's handle has copied the effect.
            _unsmooth(artist)
        elif _effect_of(artist) or isinstance(artist.get_clip_path(), SmoothClipPath):
            is_smoothed = True
        if isinstance(artist, Axes):
            withdraw_unused_keys(artist)
    if not is_smoothed:
        DrawStart.remove_from(figure)


def _unsmooth(artist: Artist) -> None:
    if any(isinstance(effect, SmoothEffect) for effect in artist.get_path_effects() or ()):
        artist.set_path_effects(_user_effects(artist))
        artist.stale = True
