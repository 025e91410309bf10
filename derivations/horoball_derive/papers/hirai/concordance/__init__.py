"""Section 3.1: self-concordant functions."""
