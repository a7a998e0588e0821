"""The knot editor."""
