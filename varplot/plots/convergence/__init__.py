"""Convergence plots: errors against steps, with triangles for the orders."""
