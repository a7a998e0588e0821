"""Warnings for figures that the defaults get wrong. Each names the option that helps."""

import os
import sys
import warnings
from pathlib import Path

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from varplot.core.curve_data import CurveData
from varplot.core.data.log_space import Space
from varplot.core.options import CurveOptions
from varplot.plots.arguments import curve_checks
from varplot.plots.arguments.scale_checks import Siblings, about_scales
from varplot.render.artists.line import CurveLine

_PACKAGE = str(Path(__file__).parents[2]) + os.sep
# A fill with this many points or fewer is taken for a sketch, and gets no warning of missing data.
_FEW_POINTS = 12


class CurveWarning(UserWarning):
    """The defaults draw a curve that misleads. The base class of all of varplot's warnings.

    The message names the option that helps, and the value that accepts the curve as it is.
    """


class OvershootWarning(CurveWarning):
    """The default knots take the curve where the data do not go.

    Choose ``knots="shape"`` to prevent that, or ``knots="midpoint"`` to accept it.
    """


class Caller:
    """The line of the user's code that called varplot, to which warnings are attributed.

    It gets at most one warning, either during the call or at a later draw.
    """

    def __init__(self) -> None:
        frame = sys._getframe()
        while frame.f_back is not None and frame.f_code.co_filename.startswith(_PACKAGE):
            frame = frame.f_back
        self._place = frame.f_code.co_filename, frame.f_lineno, frame.f_globals.get("__name__", "")
        self.warned = False

    def warn(self, message: str | None, category: type[CurveWarning] = CurveWarning) -> None:
        if message is not None and not self.warned:
            self.warned = True
            # The module's registry lets the default filter show a line's warning once.
            scope = getattr(sys.modules.get(self._place[2]), "__dict__", {})
            registry = scope.setdefault("__warningregistry__", {})
            warnings.warn_explicit(message, category, *self._place, registry)


