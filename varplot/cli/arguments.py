"""The command's options."""

import argparse
import codecs
import contextlib
import math
import re
import sys
from dataclasses import fields
from typing import Any, NoReturn, get_args

import numpy as np

from varplot import __version__
from varplot.analysis.methods import DEFAULT_METHODS, NAMES
from varplot.core.data.log_space import Space
from varplot.core.data.units import TEXT_UNITS, duration_from_text
from varplot.core.options import RULE_NAMES, Along, CurveOptions, Repeated, SpaceName
from varplot.reader.options import ReadOptions
from varplot.reader.parse.cells import is_number
from varplot.reader.parse.dates import check_format

_KNOTS_HELP = (
    "a rule: midpoint, the paper's curve, which rounds each corner; shape, which also never "
    "overshoots; quadratic, as shape but with no cubic segment; through, which passes through "
    "every point. Or positions such as 0,1.5,4 (default: midpoint, or shape for a path)"
)
_EXAMPLES = """examples:
  varplot data.csv --list
  varplot data.csv -o figure.pdf
  varplot data.csv -x time -y height -y depth --knots shape -o figure.png
  varplot data.xlsx --compare shape,pchip,cubic --size 12x8cm -o figure.svg
  varplot data.csv --derivatives --logx -o figure.pdf
  varplot data.csv -y mean --error sd -o figure.pdf
  varplot long.csv --group country --only sex=female -o figure.pdf
  varplot loop.csv --along path --closed -o figure.pdf
  cat data.txt | varplot - --table -
"""
_INCHES = {"": 1, "in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4, "pt": 1 / 72}
_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "blank": " ", "space": " "}
_DECIMALS = {"point": ".", "dot": ".", ".": ".", "comma": ",", ",": ","}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see varplot --help)")


