"""What uncertain inputs do to the results."""
