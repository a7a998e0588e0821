"""Small reference data sets. Each call returns new arrays."""

import json
from importlib import resources
from typing import Any

import numpy as np
from numpy.typing import NDArray

__all__ = ["akima", "co2", "rpn14", "rpn14_knots", "titanium"]

_Floats = NDArray[np.float64]


def rpn14() -> tuple[_Floats, _Floats]:
    """The RPN 14 set of Fritsch and Carlson, 1980, which is the paper's Table 3.

    Returns
    -------
    x, y : numpy.ndarray
        Nine points that rise from 0 to 1.
    """
    return _load("rpn14", "x"), _load("rpn14", "y")


def rpn14_knots() -> tuple[_Floats, _Floats]:
    """The knots for `rpn14` in Table 4 of Stelia, Potapenko and Stelia.

    Returns
    -------
    experiment1, experiment2 : numpy.ndarray
        Eight knots each.
    """
    return _load("rpn14", "experiment1"), _load("rpn14", "experiment2")


def akima() -> tuple[_Floats, _Floats]:
    """Akima's step.

    From H. Akima, J. ACM 17(4), 1970.

    Returns
    -------
    x, y : numpy.ndarray
        Eleven points: flat, then steep.
    """
    return _load("akima", "x"), _load("akima", "y")


def titanium() -> tuple[_Floats, _Floats]:
    """The titanium heat data of de Boor and Rice.

    Returns
    -------
    x, y : numpy.ndarray
        A property of titanium at 49 evenly spaced temperatures, with one sharp peak.
    """
    return _load("titanium", "x"), _load("titanium", "y")


def co2() -> tuple[NDArray[np.datetime64], _Floats]:
    """Weekly CO₂ at Mauna Loa, 1958 to 2001.

    By C. D. Keeling and T. P. Whorf, Scripps Institution of Oceanography; in the public domain,
    as statsmodels ships it.

    Returns
    -------
    dates, ppm : numpy.ndarray
        Dates as datetime64, and concentrations with NaN for the missing weeks.
    """
    columns: Any = [("date", "datetime64[D]"), ("ppm", float)]
    table = np.genfromtxt(_read("co2_weekly.csv").splitlines()[1:], columns, delimiter=",")
    return table["date"].copy(), table["ppm"].copy()


def _read(name: str) -> str:
    return resources.files(__name__).joinpath(name).read_text(encoding="utf-8")


def _load(name: str, column: str) -> _Floats:
    return np.array(json.loads(_read("small.json"))[name][column], dtype=float)
