"""Stepping a plant through the weather, hour by hour."""
