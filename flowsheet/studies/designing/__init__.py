"""From a brief to a ranking of whole lines."""
