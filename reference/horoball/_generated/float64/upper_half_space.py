"""The upper half-space.

Written by `horoball generate` from horoball_derive.formulas.spaces.upper_half_space. Do not edit.
"""

import numpy as np

from ..._arrays import Array, column, dot
from . import regular


def dist(x: Array, a: Array, y: Array, b: Array, kappa: Array) -> Array:
    """The distance from (x, a) to (y, b)."""
    D = y - x
    P = D*column(1/a)
    PP = dot(P, P)
    ratio = b/a
    rise = (-a + b)/a
    s = np.sqrt((PP + rise**2)/ratio)/2
    return 2*np.asinh(s)/np.sqrt(kappa)


def frame_log(x: Array, a: Array, y: Array, b: Array, kappa: Array) -> tuple[Array, Array]:
    """The logarithm of (y, b) in the frame at (x, a)."""
    D = y - x
    P = D*column(1/a)
    PP = dot(P, P)
    ratio = b/a
    rise = (-a + b)/a
    s = np.sqrt((PP + rise**2)/ratio)/2
    shrink = regular.asinhc(s)/(np.sqrt(kappa)*ratio*np.sqrt(s**2 + 1))
    upwards = PP + rise*(ratio + 1)
    return P*column(shrink), shrink*upwards/2


def frame_exp(x: Array, a: Array, c: Array, c0: Array, kappa: Array) -> tuple[Array, Array]:
    """The exponential of the frame coordinates (c, c0)."""
    k = np.sqrt(kappa)
    cc = dot(c, c)
    speed = np.sqrt(c0**2 + cc)
    S = k*regular.sinhc(k*speed)
    fall = np.where(c0 > 0, S*cc/(c0 + speed) + np.exp(-k*speed), -S*c0 + np.cosh(k*speed))
    step = c*column(S/fall)
    return x + step*column(a), a/fall


def transport(x: Array, a: Array, y: Array, b: Array, v: Array, v0: Array) -> tuple[Array, Array]:
    """Parallel transport of (v, v0) from (x, a) to (y, b)."""
    D = y - x
    Q = D*column(1/(a + b))
    QQ = dot(Q, Q)
    R = Q*column(2/(QQ + 1))
    ahead = dot(Q, v)
    turned = v - R*column(ahead - v0)
    cosine = (1 - QQ)/(QQ + 1)
    turned0 = cosine*v0 - dot(R, v)
    ratio = b/a
    return turned*column(ratio), ratio*turned0


def frame_transport(x: Array, a: Array, y: Array, b: Array, c: Array, c0: Array) -> tuple[Array, Array]:
    """Parallel transport of the frame coordinates (c, c0)."""
    D = y - x
    Q = D*column(1/(a + b))
    QQ = dot(Q, Q)
    R = Q*column(2/(QQ + 1))
    ahead = dot(Q, c)
    turned = c - R*column(ahead - c0)
    cosine = (1 - QQ)/(QQ + 1)
    turned0 = c0*cosine - dot(R, c)
    return turned, turned0


def to_frame(a: Array, v: Array, v0: Array, kappa: Array) -> tuple[Array, Array]:
    """The coordinates of (v, v0) in the orthonormal frame along the axes."""
    u = v*column(1/a)
    u0 = v0/a
    return u*column(1/np.sqrt(kappa)), u0/np.sqrt(kappa)


def from_frame(a: Array, c: Array, c0: Array, kappa: Array) -> tuple[Array, Array]:
    """The tangent vector with the frame coordinates (c, c0)."""
    u = c*column(np.sqrt(kappa))
    u0 = c0*np.sqrt(kappa)
    return u*column(a), a*u0


def gradient(a: Array, g: Array, g0: Array, kappa: Array) -> tuple[Array, Array]:
    """The gradient, from partial derivatives."""
    p = g*column(a)
    p0 = a*g0
    u = p*column(kappa)
    u0 = kappa*p0
    return u*column(a), a*u0


def hessian(a: Array, g: Array, g0: Array, h: Array, h0: Array, v: Array, v0: Array, kappa: Array) -> tuple[Array, Array]:
    """The Hessian along (v, v0), from partial derivatives g and their rate of change h."""
    p = h*column(a) + g*column(v0) - v*column(g0)
    p0 = a*h0 + g0*v0 + dot(g, v)
    u = p*column(kappa)
    u0 = kappa*p0
    return u*column(a), a*u0


def to_hyperboloid(x: Array, a: Array, kappa: Array) -> tuple[Array, Array]:
    """The spatial part on the hyperboloid, with its last entry apart."""
    depth = 1/(a*np.sqrt(kappa))
    excess = (a - 1)*(a + 1) + dot(x, x)
    return x*column(depth), depth*excess/2


def from_hyperboloid(x: Array, last: Array, x0: Array, kappa: Array) -> tuple[Array, Array]:
    """The image of the point (x, last, x0)."""
    depth = np.where(last > 0, (dot(x, x) + 1/kappa)/(last + x0), -last + x0)
    return x*column(1/depth), 1/(depth*np.sqrt(kappa))
