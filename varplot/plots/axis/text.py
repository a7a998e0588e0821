"""Figure text that reads right whether matplotlib or TeX sets it.

Which of them will is known only on saving, so the texts adapt themselves then. Axes and legends
make their own Text objects and take no other, hence the change of class.
"""

import re
from collections.abc import Callable, Iterable

from matplotlib.figure import Figure
from matplotlib.text import Text

from varplot.analysis.escaping import for_latex
from varplot.core.data.inputs import check_choice


class _Adaptive(Text):
    def adapt(self, text: str, by_tex: bool) -> str:
        raise NotImplementedError

    def get_text(self) -> str:
        canvas = getattr(self.figure, "canvas", None)
        by_tex = self.get_usetex() or type(canvas).__name__ == "FigureCanvasPgf"
        return self.adapt(super().get_text(), by_tex)

    def set_text(self, s: object) -> None:
        if s != self.get_text():  # When it is drawn, a Text sets the string that it has just read.
            super().set_text(s)


class _Literal(_Adaptive):
    def adapt(self, text: str, by_tex: bool) -> str:
        return for_latex(text) if by_tex else text


class _Primed(_Adaptive):
    def adapt(self, text: str, by_tex: bool) -> str:
        if by_tex or not self.get_math_fontfamily().startswith("stix"):
            return text
        return re.sub(r"'(?='?\$)", r"\\prime", text)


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


def enlarge_primes(text: Text) -> None:
    """Keep mathtext from shrinking STIX's primes, which are small already, to specks."""
    text.__class__ = _Primed
