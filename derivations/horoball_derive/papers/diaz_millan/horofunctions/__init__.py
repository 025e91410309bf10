"""Busemann functions and their level sets."""
