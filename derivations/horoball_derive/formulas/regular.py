"""Quotients that stable forms use in place of a division by a length that may be zero."""

import sympy as sp

from ..calculus.series import Regular

_t = sp.Symbol("t", real=True)

sinhc = Regular("sinhc", _t, sp.sinh(_t) / _t)
asinhc = Regular("asinhc", _t, sp.asinh(_t) / _t)
tanhc = Regular("tanhc", _t, sp.tanh(_t) / _t)
coth_excess = Regular("coth_excess", _t, (_t / sp.tanh(_t) - 1) / _t**2)
sinh_excess = Regular("sinh_excess", _t, (sp.sinh(_t) - _t) / _t**3)

_slope = 1 / sp.tanh(_t) - _t / sp.sinh(_t) ** 2  # of t coth t; in this form nothing overflows to inf / inf
coth_slope = Regular("coth_slope", _t, _slope / _t)
coth_bend = Regular("coth_bend", _t, (_t * _slope - 2 * _t / sp.tanh(_t) + 2) / _t**4)
