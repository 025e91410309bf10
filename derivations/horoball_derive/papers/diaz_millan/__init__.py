"""Diaz Millan, Ferreira, Louzeiro and Ugon, A Busemann hybrid projection-proximal point algorithm."""
