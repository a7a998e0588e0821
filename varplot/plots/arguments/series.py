"""The positional arguments of a call: its series, and a format string such as "g^:"."""

import inspect
import re
from collections.abc import Iterable, ValuesView
from typing import Any, NamedTuple

import numpy as np
from matplotlib.colors import is_color_like
from matplotlib.lines import Line2D

from varplot.core.data.inputs import with_dtype
from varplot.core.data.units import split_quantity
from varplot.core.options import INTERPOLANTS, RULE_NAMES

_TOKEN = re.compile(r"--|-\.|C\d+|.", re.S)


class KeywordError(TypeError, AttributeError):
    """For an unknown keyword, Python raises TypeError and matplotlib AttributeError."""


class Series(NamedTuple):
    """One curve's data as given, its name if it has one, and what an error should call its y."""

    x: Any
    y: Any
    label: object = None
    y_name: str = "y"


def look_up(name: str, value: Any, data: Any) -> Any:
    """Return ``data[value]`` if `value` is a string and `data` is given; otherwise `value`."""
    if data is None or not isinstance(value, str):
        return value
    try:
        return data[value]
    except Exception:  # Polars raises an exception of its own.
        raise ValueError(f"{name} = {value!r} is not a name in data") from None


def split_groups(args: list[Any]) -> list[tuple[Any, Any, Any]]:
    """Positional arguments as groups of x, y and format, read as ``ax.plot`` reads them."""
    if len(args) == 3 and isinstance(args[2], str | None):
        return [(args[0], args[1], args[2])]
    groups = []
    while args:
        if len(args) == 1:
            args = [args[0], None]
        x, y, *args = args
        fmt = args.pop(0) if args and isinstance(args[0], str) else None
        groups.append((x, y, fmt))
    return groups


def check_keywords(function: str, keywords: Iterable[str], artist: type, *own: str) -> None:
    """Refuse a keyword that is neither the function's `own` nor a property of the artist."""
    for keyword in keywords:
        is_known = keyword in own or hasattr(artist, f"set_{keyword}")
        if not is_known and keyword not in _parameters(artist):
            refusal = f"{function}() got an unexpected keyword argument {keyword!r}"
            raise KeywordError(refusal + _advice_on(keyword))


def _advice_on(keyword: str) -> str:
    """Return advice to append to the error for another library's keyword, or an empty string."""
    if keyword in ("xerr", "yerr", "capsize", "ecolor"):
        return "; for error bars, call ax.errorbar(x, y, yerr) and then vp.smooth()"
    if keyword in ("hue", "palette", "errorbar", "estimator", "ci"):
        return f"; call seaborn's lineplot(data, x=..., y=..., {keyword}=...) and then vp.smooth()"
    if keyword in ("kind", "method", "interpolation"):
        return '; choose the kind of curve with knots=, such as knots="through"'
    return ""


def _parameters(artist: type) -> list[str]:
    signatures = [inspect.signature(base) for base in artist.__mro__[:-2]]
    return [name for signature in signatures for name in signature.parameters]


def take_format(y: Any, fmt: Any, data: Any) -> tuple[Any, dict[str, str]]:
    """Separate y from the format string, which may stand in y's place, as in ``plot(y, "o")``.

    Returns y, or None if it was the format string, and the Line2D properties that the format sets.
    """
    if fmt is not None:
        return y, parse_format(fmt)
    if not isinstance(y, str):
        return y, {}
    if data is not None:
        try:
            look_up("y", y, data)
            return y, {}
        except ValueError:
            pass
    try:
        return None, parse_format(y)
    except ValueError:
        if y in RULE_NAMES:
            raise
        fault = "needs data=" if data is None else "is not a name in data"
        raise ValueError(f"y = {y!r} {fault}, and it is no format string") from None


