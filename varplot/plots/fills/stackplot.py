"""`stackplot`: smooth layers that never cross."""

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.collections import Collection, PolyCollection
from matplotlib.colors import is_color_like
from numpy.typing import ArrayLike

from varplot.core.arrays import Floats
from varplot.core.curve_data import CurveData
from varplot.core.data.inputs import Column, check_choice, check_lengths
from varplot.core.options import THROUGH, CurveOptions, KnotsLike, Repeated, SpaceName
from varplot.plots.arguments.axes import current_axes, existing_axes
from varplot.plots.arguments.series import check_keywords, look_up, rows_of
from varplot.plots.arguments.warnings import Caller, CurveChecks
from varplot.plots.axis.converters import Converters
from varplot.plots.fills.edges import FillPoints
from varplot.plots.fills.fill_between import Band, add_bands
from varplot.plots.lines.property_cycle import next_in_cycle
from varplot.render.artists.area import Area
from varplot.render.coordinates import Geometry

_BASELINES = ("zero", "sym", "wiggle", "weighted_wiggle")


def stackplot(
    x: Any,
    *ys: Any,
    labels: Iterable[str] = (),
    colors: Any = None,
    hatch: Any = None,
    baseline: str = "zero",
    ax: Axes | None = None,
    knots: KnotsLike | None = None,
    tolerance: float | None = None,
    space: SpaceName | None = None,
    period: Any = None,
    repeated: Repeated = "error",
    max_gap: Any = None,
    corners: ArrayLike | None = None,
    where: Any = None,
    data: Any = None,
    **kwargs: Any,
) -> list[Band]:
    """Draw a stacked area chart with smooth layers.

    Under "shape", "quadratic" and "through", data that are not negative give no layer a negative
    thickness, and shares that sum to 100 do so at every x.

    Parameters
    ----------
    x : array-like
        The positions, as for `plot`.
    *ys : array-like
        The layers from the bottom up: one in each argument, or the rows of a 2-D array. A missing
        value breaks its layer and those above.
    labels : list of str, optional
        A label for each layer.
    colors, hatch : list, optional
        Face colours and hatches, repeated as needed. The default colours are the Axes' cycle.
    baseline : {"zero", "sym", "wiggle", "weighted_wiggle"}, default: "zero"
        Where the stack stands, as for ``ax.stackplot``.
    ax : matplotlib.axes.Axes, optional
        Where to draw; the current Axes by default.
    knots, tolerance, space, period, repeated, max_gap, corners
        As for `plot`, but the default rule is "shape". A tolerance gives all edges the same knots.
    where : array-like of bool, optional
        Fill only between neighbouring points that are both True.
    data : mapping or DataFrame, optional
        Where to look up `x`, `ys` and `where` if they are names.
    **kwargs
        Properties of `matplotlib.collections.PolyCollection`. A list as `facecolor`, `edgecolor`,
        `linewidth` or `linestyle` gives an entry to each layer.

    Returns
    -------
    list of Band
        An artist for each layer.

    Raises
    ------
    ValueError
        If an argument is invalid. The Axes is then left as it was.

    Examples
    --------
    >>> import varplot as vp
    >>> layers = vp.stackplot([0, 1, 5], [20, 60, 30], [80, 40, 70], labels=["a", "b"])
    """
    check_keywords("stackplot", kwargs, PolyCollection, "step")
    check_choice("baseline", baseline, _BASELINES)
    ax = existing_axes(ax)
    converters = Converters(ax)
    options = CurveOptions(
        knots="shape" if knots is None else knots,
        tolerance=tolerance,
        space=space,
        period=period,
        repeated=repeated,
        max_gap=max_gap,
        corners=corners,
    )
    x = converters.x.read("x", look_up("x", x, data))
    options = options.checked(converters.x.read_positions)
    base = FillPoints(x, look_up("where", where, data), options, converters)
    if options.log_space.log_y and baseline != "zero":
        raise ValueError(
            f"baseline = {baseline!r} goes below zero, so it cannot be used with space = {space!r}"
        )
    rows = [row for y in ys for row in rows_of(look_up("ys", y, data))]
    if not rows:
        raise ValueError("ys must hold at least one layer")
    layers = [converters.y.read(f"ys[{at}]", row) for at, row in enumerate(rows)]
    for layer in layers:
        check_lengths(base.column, layer)
    layers = [replace(layers[0], values=layer.in_unit(layers[0].unit, "ys[0]")) for layer in layers]

    # Make a band for each layer, and its edges, before the Axes is touched.
    properties = normalize_kwargs(kwargs, Collection)
    colors = properties.pop("facecolor", colors)
    per_layer = {"facecolor": _repeating("colors", colors), "hatch": _repeating("hatch", hatch)}
    for name in properties.keys() & {"color", "edgecolor", "linewidth", "linestyle"}:
        per_layer[name] = _repeating(name, properties.pop(name))
    names = itertools.chain([labels] if isinstance(labels, str) else labels, itertools.repeat(None))
    bands = []
    for _, label in zip(layers, names, strict=False):
        look = {name: next(values) for name, values in per_layer.items()}
        own_properties = {"label": label, **look, **properties}
        bands.append(Band(options, interpolate=False, properties=own_properties))
    geometries, curves = _level_curves(base, layers, baseline)
    edges = [base.cut([lower, upper]) for lower, upper in itertools.pairwise(geometries)]
    caller = Caller()
    tops = curves[-len(layers) :]
    for band, top in zip(bands, tops, strict=True):
        band.checks = CurveChecks(caller, replace(options, knots=knots), [top])
        band.checks.check_at_call(band, ax)

    ax = ax or current_axes()
    converters.commit(ax)
    if colors is None and "color" not in per_layer:
        # As in matplotlib, stacks take their colours from the cycle of lines.
        looks = next_in_cycle(ax, len(bands), fixed={})
        for band, look in zip(bands, looks, strict=True):
            band.set_facecolor(look["color"])
    bands[0].sticky_edges.y[:] = [0]  # type: ignore[index]
    add_bands(ax, bands, edges)
    stack: list[Area] = [*bands]
    for band in bands:
        band.stack = stack
    return bands


