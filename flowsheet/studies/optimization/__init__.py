"""The best values of some inputs, and the trade-off between two objectives."""
