"""Checked data, knot rules, piecewise polynomials, and the curves made of them."""
