"""The hyperboloid.

Written by `horoball generate` from horoball_derive.formulas.spaces.hyperboloid. Do not edit.
"""

import numpy as np

from ... import _error_free as error_free
from ..._arrays import Array, column, dot
from . import regular


def time(x: Array, kappa: Array) -> Array:
    """The time coordinate of a point."""
    return np.sqrt(dot(x, x) + 1/kappa)


def tangent_time(x: Array, x0: Array, v: Array) -> Array:
    """The time coordinate of a tangent vector."""
    return dot(v, x)/x0


def dist(x: Array, x0: Array, y: Array, y0: Array, kappa: Array) -> Array:
    """The distance from x to y."""
    k = np.sqrt(kappa)
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    a = np.sqrt(xx)
    u = x*column(inverse_norm)
    D = y - x
    D_along = dot(D, u)
    D_share = D_along*inverse_norm
    D_rest = error_free.residual_of_difference(y, D_share, x)
    P = D_rest - u*column(dot(D_rest, u))
    PP = dot(P, P)
    b = dot(u, y)
    conjugate = k*(a*y0 + b*x0)
    ratio = (a + b)/conjugate
    rho = np.where(b > 0, D_along*ratio - PP*kappa*xx/conjugate, k*(-a*y0 + b*x0))
    s = k*np.sqrt(PP + rho**2)
    return np.asinh(s)/k


def log(x: Array, x0: Array, y: Array, y0: Array, kappa: Array) -> tuple[Array, Array]:
    """The logarithm of y at x, and its time."""
    k = np.sqrt(kappa)
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    a = np.sqrt(xx)
    u = x*column(inverse_norm)
    D = y - x
    D_along = dot(D, u)
    D_share = D_along*inverse_norm
    D_rest = error_free.residual_of_difference(y, D_share, x)
    P = D_rest - u*column(dot(D_rest, u))
    PP = dot(P, P)
    b = dot(u, y)
    conjugate = k*(a*y0 + b*x0)
    ratio = (a + b)/conjugate
    rho = np.where(b > 0, D_along*ratio - PP*kappa*xx/conjugate, k*(-a*y0 + b*x0))
    s = k*np.sqrt(PP + rho**2)
    scale = regular.asinhc(s)
    along = k*rho*scale
    return P*column(scale) + u*column(along*x0), a*along


def exp(x: Array, x0: Array, v: Array, kappa: Array) -> Array:
    """The exponential of v at x."""
    k = np.sqrt(kappa)
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    a = np.sqrt(xx)
    u = x*column(inverse_norm)
    v_along = dot(u, v)
    v_share = inverse_norm*v_along
    v_rest = error_free.residual(v, v_share, x)
    v_across = v_rest - u*column(dot(u, v_rest))
    along = v_along/(k*x0)
    sideways = dot(v_across, v_across)
    z = k*np.sqrt(along**2 + sideways)
    S = regular.sinhc(z)
    rise = S*along*k*x0 + 2*a*np.sinh(z/2)**2
    height = S*kappa*sideways*x0/(-along*k + z) + a*np.exp(-z) - np.sinh(z)/(kappa*(a + x0))
    radial = np.where(column((along < 0) & (2*z > 1)), u*column(height), x + u*column(rise))
    return radial + v_across*column(S)


def geodesic(x: Array, x0: Array, y: Array, y0: Array, t: Array, kappa: Array) -> Array:
    """The point at time t from x to y."""
    k = np.sqrt(kappa)
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    a = np.sqrt(xx)
    u = x*column(inverse_norm)
    D = y - x
    D_along = dot(D, u)
    D_share = D_along*inverse_norm
    D_rest = error_free.residual_of_difference(y, D_share, x)
    P = D_rest - u*column(dot(D_rest, u))
    PP = dot(P, P)
    b = dot(u, y)
    conjugate = k*(a*y0 + b*x0)
    ratio = (a + b)/conjugate
    rho = np.where(b > 0, D_along*ratio - PP*kappa*xx/conjugate, k*(-a*y0 + b*x0))
    s = k*np.sqrt(PP + rho**2)
    scale = t*regular.asinhc(s)
    abs_t = np.where(t < 0, -t, t)
    z = abs_t*np.asinh(s)
    across = P*column(scale)
    along = rho*scale
    sideways = dot(across, across)
    S = regular.sinhc(z)
    rise = S*along*k*x0 + 2*a*np.sinh(z/2)**2
    height = S*kappa*sideways*x0/(-along*k + z) + a*np.exp(-z) - np.sinh(z)/(kappa*(a + x0))
    radial = np.where(column((along < 0) & (2*z > 1)), u*column(height), x + u*column(rise))
    return radial + across*column(S)


