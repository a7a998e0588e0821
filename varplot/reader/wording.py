"""How names, lists and options are written in the reader's messages."""

import re

SEE_LIST = "--list shows the tables and their columns"


def shortened(text: str, most: int = 80) -> str:
    """Return the text, cut to `most` characters with a final "..." if it is longer than that."""
    return text if len(text) <= most else f"{text[: most - 3]}..."


def first_few(entries: list[str], most: int) -> str:
    """Join the first `most` entries with commas, and say how many more there are."""
    listed = ", ".join(entries[:most])
    return f"{listed} and {len(entries) - most} more" if len(entries) > most else listed


def as_typed(option: str, value: str) -> str:
    """Return an option with its value, in a form that a shell and the command both accept."""
    separator = "=" if value.startswith("-") else " "
    # Quote more often than a shell needs, to set the value apart from the message's punctuation.
    is_plain = re.fullmatch(r"[\w=.-]*\w", value, re.ASCII)
    quoted = "'{}'".format(value.replace("'", "'\\''"))
    return option + separator + (value if is_plain else quoted)
