"""The user's arrays, checked: numbers, dates and units, duplicates, gaps, log space, periods."""
