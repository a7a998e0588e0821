"""Sphinx settings. Nothing here reaches the network."""

import logging
import sys
import warnings
from pathlib import Path

DOCS = Path(__file__).resolve().parent
sys.path[:0] = [str(DOCS.parent), str(DOCS / "_extensions")]

import varplot  # noqa: E402

# Saving a PDF subsets its fonts, and Sphinx would print each step of that.
logging.getLogger("fontTools").setLevel(logging.WARNING)
# Names of months on an axis would each be reported as a possible date.
logging.getLogger("matplotlib.category").setLevel(logging.WARNING)
# The example of the editor runs without a window.
warnings.filterwarnings("ignore", "this backend takes no mouse")

project = "varplot"
author = copyright = "The varplot developers"
release = varplot.__version__

extensions = [
    "link_names",
    "link_sources",
    "mathml",
    "matplotlib.sphinxext.plot_directive",
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx.ext.viewcode",
    "sphinx_copybutton",
    "sphinx_gallery.gen_gallery",
    "table_labels",
]
exclude_patterns = ["_build", "_templates"]
templates_path = ["_templates"]
default_role = "literal"
html_theme = "furo"
html_title = f"varplot {release}"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_math_renderer = "mathml"
myst_enable_extensions = ["dollarmath"]
myst_fence_as_directive = ["math"]
myst_heading_anchors = 3
smartquotes = False
copybutton_prompt_text = r">>> |\.\.\. |\$ "
copybutton_prompt_is_regexp = True
plot_formats = [("png", 220)]
plot_html_show_formats = plot_html_show_source_link = False
plot_rcparams = {"figure.figsize": (6.4, 2.9), "figure.constrained_layout.use": True}
add_module_names = False
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_param = False
napoleon_use_rtype = False
napoleon_use_ivar = True
sphinx_gallery_conf = {
    "examples_dirs": "../gallery",
    "gallery_dirs": "gallery",
    "filename_pattern": r"\.py",
    "within_subsection_order": "gallery_order.Listed",
    "minigallery_sort_order": "gallery_order.place_in_list",
    "backreferences_dir": "gallery/references",
    "doc_module": "varplot",
    "reference_url": {"varplot": None},
    "prefer_full_module": {r"^varplot\.datasets"},
    "thumbnail_size": (800, 440),
    "image_srcset": ["2x"],
    "download_all_examples": False,
    "min_reported_time": 60,
    "write_computation_times": False,
    "show_signature": False,
}
