"""The Lorentz cone.

Written by `horoball generate` from horoball_derive.formulas.spaces.lorentz_cone. Do not edit.
"""

from typing import Any

from ..._arrays import one_row
from . import regular


@one_row("(),(n),()->(),(),(n)")
def split(mp: Any, x0: Any, x: Any, a: Any) -> Any:
    """r and Z, where a is the length of x."""
    larger = a + x0
    det = mp.lorentz_product(x0, x, x0, x)
    smaller = det/larger
    r = mp.sqrt(larger*smaller)
    return r, x0/r, x*(1/r)


@one_row("(),(n)->(),(n)")
def to_product(mp: Any, r: Any, z: Any) -> Any:
    """The coordinate on the line, and the spatial part on the hyperboloid, in the metric's own
    scale."""
    return mp.sqrt(mp.mpf(2))*mp.log(r), z*(mp.sqrt(mp.mpf(2)))


@one_row("(),(),(n)->(),(n)")
def from_product(mp: Any, s: Any, x0: Any, x: Any) -> Any:
    """The point of the cone, from those and the time x0."""
    return mp.sqrt(mp.mpf(2))*x0*mp.exp(mp.sqrt(mp.mpf(2))*s/2)/2, x*(mp.sqrt(mp.mpf(2))*mp.exp(mp.sqrt(mp.mpf(2))*s/2)/2)


@one_row("(),(n),(),(),(n)->(),(n)")
def to_frame(mp: Any, x0: Any, x: Any, r: Any, v0: Any, v: Any) -> Any:
    """The frame coordinates of (v0, v)."""
    xx = mp.dot(x, x)
    if xx == 0:
        inverse_norm = mp.mpf(0)
    else:
        inverse_norm = mp.sqrt(1/xx)
    a = mp.sqrt(xx)
    u = x*inverse_norm
    v_along = mp.dot(u, v)
    v_share = inverse_norm*v_along
    v_rest = mp.residual(v, v_share, x)
    v_across = v_rest - u*(mp.dot(u, v_rest))
    product = mp.lorentz_product(x0, x, v0, v)
    growth = product/r**2
    outward = -growth + (v0 + v_along)/(a + x0)
    return mp.sqrt(mp.mpf(2))*growth, v_across*(mp.sqrt(mp.mpf(2))/r) + u*(mp.sqrt(mp.mpf(2))*outward)


@one_row("(),(),(n),(),(n)->(),(n)")
def from_frame(mp: Any, r: Any, z0: Any, z: Any, c0: Any, c: Any) -> Any:
    """The vector with these frame coordinates."""
    return mp.sqrt(mp.mpf(2))*r*(c0*z0 + mp.dot(c, z))/2, z*(mp.sqrt(mp.mpf(2))*r*(c0*z0 + c0 + mp.dot(c, z))/(2*(z0 + 1))) + c*(mp.sqrt(mp.mpf(2))*r/2)


@one_row("(),(n)->(),(n)")
def exp_excess(mp: Any, c0: Any, c: Any) -> Any:
    """The frame coordinates of exp(c) - x, for a short step c from x."""
    t = mp.sqrt(mp.mpf(2))*mp.sqrt(mp.dot(c, c))/2
    growth = mp.expm1(mp.sqrt(mp.mpf(2))*c0/2)
    return mp.sqrt(mp.mpf(2))*(growth*mp.cosh(t) + 2*mp.sinh(t/2)**2), c*((growth + 1)*regular.sinhc(mp, t))


@one_row("(),(n)->(),(n)")
def log_of_excess(mp: Any, e0: Any, e: Any) -> Any:
    """The logarithm of a near point y, from the frame coordinates of y - x."""
    ee = mp.dot(e, e)/2
    change = mp.sqrt(mp.mpf(2))*e0*(mp.sqrt(mp.mpf(2))*e0/2 + 2)/2 - ee
    size = mp.sqrt(change + 1)
    return mp.sqrt(mp.mpf(2))*mp.log1p(change)/2, e*(regular.asinhc(mp, mp.sqrt(ee)/size)/size)


@one_row("(n)->(n)")
def log_of_direction(mp: Any, e: Any) -> Any:
    """The hyperbolic part of the logarithm of y, from that of the frame coordinates of y r(x) /
    r(y)."""
    sinh = mp.sqrt(mp.mpf(2))*mp.sqrt(mp.dot(e, e))/2
    return e*(regular.asinhc(mp, sinh))


@one_row("(),(n),(),(n)->(),(n)")
def gradient(mp: Any, x0: Any, x: Any, g0: Any, g: Any) -> Any:
    """The gradient, from partial derivatives."""
    return g0*(-x0**2 + mp.dot(x, x)) + g0*(x0**2/2 - mp.dot(x, x)/2) + x0*(g0*x0 + mp.dot(g, x)), g*(x0**2/2 - mp.dot(x, x)/2) + x*(g0*x0 + mp.dot(g, x))


@one_row("(),(n),(),(n),(),(n),(),(n)->(),(n)")
def hessian(mp: Any, x0: Any, x: Any, g0: Any, g: Any, h0: Any, h: Any, v0: Any, v: Any) -> Any:
    """The Hessian along v, from partial derivatives g and their rate of change h."""
    return g0*(-v0*x0 + mp.dot(v, x)) + g0*(v0*x0/2 - mp.dot(v, x)/2) + h0*(-x0**2 + mp.dot(x, x)) + h0*(x0**2/2 - mp.dot(x, x)/2) + v0*(g0*x0/2 + mp.dot(g, x)/2) + x0*(g0*v0/2 + h0*x0 + mp.dot(g, v)/2 + mp.dot(h, x)), g*(v0*x0/2 - mp.dot(v, x)/2) + h*(x0**2/2 - mp.dot(x, x)/2) + v*(g0*x0/2 + mp.dot(g, x)/2) + x*(g0*v0/2 + h0*x0 + mp.dot(g, v)/2 + mp.dot(h, x))
