"""The meaning of matrices."""
