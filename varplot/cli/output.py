"""Outputs: the same bytes for the same input, written whole or not at all."""

import csv
import io
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from numpy.typing import NDArray

from varplot import Curve, nodal_derivatives
from varplot.analysis.escaping import for_csv
from varplot.reader.table import Data

_WITHOUT_DATE = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "svgz": {"Date": None}}


def figure_format(name: str) -> str:
    """The format that the extension asks for."""
    extension, known = Path(name).suffix[1:].lower(), FigureCanvasBase.get_supported_filetypes()
    if extension not in known:
        raise ValueError(f"-o {name}: the extension must be one of {', '.join(sorted(known))}")
    return extension


def check_targets(source: str, targets: list[str]) -> None:
    """Refuse, before any work, outputs that cannot be written or would destroy something."""
    for target in targets:
        path = Path(target)
        if path.is_dir() or not path.parent.is_dir():
            fault = "is a folder" if path.is_dir() else "is in a folder that does not exist"
            raise ValueError(f"{target} {fault}")
        if path.is_file() and _is_source(path, source):
            raise ValueError(f"{target} is the input file; choose another name for the output")
    if len({Path(target).resolve() for target in targets}) < len(targets):
        raise ValueError("-o and --table name the same file")


def figure_bytes(figure: Figure, file_format: str) -> bytes:
    """The saved figure, free of dates and random names."""
    file = io.BytesIO()
    options: dict[str, Any] = (
        {"metadata": _WITHOUT_DATE[file_format]} if file_format in _WITHOUT_DATE else {}
    )
    with mpl.rc_context({"svg.hashsalt": "varplot"}):
        figure.savefig(file, format=file_format, **options)
    return file.getvalue()


def table_bytes(data: Data, curves: list[Curve]) -> bytes:
    """CSV of x and, for each y: its values, the curve's, and the nodal derivatives."""
    header, columns = ["x"], [data.x.values]
    for y, curve in zip(data.ys, curves, strict=True):
        prefix = f"{y.name}_" if len(curves) > 1 else ""
        header += [
            for_csv(prefix + name)
            for name in ("y", "curve", "first_derivative", "second_derivative")
        ]
        columns += [y.values, curve(curve.x), *nodal_derivatives(curve.x, curve.y)]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows(zip(*map(_cells, columns), strict=True))
    return text.getvalue().encode()


@contextmanager
def staged(contents: dict[str, bytes]) -> Iterator[None]:
    """Write beside each target; move all into place only if the block, too, succeeds."""
    moves: dict[Path, Path] = {}
    try:
        for name, content in contents.items():
            if Path(name).exists() and not Path(name).is_file():
                Path(name).write_bytes(content)  # A device or a pipe must not be replaced.
                continue
            target = Path(name).resolve()
            temporary = target.with_name(f".varplot-{secrets.token_hex(8)}.tmp")
            moves[temporary] = target
            try:
                with temporary.open("xb") as file:
                    file.write(content)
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
        status = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
    except (OSError, AttributeError):
        return False
    return os.path.samestat(path.stat(), status)


def _cells(values: NDArray[Any]) -> Any:
    if values.dtype.kind == "M":
        unit: Any = next(u for u in ("D", "s", "us") if (values.astype(f"M8[{u}]") == values).all())
        return np.datetime_as_string(values, unit).tolist()
    return np.where(np.isnan(values), np.array(None), values).tolist()
