"""Hourly weather, from files or from monthly means."""
