"""The plant: its graph, its solver and its result. Nothing here reads a file or prints."""
