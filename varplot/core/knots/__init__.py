"""Where the knots go: the rules, explicit positions, the tolerance and "through"."""
