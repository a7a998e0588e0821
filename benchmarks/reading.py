"""The command's table reader."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
from measure import MILLION, best_times, peak_bytes, random_walk, report

from varplot.reader.options import ReadOptions
from varplot.reader.table import read_table


def tables() -> None:
    """A clean file of a million rows, untidy ones like it, and a workbook."""
    x, y = random_walk(MILLION)
    rows = list(map("{!r},{!r}\n".format, x.tolist(), y.tolist()))

    def every(step: int, spoil: str) -> list[str]:
        spoilt = list(rows)
        spoilt[::step] = [spoil.format(*row.strip().split(",")) for row in rows[::step]]
        return spoilt

    untidy = {
        "`NA` in every tenth row": every(10, "{},NA\n"),
        "a comment every 100 rows and a footer": [
            *every(100, "{},{}\n# checked\n"),
            "End of data\n",
        ],
    }
    with tempfile.TemporaryDirectory() as folder:

        def written(name: str, lines: list[str]) -> str:
            Path(folder, name).write_text("".join(["x,y\n", *lines]))
            return str(Path(folder, name))

        file = written("clean.csv", rows)
        clean = partial(read_table, file, ReadOptions())
        load = partial(np.loadtxt, file, delimiter=",", skiprows=1)
        report("read 1e6 rows", "`numpy.loadtxt`", 3, *best_times(clean, load, repeats=5))
        for at, (name, lines) in enumerate(untidy.items()):
            file = written(f"{at}.csv", lines)
            read = partial(read_table, file, ReadOptions())
            ours, base, pandas = best_times(read, clean, partial(pd.read_csv, file), repeats=5)
            report(f"with {name}", "the clean file", 2, ours, base)
            report("the same, peak bytes", "the clean file", 2, peak_bytes(read), peak_bytes(clean))
            if not at:
                report("the same file", "`pandas.read_csv`", None, ours, pandas)

        book, file = openpyxl.Workbook(write_only=True), str(Path(folder, "book.xlsx"))
        sheet = book.create_sheet()
        for row in zip(x[:100_000].tolist(), y.tolist(), strict=False):
            sheet.append(row)
        book.save(file)
        times = best_times(
            partial(read_table, file, ReadOptions()),
            lambda: list(openpyxl.load_workbook(file, read_only=True).active.values),
            repeats=3,
        )
        report("a workbook of 100,000 rows", "openpyxl's cells alone", None, *times)