def parse(argv: list[str] | None) -> argparse.Namespace:
    """Parse the arguments, and add ``curve_options`` and ``read_options`` built from them."""
    parser = _Parser(
        prog="varplot",
        usage="varplot FILE [-o FIGURE] [--table FILE] [options]",
        description="Plot the data in a CSV file or a workbook as a smooth curve.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # Abbreviations are off, since a new option could make them ambiguous.
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="a table in text or a workbook; - for standard input")
    add("--version", action="version", version=f"varplot {__version__}")
    add("--list", action="store_true", help="show the file's tables and columns, and draw nothing")
    add("-o", "--output", metavar="FIGURE", help="where to save; the extension sets the format")
    add(
        "--table", metavar="FILE", help="write values and derivatives as CSV; - for standard output"
    )
    add("--metrics", metavar="FILE", help="write the comparison's table as .csv, .md or .tex")
    add(
        "-x",
        metavar="COLUMN",
        help="a name, a number from 1, or 0 for the row number (default: first usable)",
    )
    add(
        "-y",
        metavar="COLUMN",
        action="append",
        default=[],
        help="a name or a number; may be repeated",
    )
    add("--group", metavar="COLUMN", help="draw a curve for each value of this column")
    add("--blocks", action="store_true", help="draw a curve for each block between empty lines")
    add(
        "--only",
        type=_condition,
        metavar="COLUMN=VALUE",
        action="append",
        default=[],
        help="keep just these rows; may be repeated",
    )

    add = parser.add_argument_group("the curve").add_argument
    add("--knots", type=_knots, help=_KNOTS_HELP)
    add("--tolerance", type=float, metavar="E", help="stay within E of the data polyline")
    add(
        "--space",
        choices=get_args(SpaceName),
        help="which coordinates to smooth as logarithms (default: those on log axes)",
    )
    add(
        "--repeated",
        choices=get_args(Repeated),
        default="error",
        help="what to do with rows that share an x",
    )
    add("--corners", type=_positions, metavar="X,X", help="keep sharp corners at these points")
    add("--along", choices=get_args(Along), help="y of x, x of y, or the points in their order")
    add("--closed", action="store_true", help="join a path's last point to its first")
    add("--period", type=_length, help="a number, or on dates and times such as 24h, 7d or 1y")
    add(
        "--max-gap",
        type=_length,
        metavar="GAP",
        help="break the curve where rows are further apart",
    )
    add("--band", type=_pair, metavar="LOW,HIGH", help="fill between these two columns")
    add("--error", metavar="COLUMN", help="fill this far to each side of the curve")
    add(
        "--compare",
        nargs="?",
        const=list(DEFAULT_METHODS),
        type=_items,
        metavar="METHODS",
        help=f"some of {', '.join(NAMES)}, joined by commas",
    )
    add("--holdout", action="store_true", help="compare at points that each method was not shown")
    add("--derivatives", action="store_true", help="add the first and second derivative")

    add = parser.add_argument_group("the figure").add_argument
    add("--logx", action="store_true", help="a logarithmic x axis")
    add("--logy", action="store_true", help="a logarithmic y axis")
    add("--title", default="", help="plain text above the figure")
    add("--xlabel", help="plain text for the x axis (default: the column's name)")
    add("--ylabel", help="plain text for the y axis (default: the column's name)")
    add("--size", type=_size, metavar="WxH", help="in inches, or such as 12x8cm")
    add("--style", default="varplot.paper", help="a matplotlib style (default: %(default)s)")

    add = parser.add_argument_group("reading (detected unless given)").add_argument
    add("--lines", type=_lines, default=(1, None), metavar="FIRST:LAST", help="read only these")
    add("--header", type=_line, metavar="LINE", help="the line that holds the names of the columns")
    add("--delimiter", type=_delimiter, help="comma, semicolon, tab, blank or one character")
    add("--decimal", choices=_DECIMALS, metavar="{point,comma}", help="the decimal mark")
    add("--dates", choices=("dmy", "mdy", "ymd"), help="the order of day, month and year")
    add(
        "--date-format",
        type=_date_format,
        metavar="FORMAT",
        help="the strptime format of the dates, such as '%%d.%%m.%%Y %%Hh'",
    )
    add("--transpose", action="store_true", help="swap rows and columns: each row is a series")
    add(
        "--na",
        action="append",
        default=[],
        metavar="TEXT",
        help="text that means a missing value; may be repeated",
    )
    add("--encoding", type=_encoding, help="such as cp1251")
    add("--sheet", help="a workbook's sheet, by name or number")

    args = parser.parse_args(_with_negative_marks(sys.argv[1:] if argv is None else argv))
    if args.compare is None and (args.holdout or args.metrics is not None):
        args.compare = list(DEFAULT_METHODS)
    if not args.list:
        _check_together(args)
    if args.space is None and (args.logx or args.logy):
        args.space = Space(args.logx, args.logy).name
    names = {field.name for field in fields(CurveOptions)}
    args.curve_options = CurveOptions(**{k: v for k, v in vars(args).items() if k in names})
    args.read_options = _read_options(args)
    return args


def _read_options(args: argparse.Namespace) -> ReadOptions:
    extra = [("--band", name) for name in args.band or ()]
    if args.error is not None:
        extra.append(("--error", args.error))
    may_repeat = args.along == "path" or args.repeated != "error"
    return ReadOptions(
        x=args.x,
        y=tuple(args.y),
        lines=args.lines,
        header=args.header,
        blocks=args.blocks,
        delimiter=args.delimiter,
        decimal=_DECIMALS.get(args.decimal),
        dates=args.dates,
        na=tuple(args.na),
        encoding=args.encoding,
        sheet=args.sheet,
        date_format=args.date_format,
        transpose=args.transpose,
        extra=tuple(extra),
        times_in_y=args.along in ("y", "path"),
        group=args.group,
        only=tuple(args.only),
        distinct=None if may_repeat else args.along or "x",
        cyclic=args.period is not None,
    )


def _with_negative_marks(argv: list[str]) -> list[str]:
    """Return the arguments with a negative value joined to its --na or --corners by "=".

    Otherwise argparse would take the value in ``--na -1e30`` for an option.
    """
    joined: list[str] = []
    for word in argv:
        is_mark = joined[-1:] == ["--na"] and is_number(word)
        is_corner = joined[-1:] == ["--corners"] and re.match(r"-[\d.]", word)
        if is_mark or is_corner:
            word = f"{joined.pop()}={word}"
        joined.append(word)
    return joined


