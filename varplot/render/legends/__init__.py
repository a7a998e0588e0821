"""What curves add to a legend: their own entries, and entries that explain degrees and markers."""
