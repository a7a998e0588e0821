"""Format strings such as "g^:", read as ``ax.plot`` reads them."""

import re
from typing import Any

from matplotlib.colors import is_color_like
from matplotlib.lines import Line2D

_TOKEN = re.compile(r"--|-\.|C\d+|.", re.S)


def parse_format(fmt: Any) -> dict[str, str]:
    """The Line2D properties that a format string sets."""
    if not isinstance(fmt, str):
        raise ValueError(f'fmt must be a format string such as "s--", not {type(fmt).__name__}')
    if fmt not in ("0", "1") and is_color_like(fmt):  # Those two are not greys here.
        return {"color": fmt}
    found: dict[str, str] = {}
    for token in _TOKEN.findall(fmt):
        if token in Line2D.lineStyles:
            name = "linestyle"
        elif token in Line2D.markers:
            name = "marker"
        elif not token.isdigit() and is_color_like(token):
            name = "color"
        else:
            raise ValueError(
                f"fmt = {fmt!r} is not a format string: {token!r} means nothing in one"
            )
        if name in found:
            raise ValueError(f"fmt = {fmt!r} is not a format string: it gives the {name} twice")
        found[name] = token
    return {"linestyle": "none", **found} if "marker" in found else found
