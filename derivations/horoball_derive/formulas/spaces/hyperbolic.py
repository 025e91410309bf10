"""Hyperbolic space of curvature -kappa, derived from <x, x> = -1/kappa in Minkowski space.

Every other model is a chart into this one. x and y are points, v and w are tangent at x.
"""

from typing import Any

import sympy as sp

from ...calculus.equations import in_hyperbolic_functions, isolate, solve_for_vector, solve_initial_value, solve_unique
from ...calculus.vectors import (
    TIME,
    Expr,
    Value,
    Vector,
    ambient,
    apply,
    differential,
    dot,
    riesz,
    substitute,
    time_part,
)

kappa = sp.Symbol("kappa", positive=True)
t = sp.Symbol("t", real=True)
length = sp.Symbol("L", positive=True)  # of the geodesic from x to y
x, y, v, w, z = ambient("x y v w z")
origin = TIME / sp.sqrt(kappa)


def on_hyperboloid(value: Value) -> Value:
    """Use that x and y are points, and that v and w are tangent at x."""
    facts = {dot(x, x): -1 / kappa, dot(y, y): -1 / kappa, dot(x, v): 0, dot(x, w): 0}
    return apply(lambda c: c.xreplace(facts), value)


def _projection() -> Vector:
    """Remove from z the multiple of the normal x that leaves it tangent."""
    c = sp.Symbol("c")
    return z + x * solve_unique(on_hyperboloid(dot(z + x * c, x)), c)


def _normal_rate() -> Expr:
    """A parallel field w changes only along the normal: w' = m x while x' = v. This is m."""
    m = sp.Symbol("m")
    rate_of_tangency = dot(x * m, x) + dot(w, v)  # the derivative of <w, x> = 0
    return solve_unique(on_hyperboloid(rate_of_tangency), m)


projection = _projection()
normal_rate = _normal_rate()


def _geodesic() -> Vector:
    """The curve from x with parallel velocity v, where |v| = L."""
    f = sp.Function("f")(t)
    equation = f.diff(t, 2) - normal_rate.subs(dot(w, v), length**2) * f
    curve = x * solve_initial_value(equation, f, 1, 0) + v * solve_initial_value(equation, f, 0, 1)
    return curve.map(in_hyperbolic_functions)


def _parallel_field() -> Vector:
    """Integrate w' = m gamma along the geodesic gamma. Parallel fields keep m constant."""
    integral = curve.map(lambda c: sp.integrate(c, (t, 0, t)))
    return w + integral * normal_rate


curve = _geodesic()
distance = isolate(on_hyperboloid(dot(x, curve.subs(t, 1))), length, dot(x, y))
velocity = solve_for_vector(curve.subs(t, 1), v, y)
parallel_field = _parallel_field()


def _cancel_length(coefficient: Expr) -> Expr:
    """Eliminate L from an expression that is rational in cosh(k L) and sinh(k L)**2."""
    angle = sp.sqrt(kappa) * length
    cosh = sp.cosh(sp.sqrt(kappa) * distance)
    top, bottom = (
        sp.expand(part).subs(sp.sinh(angle) ** 2, sp.cosh(angle) ** 2 - 1).subs(sp.cosh(angle), cosh)
        for part in sp.fraction(sp.together(coefficient))
    )
    return sp.factor(top / bottom)


exp = curve.subs(t, 1).subs(length, sp.sqrt(dot(v, v)))
log = velocity.subs(length, distance)
geodesic = substitute(curve, {v: velocity}).subs(length, distance)
transport = on_hyperboloid(substitute(parallel_field.subs(t, 1), {v: velocity})).map(_cancel_length)


def at(formula: Value, **arguments: Any) -> Value:
    """One of the formulas above, for other points and vectors."""
    names = {"x": x, "y": y, "v": v, "w": w, "z": z, "t": t}
    return substitute(formula, {names[name]: value for name, value in arguments.items()})


def covariant_derivative(value: Value, parallel: tuple[Vector, ...] = ()) -> Value:
    """The derivative along v of an expression in x and in fields that are parallel along v.

    Other vectors stay constant. The derivative of a vector field is projected back.
    """
    total = differential(value, x, v)
    for field in parallel:
        total = total + differential(value, field, x * at(normal_rate, w=field))
    if isinstance(total, Vector):
        total = at(projection, z=total)
    return on_hyperboloid(total)


def gradient(function: Expr) -> Vector:
    """The tangent vector at x that represents the differential of a function of x."""
    return on_hyperboloid(at(projection, z=riesz(differential(function, x, z), z)))


def from_partials(partials: Vector) -> Vector:
    """The vector whose Minkowski product with any z is the Euclidean product of `partials` and z."""
    return riesz(dot(partials, z) + 2 * time_part(partials) * time_part(z), z)


def _ambient_hessian() -> Vector:
    """Differentiate the gradient field, whose ambient gradient g changes at the rate h along v."""
    field = at(projection, z=g)
    return covariant_derivative(field) + at(projection, z=differential(field, g, h)).map(on_hyperboloid)


g, h = ambient("g h")
ambient_hessian = _ambient_hessian().map(sp.expand)
