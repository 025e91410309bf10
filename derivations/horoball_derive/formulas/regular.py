"""Quotients that stable forms use in place of a division by a length that may be zero."""

import sympy as sp

from ..calculus.series import Regular

_t = sp.Symbol("t", real=True)

sinhc = Regular("sinhc", _t, sp.sinh(_t) / _t)
asinhc = Regular("asinhc", _t, sp.asinh(_t) / _t)
tanhc = Regular("tanhc", _t, sp.tanh(_t) / _t)
coth_excess = Regular("coth_excess", _t, (_t / sp.tanh(_t) - 1) / _t**2)
