"""Units that burn fuel or sludge."""
