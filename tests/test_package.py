import ast
import graphlib
import os
import subprocess
import sys

import matplotlib as mpl
import pytest
from matplotlib.font_manager import FontProperties
from support import ROOT

import varplot as vp

IMPORT = """
import sys, warnings
import matplotlib as mpl, matplotlib.figure, matplotlib.legend, matplotlib.units, numpy as np

def state():
    settings = {key: value for key, value in dict.items(mpl.rcParams)}
    handlers = mpl.legend.Legend.get_default_handler_map()
    handlers = {k: v for k, v in handlers.items() if not k.__module__.startswith("varplot.")}
    return settings, handlers, dict(mpl.units.registry), np.geterr(), list(warnings.filters)

before = state()
import varplot
assert state() == before
varplot.plot([0, 1, 0], ax=mpl.figure.Figure().add_subplot())
print([name for name in ("matplotlib.pyplot", "scipy", "pandas") if name in sys.modules])
"""


def test_importing_changes_nothing_and_loads_nothing_heavy():
    done = subprocess.run([sys.executable, "-c", IMPORT], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout.strip(), done.stderr) == ("[]", "")


def test_paper_style():
    with mpl.style.context("varplot.paper"):
        settings = mpl.rcParams
        names = ("axes.labelsize", "axes.titlesize", "xtick.labelsize", "legend.fontsize")
        assert all(8 <= FontProperties(size=settings[name]).get_size() <= 9 for name in names)
        assert 3.2 <= settings["figure.figsize"][0] <= 3.5
        assert not settings["text.usetex"]


def test_the_citation_has_this_version():
    assert f"\nversion: {vp.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_no_import_is_circular():
    """Imports count wherever they stand, in a function or under TYPE_CHECKING too."""
    trees = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_bytes())
        for path in (ROOT / "varplot").rglob("*.py")
    }
    imports = {name: set() for name in trees}
    for name, tree in trees.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                assert node.level == 0
                imports[name] |= {node.module, *(f"{node.module}.{a.name}" for a in node.names)}
            elif isinstance(node, ast.Import):
                imports[name] |= {alias.name for alias in node.names}
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index("varplot.core.equations") < order.index("varplot.core.curve")


@pytest.mark.parametrize(("options", "failed"), [([], 1), (["--strict-deprecations"], 4)])
def test_a_deprecation_fails_the_tests_only_on_request(tmp_path, options, failed):
    (tmp_path / "conftest.py").write_text((ROOT / "tests/conftest.py").read_text())
    (tmp_path / "test_it.py").write_text(
        "import warnings\n"
        "def test_a(): warnings.warn('goes soon', DeprecationWarning)\n"
        "def test_b(): warnings.warn('changes soon', FutureWarning)\n"
        "def test_c(): warnings.warn('this is deprecated', UserWarning)\n"
        "def test_d(): warnings.warn('divide by zero', RuntimeWarning)\n"
    )
    command = [sys.executable, "-m", "pytest", "-c", ROOT / "pyproject.toml", "-n0", *options]
    command += ["-p", "no:cacheprovider", "--confcutdir", tmp_path, tmp_path]
    environment = os.environ | {"PYTEST_ADDOPTS": ""}
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert f" {failed} failed" in run.stdout
    assert "DeprecationWarning: goes soon" in run.stdout
