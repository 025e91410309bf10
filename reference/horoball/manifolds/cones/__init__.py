"""Positive definite matrices and the Lorentz cone."""
