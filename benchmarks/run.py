"""Print varplot's time, size and memory as ratios to its peers, over several seeds."""

import argparse
import platform
import warnings

import computing
import drawing
import matplotlib as mpl
import numpy as np
import reading
import scipy
from measure import summary

import varplot as vp

PARTS = {
    "small": drawing.small_figures,
    "million": drawing.one_million,
    "large": drawing.ten_million,
    "files": drawing.file_sizes,
    "many": drawing.many_curves,
    "same": drawing.same_data,
    "ensembles": drawing.many_smoothed,
    "shapes": drawing.paths_and_bands,
    "smoothing": drawing.smoothing,
    "computing": computing.curves,
    "reading": reading.tables,
}


def main() -> None:
    """Run the parts named on the command line, or all."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)} (default: all)")
    parser.add_argument("--seeds", nargs="+", type=int, default=[0, 1, 2], help="default: 0 1 2")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part called {', '.join(sorted(unknown))}")

    warnings.simplefilter("ignore", vp.CurveWarning)
    print(
        f"Python {platform.python_version()}, matplotlib {mpl.__version__}, "
        f"NumPy {np.__version__}, SciPy {scipy.__version__}, seeds {arguments.seeds}\n"
    )
    print("| work | peer | target | median | worst |\n|---|---|---|---|---|")
    for name in arguments.parts or PARTS:
        by_seed = [list(PARTS[name](seed)) for seed in arguments.seeds]
        for rows in zip(*by_seed, strict=True):
            print(summary(rows), flush=True)


if __name__ == "__main__":
    main()
