"""The artists with which `smooth` redraws existing matplotlib lines and fills as curves."""
