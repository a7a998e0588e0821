"""Piecewise polynomials: the paper's Hermite formula, their algebra, and SciPy's splines."""
