"""A curve that bridges an outage in a regular record warns, unless markers show the outage."""

import warnings

import numpy as np
import pandas as pd
import pytest
from support import new_axes, own_warnings

import varplot as vp
from varplot.cli.main import main

WEEK = np.delete(np.arange(104), np.s_[40:60])
DATES = np.datetime64("2022-01-03") + WEEK * np.timedelta64(7, "D")
LEVEL = 10 + np.sin(WEEK / 9)


def said(*data, function=vp.plot, size=(2, 1.5), draws=2, **options):
    ax = new_axes(figsize=size)
    ax.set_axis_off()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", vp.CurveWarning)
        function(*data, ax=ax, **options)
        for _ in range(draws):
            ax.figure.canvas.draw()
    return [str(warning.message) for warning in own_warnings(caught)]


@pytest.mark.parametrize("function", [vp.plot, vp.semilogy, vp.fill_between, vp.stackplot])
@pytest.mark.parametrize("knots", ["shape", "through"])
def test_an_outage_is_named_once(function, knots):
    (message,) = said(DATES, LEVEL, function=function, knots=knots)
    assert "no data from 2022-10-03 00:00 to 2023-02-27 00:00" in message
    assert "max_gap=" in message


@pytest.mark.parametrize(
    ("x", "options", "named"),
    [
        (WEEK, {}, "from 39 to 60"),
        (-WEEK, {}, "from -60 to -39"),
        (1.7e9 + WEEK, {}, "from 1700000039 to 1700000060"),
        (WEEK, {"nu": 1}, "from 39 to 60"),
        (WEEK, {"corners": [39, 60]}, "from 39 to 60"),
        (np.where(WEEK < 39, WEEK - 2, WEEK), {}, "from 39 to 60"),
        (pd.to_timedelta(WEEK, "min"), {}, "from 39 min to 60 min"),
        (WEEK, {"period": 104}, "from 39 to 60"),
        (WEEK, {"between": (50, None)}, "from 39 to 60"),
        (WEEK + 1, {"space": "logx"}, "from 40 to 61"),
        (10 ** (WEEK / 3), {"space": "logx"}, "from 1e+13 to 1e+20"),
        (pd.DatetimeIndex(DATES).tz_localize("Asia/Tokyo"), {}, "from 2022-10-03 00:00 to"),
    ],
)
def test_the_outage_is_named_in_the_terms_of_the_data(x, options, named):
    (message,) = said(x, LEVEL, knots="shape", show_data=False, draws=0, **options)
    assert named in message


def test_an_outage_in_a_long_record():
    x = np.delete(np.arange(400_000.0), np.s_[100_000:115_000])
    (message,) = said(x, np.sin(x / 50_000), knots="shape", draws=0)
    assert "from 99999 to 115000" in message


def test_a_band_leaves_the_outage_to_its_line():
    def band_and_line(x, y, ax):
        vp.fill_between(x, y - 1, y + 1, ax=ax, knots="shape")
        vp.plot(x, y, "o-", ax=ax, knots="shape")

    assert not said(WEEK, LEVEL, function=band_and_line)


def test_markers_that_are_switched_off_show_nothing():
    assert said(WEEK, LEVEL, size=(12, 2), knots="shape", marker="")


@pytest.mark.parametrize(
    "options",
    [
        {"max_gap": 2},
        {"max_gap": np.inf},
        {"show_data": True},
        {"marker": "."},
        {"size": (12, 2)},
        {"between": (None, 39)},
    ],
)
def test_an_outage_that_shows_or_was_accepted_is_quiet(options):
    assert not said(WEEK, LEVEL, knots="shape", **options)


@pytest.mark.parametrize("row", [39, 40])
def test_an_outage_beside_a_missing_value_is_a_gap_already(row):
    assert not said(WEEK, np.where(np.arange(WEEK.size) == row, np.nan, LEVEL), knots="shape")


def test_records_without_an_outage_are_quiet():
    rng = np.random.default_rng(0)
    grids = [
        pd.bdate_range("2020-01-01", periods=60),
        pd.date_range("2020-01-01", periods=60, freq="MS"),
        np.geomspace(1, 1e4, 40),
        np.cos(np.linspace(np.pi, 0, 50)),
        np.r_[0:80, 80:200:10],
        *(np.sort(rng.uniform(size=size)) for size in range(2, 60)),
        *(np.flatnonzero(rng.random(size) > 0.1) for size in range(5, 300, 7)),
    ]
    ax = new_axes()
    for x in grids:  # Any warning is an error in these tests.
        vp.plot(x, np.arange(len(x)), ax=ax, knots="shape", show_data=False)
    assert len(ax.lines) == len(grids)


@pytest.mark.parametrize("options", [[], ["--max-gap", "inf"], ["--max-gap", "10d"]])
@pytest.mark.sweep
def test_the_command_names_its_own_option(tmp_path, capsys, options):
    rows = [f"{date},{level}" for date, level in zip(DATES, LEVEL, strict=True)]
    (tmp_path / "a.csv").write_text("\n".join(["date,level", *rows]))
    files = [str(tmp_path / "a.csv"), "-o", str(tmp_path / "a.svg")]
    assert main([*files, "--knots", "shape", "--size", "2x2", *options]) == 0
    advice = "pass --max-gap to leave a gap there, or --max-gap inf to accept this"
    assert capsys.readouterr().err.count(advice) == (not options)