class CurveChecks:
    """Warns the caller of the first thing that the defaults get wrong for an artist's curves.

    `siblings` are the curves of all artists of the same call, if there are several.
    """

    def __init__(
        self,
        caller: Caller,
        options: CurveOptions,
        curves: list[CurveData],
        siblings: Siblings | None = None,
    ) -> None:
        self.caller = caller
        self.options = options
        self.curves = curves
        self._siblings = siblings or Siblings([])
        self._checked_scales = ("linear", "linear")
        self._checked_peaks = False
        self._was_drawn = False

    def check_at_call(self, artist: Artist, ax: Axes | None, crossing: str | None = None) -> None:
        """Run the checks that can be made before the artist is added to `ax`.

        A fill whose edges cross passes the text of that warning as `crossing`.
        """
        self.check_order(takes_along=isinstance(artist, CurveLine))
        self._check_scales(artist, ax)
        self.caller.warn(self._with_log_hint(crossing))
        for curve in self._unwarned(self._default_knots):
            if self.options.nu:
                self.caller.warn(curve_checks.about_derivative(curve, self.options.nu))
            message = self._with_log_hint(curve_checks.about_overshoot(curve))
            self.caller.warn(message, OvershootWarning)
        if not _may_mark_its_data(artist, ax):
            self._check_outages(artist)
            self._check_peaks()

    def check_at_draw(self, artist: Artist, marks_data: bool = False) -> None:
        """Warn about scales set since the plotting call, and about flaws that no markers reveal.

        `marks_data` is true if the data markers are drawn. Otherwise, the first draw checks for
        long stretches without data and for peaks that the curve cuts off.
        """
        if isinstance(artist.axes, Axes):
            self._check_scales(artist, artist.axes)
            if not (marks_data or self._was_drawn):
                self._check_outages(artist)
                self._check_peaks()
            self._was_drawn = True

    def check_order(self, takes_along: bool = True) -> None:
        """Warn if the rows were sorted although their order matters."""
        options = self.options
        # A user who averages replicates or passes `along` expects the rows to be sorted.
        averages = options.repeated in ("mean", "median")
        named_along = takes_along and options.along is not None
        for curve in self._unwarned(not (averages or named_along)):
            along = curve_checks.better_along(curve)
            if along is None:
                continue
            if along == "y":
                what = "x as a function of y"
            else:
                what = "the points in their order"
            remedy = f'pass along="{along}" to draw {what}, or along="x" to accept this'
            if not takes_along:
                remedy = "fill each branch by itself, or sort the rows to accept this"
            name = "y" if options.swapped else "x"
            self.caller.warn(f"{name} is not monotonic, and sorting it makes a zigzag; {remedy}")

    @property
    def _default_knots(self) -> bool:
        return self.options.knots is None and self.options.tolerance is None

    def _unwarned(self, applies: bool) -> list[CurveData]:
        """The curves to test: none if the test does not apply, or a warning has been given."""
        if applies and not self.caller.warned:
            return self.curves
        return []

    def _with_log_hint(self, message: str | None) -> str | None:
        """Add advice on `space` to a warning if the data span three decades or more.

        Such data are likely to get log axes later, and the call cannot warn a second time.
        """
        if message is None or self.options.space is not None:
            return message
        samples = self.curves[0].samples
        space = Space(_spans_decades(*samples.x[[0, -1]]), _spans_decades(*samples.y_range))
        if self.options.swapped:
            space = space.swapped
        if any(space):
            return f'{message}; for log axes, pass space="{space.name}" instead'
        return message

    def _check_outages(self, artist: Artist) -> None:
        """Warn if a curve without markers runs across a long stretch that has no data."""
        # A fill warns only if its Axes has no line. A line would either show the missing data by
        # its markers or give the warning itself.
        stands_alone = isinstance(artist.axes, Axes) and not any(artist.axes.lines)
        for curve in self._unwarned(self.options.max_gap is None):
            if isinstance(artist, CurveLine):
                self.caller.warn(curve_checks.about_outage(curve, artist.line_data.between))
            elif stands_alone and curve.samples.x.size > _FEW_POINTS:
                self.caller.warn(curve_checks.about_outage(curve, None))

    def _check_peaks(self) -> None:
        """Warn of a peak that the curve cuts off. That test is slow, so it is made only once."""
        if self._checked_peaks or self.options.nu:
            return
        self._checked_peaks = True
        for curve in self._unwarned(self._default_knots):
            self.caller.warn(curve_checks.about_lowered_peak(curve))

    def _check_scales(self, artist: Artist, ax: Axes | None) -> None:
        options = self.options
        if ax is None or options.space or options.nu:
            return
        scales = ax.xaxis.get_scale(), ax.yaxis.get_scale()
        if scales == self._checked_scales or (artist.is_transform_set() and artist.axes is None):
            return
        self._checked_scales = scales
        if artist.axes is not None and artist.get_transform() is not ax.transData:
            return
        # If only the x scale is logarithmic, warn only about the default knots. A user who chose
        # the knots has accepted the curve's shape, which such a scale hardly changes.
        along, across = scales[::-1] if options.swapped else scales
        harmless = across == "linear" and along in ("linear", "log")
        for curve in self._unwarned((self._default_knots and along == "log") or not harmless):
            if curve not in self._siblings.passed_over(ax, options.swapped):
                self.caller.warn(about_scales(curve, ax, options.swapped))


def _may_mark_its_data(artist: Artist, ax: Axes | None) -> bool:
    """Guess whether the artist's data markers will be drawn, before it is added to `ax`.

    The guess leans towards True, since the first draw checks again.
    """
    if not (isinstance(artist, CurveLine) and artist.has_markers("data")):
        return False
    if "data" in artist.made_markers and not artist.made_markers["data"].auto:
        return True
    if ax is None:
        inches = mpl.rcParams["figure.figsize"][0]
    else:
        inches = ax.bbox.width / ax.figure.dpi
    return bool(artist.given()[0].size < 72 * inches)


def _spans_decades(low: float, high: float) -> bool:
    return bool(low > 0 and high >= 1000 * low)