def _repeating(name: str, values: Any) -> Iterator[Any]:
    """Cycle through the per-layer values of a property. A colour or dash tuple is one value."""
    dashes = name == "linestyle" and isinstance(values, tuple) and isinstance(values[0], Real)
    single = dashes or ("color" in name and is_color_like(values)) or isinstance(values, str)
    if single or not np.iterable(values):
        values = [values]
    else:
        values = list(values)
    if not values:
        raise ValueError(f"{name} is empty")
    return itertools.cycle(values)


def _level_curves(
    base: FillPoints, layers: list[Column], baseline: str
) -> tuple[list[Geometry], list[CurveData]]:
    """Build the boundaries of the layers, from the bottom of the stack up.

    Returns the geometry of every boundary, and the curves that were built for them. A zero baseline
    has a geometry but no curve.
    """
    if base.options.max_gap is not None:
        layers = [base.bridged(layer) for layer in layers]
    elif base.samples.replicates is not None:
        layers = [base.with_centres(layer) for layer in layers]
    thickness = np.array([layer.values for layer in layers])
    bottom = _bottom(thickness, base.column.values, base.period, baseline)
    heights = np.cumsum([bottom, *thickness], axis=0)
    levels = [replace(layers[0], values=values) for values in heights]
    geometries = []
    if baseline == "zero":
        geometries.append(base.level(replace(levels.pop(0), values=np.zeros(1))))
    curves = base.curves(levels)
    geometries += map(base.geometry_of, curves)
    if base.options.rule == THROUGH or base.options.log_space.log_y:
        return geometries, curves
    # A layer's top may have a gap that its bottom does not. At the ends of the gap, the top reaches
    # its data point while the bottom rounds its corner, so the two could cross. To prevent that,
    # build such a top as the bottom plus the curve of the layer's thickness.
    for at, top in enumerate(levels[-len(layers) :]):
        missing = np.isnan(top.values)
        if (missing != np.isnan(levels[0].values)).any():
            (own,) = base.curves([replace(top, values=np.where(missing, np.nan, thickness[at]))])
            geometries[at + 1] = replace(geometries[at + 1], v=geometries[at].v + own.drawn())
    return geometries, curves


def _bottom(thickness: Floats, x: Floats, period: float | None, baseline: str) -> Floats:
    """Return the y of the bottom of the stack at each x. `thickness` has a row for each layer."""
    bottom = np.zeros(x.size)
    if baseline == "zero":
        return bottom
    order = np.argsort(x, kind="stable")
    if period is None:
        bottom[order] = _baseline(thickness[:, order], baseline)
        return bottom
    # A periodic baseline must end where it began, so its gain over a period is subtracted linearly.
    once_round = _baseline(thickness[:, np.append(order, order[0])], baseline)
    gain = np.nan_to_num(once_round[-1] - once_round[0])
    bottom[order] = once_round[:-1] - gain * (x[order] - x[order[0]]) / period
    return bottom


def _baseline(thickness: Floats, name: str) -> Floats:
    """Return the stack's bottom by a formula of Byron and Wattenberg, "Stacked graphs" (2008)."""
    count = len(thickness)
    total = thickness.sum(axis=0)
    if name == "sym":
        return np.asarray(-total / 2)
    if name == "wiggle":
        return np.asarray(-(count - 0.5 - np.arange(count)) @ thickness / count)
    # "weighted_wiggle": when a layer grows, the stack's middle rises by growth * (share - 0.5),
    # where `share` is the fraction of the stack that lies above the layer's centre.
    above = total - np.cumsum(thickness, axis=0) + thickness / 2
    share = np.divide(above, total, out=np.zeros_like(above), where=total > 0)
    moves = ((share - 0.5)[:, 1:] * np.diff(thickness)).sum(axis=0)
    return np.asarray(np.append(0, np.cumsum(moves))[: total.size] - total / 2)
