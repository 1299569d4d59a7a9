"""What the user has said about a plant: its wiring, addresses and specifications."""
