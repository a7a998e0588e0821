"""The options that control how a file is read."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReadOptions:
    """The reader's options. Those that are None are detected from the file.

    `extra` names further columns of numbers, each with the option that asked for it. `times_in_y`
    allows dates and times in y; they are always allowed in x. `distinct` is the axis, "x" or "y",
    whose values may not repeat within a curve. `only` holds (column, value) pairs, and only the
    rows that match are kept. If `cyclic` is true, the last row may repeat the first. `header` is
    the line that holds the names. With `blocks`, each block between empty lines is a curve.
    """

    x: str | None = None
    y: tuple[str, ...] = ()
    lines: tuple[int, int | None] = (1, None)
    delimiter: str | None = None
    decimal: str | None = None
    dates: str | None = None
    na: tuple[str, ...] = ()
    encoding: str | None = None
    sheet: str | None = None
    date_format: str | None = None
    transpose: bool = False
    extra: tuple[tuple[str, str], ...] = ()
    times_in_y: bool = False
    group: str | None = None
    only: tuple[tuple[str, str], ...] = ()
    distinct: str | None = "x"
    cyclic: bool = False
    header: int | None = None
    blocks: bool = False

    @property
    def is_grouped(self) -> bool:
        """Whether ``--group`` or ``--blocks`` splits the rows into several curves."""
        return self.group is not None or self.blocks

    @property
    def x_may_repeat(self) -> bool:
        """Whether the options allow a value to occur twice in the file's x column."""
        return self.distinct != "x" or self.is_grouped or bool(self.only)
