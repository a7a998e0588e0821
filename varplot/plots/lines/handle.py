"""The handle that `plot` returns."""

import dis
import sys
from types import FrameType
from typing import TYPE_CHECKING, Any

from matplotlib.cm import ScalarMappable
from matplotlib.lines import Line2D
from matplotlib.text import Annotation, Text
from numpy.typing import ArrayLike

from varplot.analysis.escaping import for_latex
from varplot.analysis.table import FilePath, Table, deliver
from varplot.core.curve import CurveHandle
from varplot.core.data.inputs import check_choice
from varplot.core.options import KnotsLike
from varplot.plots.arguments.series import check_keywords
from varplot.plots.lines.pieces_table import pieces_table
from varplot.plots.lines.plotted_line import PlottedLine
from varplot.plots.lines.point_labels import LabelFormat, PointLabels
from varplot.render.tikz import as_tikz, legend_images

_ADD_IN_PLACE = next(
    step
    for step in dis.get_instructions(compile("a += b", "", "exec"))
    if "+=" in step.argrepr or "ADD" in step.opname
)


def _is_adding_in_place(frame: FrameType) -> bool:
    """Whether the frame is executing ``+=`` rather than ``+``.

    Python calls `DrawnCurve.__radd__` for both ``lines + drawn`` and ``lines += drawn``, with the
    same arguments. Only the caller's bytecode tells the two apart. `DrawnCurve` cannot avoid this
    by subclassing list, because a legend accepts only a tuple as a compound handle.
    """
    opcode, argument = frame.f_code.co_code[frame.f_lasti : frame.f_lasti + 2]
    return opcode == _ADD_IN_PLACE.opcode and _ADD_IN_PLACE.arg in (None, argument)


