"""Maps and other projections, which must cut a path where it leaves one edge for the other."""

import numpy as np
from matplotlib.path import Path

from varplot.render.paths.beziers import Beziers
from varplot.render.paths.view import View


def projected(chords: Beziers, view: View) -> Beziers:
    """Chords in data coordinates, on the screen.

    The projection adds and drops vertices, so those of each degree go through it together.
    """
    groups = [chords.take(np.empty(0, dtype=int))]
    for degree in np.unique(chords.degrees):
        some = chords.take(np.flatnonzero(chords.degrees == degree))
        path = projected_path(some.path(some.jumps(0), None), view)
        vertices = np.asarray(path.vertices)
        drawn = np.isfinite(vertices[1:] + vertices[:-1]).all(axis=1)
        if path.codes is not None:
            drawn &= np.asarray(path.codes)[1:] != Path.MOVETO
        starts, ends = vertices[:-1][drawn], vertices[1:][drawn]
        groups.append(Beziers.chords(starts, ends, np.full(len(ends), degree), np.zeros(len(ends))))
    return Beziers.joined(groups)


def projected_path(path: Path, view: View) -> Path:
    """A path in data coordinates, on the screen."""
    return view.transform.transform_path(path) if len(path) else path
