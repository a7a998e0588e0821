"""Choose a line's colours, dashes and markers, for drawing, legends and exports alike.

The defaults are:

- If an Axes has one data set, its curve is coloured by polynomial degree, with grey markers, marked
  knots, and legend entries for all these. Several curves of those data differ by dash and marker.
- If it has several data sets, each gets one colour, and no knot markers or extra legend entries.
  Markers without a line are styled that way too, but do not count as a data set.
- A curve also gets one colour where colours by degree would mislead: its segments are too narrow,
  or another line would look the same.
- Automatic markers shrink and then hide as they run out of room. Among more than ten curves there
  are none.

Whatever the user asked for wins over these defaults.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.typing import ColorType

from varplot.render.artists.crowding import Crowding
from varplot.render.artists.marked_line import MarkedLine
from varplot.render.artists.markers import Kind, MarkerLook, Markers
from varplot.render.artists.neighbours import has_lookalike, has_many_curves, has_other_data
from varplot.render.paths.view import View
from varplot.render.style.background import is_dark
from varplot.render.style.palette import DegreeStyles, neutral_color


class Look(NamedTuple):
    """How one line is drawn in one view.

    The curve has the line's own colour unless `degree_styles.colored` is True. `line_style` holds
    properties that override the line's. `markers` gives the look of each kind of marker that may be
    drawn. `has_degree_keys` tells whether legends explain the degrees.
    """

    degree_styles: DegreeStyles
    line_style: Mapping[str, Any] = {}
    markers: Mapping[Kind, MarkerLook] = {}
    has_degree_keys: bool = False
    is_one_of_many: bool = False

    @property
    def marks_data(self) -> bool:
        """Whether each data point in view has a marker."""
        return "data" in self.markers and self.markers["data"].width is not None


def resolve_look(line: MarkedLine, view: View) -> Look:
    """Choose the line's colours, dashes and markers, given the view and the Axes' other lines."""
    options = line.look_options
    crowding = Crowding(line, line.line_data.geometry, view)
    is_series = shows_as_series(line, line.axes)
    is_one_of_many = options.is_data_set and line.is_stroked() and has_many_curves(line.axes)
    degree_styles = _degree_styles(line, is_series, crowding)

    if options.legend_keys is None:
        has_keys = not is_series
    else:
        has_keys = options.legend_keys
    has_degree_keys = has_keys and degree_styles.active and line.is_stroked()

    line_style: Mapping[str, Any] = {}
    if is_series:
        line_style = options.series_style
    elif degree_styles.colored:
        line_style = options.construction_style

    ink = _marker_color(line, degree_styles)
    data_marker = options.series_marker if is_series else options.construction_marker
    markers: dict[Kind, MarkerLook] = {}
    for kind, width in _marker_widths(line, is_series, is_one_of_many, crowding).items():
        shape = data_marker if kind == "data" else None
        key = options.key_of(kind) if has_keys else None
        markers[kind] = line.markers_of(kind).look_with(width, ink, shape, key)
    return Look(degree_styles, line.unchosen(line_style), markers, has_degree_keys, is_one_of_many)


def shows_as_series(line: MarkedLine, ax: Any) -> bool:
    """Whether the line is drawn as a series: in its own colour, rather than coloured by degree.

    That is so if `ax` shows several data sets or the line has only markers, unless the user asked
    for colours by degree.
    """
    options = line.look_options
    if not options.is_data_set or options.degree_styles.were_asked_for:
        return False
    if Line2D.get_linestyle(line) == "None" or line.marks_lone_points():
        return True  # A line without a stroke has no segments to colour by degree.
    return has_other_data(ax, line)


def _degree_styles(line: MarkedLine, is_series: bool, crowding: Crowding) -> DegreeStyles:
    """Return the line's styles by degree, with the colours off where they would mislead."""
    styles = line.look_options.degree_styles
    if not styles.colored:
        return styles
    if is_series or (styles.auto and crowding.segments_are_narrow):
        return styles._replace(colored=False)
    styles = styles._replace(dark=isinstance(line.axes, Axes) and is_dark(line.axes))
    if not styles.were_asked_for and has_lookalike(line, styles):
        return styles._replace(colored=False)
    return styles


def _marker_color(line: MarkedLine, styles: DegreeStyles) -> ColorType:
    """Return the markers' colour, which is normally the line's.

    It is a neutral grey if the curve is drawn in several colours and the user gave no colour.
    """
    options = line.look_options
    has_several_colors = styles.colored or line.color_values is not None
    if has_several_colors and not options.color_was_given and isinstance(line.axes, Axes):
        return neutral_color(line.axes, options.reconstruction or 0)
    return line.get_color()


def _marker_widths(
    line: MarkedLine, is_series: bool, is_one_of_many: bool, crowding: Crowding
) -> dict[Kind, float | None]:
    """Return the width in points of each kind of marker that may show; None if it lacks room."""
    widths: dict[Kind, float | None] = {}
    data_have_room = True

    # Among many curves, data markers are off by default. A point with no curve through it must
    # still be marked, and a width of None marks only such points.
    data = _wanted(line, "data", by_default=not is_one_of_many)
    if data is not None:
        widths["data"] = data.width_in(crowding)
        data_have_room = data.has_room_in(crowding) if line.has_markers("knots") else True
    elif line.has_markers("data") and line.line_data.has_lone_points:
        widths["data"] = None

    # As room runs out, the knots are hidden before the data markers start to shrink.
    knots = _wanted(line, "knots", by_default=not (is_series or is_one_of_many))
    if knots is not None:
        if knots.may_hide and (not data_have_room or crowding.segments_are_narrow):
            widths["knots"] = None
        else:
            widths["knots"] = knots.width_in(crowding)
    return widths


def _wanted(line: MarkedLine, kind: Kind, by_default: bool) -> Markers | None:
    """Return the data or knot markers if they should be drawn, or else None.

    If `by_default` is False, they are drawn only if the user has asked for them or styled them.
    """
    if not line.has_markers(kind):
        return None
    if by_default:
        return line.markers_of(kind)
    markers = line.made_markers.get(kind)
    if markers is not None and (markers.chosen or not markers.may_hide):
        return markers
    return None
