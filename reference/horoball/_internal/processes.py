"""Workers, and the signals that stop them."""

from .._interrupts import STOPPING_SIGNALS
from .._parallel import Workers

__all__ = ["STOPPING_SIGNALS", "Workers"]
