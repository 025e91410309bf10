"""Whether a matrix is positive definite, decided in exact arithmetic."""

import math

import numpy as np

from .._arrays import Array
from ..arithmetic.exact import fractions, parts


def is_positive_definite(matrix: Array) -> bool:
    """Sylvester's criterion on the Hermitian part, by Bareiss's elimination in integers."""
    real, imag = map(fractions, parts(matrix))
    real, imag = real + real.T, imag - imag.T
    entries = np.block([[real, -imag], [imag, real]]) if imag.any() else real
    scale = math.lcm(*(entry.denominator for entry in entries.flat))
    rest = np.frompyfunc(lambda entry: int(entry * scale), 1, 1)(entries)
    previous = 1
    while len(rest):
        minor = rest[0, 0]
        if minor <= 0:
            return False
        rest, previous = (rest[1:, 1:] * minor - np.outer(rest[1:, 0], rest[0, 1:])) // previous, minor
    return True
