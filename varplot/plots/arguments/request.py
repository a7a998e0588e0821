"""The options of `plot` that decide which curve is drawn, and whether they fit together."""

from dataclasses import dataclass, replace
from typing import Any

from varplot.core.curve import Curve, data_of
from varplot.core.data.inputs import Column, check_choice
from varplot.core.data.log_space import Space
from varplot.core.options import CurveOptions
from varplot.core.path_curve import PathCurve, path_data_of
from varplot.plots.axis.converters import Converters


@dataclass(frozen=True, eq=False)
class Request:
    """As the user gave them; None means not chosen. `space` speaks of the figure's axes."""

    knots: Any = None
    tolerance: float | None = None
    space: str | None = None
    period: Any = None
    repeated: str = "error"
    along: str | None = None
    closed: bool = False
    t: Any = None
    nu: int = 0

    @property
    def swapped(self) -> bool:
        return self.along == "y"

    def checked(self, converters: Converters) -> "Request":
        """Refuse what makes no sense together, and take private copies of the arrays."""
        check_choice("nu", self.nu, (0, 1, 2))
        check_choice("along", self.along, (None, "x", "y", "path"))
        check_choice("closed", self.closed, (False, True))
        if self.along == "path":
            self._refuse(
                {
                    "tolerance": "is a vertical distance, which a path does not have",
                    "period": "repeats y of x; for a path that repeats, pass closed=True",
                    "repeated": "merges the rows of one x, but a path may pass an x many times",
                    "nu": "draws a derivative of y by x, which a path does not have",
                },
                'with along="path"',
            )
        else:
            needs_path = 'belongs to a path, so it needs along="path"'
            self._refuse(
                {"closed": needs_path + ", or period= for y of x", "t": needs_path}, "here"
            )
        request = self.with_knots(self.knots, converters)
        CurveOptions.checked(request.knots, self.tolerance)
        t = None if self.t is None else Converters(None).x.read("t", self.t)
        return replace(request, period=request.recipe().period, t=t)

    def with_knots(self, knots: Any, converters: Converters) -> "Request":
        if not isinstance(knots, str | Column | None):
            converter = (
                Converters(None).x if self.along == "path" else converters.along(self.swapped)[0]
            )
            knots = converter.read("knots", knots)
        return replace(self, knots=knots)

    def recipe(self) -> CurveOptions:
        """The tolerance applies to a rule, and rests while the knots are explicit."""
        space = Space.named(self.space)
        return CurveOptions.checked(
            "shape" if self.knots is None and self.along == "path" else self.knots,
            None if isinstance(self.knots, Column) else self.tolerance,
            space.swapped if self.swapped else space,
            self.period,
            self.repeated,
        )

    def chosen(self, name: str) -> bool:
        value, default = getattr(self, name), getattr(Request, name)
        return value is not None and (default is None or bool(value != default))

    def _refuse(self, reasons: dict[str, str], where: str) -> None:
        for name, reason in reasons.items():
            if self.chosen(name):
                raise ValueError(f"{name} makes no sense {where}: it {reason}")


def request_of_ready(source: Any, request: Request) -> Request:
    """The options that built `source`, so that new data get the same."""
    for name in ("knots", "tolerance", "period", "repeated", "closed", "t"):
        if request.chosen(name):
            raise ValueError(f"{name} cannot be given with a ready curve or spline")
    own = replace(request, space=None).checked(Converters(None))
    if isinstance(source, PathCurve):
        path = path_data_of(source)
        if request.along not in (None, "path"):
            raise ValueError(f'along="{request.along}" cannot be given with a PathCurve')
        own = replace(
            own, along="path", knots=path.recipe.knots, t=path.given_t, closed=path.closed
        )
        own = replace(own, space=path.recipe.space.name).checked(Converters(None))
    elif isinstance(source, Curve):
        if request.along == "path":
            raise ValueError('along="path" cannot be given with a Curve; build a PathCurve')
        recipe = data_of(source).recipe
        space = recipe.space.swapped if request.swapped else recipe.space
        options = {
            name: getattr(recipe, name) for name in ("knots", "tolerance", "period", "repeated")
        }
        own = replace(own, space=space.name, **options)
    if request.space is not None and Space.named(request.space) != Space.named(own.space):
        raise ValueError(
            f"space = {request.space!r} cannot be given with a ready curve or spline that was "
            "built in another; pass it to Curve"
        )
    return own
