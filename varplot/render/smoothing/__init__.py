"""The artists with which `smooth` draws the lines and fills of others as curves."""
