import gc
import os
from collections import Counter

import matplotlib.pyplot as plt
import pytest
from hypothesis import settings
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patheffects import PathEffectRenderer

plt.switch_backend("agg")
settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")

# The classes in which packages announce that something of theirs will go or change.
DEPRECATIONS = ("DeprecationWarning", "PendingDeprecationWarning", "FutureWarning")


def pytest_configure(config):
    # The workers inherit this. Each has a core, so threads in NumPy would only compete for them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if not config.getoption("strict_deprecations"):
        # A new release of another package must not fail the tests of someone who has just cloned.
        for category in DEPRECATIONS:
            config.addinivalue_line("filterwarnings", f"default::{category}")
        # Some packages, such as NumPy and Astropy, use other classes too.
        config.addinivalue_line("filterwarnings", "default:.*deprecated")


def pytest_addoption(parser):
    parser.addoption("--full", action="store_true", help="run every case of each sweep")
    parser.addoption(
        "--strict-deprecations", action="store_true", help="fail on another package's deprecation"
    )


def pytest_collection_modifyitems(config, items):
    """Keep a third of the cases of each sweep, so that the tests take under three minutes."""
    if config.getoption("full"):
        return
    counts = Counter()
    kept, left_out = [], []
    for item in items:
        case = counts[item.path, item.originalname]
        counts[item.path, item.originalname] += 1
        # The shift keeps a parameter with three values from always getting the same one.
        is_kept = not item.get_closest_marker("sweep") or (case + case // 3) % 3 == 0
        (kept if is_kept else left_out).append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


def pytest_collection_finish():
    gc.freeze()  # Otherwise each collection of garbage searches all the imported packages.


@pytest.fixture(autouse=True)
def _clean_matplotlib():
    with plt.style.context("default"):
        yield
    plt.close("all")


@pytest.fixture(autouse=True)
def _svg_ids_under_path_effects(monkeypatch):
    """matplotlib 3.8.0 drops the id of an artist with a path effect, by which tests find it."""

    def forward(name):
        return lambda self, *args, **kwargs: getattr(self._renderer, name)(*args, **kwargs)

    for name in {"open_group", "close_group"} - vars(PathEffectRenderer).keys():
        monkeypatch.setattr(PathEffectRenderer, name, forward(name))


@pytest.fixture
def ax(_clean_matplotlib):
    figure = Figure()
    FigureCanvasAgg(figure)
    return figure.add_subplot()
