"""Converting cells to numbers, dates and times."""
