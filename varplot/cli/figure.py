"""The figure that the options ask for."""

import argparse
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

from varplot import Curve, compare, plot, plot_derivatives
from varplot.core.curve import fit_of
from varplot.plots.advice import Caller, about_overshoot
from varplot.plots.furniture import legend_above, shorten_date_ticks
from varplot.plots.lettering import make_literal
from varplot.reader.table import Data
from varplot.render.palette import series_style


def figure_size(args: argparse.Namespace) -> tuple[float, float]:
    """The size asked for, or the style's, made taller for rows of derivatives."""
    width, height = mpl.rcParams["figure.figsize"]
    size: tuple[float, float] = args.size or (width, height * (1.55 if args.derivatives else 1))
    return size


def draw(figure: Figure, data: Data, curves: list[Curve], args: argparse.Namespace) -> None:
    """Fill an empty figure."""
    axes = list(figure.subplots(3 if args.derivatives else 1, sharex=True, squeeze=False).flat)
    top, bottom = axes[0], axes[-1]
    if args.compare is None:
        _draw_curves(axes, data, curves, args)
    else:
        _draw_comparison(axes, data, curves, args)
    for wanted, option, series in ((args.logx, "--logx", [data.x]), (args.logy, "--logy", data.ys)):
        if wanted and not any(s.values.dtype.kind == "f" and (s.values > 0).any() for s in series):
            raise ValueError(f"{option} needs positive numbers, but that axis has none")
    if args.logx:
        top.set_xscale("log")
    if args.logy:
        top.set_yscale("log")
    shorten_date_ticks(bottom)
    make_literal(bottom.set_xlabel(data.x.label or "x"))
    if len(data.ys) == 1:
        make_literal(top.set_ylabel(data.ys[0].label or "y"))
    if args.title:
        make_literal(figure.suptitle(args.title))
    figure.align_ylabels()


def _draw_curves(
    axes: list[Any], data: Data, curves: list[Curve], args: argparse.Namespace
) -> None:
    top = axes[0]
    for index, curve in enumerate(curves):
        if args.knots is None and args.tolerance is None:
            Caller().warn(about_overshoot(fit_of(curve)))
        style = {"label": f"series {index}", **series_style(top, index)} if len(curves) > 1 else {}
        if args.derivatives:
            plot_derivatives(curve, axes=axes, **style)
        else:
            plot(curve, ax=top, **style)
    handles, labels = top.get_legend_handles_labels()
    if len(curves) > 1:
        labels[: len(curves)] = [y.label or y.name for y in data.ys]
    if handles:
        legend_above(top, handles, labels, make_literal)


def _draw_comparison(
    axes: list[Any], data: Data, curves: list[Curve], args: argparse.Namespace
) -> None:
    if len(curves) > 1:
        raise ValueError("--compare takes one -y column")
    methods: dict[str, Any] = {name: name for name in args.compare}
    if args.knots is not None or args.tolerance is not None:
        methods[fit_of(curves[0]).recipe.rule or "given knots"] = curves[0]
    rows = ("first", "second") if args.derivatives else ()
    compare(data.x.values, data.ys[0].values, methods, rows=rows, ax=axes)
