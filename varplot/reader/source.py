"""A file's bytes, and the lines of text in them."""

import codecs
import re
import sys
from contextlib import nullcontext, suppress
from pathlib import Path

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


def is_workbook(data: bytes) -> bool:
    """Whether these bytes begin a zip archive, as an .xlsx file is."""
    return data.startswith(b"PK\x03\x04")


def check_size(size: int) -> None:
    """Refuse what is too large to hold in memory as cells."""
    if size > SIZE_LIMIT:
        raise ValueError(
            f"it is larger than the limit of {SIZE_LIMIT // 2**20} MiB; "
            "load it in Python and call varplot.plot"
        )


def read_bytes(name: str, encoding: str | None) -> bytes:
    """All of a file, or of standard input for "-", once its start proves readable."""
    if name != "-":
        check_size(Path(name).stat().st_size)
    with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as file:
        head = file.read(_SNIFFED)
        if not is_workbook(head):
            _refuse_binary(head, encoding)
        chunks, size = [head], len(head)
        while chunks[-1]:
            chunks.append(file.read(2**22))
            size += len(chunks[-1])
            check_size(size)
    return b"".join(chunks)


def decode_lines(data: bytes, encoding: str | None) -> tuple[list[str], str | None]:
    """The lines, and the code page if one had to be guessed."""
    known, guessed = encoding or _marked_encoding(data), None
    try:
        text = data.decode(known or "utf-8")
    except UnicodeError as error:
        if known is not None:
            raise ValueError(f"it is not valid {known}; name its --encoding") from error
        guessed = _guess_code_page(data)
        text = data.decode(guessed, errors="replace")
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    for line_end in "\x85\u2028\u2029":
        text = text.replace(line_end, "\n")
    return text.rstrip("\n").split("\n"), guessed


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BOMS:
        if data.startswith(mark):
            return encoding
    # Digits in UTF-16 have a zero in every other byte.
    even, odd = data[:_SNIFFED:2], data[1:_SNIFFED:2]
    for zeros, rest, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and rest.count(0) < len(rest) / 10:
            return encoding
    return None


def _refuse_binary(head: bytes, encoding: str | None) -> None:
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("it is an old or encrypted Excel file; save it as .xlsx or CSV")
    text = head.decode(encoding or _marked_encoding(head) or "latin-1", errors="replace")
    controls = len(_CONTROL_CHARACTERS.findall(text))
    if "\x00" in text or controls > len(text) / 100 or text.startswith("%PDF-"):
        raise ValueError("it is a binary file, not a table in text or .xlsx")


def _guess_code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Only the words tell, and among many rows of digits they would be drowned.
    words = b"\n".join(line for line in data[:_SNIFFED].splitlines() if not line.isascii())
    # Lone accents and signs, as in "µm" or "Größe", are too little evidence against the commonest.
    if not re.search(rb"[\x80-\xff]{3}", words):
        with suppress(UnicodeError):
            data.decode("cp1252")
            return "cp1252"
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return "cp1252" if best is None else best.encoding
