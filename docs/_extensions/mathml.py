"""Typeset formulas as MathML when the site is built, so that reading it needs no network."""

import re

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator


def as_mathml(latex: str, display: str) -> str:
    """Convert a formula, with its primes at full size.

    A prime is raised and small already. As a superscript, Chromium would shrink it to a speck.
    """
    with_primes = re.sub(r"([A-Za-z])''", r"{\1\\text{″}}", latex)
    with_primes = re.sub(r"([A-Za-z])'", r"{\1\\text{′}}", with_primes)
    return convert(with_primes, display=display)


def inline(writer: HTML5Translator, node: nodes.math) -> None:
    """Write a formula that stands in a sentence."""
    writer.body.append(as_mathml(node.astext(), "inline"))
    raise nodes.SkipNode


def block(writer: HTML5Translator, node: nodes.math_block) -> None:
    """Write a formula that stands alone."""
    writer.body.append(f'<div class="formula">{as_mathml(node.astext(), "block")}</div>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> dict[str, bool]:
    """Sphinx calls this."""
    app.add_html_math_renderer("mathml", (inline, None), (block, None))
    return {"parallel_read_safe": True}
