"""Figure text that reads right whether matplotlib or TeX sets it.

Which of them will is known only on saving, so a user's plain text is escaped then. Axes and legends
make their own Text objects and take no other, hence the change of class.
"""

from collections.abc import Callable, Iterable

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.text import Text

from varplot.analysis.escaping import for_latex
from varplot.core.data.inputs import check_choice


class _Literal(Text):
    def get_text(self) -> str:
        canvas = getattr(self.figure, "canvas", None)
        by_tex = self.get_usetex() or type(canvas).__name__ == "FigureCanvasPgf"
        text = super().get_text()
        return for_latex(text) if by_tex else text

    def set_text(self, s: object) -> None:
        if s != self.get_text():  # When it is drawn, a Text sets the string that it has just read.
            super().set_text(s)


def make_literal(text: Text) -> None:
    """Keep ``$``, ``_``, ``%`` and the like in `text` from being read as markup."""
    text.set_parse_math(False)
    text.__class__ = _Literal


def label_styler(labels: Iterable[str], escape: bool) -> Callable[[Text], None] | None:
    """What keeps a text of these labels plain; None if they may hold mathematics, once checked."""
    check_choice("escape", escape, (True, False))
    if escape:
        return make_literal
    for label in labels:
        try:
            Figure().text(0, 0, label).get_window_extent()
        except ValueError as error:
            raise ValueError(f"methods: the label {label!r} cannot be typeset: {error}") from None
    return None


def derivative_label(symbol: str, nu: int) -> str:
    """The symbol with `nu` primes, as mathematics that both matplotlib and TeX can set."""
    if nu and mpl.rcParams["mathtext.fontset"].startswith("stix"):
        # STIX's regular primes are specks at the size of a superscript.
        primes = r"\prime" * nu
        return rf"${symbol}^{{\mathbf{{{primes}}}}}$"
    primes = "'" * nu
    return f"${symbol}{primes}$"
