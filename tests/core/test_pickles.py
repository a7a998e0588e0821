"""Pickled curves under other settings. tests/test_release.py opens those of earlier releases."""

import importlib.util
import pickle
import subprocess
import sys

import numpy as np
from numpy.testing import assert_allclose
from support import ROOT

import varplot as vp

EPOCH = """
import pickle, sys
import matplotlib.dates, numpy as np
matplotlib.dates.set_epoch("2000-01-01T00:00:00")
graph, path = pickle.load(sys.stdin.buffer)
day = np.datetime64("2024-01-02T12")
print(graph(day), graph.knots[1] - graph.x[0], path(day)[0] - matplotlib.dates.date2num(day))
"""


def test_a_pickle_keeps_its_dates_under_another_epoch():
    days = np.datetime64("2024-01-01") + np.arange(4)
    knots = days[0] + np.array([0, 30, 72], "m8[h]")
    curves = vp.Curve(days, [0, 2, 4, 6], knots), vp.PathCurve(days, [0, 1, 0, 1], t=days)
    run = [sys.executable, "-c", EPOCH]
    done = subprocess.run(run, input=pickle.dumps(curves), capture_output=True, cwd=ROOT)
    assert_allclose(list(map(float, done.stdout.split())), [3, 1.25, 0], atol=1e-9)


def test_the_modules_of_old_pickles_have_a_spec():
    assert importlib.util.find_spec("varplot.core.samples").name == "varplot.core.samples"
