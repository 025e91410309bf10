"""Convex cones in Minkowski space."""
