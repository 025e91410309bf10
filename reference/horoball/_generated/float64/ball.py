"""The Poincaré ball.

Written by `horoball generate` from horoball_derive.formulas.spaces.ball. Do not edit.
"""

import numpy as np

from ... import _error_free as error_free
from ..._arrays import Array, column, dot
from . import regular


def gap(x: Array, kappa: Array) -> Array:
    """The gap to the rim."""
    A = error_free.one_minus_scaled_square(kappa, x)
    return A


def dist(x: Array, A: Array, y: Array, B: Array, kappa: Array) -> Array:
    """The distance from x to y."""
    D = y - x
    DD = kappa*dot(D, D)
    s = np.sqrt(DD)/(np.sqrt(A)*np.sqrt(B))
    return 2*np.asinh(s)/np.sqrt(kappa)


def log(x: Array, A: Array, y: Array, B: Array, kappa: Array) -> Array:
    """The logarithm of y at x."""
    D = y - x
    DD = kappa*dot(D, D)
    s = np.sqrt(DD)/(np.sqrt(A)*np.sqrt(B))
    scale = regular.asinhc(s)/(B*np.sqrt(s**2 + 1))
    return D*column(A*scale) - x*column(DD*scale)


def exp(x: Array, A: Array, v: Array, kappa: Array) -> Array:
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
    sideways = dot(v_across, v_across)
    speed = np.sqrt(sideways + v_along**2)
    half = k*speed/A
    T = np.tanh(half)
    shrink = regular.tanhc(half)
    deficit = A*T/(a*k + 1) + 2/(np.exp(2*half) + 1)
    z_along = -deficit + sideways/(speed*(speed - v_along))
    zz = np.where((4*half > 1) & (speed + 2*v_along < 0), sideways/speed**2 + z_along**2, T**2*kappa*xx + 1 + 2*a*kappa*shrink*v_along/A)
    rise = np.where((4*half > 1) & (speed + 2*v_along < 0), shrink*speed*z_along, A*T**2*a + shrink*v_along)
    step = v_across*column(shrink/zz) + u*column(rise/zz)
    return x + step


def geodesic(x: Array, A: Array, y: Array, B: Array, t: Array, kappa: Array) -> Array:
    """The point at time t from x to y."""
    k = np.sqrt(kappa)
    xx = dot(x, x)
    inverse_norm = np.where(xx == 0, 0, np.sqrt(1/xx))
    a = np.sqrt(xx)
    u = x*column(inverse_norm)
    D = y - x
    DD = kappa*dot(D, D)
    s = np.sqrt(DD)/(np.sqrt(A)*np.sqrt(B))
    D_along = dot(D, u)
    D_share = D_along*inverse_norm
    D_rest = error_free.residual_of_difference(y, D_share, x)
    P = D_rest - u*column(dot(D_rest, u))
    scale = regular.asinhc(s)/(B*np.sqrt(s**2 + 1))
    across = P*column(A*scale*t)
    along = scale*t*(A*D_along - DD*a)
    abs_t = np.where(t < 0, -t, t)
    speed = A*abs_t*np.asinh(s)/k
    sideways = dot(across, across)
    half = k*speed/A
    T = np.tanh(half)
    shrink = regular.tanhc(half)
    deficit = A*T/(a*k + 1) + 2/(np.exp(2*half) + 1)
    z_along = -deficit + sideways/(speed*(-along + speed))
    zz = np.where((4*half > 1) & (2*along + speed < 0), sideways/speed**2 + z_along**2, T**2*kappa*xx + 1 + 2*a*along*kappa*shrink/A)
    rise = np.where((4*half > 1) & (2*along + speed < 0), shrink*speed*z_along, A*T**2*a + along*shrink)
    step = across*column(shrink/zz) + u*column(rise/zz)
    return x + step


def transport(x: Array, A: Array, y: Array, B: Array, v: Array, kappa: Array) -> Array:
    """Parallel transport of v from x to y."""
    D = y - x
    DD = kappa*dot(D, D)
    cosine = A/2 + B/2 + DD/2
    Kw = x*column(kappa*dot(D, v)) - D*column(kappa*dot(v, x))
    KKw = x*column(kappa*dot(D, Kw)) - D*column(kappa*dot(Kw, x))
    weight = 2/(A*B + DD)
    rotated = v + Kw*column(cosine*weight) + KKw*column(weight)
    return rotated*column(B/A)


def to_frame(A: Array, v: Array) -> Array:
    """The coordinates of v in the orthonormal frame transported from the origin to x."""
    return v*column(2/A)


def from_frame(A: Array, c: Array) -> Array:
    """The tangent vector with the frame coordinates c."""
    return c*column(A/2)


def gradient(A: Array, g: Array) -> Array:
    """The gradient, from partial derivatives."""
    return g*column(A**2/4)


def hessian(x: Array, A: Array, g: Array, h: Array, v: Array, kappa: Array) -> Array:
    """The Hessian along v, from partial derivatives g and their rate of change h."""
    return - g*column(A*kappa*dot(v, x)/2) + h*column(A**2/4) + v*column(A*kappa*dot(g, x)/2) - x*column(A*kappa*dot(g, v)/2)


def to_hyperboloid(x: Array, A: Array) -> Array:
    """The spatial part of x on the hyperboloid."""
    return x*column(2/A)


def from_hyperboloid(x: Array, x0: Array, kappa: Array) -> Array:
    """The image of the point (x, x0)."""
    return x*column(1/(np.sqrt(kappa)*x0 + 1))


def gap_quick(x: Array, kappa: Array) -> tuple[Array, Array]:
    """The gap to the rim, as it stands. Also says which rows to trust."""
    A = -kappa*dot(x, x) + 1
    return A, 16*A >= 1


def exp_quick(x: Array, A: Array, v: Array, kappa: Array) -> tuple[Array, Array]:
    """The exponential, with plain products. Also says which rows to trust."""
    half = np.sqrt(kappa)*np.sqrt(dot(v, v))/A
    shrink = regular.tanhc(half)
    TT = half**2*shrink**2
    zz = TT*(1 - A) + 1 + 2*kappa*shrink*dot(v, x)/A
    step = v*column(shrink/zz) + x*column(A*TT/zz)
    return x + step, 16*zz >= 1
