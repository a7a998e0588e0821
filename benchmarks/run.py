"""Print varplot's time, size and memory as ratios to its peers.

Run all parts with ``python benchmarks/run.py``, or name some: drawing, many, shapes, computing,
large, reading.
"""

import platform
import sys
import warnings

import drawing
import matplotlib as mpl
import numpy as np
import reading
import scipy

import varplot as vp

PARTS = {
    "drawing": drawing.one_curve,
    "large": drawing.ten_million,
    "many": drawing.many_curves,
    "shapes": drawing.paths_and_bands,
    "smoothing": drawing.smoothing,
    "computing": drawing.computing,
    "reading": reading.tables,
}


def main() -> None:
    """Run the parts named on the command line, or all."""
    warnings.simplefilter("ignore", vp.CurveWarning)
    print(
        f"Python {platform.python_version()}, matplotlib {mpl.__version__}, "
        f"NumPy {np.__version__}, SciPy {scipy.__version__}\n"
    )
    print("| work | peer | target | ratio |\n|---|---|---|---|")
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()


if __name__ == "__main__":
    main()
