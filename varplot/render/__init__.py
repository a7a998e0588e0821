"""From a piecewise polynomial and a view to paths, and the artists that draw them."""
