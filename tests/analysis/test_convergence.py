"""The paper's convergence studies."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import EXAMPLE, TABLES

import varplot as vp


@pytest.mark.parametrize("name", ["table1", "table2"])
def test_reproduces_the_papers_tables(name):
    table = TABLES[name]
    study = vp.convergence(*EXAMPLE, at=0.5, steps=table["H"], ratio=table["ratio"])
    assert_allclose(study.errors.T, [table[f"err{n}"] for n in (1, 2, 3)], rtol=1e-4)
    assert_allclose(study.orders.T, [table[f"eoc{n}"] for n in (1, 2, 3)], rtol=0, atol=3e-4)


def test_raw_derivatives_of_the_errata():
    errors = vp.convergence(*EXAMPLE, at=0.5, ratio=3, corrected=False).errors
    assert_allclose(errors[[0, -1], 1:], [[5.4243e-2, 2.3204], [2.8064e-3, 1.9159]], rtol=1e-4)


def test_any_steps_and_weights():
    steps = np.array([1e-3, 3e-3, 1.1e-2])
    study = vp.convergence(
        np.square, lambda x: 2 * x, lambda x: 2, at=0, steps=steps, ratio=2, alpha=1, beta=0.2
    )
    p, q, bend = steps, 0.4 * steps, 3 * steps
    assert_allclose(study.errors[:, 0], 2 * p**2 * q**2 * bend / (p + q) ** 3)
    assert_allclose(study.orders[:, 0], 2)


def test_zero_errors_give_nan_orders():
    study = vp.convergence(lambda x: 2 * x, lambda x: 2, lambda x: 0, at=0)
    assert not study.errors.any()
    assert np.isnan(study.orders).all()


@pytest.mark.parametrize(
    "option",
    [
        {"steps": []},
        {"steps": [1, -1]},
        {"steps": [1, 1]},
        {"steps": [1e-20]},
        {"ratio": 0},
        {"alpha": 2},
        {"beta": 0},
        {"at": np.nan},
    ],
    ids=str,
)
def test_bad_options_are_named(option):
    with pytest.raises(ValueError, match=f"^{next(iter(option))}"):
        vp.convergence(*EXAMPLE, **{"at": 0.5, **option})
