"""The polynomials of a drawn curve, as a table."""

import numpy as np

from varplot.analysis.table import Cell, Heading, Table
from varplot.core.poly import polynomials
from varplot.core.poly.piecewise import Piecewise
from varplot.render.artists.line_contents import LineData


def pieces_table(line_data: LineData) -> Table:
    """As `DrawnCurve.pieces`."""
    geometry = line_data.geometry
    if line_data.is_approximate:
        raise ValueError(
            "pieces: a derivative in log space, or a spline of a degree above 7, is drawn from "
            "approximations, so it has no exact pieces"
        )
    names = "yx" if geometry.coords.swapped else "xy"
    u, v = (
        f"log10 {name}" if transform.log else name
        for name, transform in zip(names, (geometry.coords.u, geometry.coords.v), strict=True)
    )
    functions = {f"{v} of {u}": geometry.v}
    if geometry.u is not None:
        functions = {f"{u} of t": geometry.u, f"{v} of t": geometry.v}
    order = max(4, *(len(pieces.coefficients) for pieces in functions.values()))
    headings = [Heading(name, name, ".12g") for name in ("start", "stop", "degree")]
    headings += [Heading(f"c{power}", f"$c_{{{power}}}$", ".6g") for power in range(order)]
    # Only where it is not simply the values by the positions does the table say what it holds.
    is_plain = list(functions) in (["y of x"], ["x of y"])
    rows = [
        row if is_plain else [*row, name]
        for name, pieces in functions.items()
        for row in _rows(pieces, order, line_data.nu)
    ]
    return Table(headings if is_plain else [*headings, Heading("function", "function")], rows)


def _rows(pieces: Piecewise, order: int, nu: int) -> list[list[Cell]]:
    drawn = pieces.drawn_indices()
    starts, stops = pieces.breaks[drawn], pieces.breaks[drawn + 1]
    degrees = np.maximum(pieces.degrees[drawn] - nu, 0)
    coefficients = polynomials.padded(pieces.polynomials_of(drawn)[0], order)
    for power in range(1, order):
        coefficients[power:] /= stops - starts
    coefficients[np.arange(order)[:, None] > degrees] = 0  # Beyond its degree there is rounding.
    columns = starts, stops, degrees, *(coefficients + 0)
    return [list(row) for row in zip(*(column.tolist() for column in columns), strict=True)]
