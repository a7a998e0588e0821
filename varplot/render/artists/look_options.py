"""The options of a plotting call that affect its line's look, other than Line2D properties."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from matplotlib.lines import Line2D

from varplot.render.artists.markers import Kind
from varplot.render.style.palette import DegreeStyles


@dataclass(frozen=True)
class LookOptions:
    """`resolve_look` turns these into what shows.

    Attributes
    ----------
    is_data_set
        Whether `plot` drew the line. Only such lines count as series.
    degree_styles
        The styles by degree that the line may show.
    color_was_given
        Whether the line's colour is the user's, rather than the property cycle's.
    marker_styles
        The properties of each kind of marker that is to show if it has room.
    legend_keys
        Whether legends explain the degrees and the markers; None leaves it to the default look.
    data_key
        The name of the key for the data markers.
    other_keys
        Legend keys that the line offers in any case.
    reconstruction
        The line's number among those that differ by dash and marker, if it is one of them.
    series_style, series_marker
        What replaces that dash and that marker while the line is a series.
    construction_style
        What replaces the property cycle's dash and width while the degrees show.
    construction_marker
        The marker of the reconstruction, which comes back when the line is a series no longer.
    """

    is_data_set: bool = False
    degree_styles: DegreeStyles = field(default_factory=DegreeStyles)
    color_was_given: bool = True
    marker_styles: Mapping[Kind, dict[str, Any]] = field(default_factory=dict)
    legend_keys: bool | None = False
    data_key: str = "data"
    other_keys: Mapping[str, Line2D] = field(default_factory=dict)
    reconstruction: int | None = None
    series_style: Mapping[str, Any] = field(default_factory=dict)
    series_marker: Any = None
    construction_style: Mapping[str, Any] = field(default_factory=dict)
    construction_marker: Any = None

    def key_of(self, kind: Kind) -> str:
        """The name of the legend key for one kind of marker."""
        return self.data_key if kind == "data" else "knots"
