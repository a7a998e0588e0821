"""The figure that the options ask for."""

import argparse
import textwrap
from dataclasses import replace
from functools import partial
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from varplot import Curve, compare, fill_between, fill_betweenx, plot, plot_derivatives
from varplot.analysis.table import Table
from varplot.cli.plain_text import without_controls
from varplot.cli.plot_data import SECONDS, Groups, Series
from varplot.core.curve import curve_from
from varplot.plots.axis.duration_ticks import show_durations
from varplot.plots.axis.formatting import shorten_date_ticks, show_months
from varplot.plots.axis.legends import legend_above
from varplot.plots.axis.text import make_literal
from varplot.reader.table import TableData
from varplot.reader.wording import shortened
from varplot.render.artists.area import Area
from varplot.render.style.palette import neutral_color, series_style
from varplot.render.style.postscript import translucent_key

_BAND_OPACITY = 0.15
_MOST_BLOCKS_TOLD_APART = 8
# A column's name on an axis or a group's value, and any other label, are cut to these lengths.
_LONGEST_NAME = 160
_LONGEST_LABEL = 1000
# ConciseDateFormatter's formats without the year. Each list has one for ticks that are years,
# months, days, hours, minutes and seconds apart.
_NO_YEAR: dict[str, Any] = {
    "formats": ["%b", "%b", "%d", "%H:%M", "%H:%M", "%S.%f"],
    "zero_formats": ["%b", "%b", "%b", "%b-%d", "%H:%M", "%H:%M"],
    "offset_formats": ["", "", "%b", "%b-%d", "%b-%d", "%b-%d %H:%M"],
}


def figure_size(args: argparse.Namespace, curves: int) -> tuple[float, float]:
    """Return the figure's width and height in inches.

    That is ``--size`` if it is given, and otherwise the style's size, enlarged for further panels
    or a long legend.
    """
    width, height = mpl.rcParams["figure.figsize"]
    if curves > 6 and args.group is not None:
        width, height = max(width, 6.8), max(height, 4)
    if args.holdout:
        height *= 1.3
    if args.derivatives:
        if args.along == "y":
            width *= 1.8
        else:
            height *= 1.55
    size: tuple[float, float] = args.size or (width, height)
    return size


def draw(figure: Figure, data: TableData, groups: Groups, args: argparse.Namespace) -> Table | None:
    """Fill an empty figure, and return the metrics if it is a comparison."""
    rows = ["first", "second"] if args.derivatives else []
    if args.holdout:
        rows.append("holdout")
    count = 1 + len(rows)
    upright = args.along == "y"
    metrics = None
    if upright:
        grid = {"ncols": count, "sharey": True}
    else:
        grid = {"nrows": count, "sharex": True}
    axes = list(figure.subplots(**grid, squeeze=False).flat)  # type: ignore[call-overload]
    top = axes[0]
    if args.compare is None:
        _draw_curves(axes, data, groups, args)
    else:
        metrics = _draw_comparison(axes, rows, groups[None][0], args)
    bottom = top if upright else axes[-1]
    _set_scales_and_ticks(top, bottom, data, args)
    width, height = figure.bbox.size
    row_count, column_count = (1, count) if upright else (count, 1)
    xlabel = args.xlabel
    if xlabel is None:
        xlabel = shortened(data.x.label, _LONGEST_NAME) or "x"
    ylabel = args.ylabel
    if ylabel is None and len(data.ys) == 1:
        ylabel = shortened(data.ys[0].label, _LONGEST_NAME) or "y"
    _fit_label(bottom.set_xlabel(xlabel), 0.8 * width / column_count)
    if ylabel is not None:
        _fit_label(top.set_ylabel(ylabel), 0.72 * height / row_count)
    if args.title:
        _fit_label(figure.suptitle(args.title), 0.95 * width)
    figure.align_labels()
    return metrics


def _set_scales_and_ticks(
    top: Axes, bottom: Axes, data: TableData, args: argparse.Namespace
) -> None:
    """Set the log scales, and the ticks for dates, times and whole numbers.

    `top` is the Axes with the curves, and `bottom` the one with the tick labels of x.
    """
    if args.logx != (top.get_xscale() == "log"):
        top.set_xscale("log" if args.logx else "linear")
    if args.logy != (top.get_yscale() == "log"):
        top.set_yscale("log" if args.logy else "linear")
    shorten_date_ticks(bottom)
    for axis, series in ((bottom.xaxis, data.x), (top.yaxis, data.ys[0])):
        if series.clock:
            show_durations(axis, SECONDS, clock=True)
        elif series.yearless == "months":
            show_months(axis)
        elif series.yearless == "days":
            axis.set_major_formatter(ConciseDateFormatter(axis.get_major_locator(), **_NO_YEAR))
    whole = data.x.values.dtype.kind == "f" and not (data.x.values % 1 > 0).any()
    if whole and isinstance(locator := bottom.xaxis.get_major_locator(), MaxNLocator):
        locator.set_params(integer=True)  # This avoids ticks such as 2000.25 on years.


