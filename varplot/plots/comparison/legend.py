"""The legend of a comparison, and the metric that its entries or its panels' titles may give."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from varplot.analysis.metrics import METRIC_NAMES, Metrics
from varplot.core.data.inputs import check_choice
from varplot.plots.axis.legends import StyleText, legend_above
from varplot.plots.comparison.grid import make_room
from varplot.plots.comparison.rows import Entry
from varplot.render.artists.line import CurveLine
from varplot.render.legends.keys import offer_keys


def check_legend_metric(name: str | None, has_truth: bool, holdout: bool, ripple: bool) -> None:
    """Reject a metric that the comparison does not measure."""
    check_choice("legend_metric", name, (None, *METRIC_NAMES))
    if name in ("max_error", "rms_error") and not has_truth:
        raise ValueError(
            f"legend_metric = {name!r} is a distance from the true function; pass truth=, or "
            'rank the methods without one by holdout=True, legend_metric="holdout_rms"'
        )
    if name in ("holdout_rms", "holdout_max") and not holdout:
        raise ValueError(f"legend_metric = {name!r} needs holdout=True")
    if name == "ripple" and not ripple:
        raise ValueError(f"legend_metric = {name!r} needs ripple=True")


class Scores(NamedTuple):
    """The `name` of one metric in words, and each method's value of it as text."""

    name: str | None = None
    values: Mapping[str, str] = {}

    @classmethod
    def of(cls, metrics: Metrics, metric: str | None) -> "Scores":
        if metric is None:
            return cls()
        values = {label: _as_text(metrics[label][metric]) for label in metrics}
        return cls(METRIC_NAMES[metric], values)

    def after(self, label: str, separator: str) -> str:
        """Return `label`, `separator` and "metric: value"; without a metric, only `label`."""
        if self.name is None:
            return label
        return f"{label}{separator}{self.name}: {self.values[label]}"


def _as_text(value: float) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return str(value)
    if math.isnan(value):
        return "n/a"
    return f"{value:.3g}"


def add_legend(
    axes: NDArray[Any], entries: list[Entry], scores: Scores, ours: bool, style_label: StyleText
) -> None:
    """Draw the legend above the Axes, titled with the metric's name if `scores` has one.

    Each method's label is followed by its value of that metric. The methods must come first in
    `entries`. `ours` is True if `compare` made the Axes, which may then be moved to make room.
    """
    first: Axes = axes[0, 0]
    handles = [handle for handle, _ in entries]
    labels = [label for _, label in entries]
    for index, (label, value) in enumerate(scores.values.items()):
        labels[index] = f"{label}: {value}"
    parent = first.figure if ours or axes.shape[1] > 1 else first
    legend = legend_above(parent, handles, labels, style_label, title=scores.name)
    if ours:
        make_room(axes, legend.get_window_extent().height)
        first.figure.align_ylabels(list(axes.flat))


def leave_keys(axes: NDArray[Any], entries: list[Entry], scores: Scores, escape: bool) -> None:
    """Attach the entries to the top Axes instead of drawing a legend.

    A later ``fig.legend()`` then lists each entry once, however many Axes show it.
    """
    keys = {}
    for index, (handle, label) in enumerate(entries):
        if index < len(scores.values):
            label = scores.after(label, ", ")
        if escape:
            label = label.replace("$", r"\$")
        keys[label] = handle

    # A leading underscore hides the lines from legends, which would otherwise list them twice.
    labels = {label for _, label in entries}
    for ax in axes.flat:
        for line in ax.lines:
            if isinstance(line, CurveLine) and line.get_label() in labels:
                line.set_label(f"_{line.get_label()}")
    for ax in axes[0]:
        last = next(line for line in reversed(ax.lines) if isinstance(line, CurveLine))
        last.look_options = replace(last.look_options, other_keys=_CurrentLooks(keys))
        offer_keys(ax)


class _CurrentLooks(Mapping[str, Line2D]):
    """A mapping from label to a plain Line2D that stands for an artist in a legend.

    Each line is made when it is looked up, so it shows any later change to the artist's style.
    """

    def __init__(self, artists: dict[str, Artist]) -> None:
        self._artists = artists

    def __getitem__(self, label: str) -> Line2D:
        return _as_plain_line(self._artists[label])

    def __iter__(self) -> Iterator[str]:
        return iter(self._artists)

    def __len__(self) -> int:
        return len(self._artists)


def _as_plain_line(handle: Artist) -> Line2D:
    if isinstance(handle, Patch):
        bar = Line2D([], [], color=to_hex(handle.get_facecolor()), linewidth=6)
        bar.set(alpha=handle.get_alpha(), path_effects=handle.get_path_effects())
        return bar
    assert isinstance(handle, CurveLine)
    marker_look = handle.look().markers.get("data")
    if handle.is_stroked() or marker_look is None:
        return handle.legend_line()
    return handle.markers_of("data").proxy(**marker_look.style)
