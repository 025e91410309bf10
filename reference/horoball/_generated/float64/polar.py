"""Polar coordinates.

Written by `horoball generate` from horoball_derive.formulas.spaces.polar. Do not edit.
"""

import numpy as np

from ... import _error_free as error_free
from ..._arrays import Array
from . import regular


def dist(r: Array, theta: Array, s: Array, phi: Array, kappa: Array) -> Array:
    """The distance from (r, theta) to (s, phi)."""
    k = np.sqrt(kappa)
    slip = error_free.difference_error(phi, theta)
    turn = error_free.rounded_difference(phi, theta)
    sine = np.sin(slip/2)*np.cos(turn/2) + np.sin(turn/2)*np.cos(slip/2)
    rise = -r + s
    arc_r = sine*np.sinh(k*r)
    arc_s = sine*np.sinh(k*s)
    half_sinh = np.sqrt(arc_r*arc_s + np.sinh(k*rise/2)**2)
    return 2*np.asinh(half_sinh)/k


def log(r: Array, theta: Array, s: Array, phi: Array, kappa: Array) -> tuple[Array, Array]:
    """The logarithm of (s, phi) at (r, theta)."""
    k = np.sqrt(kappa)
    slip = error_free.difference_error(phi, theta)
    turn = error_free.rounded_difference(phi, theta)
    sine = np.sin(slip/2)*np.cos(turn/2) + np.sin(turn/2)*np.cos(slip/2)
    cosine = -np.sin(slip/2)*np.sin(turn/2) + np.cos(slip/2)*np.cos(turn/2)
    rise = -r + s
    arc_r = sine*np.sinh(k*r)
    arc_s = sine*np.sinh(k*s)
    half_sinh = np.sqrt(arc_r*arc_s + np.sinh(k*rise/2)**2)
    scale = regular.asinhc(half_sinh)/(k*np.sqrt(half_sinh**2 + 1))
    swing = 2*sine*np.sinh(k*s)
    return scale*(-sine*swing*np.cosh(k*r) + np.sinh(k*rise)), cosine*scale*swing


def exp(r: Array, theta: Array, radial: Array, angular: Array, kappa: Array) -> tuple[Array, Array]:
    """The exponential of a vector at (r, theta)."""
    k = np.sqrt(kappa)
    speed = np.sqrt(angular**2 + radial**2)
    S = k*regular.sinhc(k*speed)
    left = r - speed
    ahead = np.where(radial < 0, S*angular**2*np.cosh(k*r)/(-radial + speed) + np.sinh(k*left), S*radial*np.cosh(k*r) + np.sinh(k*r)*np.cosh(k*speed))
    aside = S*angular
    radius = np.asinh(np.sqrt(ahead**2 + aside**2))/k
    angle = theta + np.atan2(aside, ahead)
    return radius, angle


def transport(r: Array, theta: Array, s: Array, phi: Array, radial: Array, angular: Array, kappa: Array) -> tuple[Array, Array]:
    """Parallel transport from (r, theta) to (s, phi): a rotation, by its half-angle."""
    k = np.sqrt(kappa)
    slip = error_free.difference_error(phi, theta)
    turn = error_free.rounded_difference(phi, theta)
    sine = np.sin(slip/2)*np.cos(turn/2) + np.sin(turn/2)*np.cos(slip/2)
    cosine = -np.sin(slip/2)*np.sin(turn/2) + np.cos(slip/2)*np.cos(turn/2)
    rise = -r + s
    p = cosine*np.cosh(k*rise/2)
    q = sine*np.cosh(k*(r + s)/2)
    square = p**2 + q**2
    C = (p**2 - q**2)/square
    S = 2*p*q/square
    return C*radial + S*angular, C*angular - S*radial


def cartesian(theta: Array, radial: Array, angular: Array) -> tuple[Array, Array]:
    """A vector in the frame transported from the origin."""
    C = np.cos(theta)
    S = np.sin(theta)
    return C*radial - S*angular, C*angular + S*radial


def coordinate_rates(r: Array, radial: Array, angular: Array, kappa: Array) -> tuple[Array, Array]:
    """The rates of r and theta."""
    return radial, angular*np.sqrt(kappa)/np.sinh(np.sqrt(kappa)*r)


def gradient(r: Array, g_r: Array, g_theta: Array, kappa: Array) -> tuple[Array, Array]:
    """The gradient, from partial derivatives."""
    return g_r, g_theta*np.sqrt(kappa)/np.sinh(np.sqrt(kappa)*r)


def hessian(r: Array, g_r: Array, g_theta: Array, h_r: Array, h_theta: Array, radial: Array, angular: Array, kappa: Array) -> tuple[Array, Array]:
    """The Hessian along a vector, from partial derivatives g and their rate of change h."""
    return -angular*g_theta*kappa*np.cosh(np.sqrt(kappa)*r)/np.sinh(np.sqrt(kappa)*r)**2 + h_r, angular*g_r*np.sqrt(kappa)*np.cosh(np.sqrt(kappa)*r)/np.sinh(np.sqrt(kappa)*r) - g_theta*kappa*radial/(np.sinh(np.sqrt(kappa)*r)*np.tanh(np.sqrt(kappa)*r)) + h_theta*np.sqrt(kappa)/np.sinh(np.sqrt(kappa)*r)


def to_hyperboloid(r: Array, theta: Array, kappa: Array) -> tuple[Array, Array]:
    """The spatial coordinates on the hyperboloid."""
    return np.cos(theta)*np.sinh(np.sqrt(kappa)*r)/np.sqrt(kappa), np.sin(theta)*np.sinh(np.sqrt(kappa)*r)/np.sqrt(kappa)


def from_hyperboloid(x1: Array, x2: Array, kappa: Array) -> tuple[Array, Array]:
    """The radius and angle of a spatial part."""
    radius = np.asinh(np.sqrt(kappa)*np.sqrt(x1**2 + x2**2))/np.sqrt(kappa)
    angle = np.atan2(x2, x1)
    return radius, angle
