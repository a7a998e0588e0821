"""From pieces and a view to Béziers and chords on the screen."""
