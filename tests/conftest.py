import matplotlib.pyplot as plt
import pytest
from hypothesis import settings
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

plt.switch_backend("agg")
settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _clean_matplotlib():
    with plt.style.context("default"):
        yield
    plt.close("all")


@pytest.fixture
def ax(_clean_matplotlib):
    figure = Figure()
    FigureCanvasAgg(figure)
    return figure.add_subplot()
