"""A file's text, kept as UTF-8 bytes, with access by line number."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from varplot.core.arrays import Ints

LINE_LIMIT = 2**20
# The layout is worked out from this many lines, or from fewer if they are very long.
SAMPLE = 1000
_SAMPLE_BYTES = 2**21
_BLOCK = 2**20
# A quoted cell may hold line breaks, up to this many.
LONGEST_RECORD = 10


@dataclass(frozen=True, eq=False)
class Text:
    """Lines of UTF-8 that each end in a line feed. `first` is the number of the first line."""

    data: bytes
    first: int = 1

    @cached_property
    def count(self) -> int:
        return self.data.count(b"\n")

    def check_line_lengths(self) -> None:
        start = 0
        while start < len(self.data):
            end = self.data.rfind(b"\n", start, start + LINE_LIMIT + 1)
            if end < 0:
                line = self.first + self.data.count(b"\n", 0, start)
                raise ValueError(
                    f"line {line} is longer than the limit of {LINE_LIMIT // 2**20} MiB; "
                    "a table needs a line for each row"
                )
            start = end + 1

    def within(self, first: int, last: int | None) -> "Text":
        stop = None if last is None else self._offset(last + 1)
        return Text(self.data[self._offset(first) : stop], max(first, self.first))

    def parts(self, spans: Iterable[tuple[int, int]]) -> Iterator["Text"]:
        """Yield the text of each (first, last) range of lines.

        This finds the line ends once, whereas each call of `within` searches from the start.
        """
        starts = np.append(0, self.line_ends() + 1)
        for first, last in spans:
            yield Text(self.data[starts[first - self.first] : starts[last + 1 - self.first]], first)

    def line_ends(self) -> Ints:
        """Return the position of each line feed among the bytes."""
        return np.flatnonzero(np.frombuffer(self.data, np.uint8) == ord("\n"))

    def lines(self, first: int | None = None) -> list[str]:
        """Return up to SAMPLE consecutive lines, beginning with line `first`."""
        start = 0 if first is None else self._offset(first)
        stop = self.data.rfind(b"\n", start, start + _SAMPLE_BYTES) + 1
        return split_lines(self.data[start:stop])[:SAMPLE]

    def spread(self, first: int) -> list[str]:
        """Return up to SAMPLE lines, evenly spaced from line `first` to the end."""
        start = self._offset(first)
        data = self.data
        count = min(SAMPLE, _SAMPLE_BYTES * self.count // max(len(data), 1))
        places = np.linspace(start, len(data) - 1, count).astype(int).tolist()
        starts = sorted({max(data.rfind(b"\n", 0, place) + 1, start) for place in places})
        return [data[at : data.find(b"\n", at)].decode() for at in starts]

    def blocks(self, first: int) -> Iterator[tuple[bytes, int, float]]:
        """Yield blocks of about 1 MiB of whole lines, beginning with line `first`.

        Each comes with the number of its first line, and the fraction of the text read so far.
        """
        data = self.data
        start = self._offset(first)
        while start < len(data):
            stop = data.find(b"\n", start + _BLOCK) + 1 or len(data)
            # A block that would end inside a quoted cell takes more lines, until that is closed.
            quotes = data.count(b'"', start, stop)
            for _ in range(LONGEST_RECORD):
                if quotes % 2 == 0:
                    break
                end = data.find(b"\n", stop) + 1 or len(data)
                quotes += data.count(b'"', stop, end)
                stop = end
            block = data[start:stop]
            yield block, first, stop / len(data)
            first += block.count(b"\n")
            start = stop

    def _offset(self, line: int) -> int:
        """Return the position in `data` at which this line starts."""
        before = line - self.first
        start = 0
        while before > 0 and start < len(self.data):
            block = np.frombuffer(self.data[start : start + _BLOCK], np.uint8)
            ends = np.flatnonzero(block == ord("\n"))
            if ends.size >= before:
                return start + int(ends[before - 1]) + 1
            before -= ends.size
            start += block.size
        return min(start, len(self.data))


def split_lines(data: bytes) -> list[str]:
    """Decode bytes that end in a line feed, and return their lines without the line feeds."""
    return data.decode().split("\n")[:-1]
