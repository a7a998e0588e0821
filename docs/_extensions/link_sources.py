"""The Markdown links to source files, as a repository shows them. The site has a page for each."""

import re

from sphinx.application import Sphinx

EQUATIONS = r"\(\.\./varplot/core/equations\.py"
REPLACEMENTS = {
    rf"\[`(\w+)`\]{EQUATIONS}#L\d+\)": r"[`\1`](#equations-\1)",
    rf"{EQUATIONS}\)": "(equations.rst)",
    r"\(\.\./gallery/(\w+)\.py\)": r"(gallery/\1.rst)",
}


def link_to_pages(app: Sphinx, name: str, source: list[str]) -> None:
    """Change the links before a page is parsed."""
    for pattern, replacement in REPLACEMENTS.items():
        source[0] = re.sub(pattern, replacement, source[0])


def setup(app: Sphinx) -> dict[str, bool]:
    """Sphinx calls this."""
    app.connect("source-read", link_to_pages)
    return {"parallel_read_safe": True}