def transport(x: Array, x0: Array, y: Array, y0: Array, v: Array, kappa: Array) -> Array:
    """Parallel transport of v from x to y."""
    k = np.sqrt(kappa)
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    a = np.sqrt(xx)
    u = x*column(inverse_norm)
    v_along = dot(u, v)
    v_share = inverse_norm*v_along
    v_rest = error_free.residual(v, v_share, x)
    v_across = v_rest - u*column(dot(u, v_rest))
    at_x = v_across + u*column(v_along/(k*x0))
    D = y - x
    D_along = dot(D, u)
    D_share = D_along*inverse_norm
    D_rest = error_free.residual_of_difference(y, D_share, x)
    P = D_rest - u*column(dot(D_rest, u))
    PP = dot(P, P)
    b = dot(u, y)
    conjugate = k*(a*y0 + b*x0)
    ratio = (a + b)/conjugate
    rho = np.where(b > 0, D_along*ratio - PP*kappa*xx/conjugate, k*(-a*y0 + b*x0))
    s = k*np.sqrt(PP + rho**2)
    cosine = k*x0 + k*y0 + np.sqrt(s**2 + 1) + 1
    Kw = x*column(kappa*dot(P, at_x)) - P*column(kappa*dot(at_x, x))
    KKw = x*column(kappa*dot(Kw, P)) - P*column(kappa*dot(Kw, x))
    weight = 2/(PP*kappa**2*xx + cosine**2)
    rotated = at_x + Kw*column(cosine*weight) + KKw*column(weight)
    return rotated + y*column(kappa*dot(rotated, y)/(k*y0 + 1))


def to_frame(x: Array, x0: Array, v: Array, kappa: Array) -> Array:
    """The coordinates of v in the orthonormal frame transported from the origin to x."""
    k = np.sqrt(kappa)
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    u = x*column(inverse_norm)
    v_along = dot(u, v)
    v_share = inverse_norm*v_along
    v_rest = error_free.residual(v, v_share, x)
    v_across = v_rest - u*column(dot(u, v_rest))
    return v_across + u*column(v_along/(k*x0))


def from_frame(x: Array, x0: Array, c: Array, kappa: Array) -> Array:
    """The tangent vector with the frame coordinates c."""
    return c + x*column(kappa*dot(c, x)/(np.sqrt(kappa)*x0 + 1))


def frame_log(x: Array, x0: Array, y: Array, y0: Array, kappa: Array) -> Array:
    """The logarithm in the frame at x."""
    k = np.sqrt(kappa)
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    a = np.sqrt(xx)
    u = x*column(inverse_norm)
    D = y - x
    D_along = dot(D, u)
    D_share = D_along*inverse_norm
    D_rest = error_free.residual_of_difference(y, D_share, x)
    P = D_rest - u*column(dot(D_rest, u))
    PP = dot(P, P)
    b = dot(u, y)
    conjugate = k*(a*y0 + b*x0)
    ratio = (a + b)/conjugate
    rho = np.where(b > 0, D_along*ratio - PP*kappa*xx/conjugate, k*(-a*y0 + b*x0))
    s = k*np.sqrt(PP + rho**2)
    scale = regular.asinhc(s)
    return P*column(scale) + u*column(rho*scale)


def frame_exp(x: Array, x0: Array, c: Array, kappa: Array) -> Array:
    """The exponential of the frame coordinates c."""
    k = np.sqrt(kappa)
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    a = np.sqrt(xx)
    u = x*column(inverse_norm)
    c_along = dot(c, u)
    c_share = c_along*inverse_norm
    c_rest = error_free.residual(c, c_share, x)
    c_across = c_rest - u*column(dot(c_rest, u))
    sideways = dot(c_across, c_across)
    z = k*np.sqrt(c_along**2 + sideways)
    S = regular.sinhc(z)
    rise = S*c_along*k*x0 + 2*a*np.sinh(z/2)**2
    height = S*kappa*sideways*x0/(-c_along*k + z) + a*np.exp(-z) - np.sinh(z)/(kappa*(a + x0))
    radial = np.where(column((c_along < 0) & (2*z > 1)), u*column(height), x + u*column(rise))
    return radial + c_across*column(S)


