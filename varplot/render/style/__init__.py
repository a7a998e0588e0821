"""Colours, dashes and legend keys."""
