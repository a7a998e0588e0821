"""The colour that lies behind the curves of an Axes."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure, SubFigure
from matplotlib.patches import Patch
from matplotlib.typing import ColorType

RGB = tuple[float, float, float]


def is_dark(ax: Axes) -> bool:
    """Whether the background of the Axes is dark, so that lines on it need light colours."""
    return _brightness(background_color(ax)) < 0.45


def background_color(ax: Axes) -> RGB:
    """Return the colour behind the curves: the Axes' face, blended with all that shows through."""
    layers = []
    for patch in _patches_from_the_top(ax):
        if patch.get_visible():
            layers.append(to_rgba(patch.get_facecolor()))
            if layers[-1][3] == 1:
                break
    else:
        # No background is opaque, so guess the page's colour: black if the text is light.
        layers.append(to_rgba("black" if _has_light_text(ax) else "white"))

    color = layers.pop()[:3]
    for layer in reversed(layers):
        color = blend(layer, color)
    return color


def faded(color: ColorType, opacity: float, ax: Axes) -> RGB:
    """Return an opaque colour that looks like `color` at this opacity on the Axes' background.

    Unlike a translucent colour, it also works in EPS files.
    """
    return blend(to_rgba(color, opacity), background_color(ax))


def blend(color: ColorType, background: RGB) -> RGB:
    """Return the opaque colour that results from drawing `color` over `background`."""
    *rgb, alpha = to_rgba(color)
    red, green, blue = (alpha * np.array(rgb) + (1 - alpha) * np.array(background)).tolist()
    return red, green, blue


def _has_light_text(ax: Axes) -> bool:
    """Whether the Axes' own texts are, on average, lighter than a middle grey.

    Even if empty, these texts keep the colours of the style under which the Axes was made. The
    current rcParams may not. Several texts are averaged, since one may be coloured to match a
    curve.
    """
    texts = [ax.title]
    for axis in (ax.xaxis, ax.yaxis):
        # The offset text stands in for the tick labels, whose colour it shares.
        texts += [axis.label, axis.get_offset_text()]
    return sum(_brightness(text.get_color()) for text in texts) / len(texts) > 0.55


def _patches_from_the_top(ax: Axes) -> Iterator[Patch]:
    """Yield the background patches of the Axes, of any Axes below it, and of its figures."""
    if _draws_its_face(ax):
        yield ax.patch
    x, y = ax.bbox.get_points().mean(axis=0)

    # An inset is not among the figure's Axes, and lies above them all.
    below = sorted(ax.figure.axes, key=lambda other: other.get_zorder())
    if ax in below:
        below = below[: below.index(ax)]
    for other in reversed(below):
        if _draws_its_face(other) and other.bbox.contains(x, y):
            yield other.patch
    yield from _figure_patches(ax.figure.figure, x, y)


def _draws_its_face(ax: Axes) -> bool:
    return ax.get_visible() and ax.axison and ax.get_frame_on()


def _figure_patches(figure: Figure | SubFigure, x: float, y: float) -> Iterator[Patch]:
    """Yield the patches of the subfigures at (x, y), innermost first, and then the figure's."""
    for subfigure in figure.subfigs:
        if subfigure.bbox.contains(x, y):
            yield from _figure_patches(subfigure, x, y)
    yield figure.patch


def _brightness(color: ColorType) -> float:
    red, green, blue, _ = to_rgba(color)
    return 0.299 * red + 0.587 * green + 0.114 * blue
