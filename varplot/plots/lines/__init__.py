"""`plot` and its logarithmic forms."""
