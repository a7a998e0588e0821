"""`smooth`, and the handle that undoes it."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

from matplotlib.artist import Artist

from varplot.core.data.inputs import check_choice
from varplot.core.options import THROUGH, Along, CurveOptions, Repeated, RuleName, SpaceName
from varplot.plots.arguments.warnings import Caller
from varplot.plots.fills.edges import about_crossing
from varplot.plots.smoothing.classify import UnitsError, smoothed
from varplot.plots.smoothing.targets import artists_in, has_stack, why_never_smoothed
from varplot.render.artists.path_effect import Smoothed, SmoothEffect
from varplot.render.style.legend_keys import offer_keys
from varplot.render.style.palette import DegreeStyles, PerDegree, is_dark


class Smoothing:
    """What `smooth` returns.

    Attributes
    ----------
    artists : list of matplotlib.artist.Artist
        The lines and fills that were smoothed.
    """

    def __init__(self, effects: list[SmoothEffect]) -> None:
        self._effects = effects
        self.artists: list[Artist] = [effect.artist for effect in effects]

    def remove(self) -> None:
        """Draw the artists with straight lines again, unless a later `smooth` has taken them."""
        for effect in self._effects:
            if effect in (effect.artist.get_path_effects() or ()):
                _unsmooth(effect.artist)

    def __repr__(self) -> str:
        return f"<Smoothing of {len(self.artists)} artists>"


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
    closed: bool = False,
    degree_colors: PerDegree | None = None,
) -> Smoothing:
    """Smooth the lines and bands that seaborn, pandas, xarray or matplotlib has already drawn.

    The artists stay in place with their data, markers, legends and limits; only their strokes and
    fills are drawn as curves. What is not a curve is left alone: markers without a line, lines of
    two points, steps, error bars, box plots, bars, histograms, contours and 3-D Axes. Calling it
    again replaces the earlier choice.

    Parameters
    ----------
    target : Axes, Figure, grid, artist, or a list or array of these, optional
        What to smooth; the current Axes by default. A grid is seaborn's or xarray's.
    knots : {"through", "shape", "midpoint", "quadratic"}, optional
        The rule. The default is "through", which passes through every point. It is "shape" on an
        Axes with stacked fills, whose layers then cannot cross, and with a `tolerance`.
    along : {"x", "y", "path"}, optional
        By default a line is y of x, or x of y where only y is monotonic. "path" follows the points
        in their order, and smooths loops and the outlines of polygons too.
    by_degree : bool, default: False
        Whether to colour the lines by degree, and explain the degrees in later legends.
    max_gap, tolerance, period, repeated, closed
        As for `plot`. Plain numbers are in the units of the axes.
    space : {"linear", "logx", "logy", "loglog"}, optional
        Where to smooth. By default it follows the Axes' scales, also when those change later.
    degree_colors : mapping or sequence, optional
        As for `plot`.

    Returns
    -------
    Smoothing
        A handle with the smoothed ``artists`` and a ``remove()`` that undoes the call.

    Raises
    ------
    ValueError
        If an option is invalid, or an artist that is named itself cannot be smoothed. Nothing is
        changed then.

    Warns
    -----
    CurveWarning
        If ordered data give a band whose edges cross. ``knots="shape"`` prevents that.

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

    @cache
    def options_on(ax: Any) -> CurveOptions:
        if knots is not None:
            return options
        return replace(options, knots="shape" if tolerance or has_stack(ax) else THROUGH)

    artists, effects, caller, mismatch = artists_in(target), [], Caller(), None
    for artist, named in artists.items():
        ax: Any = artist.axes
        reason = why_never_smoothed(artist)
        if reason is None:
            build, own_styles = partial(smoothed, options_on(ax)), styles._replace(dark=is_dark(ax))
            effect = SmoothEffect(artist, build, _user_effects(artist), own_styles)
            results = list(effect.built().values())
            curves = [result for result in results if isinstance(result, Smoothed)]
            if curves:
                effects.append(effect)
            else:
                reason = str(results[0]) if results else "it is empty"
            mismatch = next((r for r in results if isinstance(r, UnitsError)), mismatch)
            for curve in curves:
                if curve.apart is not None:
                    caller.warn(about_crossing(options_on(ax), curve.edges, curve.apart))
        if named and reason is not None:
            raise ValueError(f"target: a {type(artist).__name__} cannot be smoothed, as {reason}")

    if mismatch is not None and not effects:
        raise mismatch
    for artist in artists:
        _unsmooth(artist)
    for effect in effects:
        effect.artist.set_path_effects([effect])
        effect.artist.stale = True
        if by_degree:
            offer_keys(effect.artist.axes)
    return Smoothing(effects)


def _user_effects(artist: Artist) -> list[Any]:
    """The artist's path effects as they would be without smoothing."""
    effects = []
    for effect in artist.get_path_effects() or ():
        effects += effect.user_effects if isinstance(effect, SmoothEffect) else [effect]
    return effects


def _unsmooth(artist: Artist) -> None:
    for effect in artist.get_path_effects() or ():
        if isinstance(effect, SmoothEffect):
            effect.active &= effect.artist is not artist  # Legend handles may keep the effect.
            artist.set_path_effects(_user_effects(artist))
            artist.stale = True
