"""From bytes to lines and cells."""
