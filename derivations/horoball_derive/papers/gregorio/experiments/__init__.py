"""Runs of the proximal methods on domains of positivity, and of the tensor filters."""
