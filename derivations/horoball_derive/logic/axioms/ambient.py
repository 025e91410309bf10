"""Functions on hyperbolic space that extend to Minkowski space."""
