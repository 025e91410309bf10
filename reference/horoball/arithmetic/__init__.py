"""The two arithmetics, behind one interface. Private: spaces choose theirs from `digits`."""

from .base import Arithmetic
from .float64 import FLOAT64
from .ladder import arithmetic_for, settle

__all__ = ["FLOAT64", "Arithmetic", "arithmetic_for", "settle"]
