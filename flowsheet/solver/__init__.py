"""Ordering a plant into blocks, and converging their recycles and specifications."""
