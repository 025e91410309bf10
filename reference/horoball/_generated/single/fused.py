"""Whole operations.

Written by `horoball generate` from horoball_derive.formulas.fused. Do not edit.
"""

import math
from typing import Any

import numpy as np


def hyperboloid_dist_quick(kappa: float, x: Any, y: Any) -> Any:
    """The distance, from the chord."""
    x, x_stated = x[:-1], float(x[-1])
    y, y_stated = y[:-1], float(y[-1])
    x0 = math.sqrt(float(x.dot(x)) + 1/kappa)
    y0 = math.sqrt(float(y.dot(y)) + 1/kappa)
    D = y - x
    DD = float(D.dot(D))
    D0 = (DD + 2*float(D.dot(x)))/(x0 + y0)
    Q = -D0**2 + DD
    half_k = math.sqrt(kappa)/2
    end = math.asinh(math.sqrt(Q)*half_k)/half_k
    return end if end >= 1.0e-100 and end <= 1.0e+300 and DD <= 16*Q and math.sqrt(kappa)*x0 <= 1.0e+16 and math.sqrt(kappa)*y0 <= 1.0e+24 and 20000*abs(x0 - x_stated) <= x0 and 20000*abs(y0 - y_stated) <= y0 else None


def hyperboloid_log_quick(kappa: float, x: Any, y: Any) -> Any:
    """The logarithm, from the chord."""
    x, x_stated = x[:-1], float(x[-1])
    y, y_stated = y[:-1], float(y[-1])
    x0 = math.sqrt(float(x.dot(x)) + 1/kappa)
    y0 = math.sqrt(float(y.dot(y)) + 1/kappa)
    D = y - x
    DD = float(D.dot(D))
    D0 = (DD + 2*float(D.dot(x)))/(x0 + y0)
    Q = -D0**2 + DD
    q = Q*kappa/4
    scale = (math.asinh(math.sqrt(q))/math.sqrt(q) if math.sqrt(q) else 1)/math.sqrt(q + 1)
    of_x = 2*q*scale
    end = D*scale - x*of_x
    end0 = D0*scale - of_x*x0
    return np.concatenate((end, [end0])) if abs(end0) <= 1.0e+300 and DD <= 16*Q and math.sqrt(kappa)*x0 <= 1.0e+16 and math.sqrt(kappa)*y0 <= 1.0e+24 and 20000*abs(x0 - x_stated) <= x0 and 20000*abs(y0 - y_stated) <= y0 else None


def hyperboloid_exp_quick(kappa: float, x: Any, v: Any) -> Any:
    """The exponential, with plain products."""
    x, x_stated = x[:-1], float(x[-1])
    v, v_stated = v[:-1], float(v[-1])
    x0 = math.sqrt(float(x.dot(x)) + 1/kappa)
    v0 = float(v.dot(x))/x0
    vv = float(v.dot(v))
    square = -v0**2 + vv
    z = math.sqrt(kappa)*math.sqrt(square)
    C = math.cosh(z)
    S = (math.sinh(z)/z if z else 1)
    end = x*C + v*S
    end0 = math.sqrt(float(end.dot(end)) + 1/kappa)
    return np.concatenate((end, [end0])) if float(v.dot(v)) <= 1.0e+300 and vv <= 16*square and end0*math.sqrt(kappa) <= 1.0e+24 and math.sqrt(kappa)*x0 <= 1.0e+16 and S*x0*z <= 7.0e+16*end0 and 20000*abs(x0 - x_stated) <= x0 and C*x0 <= 16*C*x0 + 16*S*v0 and 400000000*(-v0 + v_stated)**2 <= x0**2/400000000 + float(v.dot(v)) else None


def ball_dist_quick(kappa: float, x: Any, y: Any) -> Any:
    """The distance from x to y."""
    A = -kappa*float(x.dot(x)) + 1
    B = -kappa*float(y.dot(y)) + 1
    D = y - x
    DD = kappa*float(D.dot(D))
    s = math.sqrt(DD)/(math.sqrt(A)*math.sqrt(B))
    end = 2*math.asinh(s)/math.sqrt(kappa)
    return end if end >= 1.0e-100 and 16*A >= 1 and 16*B >= 1 else None


def ball_log_quick(kappa: float, x: Any, y: Any) -> Any:
    """The logarithm of y at x."""
    A = -kappa*float(x.dot(x)) + 1
    B = -kappa*float(y.dot(y)) + 1
    D = y - x
    DD = kappa*float(D.dot(D))
    s = math.sqrt(DD)/(math.sqrt(A)*math.sqrt(B))
    scale = (math.asinh(s)/s if s else 1)/(B*math.sqrt(s**2 + 1))
    end = D*(A*scale) - x*(DD*scale)
    return end if 16*A >= 1 and 16*B >= 1 else None


def ball_exp_quick(kappa: float, x: Any, v: Any) -> Any:
    """The exponential, with plain products."""
    A = -kappa*float(x.dot(x)) + 1
    half = math.sqrt(kappa)*math.sqrt(float(v.dot(v)))/A
    shrink = (math.tanh(half)/half if half else 1)
    TT = half**2*shrink**2
    zz = TT*(1 - A) + 1 + 2*kappa*shrink*float(v.dot(x))/A
    step = v*(shrink/zz) + x*(A*TT/zz)
    end = x + step
    return end if 16*A >= 1 and 16*zz >= 1 and -kappa*float(end.dot(end)) + 1 >= 1.0e-10 else None


def ball_transport_quick(kappa: float, x: Any, y: Any, v: Any) -> Any:
    """Parallel transport of v from x to y."""
    A = -kappa*float(x.dot(x)) + 1
    B = -kappa*float(y.dot(y)) + 1
    D = y - x
    DD = kappa*float(D.dot(D))
    cosine = A/2 + B/2 + DD/2
    Kw = x*(kappa*float(D.dot(v))) - D*(kappa*float(v.dot(x)))
    KKw = x*(kappa*float(D.dot(Kw))) - D*(kappa*float(Kw.dot(x)))
    weight = 2/(A*B + DD)
    rotated = v + Kw*(cosine*weight) + KKw*weight
    end = rotated*(B/A)
    return end if float(end.dot(end)) <= 1.0e+300 and 16*A >= 1 and 16*B >= 1 else None
