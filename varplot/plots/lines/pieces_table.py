"""The polynomials of a drawn curve, as a table."""

import numpy as np

from varplot.analysis.table import Cell, Heading, RoundingNoise, Table
from varplot.core.arrays import Bools
from varplot.core.poly import polynomials
from varplot.core.poly.piecewise import Piecewise
from varplot.core.poly.scipy_splines import own_rounding, rounding_of
from varplot.render.artists.line_contents import LineData

# A coefficient counts as noise if it is at most this many times the rounding error.
_ROUNDINGS = 8


def pieces_table(line_data: LineData) -> Table:
    """Return the table of polynomials that `DrawnCurve.pieces` describes."""
    geometry = line_data.geometry
    if line_data.is_approximate:
        raise ValueError(
            "pieces: a derivative in log space, or a spline of a degree above 7, is drawn from "
            "approximations, so it has no exact pieces"
        )
    u, v = "yx" if geometry.coords.swapped else "xy"
    if geometry.coords.u.log:
        u = f"log10 {u}"
    if geometry.coords.v.log:
        v = f"log10 {v}"
    functions = {f"{v} of {u}": geometry.v}
    if geometry.u is not None:
        functions = {f"{u} of t": geometry.u, f"{v} of t": geometry.v}
    order = max(4, *(len(pieces.coefficients) for pieces in functions.values()))
    headings = [Heading(name, name, ".12g", measured=False) for name in ("start", "stop", "degree")]
    headings += [Heading(f"c{power}", f"$c_{{{power}}}$", ".6g") for power in range(order)]
    # The column "function" is added only if the rows are not simply y of x or x of y.
    is_plain = list(functions) in (["y of x"], ["x of y"])
    rows = [
        row if is_plain else [*row, name]
        for name, pieces in functions.items()
        for row in _rows(pieces, order, line_data.nu, is_spline=line_data.built is None)
    ]
    if not is_plain:
        headings.append(Heading("function", "function"))
    return Table(headings, rows)


def _rows(pieces: Piecewise, order: int, nu: int, is_spline: bool) -> list[list[Cell]]:
    drawn = pieces.drawn_indices()
    starts = pieces.breaks[drawn]
    stops = pieces.breaks[drawn + 1]
    degrees = np.maximum(pieces.degrees[drawn] - nu, 0)
    coefficients = polynomials.padded(pieces.polynomials_of(drawn)[0], order)
    is_noise = _is_noise(pieces, order, is_spline)[:, drawn]

    # Convert the coefficients from powers of t (0 to 1 on each piece) to powers of x - start.
    for power in range(1, order):
        coefficients[power:] /= stops - starts
    # The coefficients beyond a piece's degree hold only rounding.
    coefficients[np.arange(order)[:, None] > degrees] = 0
    cells = (coefficients + 0).astype(object)  # Adding zero turns −0 into 0.
    cells[is_noise] = list(map(RoundingNoise, cells[is_noise]))
    columns = starts, stops, degrees, *cells
    return [list(row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def _is_noise(pieces: Piecewise, order: int, is_spline: bool) -> Bools:
    """For each power and piece, whether that term is no larger than the rounding of x and y."""
    terms = np.abs(polynomials.padded(pieces.coefficients, order))
    if is_spline:
        # A spline's pieces come from one linear system, so one rounding error applies to them all.
        rounding = rounding_of(pieces.breaks, pieces.coefficients)
    else:
        rounding = own_rounding(pieces.breaks, pieces.coefficients)
    return np.asarray(terms <= _ROUNDINGS * rounding)
