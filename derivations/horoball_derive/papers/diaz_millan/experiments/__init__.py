"""Runs of the Busemann hybrid projection-proximal point algorithm."""
