"""The meaning of cones in Minkowski space."""
