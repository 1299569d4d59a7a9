"""Units that mix, separate and store sludge."""
