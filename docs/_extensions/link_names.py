"""Link names in code font to their pages, so that the Markdown needs no markup for that."""

import re

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx

# The manual's variables, and the class of each.
VARIABLES = {"curve": "Curve", "drawn": "DrawnCurve", "band": "Band", "editor": "KnotEditor"}
NAME_OR_CALL = re.compile(r"(?:vp\.|varplot\.)?([\w.]+)(\(.*\))?")


def link_names(app: Sphinx, document: nodes.document) -> None:
    """Make each literal a reference. Sphinx leaves those that name nothing of ours as they were."""
    for literal in list(document.findall(nodes.literal)):
        match = NAME_OR_CALL.fullmatch(literal.astext())
        if not match or isinstance(literal.parent, nodes.title | nodes.reference | pending_xref):
            continue
        owner, dot, member = match[1].partition(".")
        name = VARIABLES.get(owner, owner) + dot + member if member else owner
        link = pending_xref("", literal.deepcopy(), refdomain="py", reftype="obj")
        if name[:1].isupper():  # Classes that are only returned are in modules of their own.
            link.attributes.update(reftarget=name, refspecific=True)
        else:
            link["reftarget"] = f"varplot.{name}"
        literal.replace_self(link)


def setup(app: Sphinx) -> dict[str, bool]:
    """Sphinx calls this."""
    app.connect("doctree-read", link_names)
    return {"parallel_read_safe": True}