def _fit_label(text: Text, room: float) -> None:
    """Make a label plain text, and wrap it until it is no longer than `room` pixels."""
    whole = shortened(without_controls(text.get_text()), _LONGEST_LABEL)
    text.set_text(whole)
    make_literal(text)
    for letters in range(len(whole) - 1, 7, -max(1, len(whole) // 40)):
        extent = text.get_window_extent()
        if (extent.height if text.get_rotation() == 90 else extent.width) <= room:
            break
        text.set_text(textwrap.fill(whole, letters))


def _draw_curves(
    axes: list[Axes], data: TableData, groups: Groups, args: argparse.Namespace
) -> None:
    top = axes[0]
    curves = [(label, one) for label, group in groups.items() for one in group]
    several = len(curves) > 1 or args.group is not None
    # Artists get placeholder labels, since matplotlib leaves out any that begins with "_".
    texts = {}
    # Many blocks, such as the bands of a band structure, form one picture. So all blocks of a y
    # column get the same style.
    blocks_look_alike = args.blocks and len(groups) > _MOST_BLOCKS_TOLD_APART
    for index, (label, series) in enumerate(curves):
        x = series.x
        y = series.y
        column = series.columns[1]
        options = series.options
        style: dict[str, Any] = {}
        name = shortened(column.label or column.name) if len(data.ys) > 1 else None
        if blocks_look_alike:
            style = {"show_data": False, "show_construction": False}
            style |= series_style(top, index % len(data.ys))
            if name is not None and index < len(data.ys):
                style["label"] = f"series {index}"
                texts[style["label"]] = name
        elif several:
            style = {"label": f"series {index}", "show_construction": False}
            style |= series_style(top, index)
            group = shortened(label or "", _LONGEST_NAME)
            texts[style["label"]] = ": ".join(filter(None, [group, name]))
        together = [curve_from(built) for built in series.within_its_band]
        if series.band:
            fill = fill_betweenx if args.along == "y" else fill_between
            along = y if args.along == "y" else x
            look = {
                "color": style.get("color", neutral_color(top)),
                "alpha": _BAND_OPACITY,
                "lw": 0,
            }
            look |= replace(options, along=None).chosen()
            first, second = together[1:] or series.band
            band = fill(along, first, second, ax=top, label=None if index else "band", **look)
            band.is_blended_in_eps = True
        drawn = plot(x, y, ax=top, **options.chosen(), **style)
        # Replace the line if a prebuilt curve or the derivatives are to be drawn instead. It was
        # plotted first to get its warnings, which plotting a prebuilt Curve does not give.
        if (args.derivatives or together) and drawn.curve is not None:
            drawn.remove()
            curve = together[0] if together else drawn.curve
            if args.derivatives:
                plot_derivatives(curve, axes=axes, along=args.along, **style)
            else:
                plot(curve, ax=top, along=args.along, **style)
    names = [shortened(column.name) for column in data.extra]
    if args.error is None:
        texts["band"] = " to ".join(names)
    else:
        texts["band"] = f"± {names[0]}"
    _add_legend(axes, texts, args)


def _add_legend(axes: list[Axes], texts: dict[str, str], args: argparse.Namespace) -> None:
    """Add one legend above the figure. `texts` maps each placeholder label to its real text."""
    top = axes[0]
    handles, found = top.get_legend_handles_labels()
    for index, handle in enumerate(handles):
        if isinstance(handle, Area):
            handles[index] = translucent_key(handle.first_facecolor(), _BAND_OPACITY, top)
    if args.derivatives:
        for ax in axes:
            if (legend := ax.get_legend()) is not None:
                legend.remove()
    if handles:
        is_side_by_side = args.derivatives and args.along == "y"
        parent = top.figure if is_side_by_side else top
        fit = partial(_fit_label, room=0.72 * top.figure.bbox.width)
        legend_above(parent, handles, [texts.get(label, label) for label in found], fit)


def _draw_comparison(
    axes: list[Axes], rows: list[str], series: Series, args: argparse.Namespace
) -> Table:
    methods: dict[str, Any] = {name: name for name in args.compare}
    x = series.x
    y = series.y
    options = replace(series.options, along=None)
    if args.knots is not None or args.tolerance is not None:
        given: Any = (x, y)
        methods[options.rule or "given knots"] = Curve(*given, **options.chosen())
    shared = replace(options, knots=None, tolerance=None).chosen()
    return compare(x, y, methods, holdout=args.holdout, rows=rows, ax=axes, **shared).metrics
