"""A plant over a grid of inputs, or over a table of points."""
