"""The Lorentz cone.

Written by `horoball generate` from horoball_derive.formulas.spaces.lorentz_cone. Do not edit.
"""

import numpy as np

from ... import _error_free as error_free
from ..._arrays import Array, column, dot
from . import regular


def split(x0: Array, x: Array, a: Array) -> tuple[Array, Array, Array]:
    """r and Z, where a is the length of x."""
    larger = a + x0
    det = error_free.lorentz_product(x0, x, x0, x)
    smaller = det/larger
    r = np.sqrt(larger*smaller)
    return r, x0/r, x*column(1/r)


def to_product(r: Array, z: Array) -> tuple[Array, Array]:
    """The coordinate on the line, and the spatial part on the hyperboloid, in the metric's own
    scale."""
    return np.sqrt(2)*np.log(r), z*column(np.sqrt(2))


def from_product(s: Array, x0: Array, x: Array) -> tuple[Array, Array]:
    """The point of the cone, from those and the time x0."""
    return np.sqrt(2)*x0*np.exp(np.sqrt(2)*s/2)/2, x*column(np.sqrt(2)*np.exp(np.sqrt(2)*s/2)/2)


def to_frame(x0: Array, x: Array, r: Array, v0: Array, v: Array) -> tuple[Array, Array]:
    """The frame coordinates of (v0, v)."""
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    a = np.sqrt(xx)
    u = x*column(inverse_norm)
    v_along = dot(u, v)
    v_share = inverse_norm*v_along
    v_rest = error_free.residual(v, v_share, x)
    v_across = v_rest - u*column(dot(u, v_rest))
    product = error_free.lorentz_product(x0, x, v0, v)
    growth = product/r**2
    outward = -growth + (v0 + v_along)/(a + x0)
    return np.sqrt(2)*growth, v_across*column(np.sqrt(2)/r) + u*column(np.sqrt(2)*outward)


def from_frame(r: Array, z0: Array, z: Array, c0: Array, c: Array) -> tuple[Array, Array]:
    """The vector with these frame coordinates."""
    return np.sqrt(2)*r*(c0*z0 + dot(c, z))/2, z*column(np.sqrt(2)*r*(c0*z0 + c0 + dot(c, z))/(2*(z0 + 1))) + c*column(np.sqrt(2)*r/2)


def exp_excess(c0: Array, c: Array) -> tuple[Array, Array]:
    """The frame coordinates of exp(c) - x, for a short step c from x."""
    t = np.sqrt(2)*np.sqrt(dot(c, c))/2
    growth = np.expm1(np.sqrt(2)*c0/2)
    return np.sqrt(2)*(growth*np.cosh(t) + 2*np.sinh(t/2)**2), c*column((growth + 1)*regular.sinhc(t))


def log_of_excess(e0: Array, e: Array) -> tuple[Array, Array]:
    """The logarithm of a near point y, from the frame coordinates of y - x."""
    ee = dot(e, e)/2
    change = np.sqrt(2)*e0*(np.sqrt(2)*e0/2 + 2)/2 - ee
    size = np.sqrt(change + 1)
    return np.sqrt(2)*np.log1p(change)/2, e*column(regular.asinhc(np.sqrt(ee)/size)/size)


def log_of_direction(e: Array) -> Array:
    """The hyperbolic part of the logarithm of y, from that of the frame coordinates of y r(x) /
    r(y)."""
    sinh = np.sqrt(2)*np.sqrt(dot(e, e))/2
    return e*column(regular.asinhc(sinh))


def gradient(x0: Array, x: Array, g0: Array, g: Array) -> tuple[Array, Array]:
    """The gradient, from partial derivatives."""
    return g0*(-x0**2 + dot(x, x)) + g0*(x0**2/2 - dot(x, x)/2) + x0*(g0*x0 + dot(g, x)), g*column(x0**2/2 - dot(x, x)/2) + x*column(g0*x0 + dot(g, x))


def hessian(x0: Array, x: Array, g0: Array, g: Array, h0: Array, h: Array, v0: Array, v: Array) -> tuple[Array, Array]:
    """The Hessian along v, from partial derivatives g and their rate of change h."""
    return g0*(-v0*x0 + dot(v, x)) + g0*(v0*x0/2 - dot(v, x)/2) + h0*(-x0**2 + dot(x, x)) + h0*(x0**2/2 - dot(x, x)/2) + v0*(g0*x0/2 + dot(g, x)/2) + x0*(g0*v0/2 + h0*x0 + dot(g, v)/2 + dot(h, x)), g*column(v0*x0/2 - dot(v, x)/2) + h*column(x0**2/2 - dot(x, x)/2) + v*column(g0*x0/2 + dot(g, x)/2) + x*column(g0*v0/2 + h0*x0 + dot(g, v)/2 + dot(h, x))
