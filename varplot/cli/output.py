"""Writing the output files reproducibly, and either completely or not at all."""

import io
import os
import secrets
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

from varplot.analysis.table import Table

_EXPORTS = {"csv": Table.to_csv, "md": Table.to_markdown, "tex": Table.to_latex}
_WITHOUT_DATE = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "svgz": {"Date": None}}


def figure_format(name: str) -> str:
    """Return the figure format that the file name's extension stands for."""
    extension = Path(name).suffix[1:].lower()
    known = FigureCanvasBase.get_supported_filetypes()
    if extension not in known:
        raise ValueError(f"-o {name}: the extension must be one of {', '.join(sorted(known))}")
    return extension


def table_export(name: str) -> Callable[[Table], str]:
    """Return the method that formats the metrics for this file name; for "-", as CSV."""
    extension = "csv" if name == "-" else Path(name).suffix[1:].lower()
    if extension not in _EXPORTS:
        raise ValueError(f"--metrics {name}: the extension must be one of {', '.join(_EXPORTS)}")
    return _EXPORTS[extension]


def check_targets(source: str, targets: list[str]) -> None:
    """Refuse, before any work, outputs that cannot be written or would destroy something."""
    for target in targets:
        path = Path(target)
        if path.is_dir():
            raise ValueError(f"{target} is a folder")
        if not path.parent.is_dir():
            raise ValueError(f"{target} is in a folder that does not exist")
        if path.is_file() and _is_source(path, source):
            raise ValueError(f"{target} is the input file; choose another name for the output")
    if len({Path(target).resolve() for target in targets}) < len(targets):
        raise ValueError("two of -o, --table and --metrics name the same file")


def figure_bytes(figure: Figure, file_format: str) -> bytes:
    """Return the saved figure, without the timestamps and random ids that vary between runs."""
    file = io.BytesIO()
    options: dict[str, Any] = {}
    if file_format in _WITHOUT_DATE:
        options["metadata"] = _WITHOUT_DATE[file_format]
    with mpl.rc_context({"svg.hashsalt": "varplot"}):
        figure.savefig(file, format=file_format, **options)
    return file.getvalue()


@contextmanager
def naming_what_tex_refuses() -> Iterator[None]:
    """Turn an error about a letter that LaTeX cannot set into one that names the letter.

    Matplotlib's own message holds the whole TeX code.
    """
    try:
        yield
    except ValueError as error:
        first_line = str(error).partition("\n")[0]
        letters = [letter for letter in dict.fromkeys(first_line) if not letter.isascii()]
        if not (first_line.startswith("Error measuring") and letters):
            raise
        raise ValueError(
            f"LaTeX cannot set a label that holds {', '.join(letters)}; give other text with "
            "--xlabel, --ylabel or --title, or save as PDF"
        ) from error


@contextmanager
def staged(contents: dict[str, Iterable[bytes]]) -> Iterator[None]:
    """Write temporary files, and rename them to their targets if the ``with`` block succeeds.

    `contents` maps each target's name to its chunks of bytes.
    """
    moves: dict[Path, Path] = {}
    try:
        for name, content in contents.items():
            if Path(name).exists() and not Path(name).is_file():
                with Path(name).open("wb") as file:  # A device or a pipe must not be replaced.
                    file.writelines(content)
                continue
            target = Path(name).resolve()
            temporary = target.with_name(f".varplot-{secrets.token_hex(8)}.tmp")
            moves[temporary] = target
            try:
                with temporary.open("xb") as file:
                    file.writelines(content)
                    file.flush()
                    os.fsync(file.fileno())
            except OSError as error:
                raise OSError(error.errno, error.strerror, name) from error
            if target.exists():
                shutil.copymode(target, temporary)
        yield
        for temporary, target in moves.items():
            temporary.replace(target)
    finally:
        for temporary in moves:
            temporary.unlink(missing_ok=True)


def _is_source(path: Path, source: str) -> bool:
    try:
        if source == "-":
            status = os.fstat(sys.stdin.fileno())
        else:
            status = Path(source).stat()
    except (OSError, AttributeError):
        return False
    return os.path.samestat(path.stat(), status)
