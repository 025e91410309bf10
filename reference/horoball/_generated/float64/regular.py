"""Removable singularities.

Written by `horoball generate` from horoball_derive.formulas.regular. Do not edit.
"""

import numpy as np

from ..._arrays import Array


def asinhc(t: Array) -> Array:
    """asinh(t)/t; the closed form was measured within 1.8 roundings."""
    return np.where(t == 0, 1.0, np.asinh(t)/t)


def coth_bend(t: Array) -> Array:
    """(t*(-t/sinh(t)**2 + 1/tanh(t)) - 2*t/tanh(t) + 2)/t**4; the closed form was measured within 11.7
    roundings."""
    square = t*t
    series = np.full_like(square, 3.6526974772539807e-47)
    series = series*square - 3.529962328282568e-46
    series = series*square + 3.409806935364414e-45
    series = series*square - 3.292184889404769e-44
    series = series*square + 3.177050552980988e-43
    series = series*square - 3.064359048108943e-42
    series = series*square + 2.9540662441972766e-41
    series = series*square - 2.84612874618666e-40
    series = series*square + 2.740503882871297e-39
    series = series*square - 2.6371496953999304e-38
    series = series*square + 2.5360249259536498e-37
    series = series*square - 2.437089006597855e-36
    series = series*square + 2.340302048305753e-35
    series = series*square - 2.24562483015081e-34
    series = series*square + 2.1530187886656204e-33
    series = series*square - 2.0624460073646925e-32
    series = series*square + 1.973869206428678e-31
    series = series*square - 1.8872517325476267e-30
    series = series*square + 1.802557548920862e-29
    series = series*square - 1.7197512254111312e-28
    series = series*square + 1.6387979288506985e-27
    series = series*square - 1.5596634134970944e-26
    series = series*square + 1.4823140116362716e-25
    series = series*square - 1.4067166243309396e-24
    series = series*square + 1.332838712311893e-23
    series = series*square - 1.2606482870101777e-22
    series = series*square + 1.1901139017279737e-21
    series = series*square - 1.121204642946106e-20
    series = series*square + 1.053890121766152e-19
    series = series*square - 9.881404654852163e-19
    series = series*square + 9.239263093017464e-18
    series = series*square - 8.612187881518158e-17
    series = series*square + 7.999895286790659e-16
    series = series*square - 7.402106413551622e-15
    series = series*square + 6.818547128171344e-14
    series = series*square - 6.248947986660003e-13
    series = series*square + 5.693044176056077e-12
    series = series*square - 5.1505755003614744e-11
    series = series*square + 4.621286519800525e-10
    series = series*square - 4.1049272168265925e-09
    series = series*square + 3.601255442689439e-08
    series = series*square - 3.110045230597155e-07
    series = series*square + 2.631113742224853e-06
    series = series*square - 2.1644042808063973e-05
    series = series*square + 0.00017102239324461548
    series = series*square - 0.0012698412698412698
    series = series*square + 0.008465608465608466
    series = series*square - 0.044444444444444446
    return np.where(np.abs(t) < 2.0, series, (t*(-t/np.sinh(t)**2 + 1/np.tanh(t)) - 2*t/np.tanh(t) + 2)/t**4)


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


def coth_slope(t: Array) -> Array:
    """(-t/sinh(t)**2 + 1/tanh(t))/t; the closed form was measured within 2.2 roundings."""
    square = t*t
    series = np.full_like(square, 9.75255548707399e-18)
    series = series*square - 9.118787168666286e-17
    series = series*square + 8.499888742215075e-16
    series = series*square - 7.895580174455064e-15
    series = series*square + 7.305586208755011e-14
    series = series*square - 6.729636293326158e-13
    series = series*square + 6.16746452406075e-12
    series = series*square - 5.6188096367579724e-11
    series = series*square + 5.083415171780577e-10
    series = series*square - 4.561030240918436e-09
    series = series*square + 4.0514123730256185e-08
    series = series*square - 3.5543374063967485e-07
    series = series*square + 3.069632699262329e-06
    series = series*square - 2.5972851369676765e-05
    series = series*square + 0.00021377799155576933
    series = series*square - 0.0016931216931216932
    series = series*square + 0.012698412698412698
    series = series*square - 0.08888888888888889
    series = series*square + 0.6666666666666666
    return np.where(np.abs(t) < 1.0, series, (-t/np.sinh(t)**2 + 1/np.tanh(t))/t)


def sinh_excess(t: Array) -> Array:
    """(-t + sinh(t))/t**3; the closed form was measured within 5.1 roundings."""
    square = t*t
    series = np.full_like(square, 8.22063524662433e-18)
    series = series*square + 2.8114572543455206e-15
    series = series*square + 7.647163731819816e-13
    series = series*square + 1.6059043836821613e-10
    series = series*square + 2.505210838544172e-08
    series = series*square + 2.7557319223985893e-06
    series = series*square + 0.0001984126984126984
    series = series*square + 0.008333333333333333
    series = series*square + 0.16666666666666666
    return np.where(np.abs(t) < 1.0, series, (-t + np.sinh(t))/t**3)


def sinhc(t: Array) -> Array:
    """sinh(t)/t; the closed form was measured within 2.3 roundings."""
    return np.where(t == 0, 1.0, np.sinh(t)/t)


def tanhc(t: Array) -> Array:
    """tanh(t)/t; the closed form was measured within 1.8 roundings."""
    return np.where(t == 0, 1.0, np.tanh(t)/t)
