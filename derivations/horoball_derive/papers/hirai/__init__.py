"""Hirai, On a manifold formulation of self-concordant functions."""
