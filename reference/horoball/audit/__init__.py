"""Hard test vectors for any library, and the grading of its results."""
