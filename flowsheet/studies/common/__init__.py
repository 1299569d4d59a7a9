"""What the studies share. No study imports another."""
