"""Feeds, junctions and pumps."""
