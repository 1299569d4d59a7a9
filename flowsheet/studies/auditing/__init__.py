"""An audit: what the meters of a running plant say, and whether they can all be right."""
