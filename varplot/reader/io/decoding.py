"""Reading a file's bytes, and decoding them as text."""

import codecs
import re
import sys
from contextlib import nullcontext, suppress
from pathlib import Path

from varplot.reader.io.text import Text

SIZE_LIMIT = 256 * 2**20
_SNIFFED = 65536
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1259), 874, 932, 949, 950)] + ["gbk"]
_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_JSON = re.compile(rb'\s*(\{\s*"|\[\s*[\[{"]|\[\s*[-\d.]+\s*,)')
_NUMBER = rb"[-+]?[\d.]+(E[-+]\d+)?"
# Matches the start of packed JCAMP-DX data: a label such as "##XYDATA=(X++(Y..Y))" whose next line
# is not a plain pair of x and y.
_PACKED_JCAMP = re.compile(
    rb"^##[A-Z ]+= *\(.*\.\..*\n(?!\s*%b[ \t,]+%b;? *\n)" % (_NUMBER, _NUMBER), re.M | re.I
)


def is_workbook(data: bytes) -> bool:
    """Whether these bytes begin a zip archive, as .xlsx and .ods do, or an .xls file."""
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def refuse_other_formats(text: Text) -> None:
    """Raise ValueError for JSON and packed JCAMP-DX, which would be misread as tables."""
    head = text.data[:_SNIFFED]
    tail = text.data[-99:].rstrip()
    if _JSON.match(head) and tail.endswith((b"]", b"}")):
        raise ValueError("it is JSON, which is not read; save the data as CSV")
    if _PACKED_JCAMP.search(head):
        raise ValueError("it is JCAMP-DX with packed rows, which are not read; export it as CSV")


def check_size(size: int) -> None:
    """Raise ValueError if a file of this many bytes is over the size limit."""
    if size > SIZE_LIMIT:
        raise ValueError(
            f"it is larger than the limit of {SIZE_LIMIT // 2**20} MiB; "
            "load it in Python and call varplot.plot"
        )


def read_bytes(name: str, encoding: str | None) -> bytes:
    """Return the bytes of a file, or of standard input for "-".

    A binary file other than a workbook is refused after its first 64 KiB.
    """
    if name != "-":
        check_size(Path(name).stat().st_size)
    with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as file:
        head = file.read(_SNIFFED)
        if not is_workbook(head):
            _refuse_binary(head, encoding)
        chunks = [head]
        size = len(head)
        while chunks[-1]:
            chunks.append(file.read(2**22))
            size += len(chunks[-1])
            check_size(size)
    return b"".join(chunks)


def decode(data: bytes, encoding: str | None) -> tuple[Text, str | None]:
    """Return the text with line feeds as line ends, and the code page if it was guessed."""
    known = encoding or _marked_encoding(data)
    guessed = None
    try:
        if known is not None or not data.isascii():
            data = _as_utf8(data, known or "utf-8", "strict")
    except UnicodeError as error:
        if known is not None:
            raise ValueError(f"it is not valid {known}; name its --encoding") from error
        guessed = _guess_code_page(data)
        data = _as_utf8(data, guessed, "replace")
    data = data.rstrip(b"\x1a\0")
    if b"\r" in data:
        for line_end in (b"\r\r\n", b"\r\n", b"\r"):
            data = data.replace(line_end, b"\n")
    # Instruments pad their fields with NUL.
    data = data.replace(b"\0", b" ")
    if not data.endswith(b"\n"):
        data += b"\n"
    return Text(data), guessed


def _as_utf8(data: bytes, encoding: str, errors: str) -> bytes:
    """Return the bytes converted to UTF-8, with Unicode's line separators as line feeds.

    They are converted in pieces, since one emoji would make a single str use four bytes for every
    character.
    """
    pieces = (data[start : start + 2**22] for start in range(0, len(data), 2**22))
    converted = []
    for text in codecs.iterdecode(pieces, encoding, errors):
        for old, new in (("\ufeff", ""), ("\x85", "\n"), ("\u2028", "\n"), ("\u2029", "\n")):
            text = text.replace(old, new)
        converted.append(text.encode())
    return b"".join(converted)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BOMS:
        if data.startswith(mark):
            return encoding
    # Digits in UTF-16 have a zero in every other byte.
    even = data[:_SNIFFED:2]
    odd = data[1:_SNIFFED:2]
    for zeros, rest, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and rest.count(0) < len(rest) / 10:
            return encoding
    return None


def _refuse_binary(head: bytes, encoding: str | None) -> None:
    text = head.decode(encoding or _marked_encoding(head) or "latin-1", errors="replace")
    unpadded = text.replace("\0", "")
    controls = len(_CONTROL_CHARACTERS.findall(unpadded))
    # NUL bytes are accepted as padding only if the file also has line breaks and digits.
    could_be_a_table = re.search(r"[\r\n]", text) and re.search(r"\d", text)
    has_stray_nul = "\0" in text and not could_be_a_table
    if has_stray_nul or controls > len(unpadded) / 100 or text.startswith("%PDF-"):
        raise ValueError("it is a binary file, not a table in text or a workbook")


def _guess_code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Only lines with letters beyond ASCII show the encoding. Many rows of digits would hide that
    # evidence.
    words = b"\n".join(line for line in data[:_SNIFFED].splitlines() if not line.isascii())
    # Isolated non-ASCII letters, as in "µm" or "Größe", are too few for a guess. Assume the
    # commonest code page.
    if not re.search(rb"[\x80-\xff]{3}", words):
        with suppress(UnicodeError):
            data.decode("cp1252")
            return "cp1252"
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return "cp1252" if best is None else best.encoding
