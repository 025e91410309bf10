"""Real and complex square matrices."""
