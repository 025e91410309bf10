"""Removable singularities.

Written by `horoball generate` from horoball_derive.formulas.regular. Do not edit.
"""

import numpy as np

from ..._arrays import Array


def asinhc(t: Array) -> Array:
    """asinh(t)/t; the closed form was measured within 1.8 roundings."""
    return np.where(t == 0, 1.0, np.asinh(t)/t)


def coth_excess(t: Array) -> Array:
    """(t/tanh(t) - 1)/t**2; the closed form was measured within 3.2 roundings."""
    square = t*t
    series = np.full_like(square, 2.499967277122081e-17)
    series = series*square - 2.4673688045172075e-16
    series = series*square + 2.4351954029183367e-15
    series = series*square - 2.4034415333307705e-14
    series = series*square + 2.3721017400233653e-13
    series = series*square - 2.3411706819824882e-12
    series = series*square + 2.3106432599002624e-11
    series = series*square - 2.2805151204592183e-10
    series = series*square + 2.2507846516808994e-09
    series = series*square - 2.2214608789979678e-08
    series = series*square + 2.1925947851873778e-07
    series = series*square - 2.1644042808063972e-06
    series = series*square + 2.1377799155576935e-05
    series = series*square - 0.00021164021164021165
    series = series*square + 0.0021164021164021165
    series = series*square - 0.022222222222222223
    series = series*square + 0.3333333333333333
    return np.where(np.abs(t) < 1.0, series, (t/np.tanh(t) - 1)/t**2)


def sinhc(t: Array) -> Array:
    """sinh(t)/t; the closed form was measured within 2.3 roundings."""
    return np.where(t == 0, 1.0, np.sinh(t)/t)


def tanhc(t: Array) -> Array:
    """tanh(t)/t; the closed form was measured within 1.8 roundings."""
    return np.where(t == 0, 1.0, np.tanh(t)/t)
