"""Convert a curve's pieces to Béziers and straight chords in display coordinates."""
