"""Convergence, the methods and metrics of a comparison, and tables of results."""
