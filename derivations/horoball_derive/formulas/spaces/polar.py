"""Polar coordinates (r, theta) on the hyperbolic plane, as a chart of the hyperboloid.

A tangent vector is (radial, angular) in the orthonormal frame of the chart, which theta fixes
even at r = 0. The stable forms use only differences of radii and of angles.
"""

from typing import NamedTuple

import sympy as sp

from ...calculus.equations import isolate
from ...calculus.kernel import Kernel, as_derived
from ...calculus.vectors import Expr, Vector, axes, dot, spatial_part
from ..catalogue import Subject
from ..regular import asinhc, sinhc
from . import hyperbolic
from .hyperbolic import at, kappa, origin

e1, e2 = axes("e_1 e_2")
r, s = sp.symbols("r s", nonnegative=True)
theta, phi, radial, angular = sp.symbols("theta phi radial angular", real=True)
g_r, g_theta, h_r, h_theta, x1, x2 = sp.symbols("g_r g_theta h_r h_theta x1 x2", real=True)

# The point at distance r from the origin, in the direction theta.
X = at(hyperbolic.curve.subs(hyperbolic.length, 1), x=origin, v=e1 * sp.cos(theta) + e2 * sp.sin(theta), t=r)
Y = X.subs({r: s, theta: phi})

circle_scale = sp.sqrt(sp.factor(sp.trigsimp(dot(X.diff(theta), X.diff(theta)))))
circle_scale = circle_scale.replace(sp.Abs, lambda sinh: sinh)  # r >= 0
outward, sideways = X.diff(r), (X.diff(theta) / circle_scale).map(sp.cancel)
V = outward * radial + sideways * angular


def _components(vector: Vector, frame: tuple[Vector, Vector] = (outward, sideways)) -> list[Expr]:
    return [dot(vector, direction) for direction in frame]


def _chart(radius: Expr, angle: Expr) -> Vector:
    return spatial_part(X).map(lambda c: c.xreplace({r: radius, theta: angle}))


rates = (radial, angular / circle_scale)  # of r and theta along V
gradient_of_g = (g_r, g_theta / circle_scale)


def _hessian() -> list[Expr]:
    """Hess f(v, w) = D^2 f(v, w) - <D^2 X(v, w), grad f>, for w in the frame."""
    gradient = outward * gradient_of_g[0] + sideways * gradient_of_g[1]
    moved = [X.diff(r, coordinate) * rates[0] + X.diff(theta, coordinate) * rates[1] for coordinate in (r, theta)]
    rows = (h_r - dot(moved[0], gradient), (h_theta - dot(moved[1], gradient)) / circle_scale)
    return [sp.expand(sp.trigsimp(sp.expand(row))) for row in rows]


hessian_of_h = _hessian()


class _Pair(NamedTuple):
    """Two points, by the difference of their radii, the half-angle between them, and sinh(k d / 2)."""

    k: Expr
    rise: Expr
    sine: Expr
    cosine: Expr
    half_sinh: Expr


def _pair(kernel: Kernel) -> _Pair:
    k = kernel.let("k", sp.sqrt(kappa))
    # phi - theta is exactly turn + slip; near a full turn the slip matters.
    slip = kernel.error_free("slip", "difference_error", (phi, theta), sp.Symbol("any_slip", real=True))
    turn = kernel.error_free("turn", "rounded_difference", (phi, theta), phi - theta - slip)
    sine = kernel.let("sine", sp.sin(turn / 2) * sp.cos(slip / 2) + sp.cos(turn / 2) * sp.sin(slip / 2))
    cosine = kernel.let("cosine", sp.cos(turn / 2) * sp.cos(slip / 2) - sp.sin(turn / 2) * sp.sin(slip / 2))
    rise = kernel.let("rise", s - r)
    # The square of a tiny sine would underflow.
    arc_r, arc_s = kernel.let("arc_r", sp.sinh(k * r) * sine), kernel.let("arc_s", sp.sinh(k * s) * sine)
    square = sp.sinh(k * rise / 2) ** 2 + arc_r * arc_s
    return _Pair(k, rise, sine, cosine, kernel.let("half_sinh", sp.sqrt(square)))


def dist() -> Kernel:
    kernel = Kernel("dist", "The distance from (r, theta) to (s, phi).", [r, theta, s, phi, kappa])
    pair = _pair(kernel)
    return kernel.returns(2 * sp.asinh(pair.half_sinh) / pair.k, derived=at(hyperbolic.distance, x=X, y=Y))


