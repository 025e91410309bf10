"""The models of hyperbolic space."""
