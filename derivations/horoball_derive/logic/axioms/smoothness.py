"""Second and third derivatives of functions."""
