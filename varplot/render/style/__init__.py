"""Colours, dashes and pens."""
