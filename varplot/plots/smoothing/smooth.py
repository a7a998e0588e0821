"""`smooth`, and the handle that undoes it."""

import copy
import numbers
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patheffects import AbstractPathEffect
from numpy.typing import ArrayLike

from varplot.core.data.inputs import check_choice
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
from varplot.plots.smoothing.polylines import NoCurveError, UnitsError, corners_among
from varplot.plots.smoothing.smoothed_axes import Member, SmoothedAxes, clip_paths_on
from varplot.plots.smoothing.targets import artists_in, has_straight_lines, why_never_smoothed
from varplot.render.artists.clip_path import SmoothClipPath
from varplot.render.artists.path_effect import SmoothEffect, SmoothFill, paths_of
from varplot.render.style.legend_keys import offer_keys
from varplot.render.style.palette import DegreeStyles, PerDegree


class Smoothing:
    """What `smooth` returns.

    Attributes
    ----------
    artists : list of matplotlib.artist.Artist
        The lines and fills that were smoothed.
    skipped : dict
        Each line or fill that was left straight, with the reason. A collection of which only some
        paths were smoothed is in both.
    """

    def __init__(self, members: list[Member], skipped: dict[Artist, str]) -> None:
        self._members, self.skipped = members, skipped
        self.artists = [one.artist for one in members if isinstance(one, SmoothEffect)]

    def remove(self) -> None:
        """Draw the artists with straight lines again, unless a later `smooth` has taken them."""
        for member in self._members:
            if isinstance(member, SmoothClipPath):
                # It stays while it follows the curves of another call.
                follows = any(isinstance(r, SmoothFill) for r in member.source.results(member))
                if member.artist.get_clip_path() is member and not follows:
                    member.artist.set_clip_path(member.straight)
            elif member in (member.artist.get_path_effects() or ()):
                _unsmooth(member.artist)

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
    fills are drawn as curves. Whatever runs along a smoothed line follows its curve, and a band
    keeps all that lies inside it. What is not a curve is left alone: markers without a line, steps,
    error bars, box plots, bars, histograms, shapes, contours and 3-D Axes. Calling it again
    replaces the earlier choice.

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
        Positions at which each line that has a point there keeps a sharp corner.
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

    Examples
    --------
    >>> import matplotlib.pyplot as plt, varplot as vp
    >>> bars = plt.errorbar([0, 1, 2, 4], [1, 3, 2, 4], yerr=0.3, marker="o")
    >>> vp.smooth().artists == [bars.lines[0]]
    True
    """
    check_choice("by_degree", by_degree, (False, True))
    if not isinstance(knots, str | None):
        raise ValueError("knots must name a rule, since each line has its own x; or use plot")
    options = CurveOptions(
        knots, tolerance, space, period, repeated, along, closed, max_gap=max_gap
    ).checked()
    styles = DegreeStyles.checked(degree_colors, None)._replace(colored=bool(by_degree))

    # They stay as given, since each Axis converts them in its own way.
    as_corners(corners, AxisConverter(None).read)
    options = replace(options, corners=copy.deepcopy(corners))
    if knots is None:
        options = replace(options, knots="shape" if tolerance else THROUGH)

    artists, faults = artists_in(target), dict[Artist, ValueError]()
    by_axes: dict[Axes, list[Artist]] = defaultdict(list)
    for artist in artists:
        if (reason := why_never_smoothed(artist)) is not None:
            faults[artist] = NoCurveError(reason)
        elif isinstance(artist.axes, Axes):
            by_axes[artist.axes].append(artist)
    trials = [_try_on(ax, own, options, styles, faults) for ax, own in by_axes.items()]
    members = [member for _, new in trials for member in new]
    handle = Smoothing(
        members, {a: str(faults[a]) for a in artists if a in faults and has_straight_lines(a)}
    )
    if corners is not None:
        _check_corners(corners, [source for source, _ in trials], members)
    _report(artists, faults, set(handle.artists))

    for artist in artists:
        _unsmooth(artist)
    for member in members:
        if isinstance(member, SmoothClipPath):
            member.artist.set_clip_path(member)
        else:
            member.artist.set_path_effects([member])
            member.artist.stale = True
    for source, new in trials:
        source.accept_members()
        if by_degree and new:
            offer_keys(source.ax)
    return handle


def _try_on(
    ax: Axes,
    artists: list[Artist],
    options: CurveOptions,
    styles: DegreeStyles,
    faults: dict[Artist, ValueError],
) -> tuple[SmoothedAxes, list[Member]]:
    """Build the curves, beside those of earlier calls, without touching an artist.

    Returns the new members that have a curve, and adds to `faults` for those that have none.
    """
    chosen = set(artists)
    members: dict[Member, CurveOptions] = {}
    new: list[Member] = []
    for artist in ax.get_children():  # In the order of drawing.
        if artist in chosen:
            new.append(SmoothEffect(artist, _user_effects(artist), styles))
            members[new[-1]] = options
            continue
        for effect in artist.get_path_effects() or ():
            if isinstance(effect, SmoothEffect) and effect.artist is artist:
                assert isinstance(effect.source, SmoothedAxes)
                members[effect] = effect.source.members[effect]
    new += clip_paths_on(ax)
    members |= dict.fromkeys((clip for clip in new if isinstance(clip, SmoothClipPath)), options)
    source = SmoothedAxes(ax, members)
    results, taken = source.build(list(members)), []
    for member in new:
        errors = [result for result in results[member] if isinstance(result, ValueError)]
        if len(errors) < len(results[member]):
            taken.append(member)
        else:
            del members[member]
        if isinstance(member, SmoothEffect) and (errors or not results[member]):
            faults[member.artist] = max(
                errors, key=_looks_like_data, default=NoCurveError("it is empty")
            )
    return source, taken


def _check_corners(corners: ArrayLike, sources: list[SmoothedAxes], members: list[Member]) -> None:
    """Refuse a corner at which no line has a point."""
    given = np.ravel(corners)
    found, nearby = np.zeros(given.size, dtype=bool), [np.empty(0)]
    for source in sources:
        for member in source.members.keys() & members:
            for path, result in zip(paths_of(member.artist), source.latest[member], strict=False):
                if not isinstance(result, ValueError):
                    nearby.append(np.asarray(path.vertices)[:, int(result.coords.swapped)])
                    axis = source.ax.yaxis if result.coords.swapped else source.ax.xaxis
                    found |= corners_among(nearby[-1], corners, axis, scaled=False)[1]
    if not found.all():
        at, positions = int(found.argmin()), np.concatenate(nearby)
        message = f"corners[{at}] = {given[at]} matches no point of any line"
        if isinstance(given[at], numbers.Real) and positions.size:
            nearest = positions[np.nanargmin(np.abs(positions - given[at]))]
            message += f"; the nearest is at {nearest}"
        raise ValueError(message)


def _looks_like_data(fault: ValueError) -> bool:
    """A curve that could not be built was one of data too."""
    return not isinstance(fault, NoCurveError) or fault.look_like_data


def _report(
    artists: dict[Artist, bool], faults: dict[Artist, ValueError], smoothed: set[Artist]
) -> None:
    """Refuse a named artist that is no curve, and warn of others that look like data."""
    for artist, fault in faults.items():
        if artists[artist] and artist not in smoothed:
            raise ValueError(f"target: a {type(artist).__name__} cannot be smoothed, as {fault}")
        if isinstance(fault, UnitsError) and not smoothed:
            raise fault
    notable = [artist for artist, fault in faults.items() if _looks_like_data(fault)]
    if notable:
        first, label = notable[0], str(notable[0].get_label() or "_")
        name = f"a {type(first).__name__}" if label.startswith("_") else repr(label)
        more = f"; the handle's skipped lists {len(notable) - 1} more" if notable[1:] else ""
        Caller().warn(f"{name} was left straight, as {faults[first]}{more}")


def _user_effects(artist: Artist) -> list[AbstractPathEffect]:
    """The artist's path effects as they would be without smoothing."""
    effects: list[AbstractPathEffect] = []
    for effect in artist.get_path_effects() or ():
        effects += effect.user_effects if isinstance(effect, SmoothEffect) else [effect]
    return effects


def _unsmooth(artist: Artist) -> None:
    for effect in artist.get_path_effects() or ():
        if isinstance(effect, SmoothEffect):
            effect.active &= effect.artist is not artist  # Legend handles may keep the effect.
            artist.set_path_effects(_user_effects(artist))
            artist.stale = True
