"""The matplotlib artists: the line, its markers and the filled area."""
