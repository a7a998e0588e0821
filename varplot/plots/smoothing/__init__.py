"""`smooth`: curves in place of the straight lines of a figure that is already drawn."""
