"""Figure text that shows as it was typed."""

from typing import Any

from matplotlib.text import Text

from varplot.core.escaping import for_latex


class _Literal(Text):
    """Text that escapes itself while TeX sets it; for PGF that is known only on saving."""

    def get_text(self) -> str:
        text = super().get_text()
        canvas = getattr(self.figure, "canvas", None)
        by_tex = self.get_usetex() or type(canvas).__name__ == "FigureCanvasPgf"
        return for_latex(text) if by_tex else text

    def set_text(self, s: Any) -> None:
        if s != self.get_text():  # Drawing writes back what it has read.
            super().set_text(s)


def make_literal(text: Text) -> None:
    """Keep ``$``, ``_``, ``%`` and the like in `text` from being read as markup."""
    text.set_parse_math(False)
    text.__class__ = _Literal  # Axes and legends make their own texts, and take no other.
