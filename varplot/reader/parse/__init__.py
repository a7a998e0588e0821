"""From cells to numbers, dates and times."""
