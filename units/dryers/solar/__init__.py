"""The solar drying hall."""
