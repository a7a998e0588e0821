"""What releases 0.1 to 0.6 promised. Nothing here may be loosened."""

import inspect
import json
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import ROOT, X, Y, deviation

import varplot as vp
from varplot.cli.main import main

# Written by commits 7eb664a, ac0cd46, 12fd42b, 3f2fc87, a2a6b44 and 47f25a8, with what their curves
# then gave. They were written under NumPy 1.26.0, which cannot read the arrays of NumPy 2.
STORED = ROOT / "tests/data"
EXPECTED = {
    f"{release}/{name}": expected
    for release in (f"release_0_{minor}" for minor in range(1, 7))
    for name, expected in json.loads((STORED / release / "expected.json").read_text()).items()
}
STEPS = tuple(2.0**-j for j in range(5, 10))
REQUIRED = inspect.Parameter.empty

CURVE = {"tolerance": None, "period": None, "repeated": "error"}
FILL = {**CURVE, **dict.fromkeys(("ax", "knots", "space", "data")), "interpolate": False}

# The positional parameters in order, and the keyword ones, each with its default.
SIGNATURES = {
    "Curve": ({"x": REQUIRED, "y": REQUIRED, "knots": "midpoint"}, {**CURVE, "space": "linear"}),
    "PathCurve": (
        {"x": REQUIRED, "y": REQUIRED, "knots": "shape"},
        {"t": None, "closed": False, "space": "linear"},
    ),
    "PathCurve.__call__": ({"self": REQUIRED, "t": REQUIRED, "nu": 0}, {}),
    "fill_between": ({"x": REQUIRED, "y1": REQUIRED, "y2": 0, "where": None}, FILL),
    "fill_betweenx": ({"y": REQUIRED, "x1": REQUIRED, "x2": 0, "where": None}, FILL),
    "stackplot": (
        {"x": REQUIRED, "ys": REQUIRED},
        {"labels": (), "baseline": "zero"}
        | dict.fromkeys(("colors", "hatch", "ax", "tolerance", "space", "period", "data")),
    ),
    "Curve.from_weights": ({"x": REQUIRED, "y": REQUIRED, "alpha": REQUIRED}, {}),
    "Curve.__call__": ({"self": REQUIRED, "t": REQUIRED, "nu": 0, "extrapolate": False}, {}),
    "Curve.error_constants": ({"self": REQUIRED}, {}),
    "Curve.to_ppoly": ({"self": REQUIRED}, {}),
    "nodal_derivatives": ({"x": REQUIRED, "y": REQUIRED}, {}),
    "convergence": (
        {"f": REQUIRED, "df": REQUIRED, "d2f": REQUIRED},
        {"at": REQUIRED, "steps": STEPS, "ratio": 1, "alpha": 0.5, "beta": 0.5, "corrected": True},
    ),
    "plot": (
        {"x": REQUIRED, "y": None, "fmt": None},
        {
            **CURVE,
            **dict.fromkeys(("space", "along", "t", "legend_keys")),
            "closed": False,
            **dict.fromkeys(("ax", "knots", "tolerance", "data", "by_degree")),
            **dict.fromkeys(("degree_colors", "degree_linestyles")),
            **{"nu": 0, "show_data": "auto", "show_knots": "auto"},
        },
    ),
    "edit_knots": ({"drawn": REQUIRED}, {"on_change": None}),
    "compare": (
        {"x": REQUIRED, "y": REQUIRED, "methods": None},
        {"layout": "overlay", "rows": (), "shade_overshoot": False, "repeated": "error"}
        | dict.fromkeys(("truth", "zoom", "ax", "space")),
    ),
    "plot_derivatives": ({"curve": REQUIRED, "truth": None}, {"axes": None, "space": None}),
    "plot_convergence": ({"study": REQUIRED, "ax": None}, {}),
}


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    owner, _, member = name.partition(".")
    function = getattr(getattr(vp, owner), member) if member else getattr(vp, owner)
    found = inspect.signature(function).parameters
    positional, keywords = SIGNATURES[name]
    assert list(found)[: len(positional)] == list(positional)
    assert {key: found[key].default for key in positional | keywords} == positional | keywords
    for added in found.keys() - positional.keys() - keywords.keys():
        assert found[added].default is not REQUIRED or found[added].kind.name.startswith("VAR_")


