"""Several plants, or the scenarios of one, side by side."""
