"""Section 4: the squared distance, and the enclosing ball."""
