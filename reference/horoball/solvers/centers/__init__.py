"""Means, medians, centres of mass and enclosing balls of data points."""
