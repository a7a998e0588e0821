"""What curves add to a legend: their own entries, and keys for degrees and markers."""
