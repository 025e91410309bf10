"""Lemmas about real numbers alone."""
