"""`fill`, `fill_between`, `fill_betweenx` and `stackplot`."""
