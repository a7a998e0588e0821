"""Text from a file or an option, made safe to print and to draw."""

import re
from typing import TextIO

# A terminal obeys control characters. XML forbids most of them, and also surrogates, U+FFFE and
# U+FFFF.
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe-\uffff]")
# These Unicode marks change the direction in which the following text is shown.
_DIRECTION_MARKS = re.compile("[\u202a-\u202e\u2066-\u2069]")


def without_controls(text: str) -> str:
    """Return the text with "?" for control characters. Tabs become blanks, and line feeds stay."""
    return _CONTROLS.sub("?", _DIRECTION_MARKS.sub("", text)).replace("\t", " ")


def show(text: str, stream: TextIO) -> None:
    """Print the text without control characters, and with "?" for letters that the stream lacks."""
    encoding = stream.encoding or "utf-8"
    stream.write(without_controls(text).encode(encoding, errors="replace").decode(encoding))
    stream.flush()
