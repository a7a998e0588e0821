"""A wrong call gets an error that shows the right one."""

import inspect
import re

import matplotlib.pyplot as plt
import pytest
from support import X, Y

import varplot as vp


@pytest.mark.parametrize("period", [None, 2])
@pytest.mark.parametrize("x", [[0, 1, 1, 3], [0, 0.3, 0.1 + 0.2, 3], [0, 1, 2, 3]])
@pytest.mark.parametrize(
    "function",
    [
        vp.Curve,
        vp.Curve.from_weights,
        vp.nodal_derivatives,
        vp.plot,
        vp.fill_between,
        vp.fill_betweenx,
        vp.stackplot,
        vp.compare,
    ],
)
def test_errors_advise_only_options_that_the_function_takes(function, x, period):
    taken = inspect.signature(function).parameters
    options = {name: v for name, v in {"period": period, "alpha": 0.5}.items() if name in taken}
    try:
        function(x, [1, 2, 3, 4], **options)
    except ValueError as error:
        advised = set(re.findall(r"(\w+)=", str(error)))
    else:
        advised = set()
        assert x == [0, 1, 2, 3]
    assert advised <= set(taken)


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: vp.plot(X, Y, "through"), 'pass knots="through"'),
        (lambda: vp.plot(Y, "shape"), 'pass knots="shape"'),
        (lambda: vp.loglog(X, Y, "pchip"), 'pass knots="through"'),
        (lambda: vp.plot(X, Y, kind="cubic"), "with knots="),
        (lambda: vp.smooth(X, Y), r"not data.*vp\.plot\(x, y"),
        (lambda: vp.smooth([1, 2], [3, 4]), r"not data.*vp\.plot\(x, y"),
        (lambda: vp.smooth(Y), r"vp\.plot\(x, y"),
        (lambda: vp.smooth("shape"), "pass knots='shape'"),
        (lambda: vp.plot(X, Y, yerr=1), r"ax\.errorbar.*vp\.smooth"),
        (lambda: vp.plot(X, Y, hue="a"), r"seaborn.*vp\.smooth"),
        (lambda: vp.plot(X, Y, knots=5), "positions along x, not a count"),
        (lambda: vp.Curve(X, Y, 50), "positions along x, not a count"),
    ],
)
def test_a_first_guess_is_shown_the_right_call(call, advice):
    with pytest.raises((ValueError, TypeError), match=advice):
        call()


@pytest.mark.parametrize("function", [vp.plot, vp.fill_between, vp.stackplot, vp.compare])
def test_a_3d_axes_is_refused(function):
    ax = plt.figure().add_subplot(projection="3d")
    with pytest.raises(ValueError, match="3-D"):
        function(X, Y, ax=ax)
    assert not ax.lines


@pytest.mark.parametrize(
    "name", ["plot", "loglog", "semilogx", "fill_between", "fill_betweenx", "stackplot"]
)
def test_an_unknown_keyword_names_the_function(ax, name):
    with pytest.raises(AttributeError, match=rf"^{name}\(\) got an unexpected .* 'colour'"):
        getattr(vp, name)(X, Y, ax=ax, colour="r")
    with pytest.raises(TypeError, match=r"^plot_derivatives\(\)"):
        vp.plot_derivatives(vp.Curve(X, Y), colour="r")