class DrawnCurve(tuple[PlottedLine], CurveHandle):
    """A curve on an Axes. `plot` makes it.

    It is a sequence of one line, as ``ax.plot`` returns, so ``line, = vp.plot(...)``,
    ``plt.setp(drawn, ...)`` and ``ax.legend([drawn], ["a"])`` work, and so does
    ``ax.plot(...) + vp.plot(...)``. It also has the line's own methods, such as ``set_linewidth``.
    Any function that accepts a `Curve` accepts it too, and uses its `curve`. If it was plotted with
    `between`, fills use only the drawn part, while other functions use the whole curve.

    Examples
    --------
    >>> import varplot as vp
    >>> drawn = vp.plot([0, 1, 2, 3], [0, 1, 0, 1], label="a")
    >>> drawn.set_knots([0, 1.25, 3])
    >>> drawn
    <DrawnCurve 'a' of <Curve of 4 points, 3 explicit knots>>
    >>> drawn.knot_markers.set_color("red")
    >>> drawn.remove()
    """

    __slots__ = ()

    @property
    def curve(self) -> Any:
        """The `Curve`, `PathCurve` or spline that is drawn; None with fewer than two points.

        With ``along="y"`` it gives x of y.
        """
        return self[0].line_data.source

    def _ready_curve(self, name: str) -> object:
        if self.curve is None:
            raise ValueError(f"{name} is a plot of fewer than two points, so it has no curve")
        if self[0].line_data.nu:
            raise ValueError(
                f"{name} is the plot of a derivative, which is no curve of its own; "
                "pass its .curve for the curve itself"
            )
        return self.curve

    @property
    def line(self) -> Line2D:
        """The artist, which draws the markers too. `set_color` ends the colouring by degree."""
        return self[0]

    @property
    def mappable(self) -> ScalarMappable | None:
        """With `color_by`, the ``ScalarMappable`` to pass to ``fig.colorbar``; otherwise None."""
        return self[0].mappable

    @property
    def data_markers(self) -> Line2D:
        """The markers of the data points."""
        return self[0].markers_as_shown("data")

    @property
    def knot_markers(self) -> Line2D:
        """The markers of the knots."""
        return self[0].markers_as_shown("knots")

    @property
    def pieces(self) -> Table:
        """A table of each piece's ``start``, ``stop``, ``degree`` and coefficients.

        On a piece the curve is ``c0 + c1*u + c2*u**2 + c3*u**3``, with ``u = x - start``. Gaps have
        no row. In log space and for a path, a last column ``function`` names the two variables,
        such as "log10 y of log10 x" or "x of t". `start` and `stop` are then values of the second
        variable.
        """
        return pieces_table(self[0].line_data)

    def annotate(
        self,
        data: LabelFormat = "$F_{%d}$",
        knots: LabelFormat = "$x_{%d}$",
        **text_properties: Any,
    ) -> list[Annotation]:
        """Label the data points and the knots, numbered as in the paper.

        A data point's label is on the same side of the curve as the point. The label of the
        preceding knot is on the opposite side. Labels are placed anew at each draw. Each label is
        either nearer to its own marker than to any other, or joined to it by a thin leader line.

        A label is hidden if it has no room in the view, or if its knot has no marker. If the Axes
        autoscales, its margins are widened to fit the labels.

        Parameters
        ----------
        data, knots : str, callable or None
            A format for the number, a function from the number to the text, or None for no labels.
            In ascending x, the data count from 1 and the knots from 2.
        **text_properties
            Properties of `matplotlib.text.Text`, such as `fontsize` or `color`.

        Returns
        -------
        list of matplotlib.text.Annotation
            The labels of the data, and then those of the knots.

        Examples
        --------
        >>> import varplot as vp
        >>> texts = vp.plot([0, 1, 3], [0, 2, 1]).annotate(knots=None)
        >>> [text.get_text() for text in texts]
        ['$F_{1}$', '$F_{2}$', '$F_{3}$']
        """
        (line,) = self
        if line.axes is None:
            raise ValueError("this curve has been removed from its Axes, so it cannot be labelled")
        check_keywords("annotate", text_properties, Text)
        labels = PointLabels(line, {"data": data, "knots": knots}, text_properties)
        for artist in (labels, *labels.texts):
            line.axes.add_artist(artist)
        labels.make_room()
        line.attached += (labels, *labels.texts)
        return labels.texts

    def to_tikz(self, path: FilePath | None = None, legend: bool = False) -> str:
        """Export the exact Bézier curves, with the markers that show, for a PGFPlots axis.

        Parameters
        ----------
        path : path-like, optional
            A file to write.
        legend : bool, default: False
            Whether to add the entries that ``ax.legend()`` would show for this curve: its label, as
            plain text, and its keys.

        Returns
        -------
        str
            Commands in data coordinates, to put inside an ``axis`` environment. The first line is a
            comment that names any axis that must be logarithmic.

        Raises
        ------
        ValueError
            If the picture could not be exact, as on scales that do not match the curve's space.
        """
        check_choice("legend", legend, (False, True))
        text = as_tikz(self[0])
        if legend:
            for image, label in legend_images(self[0]):
                text += f"\\addlegendimage{{{image}}}\n\\addlegendentry{{{for_latex(label)}}}\n"
        return deliver(text, path)

    def set_data(self, x: ArrayLike, y: ArrayLike, *, knots: KnotsLike | None = None) -> None:
        """Replace the data. As with any line, the limits stay until ``ax.relim()``.

        Parameters
        ----------
        x, y : array-like
            The new data. If they are invalid, nothing changes.
        knots : str or array-like, optional
            New knots. By default the rule or the positions in use are kept.
        """
        self[0].rebuild(x, y, knots)

    def set_knots(self, knots: KnotsLike) -> None:
        """Replace the knots.

        Parameters
        ----------
        knots : str or array-like
            A rule's name, or the knots' positions. The plot's tolerance applies only to a rule.
            If they are invalid, nothing changes.
        """
        self[0].rebuild(knots=knots)

    def get_label(self) -> str:
        """The line's label, so that ``ax.legend(handles=[drawn])`` works."""
        return str(self[0].get_label())

    def remove(self) -> None:
        """Take the curve, its markers and their legend keys off the Axes."""
        ax = self[0].axes
        if ax is not None and self[0] in ax.lines:
            self[0].remove()

    def __add__(self, other: Any) -> Any:
        if isinstance(other, list):
            return [*self, *other]
        return super().__add__(other)

    def __radd__(self, other: Any) -> Any:
        if not isinstance(other, list) or _is_adding_in_place(sys._getframe(1)):
            return NotImplemented
        return [*other, *self]

    # Hide __getattr__ from type checkers, which would otherwise accept any attribute.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or (not hasattr(Line2D, name) and name != "axes"):
                raise AttributeError(f"'DrawnCurve' object has no attribute {name!r}")
            return getattr(self[0], name)

    def __repr__(self) -> str:
        label = self.get_label()
        curve = self.curve
        name = "" if label.startswith("_") else f" {label!r}"
        ours = type(curve).__module__.startswith("varplot")
        if curve is None:
            what = "no curve"
        elif ours:
            what = repr(curve)
        else:
            what = f"a {type(curve).__name__}"
        return f"<DrawnCurve{name} of {what}>"
