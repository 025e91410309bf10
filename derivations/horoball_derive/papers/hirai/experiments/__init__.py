"""Runs and searches for the paper of Hirai on self-concordance."""
