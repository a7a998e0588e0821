"""The command's table reader."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from measure import MILLION, Row, best_times, peak_bytes, random_walk

from varplot.reader.options import ReadOptions
from varplot.reader.table import read_table


def tables(seed: int) -> Iterator[Row]:
    """A clean file of a million rows, and an untidy one like it."""
    x, y = random_walk(MILLION, seed)
    rows = list(map("{!r},{!r}\n".format, x.tolist(), y.tolist()))
    untidy_rows = [*rows, "End of data\n"]
    untidy_rows[:-1:10] = [f"{value!r},NA\n" for value in x[::10].tolist()]
    untidy_rows[1:-1:100] = [f"{row}# checked\n" for row in rows[1::100]]

    with tempfile.TemporaryDirectory() as folder:
        clean_file, untidy_file = Path(folder, "clean.csv"), Path(folder, "untidy.csv")
        clean_file.write_text("".join(["x,y\n", *rows]))
        untidy_file.write_text("".join(["x,y\n", *untidy_rows]))
        clean = partial(read_table, str(clean_file), ReadOptions())
        untidy = partial(read_table, str(untidy_file), ReadOptions())
        ours, messy, loadtxt, pandas = best_times(
            clean,
            untidy,
            partial(np.loadtxt, clean_file, delimiter=",", skiprows=1),
            partial(pd.read_csv, clean_file),
            repeats=3,
        )
        yield Row("the command reads 1e6 rows", "`numpy.loadtxt`", 3, ours, loadtxt)
        yield Row("the command reads 1e6 rows", "`pandas.read_csv`", None, ours, pandas)
        name = "reading 1e6 rows with `NA`s, comments and a footer"
        yield Row(name, "a clean file", 2, messy, ours)
        yield Row(f"memory for {name}", "a clean file", 2, peak_bytes(untidy), peak_bytes(clean))
