"""Projections.

Written by `horoball generate` from horoball_derive.formulas.projections. Do not edit.
"""

import numpy as np

from ..._arrays import Array, column, dot


def half_space(x: Array, x0: Array, a: Array, a0: Array, kappa: Array) -> tuple[Array, Array]:
    """The nearest point of the plane a . q + a0 q0 = 0, and that product at x."""
    margin = a0*x0 + dot(a, x)
    multiplier = margin/(-a0**2 + dot(a, a))
    scale = 1/np.sqrt(kappa*margin*multiplier + 1)
    return x*column(scale) - a*column(multiplier*scale), margin


def without_part(kept: Array, dropped: Array, kappa: Array) -> Array:
    """The nearest point, when the normals are spatial and take the part `dropped` from x, orthogonal to
    `kept`."""
    scale = 1/np.sqrt(kappa*dot(dropped, dropped) + 1)
    return kept*column(scale)


def on_ray(w: Array, w0: Array, kappa: Array) -> Array:
    """The point on the ray of the timelike vector (w, w0)."""
    return w*column(np.sqrt(-1/(-w0**2 + dot(w, w)))/np.sqrt(kappa))


def seen_from(x: Array, x0: Array, w: Array, w0: Array, kappa: Array) -> tuple[Array, Array]:
    """The vector (w, w0) under the boost that takes x to the origin. With -x, the way back."""
    k = np.sqrt(kappa)
    xw = dot(w, x)
    return w - x*column(k*w0 - kappa*xw/(k*x0 + 1)), k*(w0*x0 - xw)


def lorentz_factor(L: Array, kappa: Array) -> Array:
    """The multiple of the nearest point y that is the Lorentz projection of x, from their distance."""
    return np.cosh(L*np.sqrt(kappa))


def step_time(x0: Array, t: Array) -> Array:
    """The Lorentz projection of (x, x0), if its time is t, is the Euclidean projection of x with this
    time."""
    return 2*t - x0


def ball_share(radius: Array, L: Array) -> Array:
    """How far towards a point at distance L the ball reaches."""
    return radius/L


def cone_radius(alpha: Array, kappa: Array) -> Array:
    """The radius of the ball about the origin that the cone q0 >= alpha |q| cuts out."""
    return np.atanh(1/alpha)/np.sqrt(kappa)
