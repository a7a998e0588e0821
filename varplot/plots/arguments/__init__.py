"""What the plotting functions share in reading their arguments and warning about them."""
