"""What a pickled curve holds: its data and options, from which it is built again on loading.

The state is plain values and arrays, so that it names no private class. Options are stored by
name, so a new one needs no code here.

=========  =======  ==========================================================================
class      version  what changed
=========  =======  ==========================================================================
Curve      1        the curve's private objects, named by modules that have since moved
Curve      2        data and options
Curve      3        the options are one mapping
Curve      4        "epoch" of the date numbers; "broken", the intervals with a row without x
PathCurve  1        data and options
PathCurve  2        the options are one mapping; "polar"
PathCurve  3        "epoch"
=========  =======  ==========================================================================
"""

import sys
from dataclasses import replace
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from typing import Any

import numpy as np

from varplot.core.arrays import EPS, frozen
from varplot.core.build import build_curves
from varplot.core.curve_data import CurveData
from varplot.core.data.dates import date_numbers
from varplot.core.data.inputs import LENGTHS, Column
from varplot.core.data.samples import Samples
from varplot.core.data.units import PLAIN, Unit
from varplot.core.options import CurveOptions
from varplot.core.path_data import PathData, build_path

State = dict[str, Any]
CURVE_VERSION = 4
PATH_VERSION = 3

# Pickles of version 1 name three classes in modules that no longer exist. Register empty stand-ins,
# which just receive the stored attributes.
for _name in ("Samples", "Piecewise", "Summary"):
    _module = module_from_spec(ModuleSpec(f"varplot.core.{_name.lower()}", None))
    setattr(_module, _name, type(_name, (), {}))
    sys.modules[_module.__name__] = _module


def curve_state(curve: CurveData) -> State:
    """Return the plain values that a pickle of a `Curve` stores."""
    samples = curve.samples
    return {
        "version": CURVE_VERSION,
        "x": (samples.x, samples.x_eps, *samples.x_unit),
        "y": (samples.y, samples.y_eps, *samples.y_unit),
        "rows": (samples.rows, samples.order, samples.replicates),
        "broken": samples.broken,
        "epoch": _epoch(samples.x_unit, samples.y_unit),
        "options": _options_state(curve.options, samples.x_unit),
    }


def load_curve(state: Any) -> CurveData:
    """Build a `Curve` from the state of any version."""
    if isinstance(state, tuple):
        return _load_curve_1(state[1])
    _check_version(state, CURVE_VERSION)
    options = state.get("options")
    if state["version"] == 2:
        options = {name: state.get(name) for name in ("knots", "tolerance", "space", "repeated")}
        if state.get("period") is not None:
            options["period"] = np.array([state["period"]]), EPS, *PLAIN
        if not isinstance(state["knots"], str):
            options["knots"] = state["knots"], state["knots_eps"], *PLAIN
    x, y = _column("x", state["x"]), _column("y", state["y"])
    rows, order, replicates = state["rows"]
    x_shift, y_shift = _epoch_shift(state, x.unit), _epoch_shift(state, y.unit)
    if replicates is not None:
        replicates = replicates[0] + x_shift, replicates[1] + y_shift
    samples = Samples(
        x=frozen(x.values + x_shift),
        y=frozen(y.values + y_shift),
        x_eps=x.eps,
        y_eps=y.eps,
        order=order,
        rows=rows,
        x_unit=x.unit,
        y_unit=y.unit,
        replicates=replicates,
        broken=state.get("broken"),
    )
    (curve,) = build_curves([samples], _options(options, x_shift))
    return curve


def path_state(path: PathData) -> State:
    """Return the plain values that a pickle of a `PathCurve` stores."""
    x, y = ((column.values, column.eps, *column.unit) for column in path.columns)
    t_unit = path.coordinates[0].samples.x_unit
    return {
        "version": PATH_VERSION,
        "x": x,
        "y": y,
        "polar": path.polar,
        "epoch": _epoch(t_unit, *(column.unit for column in path.columns)),
        "options": _options_state(path.options, t_unit),
    }


def load_path(state: State) -> PathData:
    """Build a `PathCurve` from the state of any version."""
    _check_version(state, PATH_VERSION)
    if state["version"] == 1:
        options = {name: state[name] for name in ("knots", "t", "closed", "space")}
        state = {**state, "polar": False, "options": {**options, "along": "path"}}
    x, y = _column("x", state["x"]), _column("y", state["y"])
    x = replace(x, values=x.values + _epoch_shift(state, x.unit))
    y = replace(y, values=y.values + _epoch_shift(state, y.unit))
    t = state["options"].get("t")
    if t is None:
        t_shift = 0.0
    else:
        t_shift = _epoch_shift(state, _column("t", t).unit)
    return build_path(x, y, _options(state["options"], t_shift), polar=state["polar"])


def _epoch(*units: Unit) -> str | None:
    from matplotlib.dates import get_epoch

    # Calling `get_epoch` stops the user from setting matplotlib's epoch later. So call it only for
    # dates, whose conversion has had that effect already.
    if any(unit.kind == "dates" for unit in units):
        return str(get_epoch())
    return None


def _epoch_shift(state: State, unit: Unit) -> float:
    """What to add to stored numbers of this unit, so that dates count from the present epoch."""
    if unit.kind != "dates" or state.get("epoch") is None:
        return 0.0
    return float(date_numbers(np.array(np.datetime64(state["epoch"]))))


def _options_state(options: CurveOptions, unit: Unit) -> State:
    """Return the chosen options as plain values, with positions and lengths converted to `unit`."""
    state = options.chosen()
    for name, value in state.items():
        if isinstance(value, Column):
            # Store the unit only with a path's `t`, whose unit is kept nowhere else in the state.
            stored_unit = unit if name == "t" else PLAIN
            state[name] = (value.in_unit(unit), value.eps, *stored_unit)
    return state


def _options(state: State, shift: float) -> CurveOptions:
    """Rebuild the options from their stored state, and add `shift` to those that are positions."""
    values = dict(state)
    for name, item in state.items():
        if isinstance(item, tuple):
            if name in (*LENGTHS, "slopes"):
                numbers = item[0]
            else:
                numbers = item[0] + shift
            values[name] = _column(name, (numbers, *item[1:]))
    return CurveOptions(**values)


def _column(name: str, state: tuple[Any, ...]) -> Column:
    values, eps, *unit = state
    return Column(name, values, values, eps, Unit(*unit))


def _check_version(state: State, known: int) -> None:
    if state["version"] > known:
        raise ValueError(
            f"this curve was stored in format {state['version']}, but this release of varplot "
            f"reads up to {known}; upgrade varplot"
        )


def _load_curve_1(slots: State) -> CurveData:
    old = vars(slots["_samples"])
    pieces = slots["_pieces"]

    def column(name: str) -> tuple[Any, ...]:
        example = old[f"{name}_date_example"]
        kind = "unrecorded" if example is None else "dates"
        return old[name], old[f"{name}_eps"], kind, example

    state = {
        "version": 2,
        "x": column("x"),
        "y": column("y"),
        "rows": (old["rows"], old["order"], None),
        "knots": slots["_rule"] or pieces.breaks,
        "tolerance": slots["_tolerance"],
        "repeated": "error",
    }
    # Version 1 did not store the precision of explicit knots. Try each float type in turn, until
    # the rebuilt curve has the stored degrees.
    for dtype in (np.float64, np.float32, np.float16):
        curve = load_curve({**state, "knots_eps": float(np.finfo(dtype).eps)})
        if slots["_rule"] or np.array_equal(curve.degrees, pieces.degrees):
            break
    return curve
