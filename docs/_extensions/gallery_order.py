"""Thumbnails stand in the order in which examples.rst lists their scripts."""

import re
from pathlib import Path

LISTED = re.findall(r"gallery/(\w+)\.py", (Path(__file__).parents[1] / "examples.rst").read_text())


def place_in_list(script: str) -> int:
    """The sort key of a script, given its path."""
    return LISTED.index(Path(script).stem)


class Listed:
    """The same key, in the form that sphinx-gallery wants for a folder."""

    def __init__(self, folder: str) -> None:
        pass

    def __call__(self, script: str) -> int:
        """See `place_in_list`."""
        return place_in_list(script)
