"""Figure text that shows as it was typed."""

from matplotlib.text import Text

from varplot.core.escaping import for_latex


def make_literal(text: Text) -> None:
    """Keep ``$``, ``_``, ``%`` and the like in `text` from being read as markup."""
    text.set_parse_math(False)
    if text.get_usetex():
        text.set_text(for_latex(text.get_text()))
