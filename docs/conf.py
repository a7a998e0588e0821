"""Sphinx settings. Nothing here reaches the network."""

import logging
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

import varplot

# Saving a PDF subsets its fonts, and Sphinx would print each step of that.
logging.getLogger("fontTools").setLevel(logging.WARNING)

project = "varplot"
author = copyright = "The varplot developers"
release = varplot.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx_gallery.gen_gallery",
]
exclude_patterns = ["_build"]
default_role = "literal"
html_theme = "furo"
html_title = "varplot"
myst_heading_anchors = 2
smartquotes = False
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_param = False
napoleon_use_rtype = False
napoleon_use_ivar = True
sphinx_gallery_conf = {
    "examples_dirs": "../gallery",
    "gallery_dirs": "gallery",
    "filename_pattern": r"\.py",
    "within_subsection_order": "FileNameSortKey",
    "backreferences_dir": "gallery/references",  # The gallery's groups need it.
    "image_srcset": ["2x"],
    "download_all_examples": False,
    "min_reported_time": 60,
    "write_computation_times": False,
    "show_signature": False,
}
