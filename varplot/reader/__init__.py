"""From a file to named columns. Nothing here knows of curves or figures."""
