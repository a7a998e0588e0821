"""The options of `plot` that decide which curve is drawn, and whether they fit together."""

from dataclasses import dataclass, replace
from typing import Any

from varplot.core.inputs import Column, check_choice
from varplot.core.recipe import Recipe
from varplot.core.space import Space
from varplot.plots.axis_units import AxesUnits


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

    def checked(self, doors: AxesUnits) -> "Request":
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
        request = self.with_knots(self.knots, doors)
        Recipe.checked(request.knots, self.tolerance)
        t = None if self.t is None else AxesUnits(None).x.read("t", self.t)
        return replace(request, period=request.recipe().period, t=t)

    def with_knots(self, knots: Any, doors: AxesUnits) -> "Request":
        if not isinstance(knots, str | Column | None):
            door = AxesUnits(None).x if self.along == "path" else doors.along(self.swapped)[0]
            knots = door.read("knots", knots)
        return replace(self, knots=knots)

    def recipe(self) -> Recipe:
        """The tolerance applies to a rule, and rests while the knots are explicit."""
        space = Space.named(self.space)
        return Recipe.checked(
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
