"""Removable singularities.

Written by `horoball generate` from horoball_derive.formulas.regular. Do not edit.
"""

from typing import Any


def asinhc(mp: Any, t: Any) -> Any:
    """asinh(t)/t."""
    if t == 0:
        return mp.mpf(1)
    return mp.asinh(t)/t


def coth_bend(mp: Any, t: Any) -> Any:
    """(t*(-t/sinh(t)**2 + 1/tanh(t)) - 2*t/tanh(t) + 2)/t**4."""
    if t == 0:
        return mp.mpf(-2)/45
    wide = mp.widened(8*max(0, -mp.mag(t)) + 16)
    t = wide.mpf(t)
    return mp.mpf((t*(-t/wide.sinh(t)**2 + 1/wide.tanh(t)) - 2*t/wide.tanh(t) + 2)/t**4)


def coth_excess(mp: Any, t: Any) -> Any:
    """(t/tanh(t) - 1)/t**2."""
    if t == 0:
        return mp.mpf(1)/3
    wide = mp.widened(3*max(0, -mp.mag(t)) + 16)
    t = wide.mpf(t)
    return mp.mpf((t/wide.tanh(t) - 1)/t**2)


def coth_slope(mp: Any, t: Any) -> Any:
    """(-t/sinh(t)**2 + 1/tanh(t))/t."""
    if t == 0:
        return mp.mpf(2)/3
    wide = mp.widened(4*max(0, -mp.mag(t)) + 16)
    t = wide.mpf(t)
    return mp.mpf((-t/wide.sinh(t)**2 + 1/wide.tanh(t))/t)


def sinh_excess(mp: Any, t: Any) -> Any:
    """(-t + sinh(t))/t**3."""
    if t == 0:
        return mp.mpf(1)/6
    wide = mp.widened(3*max(0, -mp.mag(t)) + 16)
    t = wide.mpf(t)
    return mp.mpf((-t + wide.sinh(t))/t**3)


def sinhc(mp: Any, t: Any) -> Any:
    """sinh(t)/t."""
    if t == 0:
        return mp.mpf(1)
    return mp.sinh(t)/t


def tanhc(mp: Any, t: Any) -> Any:
    """tanh(t)/t."""
    if t == 0:
        return mp.mpf(1)
    return mp.tanh(t)/t
