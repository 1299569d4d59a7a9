"""Units that make, move and serve heat."""
