"""The ``varplot`` command."""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import matplotlib as mpl
from matplotlib import style
from matplotlib.backend_bases import FigureManagerBase
from matplotlib.figure import Figure

from varplot.cli import output
from varplot.cli.arguments import parse
from varplot.cli.figure import draw, figure_size
from varplot.cli.plain_text import show
from varplot.cli.plot_data import groups_of
from varplot.cli.progress import showing_progress
from varplot.cli.table_output import table_chunks
from varplot.reader.listing import list_tables
from varplot.reader.table import TableData, read_table


def main(argv: list[str] | None = None) -> int:
    """Run the command and return its exit status."""
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", UserWarning)
            # Add this filter last so that it wins: some deprecation warnings are UserWarnings too.
            warnings.simplefilter("ignore", DeprecationWarning)
            args = parse(argv)
            if args.list:
                _list(args)
            else:
                _run(args, caught)
    except BrokenPipeError:
        # The program that read our output has exited, as head does. Redirect the output, or Python
        # would report the broken pipe again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        _say("error: out of memory; read a part of the file with --lines")
        return 2
    except OSError as error:
        _say(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
        return 2
    except Exception as error:  # Backends and TeX raise exceptions of their own types.
        _say(f"error: {_as_options(str(error)) or type(error).__name__}")
        return 2
    return 0


def _list(args: argparse.Namespace) -> None:
    try:
        listing = list_tables(args.file, args.read_options)
    except ValueError as error:
        raise ValueError(f"{_name_of(args.file)}: {error}") from error
    show(listing, sys.stdout)


def _name_of(file: str) -> str:
    return "standard input" if file == "-" else file


def _run(args: argparse.Namespace, caught: list[warnings.WarningMessage]) -> None:
    file_format = None if args.output is None else output.figure_format(args.output)
    export = None if args.metrics is None else output.table_export(args.metrics)
    targets = [name for name in (args.output, args.table, args.metrics) if name is not None]
    output.check_targets(args.file, [name for name in targets if name != "-"])
    source = _name_of(args.file)
    try:
        with showing_progress(source) as progress:
            data = read_table(args.file, args.read_options, progress)
        groups = groups_of(data, args)
    except ValueError as error:
        raise ValueError(f"{source}: {error}") from error

    files: dict[str, Iterable[bytes]] = {}
    if file_format is not None or export is not None or not targets:
        with _styled(args.style), output.naming_what_tex_refuses():
            figure = Figure() if targets else _window()
            figure.set(size_inches=figure_size(args, len(groups)), layout_engine="constrained")
            metrics = draw(figure, data, groups, args)
            if not targets:
                _report(source, data, caught)
                sys.modules["matplotlib.pyplot"].show()
                return
            if file_format is not None:
                files[args.output] = [output.figure_bytes(figure, file_format)]
        if export is not None and metrics is not None:
            files[args.metrics] = [export(metrics).encode()]
    if args.table is not None:
        files[args.table] = table_chunks(groups)
    printed = files.pop("-", None)
    with output.staged(files):
        if printed is not None and sys.stdout.isatty():
            for chunk in printed:
                show(chunk.decode(), sys.stdout)
        elif printed is not None:
            sys.stdout.buffer.writelines(printed)
            sys.stdout.flush()
    _report(source, data, caught)


def _report(source: str, data: TableData, caught: list[warnings.WarningMessage]) -> None:
    """Say what was read, and give the notes and the warnings."""
    _say(f"{source}: {data.report}")
    for note in data.notes:
        _say(f"note: {note}")
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        _say(f"warning: {_as_options(message)}")


@contextmanager
def _styled(name: str) -> Iterator[None]:
    with mpl.rc_context():
        try:
            style.use(name)
        except (OSError, TypeError):
            raise ValueError(
                f"--style {name!r} is neither a matplotlib style nor a style file"
            ) from None
        yield


def _window() -> Figure:
    import matplotlib.pyplot as plt

    figure = plt.figure()
    if type(figure.canvas.manager) is FigureManagerBase:
        plt.close(figure)
        raise ValueError("there is no display for a window; save with -o figure.pdf or --table -")
    return figure


def _as_options(message: str) -> str:
    """Return the message with Python keywords, such as closed=True, spelt as options."""
    message = re.sub(r'\b(knots|space|along|repeated)="(\w+)"', r"--\1 \2", message)
    return (
        message.replace("closed=True", "--closed")
        .replace("period= ", "--period ")
        .replace("max_gap= ", "--max-gap ")
        .replace("max_gap=np.inf", "--max-gap inf")
    )


def _say(message: str) -> None:
    first_line, _, _ = message.strip().partition("\n")
    show(f"varplot: {first_line}\n", sys.stderr)
