import doctest
import importlib
import io
import pkgutil
import re
import shlex
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from support import ROOT

import varplot as vp
from varplot.cli.main import main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [module.name for module in pkgutil.walk_packages(vp.__path__, "varplot.")]
DOCSTRINGS = [
    test
    for name in MODULES
    for test in doctest.DocTestFinder().find(importlib.import_module(name))
    if test.examples
]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def passes(test):
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    return runner.run(test, clear_globs=False).failed == 0


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plt, "show", lambda: None)


@pytest.mark.parametrize("test", DOCSTRINGS, ids=lambda test: test.name)
def test_docstring_example(test):
    assert passes(test)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.name)
def test_python_examples(page):
    names = {}
    for block in blocks(page, "python"):
        if block.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert passes(test)
            names = test.globs
        else:
            exec(block, names)
    assert plt.get_fignums(), "the page draws nothing"
    for number in plt.get_fignums():
        plt.figure(number).canvas.draw()


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_command_examples(page, capsys, monkeypatch):
    sample, long_form = blocks(ROOT / "docs/command-line.md", "text")
    Path("long.csv").write_text(long_form)
    Path("data.csv").write_text(sample)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(sample.encode())))
    examples = re.findall(
        r"^\$ varplot (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console")), re.M
    )
    assert examples
    for command, shown in examples:
        assert main(shlex.split(command)) == 0
        said = capsys.readouterr()
        assert shown in said.out + said.err


def test_the_reference_lists_just_what_is_exported():
    page = (ROOT / "docs/api.rst").read_text()
    listed = re.findall(r"^   ([\w.]+)$", page, re.M)
    datasets = {f"datasets.{name}" for name in vp.datasets.__all__}
    assert sorted(listed) == sorted({*vp.__all__, *datasets} - {"datasets"})


def test_the_manual_names_every_option(capsys):
    with pytest.raises(SystemExit):
        main(["--help"])
    page = (ROOT / "docs/command-line.md").read_text(encoding="utf-8")
    assert [o for o in re.findall(r"--[a-z-]+", capsys.readouterr().out) if o not in page] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if target.suffix == ".py":
            continue
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_version_is_the_same_everywhere():
    assert f"\nversion: {vp.__version__}\n" in (ROOT / "CITATION.cff").read_text()
    assert re.search(r"^## (.*)", (ROOT / "docs/changelog.md").read_text("utf-8"), re.M)[1] == (
        vp.__version__
    )


def test_each_script_is_in_one_group_of_the_gallery():
    listed = re.findall(r"\.\./gallery/(\w+\.py)", (ROOT / "docs/examples.rst").read_text())
    assert sorted(listed) == sorted(path.name for path in (ROOT / "gallery").glob("*.py"))


def test_the_method_links_to_each_equation():
    lines = (ROOT / "varplot/core/equations.py").read_text("utf-8").splitlines()
    functions = {
        (found[1], str(number))
        for number, line in enumerate(lines, 1)
        if (found := re.match(r"def (\w+)", line))
    }
    page = (ROOT / "docs/method.md").read_text("utf-8")
    assert set(re.findall(r"\[`(\w+)`\]\([^)]*equations.py#L(\d+)\)", page)) == functions


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_picture_is_followed_by_its_code_or_a_link_to_that(page):
    pictures = r"baseline/(\w+)\.png\)\n\n(```python\n.*?```|[^\n]*)"
    for name, below in re.findall(pictures, page.read_text("utf-8"), re.S):
        if name == "command_line":  # test_gallery.py runs the command below that one.
            continue
        script = (ROOT / f"gallery/{name}.py").read_text("utf-8")
        drawing = re.search(r"plt.style.use[^\n]*\n+(.*?)\n+for path in", script, re.S)[1]
        assert below.endswith(f"\n{drawing}\n```") or f"gallery/{name}.py" in below
