"""Finding the table, its header and the columns to draw."""
