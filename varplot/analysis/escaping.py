"""Escaping of users' text, so that LaTeX, Markdown and spreadsheets show it literally."""

import re

_LATEX = str.maketrans(
    {
        **{char: "\\" + char for char in "&%$#_{}"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "`": r"\textasciigrave{}",
        # At the start of a table row, LaTeX would read a bare [ or * as an option of the command
        # that precedes it, such as the \\ that ends the previous row.
        "[": "{[}",
        "*": "{*}",
    }
)


def one_line(text: str) -> str:
    """Return the text with each line break replaced by a space."""
    return " ".join(text.splitlines())


def for_latex(text: str) -> str:
    """Return the text with LaTeX's special characters escaped, and "--" kept as two hyphens."""
    return re.sub("-(?=-)", "-{}", one_line(text).translate(_LATEX))


def for_markdown(text: str) -> str:
    """Escape emphasis, links, HTML, maths and cell borders."""
    return re.sub(r"([\\`*_\[\]<>|$&~])", r"\\\1", one_line(text))


def for_csv(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would run as a formula."""
    if text.lstrip(" ").startswith(("=", "+", "-", "@", "\t", "\r")):
        return "'" + text
    return text
