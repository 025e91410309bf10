"""Lemmas that several papers use, and that a user's proof may cite."""
