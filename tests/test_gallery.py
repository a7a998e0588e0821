import re
import runpy
import shlex
import shutil
from functools import partialmethod
from pathlib import Path
from types import SimpleNamespace

import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest
from matplotlib.figure import Figure
from matplotlib.testing.compare import compare_images
from support import ROOT

import varplot as vp
from varplot.cli.main import main

SCRIPTS = sorted(path.stem for path in (ROOT / "gallery").glob("*.py"))
PINNED = re.search(r"matplotlib==([\d.]+)", (ROOT / "pyproject.toml").read_text())[1]
TOLERANCE, DPI = 0.05, 150
needs_pinned = pytest.mark.skipif(
    mpl.__version__ != PINNED, reason=f"the baselines need matplotlib {PINNED}: the extra baseline"
)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a script as a user would, check what it saves and says, and return its variables."""
    monkeypatch.setattr(plt, "show", lambda: None)

    def run(name):
        with monkeypatch.context() as patch:
            patch.chdir(tmp_path)
            patch.setattr(Figure, "savefig", partialmethod(Figure.savefig, dpi=DPI))
            names = runpy.run_path(str(ROOT / "gallery" / f"{name}.py"), run_name="__main__")
        said = re.findall(r"Saved (.*)", capsys.readouterr().out)
        assert [Path(path).name for path in said] == [f"{name}.pdf", f"{name}.png"]
        pdf, png = ((tmp_path / path).read_bytes() for path in said)
        assert png.startswith(b"\x89PNG")
        assert b"/FontFile2" in pdf
        assert b"/Type3" not in pdf
        return names

    return run


def saved_as(file):
    """Hands pytest-mpl a file that was saved already."""
    return SimpleNamespace(savefig=lambda path, **_: shutil.copy(file, path))


def compared(name):
    options = {"tolerance": TOLERANCE, "style": "default", "savefig_kwargs": {"dpi": DPI}}
    mark = pytest.mark.mpl_image_compare(baseline_dir="baseline", filename=f"{name}.png", **options)
    return pytest.param(name, marks=mark)


if mpl.__version__ == PINNED:

    @pytest.mark.parametrize("name", [compared(name) for name in SCRIPTS])
    def test_script_saves_a_figure_that_matches_its_baseline(run, name, tmp_path):
        run(name)
        return saved_as(tmp_path / f"{name}.png")

else:

    @pytest.mark.parametrize("name", SCRIPTS)
    def test_script_saves_a_figure(run, name):
        assert run(name)["fig"].axes


@needs_pinned
@pytest.mark.parametrize("name", [compared("command_line")])
def test_the_manuals_first_command_matches_its_baseline(name, tmp_path, monkeypatch):
    page = (ROOT / "docs/command-line.md").read_text(encoding="utf-8")
    (tmp_path / "long.csv").write_text(re.search(r"```text\n(Region.*?)```", page, re.S)[1])
    with monkeypatch.context() as patch:
        patch.chdir(tmp_path)
        patch.setattr(Figure, "savefig", partialmethod(Figure.savefig, dpi=DPI))
        assert main(shlex.split(re.search(r"\$ varplot (.*)", page)[1])) == 0
    return saved_as(tmp_path / "figure.png")


@needs_pinned
@pytest.mark.parametrize(("name", "spoilt"), [("fig1", False), ("fig1", True), ("degrees", True)])
def test_a_moved_knot_or_swapped_colours_fail(run, name, spoilt, tmp_path, monkeypatch):
    if spoilt and name == "fig1":
        one, two = vp.datasets.rpn14_knots()
        two[5] += 0.02
        monkeypatch.setattr(vp.datasets, "rpn14_knots", lambda: (one, two))
    elif spoilt:
        plot, swapped = vp.plot, {2: "#BB5566", 3: "#004488"}

        def plot_swapped(*data, **options):
            return plot(*data, **options, degree_colors=None if "color" in options else swapped)

        monkeypatch.setattr(vp, "plot", plot_swapped)
    run(name)
    baseline = str(ROOT / "tests/baseline" / f"{name}.png")
    assert bool(compare_images(baseline, str(tmp_path / f"{name}.png"), TOLERANCE)) == spoilt
