"""The command line: its arguments, its figure and its outputs."""
