"""The command line: its arguments, its table reader and its outputs."""
