"""Bounds, proved in Arb, on the distance from a point to the true mean, median or centre."""
