"""What the user says about reading a file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Request:
    """The reader's options; None leaves a matter to be detected."""

    x: str | None = None
    y: tuple[str, ...] = ()
    lines: tuple[int, int | None] = (1, None)
    delimiter: str | None = None
    decimal: str | None = None
    dates: str | None = None
    na: tuple[str, ...] = ()
    encoding: str | None = None
    sheet: str | None = None
