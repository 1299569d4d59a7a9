"""Solving many points of one plant: one after another, on several cores, or on a cluster."""
