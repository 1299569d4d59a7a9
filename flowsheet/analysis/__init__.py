"""What follows from a solved state: closure, plant figures, energy, cost and design checks."""