def frame_transport(x: Array, x0: Array, y: Array, y0: Array, c: Array, kappa: Array) -> Array:
    """The same, in frame coordinates."""
    k = np.sqrt(kappa)
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    a = np.sqrt(xx)
    u = x*column(inverse_norm)
    D = y - x
    D_along = dot(D, u)
    D_share = D_along*inverse_norm
    D_rest = error_free.residual_of_difference(y, D_share, x)
    P = D_rest - u*column(dot(D_rest, u))
    PP = dot(P, P)
    b = dot(u, y)
    conjugate = k*(a*y0 + b*x0)
    ratio = (a + b)/conjugate
    rho = np.where(b > 0, D_along*ratio - PP*kappa*xx/conjugate, k*(-a*y0 + b*x0))
    s = k*np.sqrt(PP + rho**2)
    cosine = k*x0 + k*y0 + np.sqrt(s**2 + 1) + 1
    Kw = x*column(kappa*dot(P, c)) - P*column(kappa*dot(c, x))
    KKw = x*column(kappa*dot(Kw, P)) - P*column(kappa*dot(Kw, x))
    weight = 2/(PP*kappa**2*xx + cosine**2)
    rotated = c + Kw*column(cosine*weight) + KKw*column(weight)
    return rotated


def project(x: Array, x0: Array, g: Array, g0: Array, kappa: Array) -> Array:
    """The tangent part of the ambient vector (g, g0)."""
    return g + x*column(kappa*(-g0*x0 + dot(g, x)))


def gradient(x: Array, x0: Array, g: Array, g0: Array, kappa: Array) -> Array:
    """The gradient, from partial derivatives."""
    return g + x*column(kappa*(g0*x0 + dot(g, x)))


def hessian(x: Array, x0: Array, g: Array, g0: Array, h: Array, h0: Array, v: Array, kappa: Array) -> Array:
    """The Hessian along v, from partial derivatives g and their rate of change h."""
    return v*column(kappa*(g0*x0 + dot(g, x))) + h + x*column(kappa*(h0*x0 + dot(h, x)))


def log_from_product(product: Array, kappa: Array) -> tuple[Array, Array, Array]:
    """From the Minkowski product of x and y: their distance, and the factors of y and of x in the
    logarithm."""
    q = -kappa*product/2 - 1/2
    half = np.sqrt(q)
    ratio = regular.asinhc(half)
    scale = ratio/np.sqrt(q + 1)
    return 2*half*ratio/np.sqrt(kappa), scale, kappa*product*scale


def dist_from_dot(xy: Array, x0: Array, y0: Array, kappa: Array) -> tuple[Array, Array]:
    """The distance as derived, for points well apart, from their spatial product. Also says which rows
    to trust."""
    times = kappa*x0*y0
    cosh = -kappa*xy + times
    return np.log(cosh + np.sqrt(cosh**2 - 1))/np.sqrt(kappa), times <= 16*cosh - 16


def dist_quick(x: Array, x0: Array, y: Array, y0: Array, kappa: Array) -> tuple[Array, Array]:
    """The distance, from the chord. Also says which rows to trust."""
    D = y - x
    DD = dot(D, D)
    D0 = (DD + 2*dot(D, x))/(x0 + y0)
    Q = -D0**2 + DD
    half_k = np.sqrt(kappa)/2
    return np.asinh(np.sqrt(Q)*half_k)/half_k, DD <= 16*Q


def log_quick(x: Array, x0: Array, y: Array, y0: Array, kappa: Array) -> tuple[Array, Array, Array]:
    """The logarithm, from the chord. Also says which rows to trust."""
    D = y - x
    DD = dot(D, D)
    D0 = (DD + 2*dot(D, x))/(x0 + y0)
    Q = -D0**2 + DD
    q = Q*kappa/4
    scale = regular.asinhc(np.sqrt(q))/np.sqrt(q + 1)
    of_x = 2*q*scale
    return D*column(scale) - x*column(of_x), D0*scale - of_x*x0, DD <= 16*Q


def exp_quick(x: Array, x0: Array, v: Array, v0: Array, kappa: Array) -> tuple[Array, Array]:
    """The exponential, with plain products. Also says which rows to trust."""
    vv = dot(v, v)
    square = -v0**2 + vv
    z = np.sqrt(kappa)*np.sqrt(square)
    C = np.cosh(z)
    S = regular.sinhc(z)
    return x*column(C) + v*column(S), (vv <= 16*square) & (C*x0 <= 16*C*x0 + 16*S*v0)
