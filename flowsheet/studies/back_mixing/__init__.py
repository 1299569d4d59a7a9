"""How much a line must recycle, and what each way of back-mixing costs."""
