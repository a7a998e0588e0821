"""EPS has no transparency, so varplot's own translucent colours are blended for it."""

import shutil
import subprocess

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy.ndimage import minimum_filter

import varplot as vp
from varplot.cli.main import main

pytestmark = pytest.mark.skipif(not shutil.which("gs"), reason="needs Ghostscript")


def rendered(path):
    png = f"{path}.png"
    options = ["-q", "-dEPSCrop", "-r150", "-sDEVICE=png16m", "-o", png]
    subprocess.run(["gs", *options, path], check=True)
    return plt.imread(png)


def assert_alike(stem):
    eps, pdf = rendered(stem.with_suffix(".eps")), rendered(stem.with_suffix(".pdf"))
    height, width, _ = np.minimum(eps.shape, pdf.shape)
    difference = abs(eps[-height:, :width] - pdf[-height:, :width]).max(axis=2)
    # Edges may fall on other pixels, but no patch of 5 by 5 may differ.
    assert minimum_filter(difference, 5).max() < 0.02


def test_the_commands_overlapping_bands(tmp_path, caplog):
    rows = [f"{g},{x},{y},0.6" for g in (0, 1) for x, y in enumerate([g, 2, 1 + g, 3 - 2 * g])]
    (tmp_path / "d.csv").write_text("\n".join(["group,x,y,sd", *rows]))
    for name in ("f.eps", "f.pdf"):
        options = ["--group", "group", "--error", "sd", "-o", str(tmp_path / name)]
        assert main([str(tmp_path / "d.csv"), *options]) == 0
    assert_alike(tmp_path / "f")
    assert "transparency" not in caplog.text


@pytest.mark.parametrize("style", ["varplot.paper", "dark_background"])
@pytest.mark.parametrize("legend", [True, False])
@pytest.mark.sweep
def test_the_shading_of_a_comparison(tmp_path, caplog, style, legend):
    plt.style.use(style)
    options = {"shade_overshoot": True, "rows": "residual", "zoom": "auto"}
    figure = vp.compare(*vp.datasets.rpn14(), legend=legend, **options).figure
    if not legend:
        figure.legend(frameon=False)
    figure.canvas.draw()
    figure.set_layout_engine("none")
    for name in ("f.eps", "f.pdf"):
        figure.savefig(tmp_path / name)
    assert_alike(tmp_path / "f")
    assert "transparency" not in caplog.text
