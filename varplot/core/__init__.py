"""The mathematics: checked data, knots, piecewise polynomials and what they measure."""
