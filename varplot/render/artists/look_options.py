"""The options of a plotting call that affect how its line looks, other than Line2D properties."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from matplotlib.lines import Line2D

from varplot.render.artists.markers import Kind
from varplot.render.style.palette import DegreeStyles


@dataclass(frozen=True)
class LookOptions:
    """The options from which `resolve_look` decides how a line is drawn.

    A line is a *series*, drawn in its own colour, if its Axes shows several data sets. Several
    curves of the same data are *reconstructions*, which differ by dash and marker.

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
        The line's number among the reconstructions, or None if it is not one.
    series_style, series_marker
        The dash and the marker that replace a reconstruction's while the line is a series.
    construction_style
        The dash and width that replace the property cycle's while the line is coloured by degree.
    construction_marker
        A reconstruction's marker, which is used while the line is not a series.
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
        """Return the legend label for the data markers or the knot markers."""
        return self.data_key if kind == "data" else "knots"
