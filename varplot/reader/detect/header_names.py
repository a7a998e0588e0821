"""Splitting a line above the data into names, one for each column if possible."""

import re

from varplot.reader.io.rows import BLANK, COMMENT, split_line

_PUNCTUATION = re.compile(r"[-/\\|:;,=–—]+")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


def names_of_line(text: str, delimiter: str, first_row: list[str], marked: bool) -> list[str]:
    """Return the column names in a line of text, without any leading comment mark.

    `first_row` is the first row of data. Unless `marked` is true, a leading % may be part of a
    name, as in "% strain".
    """
    if COMMENT.match(text):
        if marked or delimiter == BLANK:
            marks = r"[#%!]+|//"
        else:
            marks = r"#+|//|[%!]+(?= \S.*[)\]])"
        # Keep a comment mark that fills the whole first cell: "#" may name a row counter.
        if delimiter == BLANK:
            alone = ""
        else:
            alone = f"(?!{re.escape(delimiter)})"
        text = re.sub(rf"^\s*(?:{marks}){alone}", "", text).strip(" ")
    return names_of_row(split_line(text, delimiter), text, delimiter, first_row)


def names_of_row(cells: list[str], text: str, delimiter: str, first_row: list[str]) -> list[str]:
    """Return a row's cells as names, rearranged to give one for each column if possible.

    `text` is the line that was split into `cells`, and `first_row` is the first row of data.
    """
    inner = _inside_of(text.strip())
    if inner is not None and len(split_line(inner, delimiter)) >= max(len(first_row), 2):
        # In a blank-separated file, a line wholly in double quotes is a title, so it is not split.
        is_quoted_words = text.strip()[0] == '"' and delimiter == BLANK
        if not is_quoted_words:
            text = inner
            cells = split_line(inner, delimiter)
    cells = _without_tag(cells, len(first_row), delimiter)
    if delimiter == BLANK and len(cells) > len(first_row):
        cells = _regrouped(cells, text, first_row)
    if delimiter == "\t":
        cells = _realigned(cells, first_row)
    names = (" ".join(cell.replace("\u200b", "").split()) for cell in cells)
    return [re.sub(r"^'([^']+)'$", r"\1", name) for name in names]


def _without_tag(cells: list[str], width: int, delimiter: str) -> list[str]:
    """Return the cells without a leading tag, such as "~A" or "Data:", if they are one too many."""
    # A word that ends in a colon is a tag only in a blank-separated file. With any other delimiter
    # it has a cell of its own, and so names a column.
    tag = r"~\w+|.*:" if delimiter == BLANK else r"~\w+"
    has_tag = len(cells) == width + 1 and cells[-1] and re.fullmatch(tag, cells[0].strip())
    return cells[1:] if has_tag else cells


def _realigned(cells: list[str], first_row: list[str]) -> list[str]:
    """Return tab-separated names, each moved over a column that holds values.

    This undoes extra tabs that were typed to line the names up on screen. A row that shows no sign
    of such tabs is returned unchanged.
    """
    names = [cell for cell in cells if cell.strip()]
    filled = [bool(cell.strip()) for cell in first_row]
    if not names or len(names) != sum(filled):
        return cells
    # Realign only if the first name is above the first value. A row that starts further right may
    # be a row of units whose first cells are empty on purpose.
    begins_with_the_values = cells.index(names[0]) == filled.index(True)
    has_runs = "" in cells[cells.index(names[0]) : -1] or len(cells) != len(first_row)
    if not (begins_with_the_values and has_runs):
        return cells
    remaining = iter(names)
    return [next(remaining) if is_filled else "" for is_filled in filled]


def _inside_of(text: str) -> str | None:
    """Return the text inside the brackets or quotes that enclose all of it, or else None."""
    opening = text[:1]
    inner = text[1:-1]
    closing = text[-1:]
    if opening == closing and opening in ("'", '"'):
        return None if opening in inner else inner
    if _CLOSING.get(opening) != closing:
        return None
    depth = 0
    for letter in inner:
        depth += (letter == opening) - (letter == closing)
        if depth < 0:  # The first bracket closes early, as in "(s) (m)".
            return None
    return inner


def _regrouped(words: list[str], text: str, first_row: list[str]) -> list[str]:
    """Join blank-separated words into one name for each column, or return them unchanged."""
    width = len(first_row)
    # Try two ways to split names that contain spaces: at wide gaps only, and then at every gap
    # except before a bracketed unit.
    for pattern in (r"\s{2,}|\t", r"\s+(?![\s\[(])"):
        names = _without_tag(re.split(pattern, text.strip()), width, BLANK)
        # A title can have wide gaps too, around a dash or a slash.
        if len(names) == width and not any(map(_PUNCTUATION.fullmatch, names)):
            return names
    # A date and its time count as one cell of data but have two names, so join those.
    stamps = [at for at, cell in enumerate(first_row) if re.search(r" \d\d?:", cell)]
    if len(words) == width + len(stamps):
        for at in stamps:
            words = [*words[:at], " ".join(words[at : at + 2]), *words[at + 2 :]]
    return words


def placed_over(words: list[str], line: str, cells: list[str], full_line: str) -> list[str]:
    """Return the words of a short line, each at the index of the cell that it lines up with.

    `words` come from `line`, and `cells` from `full_line`. If the lines are not aligned, the words
    are returned unchanged if they begin at the left. Otherwise their columns are unknown, and the
    result is empty.
    """
    columns = _extents(cells, full_line)
    places = [
        [at for at, (left, right) in enumerate(columns) if left <= stop and start <= right]
        for start, stop in _extents(words, line)
    ]
    placed = {at[0]: word for at, word in zip(places, words, strict=True) if len(at) == 1}
    if len(placed) == len(words):
        return [placed.get(at, "") for at in range(len(columns))]
    return words if 0 in places[0] or not line[0].isspace() else []


def _extents(cells: list[str], line: str) -> list[tuple[int, int]]:
    """Return the positions in the line at which each of its cells starts and stops."""
    line = line.expandtabs()
    extents = []
    stop = 0
    for cell in cells:
        start = max(line.find(cell, stop), stop)
        stop = start + len(cell)
        extents.append((start, stop))
    return extents