def test_members_of_returned_objects(ax):
    drawn = vp.plot(X, Y, ax=ax)
    comparison = vp.compare(X, Y, ["shape"])
    members = [
        (drawn, "curve line data_markers knot_markers set_data set_knots remove"),
        (drawn.curve, "x y knots degrees"),
        (vp.edit_knots(drawn), "knots undo reset disconnect"),
        (comparison, "figure axes metrics"),
        (comparison.metrics, "to_csv to_markdown to_latex"),
        (vp.convergence(np.exp, np.exp, np.exp, at=0), "steps errors orders corrected to_latex"),
        (vp.datasets, "akima co2 rpn14 rpn14_knots titanium"),
    ]
    assert [n for owner, names in members for n in names.split() if not hasattr(owner, n)] == []
    assert issubclass(vp.OvershootWarning, UserWarning)


def test_options_of_the_command(tmp_path, capsys):
    (tmp_path / "d.csv").write_text("a;b\n1;1,5\n2;gone\n3;2\n4;3\n5;1\n")
    options = (
        "-x a -y 2 --knots shape --tolerance 0.5 --compare linear --derivatives --logx --logy "
        "--title T --size 4x5 --style default --lines 1:6 --delimiter semicolon --decimal comma "
        "--dates dmy --na gone --encoding utf-8 --sheet 1 --table - --output"
    )
    assert main([str(tmp_path / "d.csv"), *options.split(), str(tmp_path / "f.svg")]) == 0
    header, first, *_ = capsys.readouterr().out.splitlines()
    assert (header, first) == ("x,y,curve,first_derivative,second_derivative", "1.0,1.5,,,")


@pytest.mark.parametrize("again", [False, True])
@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.sweep
def test_stored_curves_load_evaluate_and_plot(ax, name, again):
    curve, expected = pickle.loads((STORED / f"{name}.pickle").read_bytes()), EXPECTED[name]
    if again:
        curve = pickle.loads(pickle.dumps(curve))
    # The last bit of a logarithm depends on the build of NumPy.
    assert_allclose(curve.knots, expected["knots"], rtol=1e-15 if "log" in name else 0)
    assert_array_equal(curve.degrees, expected["degrees"])
    assert_allclose(curve(expected["t"]), expected["values"], rtol=1e-12)
    assert_allclose(curve(expected["t"], 1), expected["slopes"], rtol=1e-12, atol=1e-12)
    vp.plot(curve, ax=ax, gid="curve")
    assert ("Date" in type(ax.xaxis.get_major_locator()).__name__) == name.endswith(
        ("dates", "zoned")
    )
    if curve.knots.size and "jump" not in name:  # A jump's upright line is off the function.
        t = np.union1d(curve.knots, expected["t"])
        if "period" in name:  # A cycle is drawn from its first point, not from its first knot.
            t += curve.x[0] - t[0]
        assert deviation(ax, curve, t) < 0.1


def test_stored_curves_take_what_they_took():
    def load(name):
        return pickle.loads((STORED / f"release_{name}.pickle").read_bytes())

    assert load("0_1/dates")(np.datetime64(19001, "D")) == 0.5
    assert load("0_1/durations")(np.timedelta64(11, "h")) == 2
    assert load("0_2/durations")(np.timedelta64(720, "m")) == 7
    assert load("0_2/period_dates")(np.datetime64(19015, "D")) == 2
    assert len(vp.plot(load("0_2/replicates")).data_markers.get_xdata()) == 14
