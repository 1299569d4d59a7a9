"""What the lines share: their base, the draft that they draw on, and parts of plants."""
