"""Plots of results and studies, on matplotlib."""
