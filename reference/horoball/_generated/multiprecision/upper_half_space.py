"""The upper half-space.

Written by `horoball generate` from horoball_derive.formulas.spaces.upper_half_space. Do not edit.
"""

from typing import Any

from ..._arrays import one_row
from . import regular


@one_row("(n),(),(n),(),()->()")
def dist(mp: Any, x: Any, a: Any, y: Any, b: Any, kappa: Any) -> Any:
    """The distance from (x, a) to (y, b)."""
    D = y - x
    P = D*(1/a)
    PP = mp.dot(P, P)
    ratio = b/a
    rise = (-a + b)/a
    s = mp.sqrt((PP + rise**2)/ratio)/2
    return 2*mp.asinh(s)/mp.sqrt(kappa)


@one_row("(n),(),(n),(),()->(n),()")
def frame_log(mp: Any, x: Any, a: Any, y: Any, b: Any, kappa: Any) -> Any:
    """The logarithm of (y, b) in the frame at (x, a)."""
    D = y - x
    P = D*(1/a)
    PP = mp.dot(P, P)
    ratio = b/a
    rise = (-a + b)/a
    s = mp.sqrt((PP + rise**2)/ratio)/2
    shrink = regular.asinhc(mp, s)/(mp.sqrt(kappa)*ratio*mp.sqrt(s**2 + 1))
    upwards = PP + rise*(ratio + 1)
    return P*shrink, shrink*upwards/2


@one_row("(n),(),(n),(),()->(n),()")
def frame_exp(mp: Any, x: Any, a: Any, c: Any, c0: Any, kappa: Any) -> Any:
    """The exponential of the frame coordinates (c, c0)."""
    k = mp.sqrt(kappa)
    cc = mp.dot(c, c)
    speed = mp.sqrt(c0**2 + cc)
    S = k*regular.sinhc(mp, k*speed)
    if c0 > 0:
        fall = S*cc/(c0 + speed) + mp.exp(-k*speed)
    else:
        fall = -S*c0 + mp.cosh(k*speed)
    step = c*(S/fall)
    return x + step*a, a/fall


@one_row("(n),(),(n),(),(n),()->(n),()")
def transport(mp: Any, x: Any, a: Any, y: Any, b: Any, v: Any, v0: Any) -> Any:
    """Parallel transport of (v, v0) from (x, a) to (y, b)."""
    D = y - x
    Q = D*(1/(a + b))
    QQ = mp.dot(Q, Q)
    R = Q*(2/(QQ + 1))
    ahead = mp.dot(Q, v)
    turned = v - R*(ahead - v0)
    cosine = (1 - QQ)/(QQ + 1)
    turned0 = cosine*v0 - mp.dot(R, v)
    ratio = b/a
    return turned*ratio, ratio*turned0


@one_row("(n),(),(n),(),(n),()->(n),()")
def frame_transport(mp: Any, x: Any, a: Any, y: Any, b: Any, c: Any, c0: Any) -> Any:
    """Parallel transport of the frame coordinates (c, c0)."""
    D = y - x
    Q = D*(1/(a + b))
    QQ = mp.dot(Q, Q)
    R = Q*(2/(QQ + 1))
    ahead = mp.dot(Q, c)
    turned = c - R*(ahead - c0)
    cosine = (1 - QQ)/(QQ + 1)
    turned0 = c0*cosine - mp.dot(R, c)
    return turned, turned0


@one_row("(),(n),(),()->(n),()")
def to_frame(mp: Any, a: Any, v: Any, v0: Any, kappa: Any) -> Any:
    """The coordinates of (v, v0) in the orthonormal frame along the axes."""
    u = v*(1/a)
    u0 = v0/a
    return u*(1/mp.sqrt(kappa)), u0/mp.sqrt(kappa)


@one_row("(),(n),(),()->(n),()")
def from_frame(mp: Any, a: Any, c: Any, c0: Any, kappa: Any) -> Any:
    """The tangent vector with the frame coordinates (c, c0)."""
    u = c*(mp.sqrt(kappa))
    u0 = c0*mp.sqrt(kappa)
    return u*a, a*u0


@one_row("(),(n),(),()->(n),()")
def gradient(mp: Any, a: Any, g: Any, g0: Any, kappa: Any) -> Any:
    """The gradient, from partial derivatives."""
    p = g*a
    p0 = a*g0
    u = p*kappa
    u0 = kappa*p0
    return u*a, a*u0


@one_row("(),(n),(),(n),(),(n),(),()->(n),()")
def hessian(mp: Any, a: Any, g: Any, g0: Any, h: Any, h0: Any, v: Any, v0: Any, kappa: Any) -> Any:
    """The Hessian along (v, v0), from partial derivatives g and their rate of change h."""
    p = h*a + g*v0 - v*g0
    p0 = a*h0 + g0*v0 + mp.dot(g, v)
    u = p*kappa
    u0 = kappa*p0
    return u*a, a*u0


@one_row("(n),(),()->(n),()")
def to_hyperboloid(mp: Any, x: Any, a: Any, kappa: Any) -> Any:
    """The spatial part on the hyperboloid, with its last entry apart."""
    depth = 1/(a*mp.sqrt(kappa))
    excess = (a - 1)*(a + 1) + mp.dot(x, x)
    return x*depth, depth*excess/2


@one_row("(n),(),(),()->(n),()")
def from_hyperboloid(mp: Any, x: Any, last: Any, x0: Any, kappa: Any) -> Any:
    """The image of the point (x, last, x0)."""
    if last > 0:
        depth = (mp.dot(x, x) + 1/kappa)/(last + x0)
    else:
        depth = -last + x0
    return x*(1/depth), 1/(depth*mp.sqrt(kappa))
