"""Turning a file's bytes into lines and cells."""
