"""Units that move, cool and compress gas."""