def log() -> Kernel:
    kernel = Kernel("log", "The logarithm of (s, phi) at (r, theta).", [r, theta, s, phi, kappa])
    k, rise, sine, cosine, half_sinh = _pair(kernel)
    scale = kernel.let("scale", asinhc(half_sinh) / (k * sp.sqrt(1 + half_sinh**2)))
    swing = kernel.let("swing", 2 * sp.sinh(k * s) * sine)
    parts = scale * (sp.sinh(k * rise) - sp.cosh(k * r) * swing * sine), scale * swing * cosine
    derived = _components(at(hyperbolic.log, x=X, y=Y))
    return kernel.returns(*parts, derived=derived)


def exp() -> Kernel:
    kernel = Kernel("exp", "The exponential of a vector at (r, theta).", [r, theta, radial, angular, kappa])
    k = kernel.let("k", sp.sqrt(kappa))
    speed = kernel.let("speed", sp.sqrt(radial**2 + angular**2))
    S = kernel.let("S", k * sinhc(k * speed))
    left = kernel.let("left", r - speed)
    ahead = kernel.choose(
        "ahead",
        radial < 0,
        sp.sinh(k * left) + sp.cosh(k * r) * S * angular**2 / (speed - radial),
        sp.sinh(k * r) * sp.cosh(k * speed) + sp.cosh(k * r) * S * radial,
    )
    aside = kernel.let("aside", S * angular)
    radius = kernel.let("radius", sp.asinh(sp.sqrt(ahead**2 + aside**2)) / k)
    end = radius, kernel.let("angle", theta + sp.atan2(aside, ahead))
    return kernel.returns(*end, assembled=_chart, derived=spatial_part(at(hyperbolic.exp, x=X, v=V)))


def transport() -> Kernel:
    summary = "Parallel transport from (r, theta) to (s, phi): a rotation, by its half-angle."
    kernel = Kernel("transport", summary, [r, theta, s, phi, radial, angular, kappa])
    k, rise, sine, cosine, _ = _pair(kernel)
    p = kernel.let("p", cosine * sp.cosh(k * rise / 2))
    q = kernel.let("q", sine * sp.cosh(k * (s + r) / 2))
    square = kernel.let("square", p**2 + q**2)
    C, S = kernel.let("C", (p**2 - q**2) / square), kernel.let("S", 2 * p * q / square)
    parts = C * radial + S * angular, C * angular - S * radial
    frame = outward.subs({r: s, theta: phi}), sideways.subs({r: s, theta: phi})
    derived = _components(at(hyperbolic.transport, x=X, y=Y, w=V), frame)
    return kernel.returns(*parts, derived=derived)


def cartesian() -> Kernel:
    summary = "A vector in the frame transported from the origin."
    kernel = Kernel("cartesian", summary, [theta, radial, angular])
    C, S = kernel.let("C", sp.cos(theta)), kernel.let("S", sp.sin(theta))
    parts = C * radial - S * angular, S * radial + C * angular
    derived = _components(at(hyperbolic.transport, x=X, y=origin, w=V), (e1, e2))
    return kernel.returns(*parts, derived=derived)


def coordinate_rates() -> Kernel:
    return as_derived("coordinate_rates", "The rates of r and theta.", [r, radial, angular, kappa], *rates)


def gradient() -> Kernel:
    summary = "The gradient, from partial derivatives."
    return as_derived("gradient", summary, [r, g_r, g_theta, kappa], *gradient_of_g)


def hessian() -> Kernel:
    summary = "The Hessian along a vector, from partial derivatives g and their rate of change h."
    return as_derived("hessian", summary, [r, g_r, g_theta, h_r, h_theta, radial, angular, kappa], *hessian_of_h)


def to_hyperboloid() -> Kernel:
    summary = "The spatial coordinates on the hyperboloid."
    return as_derived("to_hyperboloid", summary, [r, theta, kappa], *_components(X, (e1, e2)))


def from_hyperboloid() -> Kernel:
    kernel = Kernel("from_hyperboloid", "The radius and angle of a spatial part.", [x1, x2, kappa])
    radius = kernel.let("radius", isolate(circle_scale, r, sp.sqrt(x1**2 + x2**2)))
    angle = kernel.let("angle", sp.atan2(x2, x1))
    return kernel.returns(radius, angle, assembled=_chart, derived=e1 * x1 + e2 * x2)


SUBJECT = Subject(
    "polar",
    "Polar coordinates",
    [
        *(dist, log, exp, transport, cartesian, coordinate_rates, gradient, hessian),
        *(to_hyperboloid, from_hyperboloid),
    ],
)
