"""The figure of `compare`."""
