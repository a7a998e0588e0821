"""Unit converters, ticks, scales and labels of an Axis."""
