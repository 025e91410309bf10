"""Nearest points of convex sets in hyperbolic space, from their optimality conditions.

The distance from x grows with -<x, q>. So at a nearest point q, Lagrange's condition makes x a
combination of q and the normals of the active constraints.
"""

import sympy as sp

from ..calculus.equations import isolate, solve_unique
from ..calculus.kernel import Kernel, as_derived
from ..calculus.vectors import (
    TIME,
    Vector,
    ambient,
    differential,
    dot,
    riesz,
    spatial,
    spatial_part,
    substitute,
    time_part,
)
from .catalogue import Subject
from .spaces import hyperbolic
from .spaces.hyperbolic import at, kappa, length, on_hyperboloid, origin, t
from .spaces.hyperboloid import ONE_POINT, X, time_of_x, x, x0

a, w, kept, dropped = spatial("a w kept dropped")
a0, w0 = sp.symbols("a0 w0", real=True)
radius, alpha = sp.symbols("radius alpha", positive=True)
(normal,) = ambient("n")


def onto_hyperboloid(u: Vector) -> Vector:
    """The point on the ray of a timelike vector."""
    scale = sp.Symbol("scale", positive=True)
    return u * isolate(scale**2 * dot(u, u), scale**2, -1 / kappa) ** sp.S.Half


def _without_normal() -> Vector:
    multiplier = sp.Symbol("mu")
    u = hyperbolic.x - normal * multiplier
    return u.subs(multiplier, solve_unique(dot(u, normal), multiplier))


without_normal = _without_normal()

# For a ball the normal is its centre, so q is on the geodesic from the centre, at the radius.
share_of_geodesic = isolate(
    on_hyperboloid(dot(hyperbolic.x, hyperbolic.curve)),
    t,
    on_hyperboloid(dot(hyperbolic.x, hyperbolic.curve.subs({t: 1, length: radius}))),
).replace(sp.acosh, lambda cosh: cosh.args[0])

_rim = at(hyperbolic.curve.subs(length, radius), x=origin, v=a * radius, t=1)  # for a unit vector a
radius_of_cone = isolate(sp.simplify(_rim.terms[a.name] / time_part(_rim)), radius, 1 / alpha)


def _gradient_step() -> Vector:
    """A Euclidean gradient step of rate 1 from u = (w, t), on <u - x, u - x> / 2.

    The Lorentz projection of x is the stationary point of that function in the cone. So it is the Euclidean projection
    of this step, which depends on u only through its time t.
    """
    u, probe = ambient("u probe")
    slope = riesz(differential(dot(u - hyperbolic.x, u - hyperbolic.x) / 2, u, probe), probe)
    return substitute(u - hyperbolic.from_partials(slope), {u: w + TIME * t, hyperbolic.x: X})


gradient_step = _gradient_step()


def half_space() -> Kernel:
    summary = "The nearest point of the plane a . q + a0 q0 = 0, and that product at x."
    kernel = Kernel("half_space", summary, [x, x0, a, a0, kappa], ONE_POINT)
    margin = kernel.let("margin", dot(a, x) + a0 * x0)
    multiplier = kernel.let("multiplier", margin / (dot(a, a) - a0**2))
    scale = kernel.let("scale", 1 / sp.sqrt(1 + kappa * margin * multiplier))
    n = hyperbolic.from_partials(a + TIME * a0)
    nearest = onto_hyperboloid(substitute(without_normal, {hyperbolic.x: X, normal: n}))
    return kernel.returns(x * scale - a * (multiplier * scale), margin, derived=[spatial_part(nearest), dot(n, X)])


def without_part() -> Kernel:
    summary = (
        "The nearest point, when the normals are spatial and take the part `dropped` from x, orthogonal to `kept`."
    )
    kernel = Kernel("without_part", summary, [kept, dropped, kappa])
    time = substitute(time_of_x, {x: kept + dropped}).subs(dot(kept, dropped), 0)
    scale = kernel.let("scale", 1 / sp.sqrt(1 + kappa * dot(dropped, dropped)))
    return kernel.returns(kept * scale, derived=spatial_part(onto_hyperboloid(kept + TIME * time)))


def on_ray() -> Kernel:
    value = spatial_part(onto_hyperboloid(w + TIME * w0))
    return as_derived("on_ray", "The point on the ray of the timelike vector (w, w0).", [w, w0, kappa], value)


def seen_from() -> Kernel:
    summary = "The vector (w, w0) under the boost that takes x to the origin. With -x, the way back."
    kernel = Kernel("seen_from", summary, [x, x0, w, w0, kappa], ONE_POINT)
    k, xw = kernel.let("k", sp.sqrt(kappa)), kernel.let("xw", dot(x, w))
    W = w + TIME * w0
    moved = at(hyperbolic.transport, x=X, y=origin, w=at(hyperbolic.projection, x=X, z=W)) - origin * (
        kappa * dot(X, W)
    )
    space, time = w + x * (kappa * xw / (1 + k * x0) - k * w0), k * (x0 * w0 - xw)
    return kernel.returns(space, time, assembled=lambda space, time: space + TIME * time, derived=moved)


def lorentz_factor() -> Kernel:
    summary = "The multiple of the nearest point y that is the Lorentz projection of x, from their distance."
    factor = sp.Symbol("factor")
    condition = on_hyperboloid(dot(hyperbolic.x - hyperbolic.y * factor, hyperbolic.y))
    value = solve_unique(condition, factor).subs(
        dot(hyperbolic.x, hyperbolic.y), on_hyperboloid(dot(hyperbolic.x, hyperbolic.curve.subs(t, 1)))
    )
    return as_derived("lorentz_factor", summary, [length, kappa], value)


def step_time() -> Kernel:
    summary = "The Lorentz projection of (x, x0), if its time is t, is the Euclidean projection of x with this time."
    kernel = Kernel("step_time", summary, [x0, t])
    return kernel.returns(time_part(gradient_step), assembled=lambda time: x + TIME * time, derived=gradient_step)


def ball_share() -> Kernel:
    return as_derived(
        "ball_share", "How far towards a point at distance L the ball reaches.", [radius, length], share_of_geodesic
    )


def cone_radius() -> Kernel:
    summary = "The radius of the ball about the origin that the cone q0 >= alpha |q| cuts out."
    return as_derived("cone_radius", summary, [alpha, kappa], radius_of_cone)


SUBJECT = Subject(
    "projections",
    "Projections",
    [half_space, without_part, on_ray, seen_from, lorentz_factor, step_time, ball_share, cone_radius],
)
