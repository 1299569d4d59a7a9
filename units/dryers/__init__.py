"""The dryers, and the batch trials that calibrate them."""