def split_series(x: Any, y: Any, data: Any, swapped: bool) -> list[Series]:
    """Return a `Series` for each column of x and y, after looking up any names in `data`."""
    name = x if y is None else y
    if data is not None and isinstance(name, str):
        label = name
    else:
        label = None
    x, y = look_up("x", x, data), look_up("y", y, data)
    # A lone argument holds the values, and is drawn against its index.
    if y is None and swapped:
        y = _index_of(x)
    elif y is None:
        x, y = _index_of(x), x

    # A single column is shared by all series.
    xs, x_names = columns_of(x)
    ys, y_names = columns_of(y)
    count = len(xs) if len(ys) == 1 else len(ys)
    if len(xs) not in (1, count):
        raise ValueError(f"x has {len(xs)} columns, but y has {len(ys)}")
    names: list[Any] | None
    if len(ys) == count and y_names:
        names = y_names
    elif len(xs) == count:
        names = x_names
    else:
        names = None

    def argument_name(at: int) -> str:
        if len(ys) == 1:
            return "y"
        return f"y[:, {at}]" if y_names is None else f"y[{y_names[at]!r}]"

    return [
        Series(
            x=xs[at % len(xs)],
            y=ys[at % len(ys)],
            label=label if names is None else str(names[at]),
            y_name=argument_name(at),
        )
        for at in range(count)
    ]


def columns_of(values: Any) -> tuple[list[Any], list[Any] | None]:
    """Return the columns of a data frame or a 2-D array, and their names or None.

    Any other input counts as one column.
    """
    if hasattr(values, "iloc") and hasattr(values, "columns"):
        return [values.iloc[:, at] for at in range(values.shape[1])], list(values.columns)
    if hasattr(values, "schema"):  # Arrow's tables and Polars' frames.
        names = list(getattr(values, "column_names", None) or values.columns)
        return [values[name] for name in names], names
    if split_quantity(values)[1] is None and isinstance(values, list | tuple | range):
        try:
            values = with_dtype(values)
        except (TypeError, ValueError):
            return [values], None  # Later validation will report what is wrong with the data.
    if len(getattr(values, "shape", ())) != 2:
        return [values], None
    return [values[:, at] for at in range(values.shape[1])], None


def rows_of(values: Any) -> list[Any]:
    """The rows of a data frame or a 2-D array; anything else is one row."""
    if isinstance(values, list | tuple | ValuesView):
        values = list(values)
        return values if values and np.ndim(values[0]) else [values]
    if hasattr(values, "schema"):
        values = np.column_stack(columns_of(values)[0])
    if len(getattr(values, "shape", ())) == 2:
        return columns_of(values.T)[0]
    return [values]


def labels_for(series: list[Series], label: Any) -> list[object]:
    """Return a label for each series: from the argument `label`, or else its column's name."""
    if label is None:
        return [one.label for one in series]
    if isinstance(label, str) or not np.iterable(label):
        return [label] * len(series)
    labels = list(label)
    if len(labels) == len(series):
        return labels
    if len(series) == 1:
        return [label]
    raise ValueError(f"label has {len(labels)} entries, but there are {len(series)} columns")


def _index_of(y: Any) -> Any:
    index = getattr(y, "index", None)
    if index is not None and not callable(index):
        return index
    if callable(y):
        raise TypeError(
            "x must be data, a Curve, a NumPy polynomial or a spline such as SciPy's PPoly, BPoly "
            f"or BSpline, not {type(y).__name__}"
        )
    try:
        return np.arange(len(y))
    except TypeError:
        return np.arange(1)


def parse_format(fmt: str) -> dict[str, str]:
    """The Line2D properties that a format string sets."""
    if fmt in RULE_NAMES:
        raise ValueError(f'fmt = {fmt!r} is not a format string, but a rule; pass knots="{fmt}"')
    if fmt.lower().startswith(INTERPOLANTS):
        raise ValueError(
            f"fmt = {fmt!r} is not a format string; for a curve through every point, "
            'pass knots="through"'
        )
    # In a format string, "0" and "1" are not shades of grey.
    if fmt not in ("0", "1") and is_color_like(fmt):
        return {"color": fmt}
    found: dict[str, str] = {}
    for token in _TOKEN.findall(fmt):
        if token in Line2D.lineStyles:
            name = "linestyle"
        elif token in Line2D.markers:
            name = "marker"
        elif not token.isdigit() and is_color_like(token):
            name = "color"
        else:
            raise ValueError(
                f"fmt = {fmt!r} is not a format string: {token!r} means nothing in one"
            )
        if name in found:
            raise ValueError(f"fmt = {fmt!r} is not a format string: it gives the {name} twice")
        found[name] = token
    if "marker" in found:
        return {"linestyle": "none", **found}
    return found