def _check_together(args: argparse.Namespace) -> None:
    band = args.band or args.error is not None
    compare = args.compare is not None
    path = args.along == "path"
    several_y = len(args.y) > 1
    # Each pair holds a condition, and the message to raise if it is true.
    faults = [
        (args.band and args.error is not None, "--band and --error both give the band; choose one"),
        (band and several_y, "--band and --error take one -y column"),
        (band and path, "--band and --error need y of x or x of y, not --along path"),
        (
            compare and args.group is not None,
            "--compare takes one curve; choose a group with --only",
        ),
        (compare and args.blocks, "--compare takes one curve; choose a block with --lines"),
        (
            args.blocks and args.group is not None,
            "--blocks and --group both part the rows; choose one",
        ),
        (compare and several_y, "--compare takes one -y column"),
        (
            compare and (args.along in ("y", "path") or band),
            "--compare draws y of x alone, without --along, --band or --error",
        ),
        (
            args.table == "-" and args.metrics == "-",
            "--table and --metrics cannot both go to standard output",
        ),
        (args.derivatives and path, "--derivatives needs y of x or x of y, not --along path"),
        (args.closed and not path, "--closed belongs to --along path; for y of x give --period"),
        (
            args.table and args.along == "y" and several_y,
            "--table with --along y takes one -y column",
        ),
    ]
    for applies, message in faults:
        if applies:
            raise ValueError(message)


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not (column and equals):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a column and a value, such as Region=South"
        )
    return column, value


def _date_format(text: str) -> str:
    try:
        check_format(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text


def _pair(text: str) -> list[str]:
    names = text.split(",")
    if len(names) != 2:
        raise argparse.ArgumentTypeError(f"{text!r} is not two columns, such as low,high or 3,4")
    return names


def _length(text: str) -> Any:
    duration = duration_from_text(text)
    if duration is not None:
        return duration
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a number, or a number followed by one of {', '.join(TEXT_UNITS)}"
        ) from None


def _items(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _knots(text: str) -> Any:
    if text in RULE_NAMES:
        return text
    for dtype in (float, "datetime64[us]"):
        try:
            return np.array(_items(text), dtype=dtype)
        except ValueError:
            continue
    raise argparse.ArgumentTypeError(
        f"{text!r} is neither a rule ({', '.join(RULE_NAMES)}) nor a list of numbers or ISO dates"
    )


def _positions(text: str) -> Any:
    if text not in RULE_NAMES:
        with contextlib.suppress(argparse.ArgumentTypeError):
            return _knots(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a list of numbers or ISO dates")


def _size(text: str) -> tuple[float, float]:
    match = re.fullmatch(r"(\d*\.?\d+) ?[x×,] ?(\d*\.?\d+) ?(in|cm|mm|pt|)", text.strip().lower())
    if match:
        width, height = (round(float(match[n]) * _INCHES[match[3]], 9) for n in (1, 2))
        if min(width, height) >= 0.5 and max(width, height) <= 50:
            return width, height
    raise argparse.ArgumentTypeError(
        f"{text!r} is not a size of 0.5 to 50 inches, such as 4x3 or 12x8cm"
    )


def _line(text: str) -> int:
    if not (text.isdecimal() and int(text) >= 1):
        raise argparse.ArgumentTypeError(f"{text!r} is not the number of a line, counted from 1")
    return int(text)


def _lines(text: str) -> tuple[int, int | None]:
    match = re.fullmatch(r"(\d*)[:-](\d*)", text)
    if match:
        first = int(match[1] or 1)
        last = int(match[2]) if match[2] else None
        if 1 <= first <= (math.inf if last is None else last):
            return first, last
    raise argparse.ArgumentTypeError(f"{text!r} is not a range of lines such as 5:40, 5: or :40")


def _delimiter(text: str) -> str:
    delimiter = _DELIMITERS.get(text, text)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise argparse.ArgumentTypeError(
            f"{text!r} is not comma, semicolon, tab, blank or one character"
        )
    return delimiter


def _encoding(text: str) -> str:
    try:
        b"0".decode(text, errors="replace")
    except LookupError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a known encoding") from None
    return codecs.lookup(text).name
