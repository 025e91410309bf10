"""Enclosures in Arb."""

from ..arithmetic import arb, arb_matrices
from ..arithmetic.arb import Functions, as_fraction, midpoints, precision, to_arb
from ..arithmetic.arb_matrices import eigenvectors, entries_of

__all__ = [
    "Functions",
    "arb",
    "arb_matrices",
    "as_fraction",
    "eigenvectors",
    "entries_of",
    "midpoints",
    "precision",
    "to_arb",
]
