"""Busemann functions and bounds on the curvature."""
