"""Polar coordinates.

Written by `horoball generate` from horoball_derive.formulas.spaces.polar. Do not edit.
"""

from typing import Any

from ..._arrays import one_row
from . import regular


@one_row("(),(),(),(),()->()")
def dist(mp: Any, r: Any, theta: Any, s: Any, phi: Any, kappa: Any) -> Any:
    """The distance from (r, theta) to (s, phi)."""
    k = mp.sqrt(kappa)
    slip = mp.difference_error(phi, theta)
    turn = mp.rounded_difference(phi, theta)
    sine = mp.sin(slip/2)*mp.cos(turn/2) + mp.sin(turn/2)*mp.cos(slip/2)
    rise = -r + s
    arc_r = sine*mp.sinh(k*r)
    arc_s = sine*mp.sinh(k*s)
    half_sinh = mp.sqrt(arc_r*arc_s + mp.power(mp.sinh(k*rise/2), 2))
    return 2*mp.asinh(half_sinh)/k


@one_row("(),(),(),(),()->(),()")
def log(mp: Any, r: Any, theta: Any, s: Any, phi: Any, kappa: Any) -> Any:
    """The logarithm of (s, phi) at (r, theta)."""
    k = mp.sqrt(kappa)
    slip = mp.difference_error(phi, theta)
    turn = mp.rounded_difference(phi, theta)
    sine = mp.sin(slip/2)*mp.cos(turn/2) + mp.sin(turn/2)*mp.cos(slip/2)
    cosine = -mp.sin(slip/2)*mp.sin(turn/2) + mp.cos(slip/2)*mp.cos(turn/2)
    rise = -r + s
    arc_r = sine*mp.sinh(k*r)
    arc_s = sine*mp.sinh(k*s)
    half_sinh = mp.sqrt(arc_r*arc_s + mp.power(mp.sinh(k*rise/2), 2))
    scale = regular.asinhc(mp, half_sinh)/(k*mp.sqrt(mp.power(half_sinh, 2) + 1))
    swing = 2*sine*mp.sinh(k*s)
    return scale*(-sine*swing*mp.cosh(k*r) + mp.sinh(k*rise)), cosine*scale*swing


@one_row("(),(),(),(),()->(),()")
def exp(mp: Any, r: Any, theta: Any, radial: Any, angular: Any, kappa: Any) -> Any:
    """The exponential of a vector at (r, theta)."""
    k = mp.sqrt(kappa)
    speed = mp.sqrt(mp.power(angular, 2) + mp.power(radial, 2))
    S = k*regular.sinhc(mp, k*speed)
    if radial < 0:
        left = r - speed
        ahead = S*mp.power(angular, 2)*mp.cosh(k*r)/(-radial + speed) + mp.sinh(k*left)
    else:
        ahead = S*radial*mp.cosh(k*r) + mp.sinh(k*r)*mp.cosh(k*speed)
    aside = S*angular
    radius = mp.asinh(mp.sqrt(mp.power(ahead, 2) + mp.power(aside, 2)))/k
    angle = theta + mp.atan2(aside, ahead)
    return radius, angle


@one_row("(),(),(),(),(),(),()->(),()")
def transport(mp: Any, r: Any, theta: Any, s: Any, phi: Any, radial: Any, angular: Any, kappa: Any) -> Any:
    """Parallel transport from (r, theta) to (s, phi): a rotation, by its half-angle."""
    k = mp.sqrt(kappa)
    slip = mp.difference_error(phi, theta)
    turn = mp.rounded_difference(phi, theta)
    sine = mp.sin(slip/2)*mp.cos(turn/2) + mp.sin(turn/2)*mp.cos(slip/2)
    cosine = -mp.sin(slip/2)*mp.sin(turn/2) + mp.cos(slip/2)*mp.cos(turn/2)
    rise = -r + s
    p = cosine*mp.cosh(k*rise/2)
    q = sine*mp.cosh(k*(r + s)/2)
    square = mp.power(p, 2) + mp.power(q, 2)
    C = (mp.power(p, 2) - mp.power(q, 2))/square
    S = 2*p*q/square
    return C*radial + S*angular, C*angular - S*radial


@one_row("(),(),()->(),()")
def cartesian(mp: Any, theta: Any, radial: Any, angular: Any) -> Any:
    """A vector in the frame transported from the origin."""
    C = mp.cos(theta)
    S = mp.sin(theta)
    return C*radial - S*angular, C*angular + S*radial


@one_row("(),(),(),()->(),()")
def coordinate_rates(mp: Any, r: Any, radial: Any, angular: Any, kappa: Any) -> Any:
    """The rates of r and theta."""
    return radial, angular*mp.sqrt(kappa)/mp.sinh(mp.sqrt(kappa)*r)


@one_row("(),(),(),()->(),()")
def gradient(mp: Any, r: Any, g_r: Any, g_theta: Any, kappa: Any) -> Any:
    """The gradient, from partial derivatives."""
    return g_r, g_theta*mp.sqrt(kappa)/mp.sinh(mp.sqrt(kappa)*r)


@one_row("(),(),(),(),(),(),(),()->(),()")
def hessian(mp: Any, r: Any, g_r: Any, g_theta: Any, h_r: Any, h_theta: Any, radial: Any, angular: Any, kappa: Any) -> Any:
    """The Hessian along a vector, from partial derivatives g and their rate of change h."""
    return -angular*g_theta*kappa*mp.cosh(mp.sqrt(kappa)*r)/mp.power(mp.sinh(mp.sqrt(kappa)*r), 2) + h_r, angular*g_r*mp.sqrt(kappa)*mp.cosh(mp.sqrt(kappa)*r)/mp.sinh(mp.sqrt(kappa)*r) - g_theta*kappa*radial/(mp.sinh(mp.sqrt(kappa)*r)*mp.tanh(mp.sqrt(kappa)*r)) + h_theta*mp.sqrt(kappa)/mp.sinh(mp.sqrt(kappa)*r)


@one_row("(),(),()->(),()")
def to_hyperboloid(mp: Any, r: Any, theta: Any, kappa: Any) -> Any:
    """The spatial coordinates on the hyperboloid."""
    return mp.cos(theta)*mp.sinh(mp.sqrt(kappa)*r)/mp.sqrt(kappa), mp.sin(theta)*mp.sinh(mp.sqrt(kappa)*r)/mp.sqrt(kappa)


@one_row("(),(),()->(),()")
def from_hyperboloid(mp: Any, x1: Any, x2: Any, kappa: Any) -> Any:
    """The radius and angle of a spatial part."""
    radius = mp.asinh(mp.sqrt(kappa)*mp.sqrt(mp.power(x1, 2) + mp.power(x2, 2)))/mp.sqrt(kappa)
    angle = mp.atan2(x2, x1)
    return radius, angle
