"""Rates of three methods, for every convex function."""
