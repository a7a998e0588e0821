"""Repeat each column's heading in its cells. site.css shows those only on a narrow screen."""

from docutils import nodes
from sphinx.application import Sphinx


def label_cells(app: Sphinx, document: nodes.document, name: str) -> None:
    """The first column names the rows, and needs no label."""
    for head in document.findall(nodes.thead):
        headings = [cell.astext() for cell in head[0]]
        for row in head.parent.next_node(nodes.tbody):
            for heading, cell in zip(headings[1:], row[1:], strict=True):
                if cell.astext():
                    cell[0].insert(0, nodes.inline(text=f"{heading}: ", classes=["column-label"]))


def setup(app: Sphinx) -> dict[str, bool]:
    """Sphinx calls this."""
    app.connect("doctree-resolved", label_cells)
    return {"parallel_read_safe": True}
