"""Text that is shown literally, whether matplotlib or TeX typesets it.

Which of them does is known only when the figure is saved, so the text is escaped then. That needs a
subclass of `Text`. Axes and legends create their own `Text` objects, so the class of an existing
object is changed.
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
        # While drawing, a Text sets the string that get_text has just returned. Ignore that call,
        # or the escaped string would be stored.
        if s != self.get_text():
            super().set_text(s)


def make_literal(text: Text) -> None:
    """Keep ``$``, ``_``, ``%`` and the like in `text` from being read as markup."""
    text.set_parse_math(False)
    text.__class__ = _Literal


def label_styler(labels: Iterable[str], escape: bool) -> Callable[[Text], None] | None:
    """Return `make_literal` if the labels are to be escaped.

    Otherwise check that each label can be typeset as mathtext, and return None.
    """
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
        # In STIX fonts a regular prime is too faint as a superscript, so a bold one is used.
        primes = r"\prime" * nu
        return rf"${symbol}^{{\mathbf{{{primes}}}}}$"
    primes = "'" * nu
    return f"${symbol}{primes}$"
