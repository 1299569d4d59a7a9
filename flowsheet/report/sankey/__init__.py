"""Sankey diagrams of a solved plant: `flows` says what flows, `layout` where, `drawing` draws."""
