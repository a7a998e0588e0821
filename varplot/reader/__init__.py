"""Reading a file into named columns. This package knows nothing of curves or figures."""
