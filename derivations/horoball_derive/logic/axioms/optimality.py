"""Minimisers and subgradients."""
