"""What a pickled curve holds: its data and options, from which it is built again on loading.

Version 1 of `Curve` was its private objects, which such a pickle names by their former modules.
"""

import sys
import types
from dataclasses import replace
from typing import Any

import numpy as np

from varplot.core.arrays import frozen
from varplot.core.curve_data import CurveData, build_curve
from varplot.core.data.inputs import Column
from varplot.core.data.samples import Samples
from varplot.core.data.units import Unit
from varplot.core.options import CurveOptions

VERSION = 2


def _register_version_1_classes() -> None:
    """Let pickle find each former class, as a bare holder of the attributes that were stored."""
    for name in ("Samples", "Piecewise", "Summary"):
        module = types.ModuleType(f"varplot.core.{name.lower()}")
        setattr(module, name, type(name, (), {}))
        sys.modules[module.__name__] = module


_register_version_1_classes()


def state_of(built: CurveData) -> dict[str, Any]:
    """Plain values and arrays only, so that no private class is named."""
    samples, knots = built.samples, built.recipe.knots
    explicit = isinstance(knots, Column)
    return {
        "version": VERSION,
        "x": (samples.x, samples.x_eps, *samples.x_unit),
        "y": (samples.y, samples.y_eps, *samples.y_unit),
        "rows": (samples.rows, samples.order, samples.replicates),
        "knots": built.knots if explicit else knots,
        "knots_eps": knots.eps if isinstance(knots, Column) else None,
        "tolerance": built.recipe.tolerance,
        "space": built.space.name,
        "period": built.period,
        "repeated": built.recipe.repeated,
    }


def curve_data_from(state: Any) -> CurveData:
    """Build the curve from the state of any version."""
    if isinstance(state, tuple):
        return _from_version_1(state[1])
    check_version(state, VERSION)
    (x, x_eps, *x_unit), (y, y_eps, *y_unit) = state["x"], state["y"]
    rows, order, replicates = state["rows"]
    samples = Samples(
        frozen(x), frozen(y), x_eps, y_eps, order, rows, Unit(*x_unit), Unit(*y_unit), replicates
    )
    recipe = CurveOptions.checked(
        *map(state.get, ("knots", "tolerance", "space", "period", "repeated"))
    )
    if isinstance(recipe.knots, Column):
        recipe = replace(recipe, knots=replace(recipe.knots, eps=state["knots_eps"]))
    return build_curve(samples, recipe)


def check_version(state: dict[str, Any], known: int) -> None:
    """Refuse what a later release stored."""
    if state["version"] > known:
        raise ValueError(
            f"this curve was stored in format {state['version']}, but this release of varplot "
            f"reads up to {known}; upgrade varplot"
        )


def _from_version_1(slots: dict[str, Any]) -> CurveData:
    old, pieces = vars(slots["_samples"]), slots["_pieces"]

    def column(name: str) -> tuple[Any, ...]:
        example = old[f"{name}_date_example"]
        return old[name], old[f"{name}_eps"], "unrecorded" if example is None else "dates", example

    state = {
        "version": VERSION,
        "x": column("x"),
        "y": column("y"),
        "rows": (old["rows"], old["order"], None),
        "knots": slots["_rule"] or pieces.breaks,
        "tolerance": slots["_tolerance"],
        "repeated": "error",
    }
    # The precision of explicit knots was not stored, but the degrees tell it.
    for dtype in (np.float64, np.float32, np.float16):
        built = curve_data_from({**state, "knots_eps": float(np.finfo(dtype).eps)})
        if slots["_rule"] or np.array_equal(built.degrees, pieces.degrees):
            break
    return built
