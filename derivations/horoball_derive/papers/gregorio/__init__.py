"""Gregorio, A nonsmooth optimization technique in domains of positivity."""
