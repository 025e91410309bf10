"""Elementary functions for compiled loops, which a call to the C library would keep to one row at a time.

Each reduces its argument by a power of two, and sums a Taylor series. They are within three units in the
last place. Where an intermediate would overflow, they give NaN, and the row is left to the general code.
"""

import math
from decimal import Decimal
from typing import Any

import numpy as np

from .jit import bits_of, float_of, fma, inlined

_LOG_2 = math.log(2)
_LOG_2_REST = float(Decimal(2).ln() - Decimal(_LOG_2))
_ROOT_HALF, _ONE = (int(np.float64(value).view(np.int64)) for value in (0.5**0.5, 1))
_ROUNDER = 1.5 * 2**52  # adding it leaves the nearest integer in the last bits
_ATANH = tuple(2 / k for k in range(23, 1, -2))
_EXP = tuple(1 / math.factorial(k) for k in range(13, 1, -1))
_LONGEST = 700


@inlined
def _polynomial(coefficients: tuple[float, ...], t: float) -> Any:
    total = coefficients[0]
    for coefficient in coefficients[1:]:
        total = fma(total, t, coefficient)
    return total


@inlined
def _log1p(u: float) -> Any:
    """log(1 + u) for u >= 0. With 1 + u = 2^k (1 + m), the logarithm of 1 + m is 2 atanh(m / (2 + m))."""
    whole = 1 + u
    shift = (bits_of(whole) - _ROOT_HALF) & -(2**52)
    k, down = float_of(bits_of(_ROUNDER) + (shift >> 52 & 2047)) - _ROUNDER, float_of(_ONE - shift)
    m = fma(u, down, down - 1)
    f = m / (2 + m)
    return fma(k, _LOG_2, m - f * (m - f * f * _polynomial(_ATANH, f * f)))


@inlined
def _exponential(z: float) -> tuple[Any, Any]:
    """2^k and e, with exp(z) = 2^k (1 + e)."""
    rounded = fma(z, 1 / _LOG_2, _ROUNDER)
    k = rounded - _ROUNDER
    r = fma(-k, _LOG_2_REST, fma(-k, _LOG_2, z))
    power = float_of(_ONE + (bits_of(rounded) << 52)) if abs(z) < _LONGEST else np.nan
    return power, fma(r * r, _polynomial(_EXP, r), r)


@inlined
def _expm1(z: float) -> Any:
    power, excess = _exponential(z)
    return fma(power, excess, power - 1)


@inlined
def exp(z: float) -> Any:
    power, excess = _exponential(z)
    return fma(power, excess, power)


@inlined
def sinh(z: float) -> Any:
    rise = _expm1(abs(z))
    return np.copysign((rise + rise / (rise + 1)) / 2, z)


@inlined
def cosh(z: float) -> Any:
    rise = _expm1(abs(z))
    return 1 + rise * (rise / (rise + 1)) / 2


@inlined
def tanh(z: float) -> Any:
    rise = _expm1(2 * abs(z))
    return np.copysign(rise / (rise + 2), z)


@inlined
def asinh(s: float) -> Any:
    return np.copysign(_log1p(abs(s) + s * s / (1 + np.sqrt(1 + s * s))), s)
