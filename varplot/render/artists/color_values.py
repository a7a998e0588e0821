"""The value that colours each point of a curve, for each choice of `color_by`."""

from dataclasses import dataclass, replace

import numpy as np

from varplot.core.arrays import Floats
from varplot.core.curve_data import CurveData
from varplot.core.data.log_space import Space
from varplot.core.data.samples import Samples
from varplot.core.path_data import PathData
from varplot.core.poly import polynomials
from varplot.core.poly.hermite import polyline
from varplot.core.poly.piecewise import Piecewise
from varplot.render.artists.line_contents import LineData
from varplot.render.coordinates import Geometry
from varplot.render.paths.data_limits import outline


@dataclass(frozen=True, eq=False)
class ColorValues:
    """A function that gives the value by which each point of a curve is coloured.

    `color_by` is "x", "y", "slope" or an array with a value for each data row. `pieces` is the
    value as a piecewise polynomial in the curve's parameter. If `pieces` is None, the value is
    computed from the curve itself.

    `geometry` is the curve, with extra breaks wherever `pieces` has a break or a turning point.
    """

    geometry: Geometry
    color_by: str | Floats
    pieces: Piecewise | None = None

    @classmethod
    def of(cls, line_data: LineData, color_by: str | Floats) -> "ColorValues":
        geometry = line_data.geometry
        if not isinstance(color_by, str):
            _check_rows(line_data, color_by)
            pieces = _between_rows(line_data.built, color_by)
        elif color_by == "slope" and geometry.u is None and geometry.v.size:
            space = Space(geometry.coords.u.log, geometry.coords.v.log)
            pieces = space.derivative(geometry.v, 1)
        else:
            return cls(geometry, color_by)
        if not (pieces.size and geometry.v.size):
            return cls(geometry, color_by, Piecewise.empty())

        # Split the curve at each break and turning point of the value that colours it.
        own = geometry.v.breaks
        turns = polynomials.roots(polynomials.differentiate(pieces.coefficients))
        cuts = np.append(pieces.breaks[:-1] + turns * np.diff(pieces.breaks), pieces.breaks)
        breaks = np.union1d(own, cuts[(cuts > own[0]) & (cuts < own[-1])])
        u = None if geometry.u is None else geometry.u.on(breaks)
        finer = replace(geometry, v=geometry.v.on(breaks), u=u)
        return cls(finer, color_by, pieces.between(own[0], own[-1]))

    def __call__(self, parameter: Floats, u: Floats, v: Floats) -> Floats:
        geometry = self.geometry
        if self.pieces is not None:
            return self.pieces(parameter)
        points = geometry.coords.to_data(u, v)
        if geometry.u is None or self.color_by != "slope":
            return points[..., 0 if self.color_by == "x" else 1]

        # The slope of a parametric curve is dy/dt over dx/dt. If the curve is stored as u =
        # log10(x), then dx/dt = ln(10) · x · du/dt, and likewise for y.
        x, y = points.T
        x_rate = geometry.u(parameter, 1)
        y_rate = geometry.v(parameter, 1)
        if geometry.coords.u.log:
            x_rate = x_rate * (np.log(10) * x)
        if geometry.coords.v.log:
            y_rate = y_rate * (np.log(10) * y)
        with np.errstate(all="ignore"):
            return np.asarray(y_rate / x_rate)

    def extent(self) -> Floats:
        """Return a sample of the values, including the extremes, to which a norm can be scaled."""
        geometry = self.geometry
        if self.pieces is not None:
            geometry = Geometry(self.pieces)
        elif self.color_by == "slope" and geometry.v.size:
            # A parametric curve can be vertical, so ignore the lowest and highest 5% of the slopes.
            t = np.linspace(geometry.v.breaks[0], geometry.v.breaks[-1], 1001)
            slopes = self(t, *geometry.at(t))
            slopes = slopes[np.isfinite(slopes)]
            if slopes.size:
                return np.asarray(np.quantile(slopes, [0.05, 0.95]))
            return slopes
        chords = outline(geometry, None, every_run=True)
        is_x = self.pieces is None and self.color_by == "x"
        return np.vstack([chords.starts, chords.ends])[:, 0 if is_x else 1]


def _check_rows(line_data: LineData, values: Floats) -> None:
    if line_data.columns is None:
        given = "a spline"
    elif (rows := line_data.columns[0].values.size) != values.size:
        given = f"{rows} rows"
    else:
        return
    raise ValueError(
        f"color_by must have a value for each row, but has {values.size} values for {given}"
    )


def _between_rows(built: CurveData | PathData | None, values: Floats) -> Piecewise:
    """Interpolate `values`, one per data row, linearly in the curve's parameter."""
    if built is None:
        return Piecewise.empty()
    if isinstance(built, PathData):
        curve = built.coordinates[0]
        x = built.t
        values = values[built.rows]
    else:
        curve = built
        values = built.samples.per_point(values)
        x = curve.space.of_x(built.samples.x)
        has_x = ~np.isnan(x)
        x = x[has_x]
        values = values[has_x]
    # Repeat the values over three periods. A closed path is drawn from one knot round to the same
    # knot, so its parameter runs past the end of the first period.
    if curve.period is not None:
        own = x < x[0] + curve.period * (1 - 1e-9)
        x = np.concatenate([x[own] + turn * curve.period for turn in range(3)])
        values = np.tile(values[own], 3)
    if x.size > 1:
        return polyline(Samples(x, values))
    return Piecewise.empty()
