"""The derived formulas of hyperbolic space, at points that exact evidence can name."""

import sympy as sp

from ..calculus.vectors import Expr, Value, Vector, axes, dot, substitute
from ..formulas import hyperbolic
from ..formulas.hyperbolic import at, kappa, length, origin

HYPERBOLIC = "hyperbolic space of every dimension and curvature"

k = sp.sqrt(kappa)
e1, e2 = axes("e_1 e_2")


def unit_curvature(value: Value) -> Value:
    return substitute(value, {kappa: 1})


def out(direction: Vector, distance: Expr, start: Vector = origin) -> Vector:
    """The point at this distance from the start along a unit vector."""
    return at(hyperbolic.curve.subs(length, 1), x=start, v=direction, t=distance)


def unit(vector: Vector) -> Vector:
    return vector / sp.sqrt(dot(vector, vector))


def distance(first: Vector, second: Vector) -> Expr:
    return at(hyperbolic.distance, x=first, y=second)


def log(first: Vector, second: Vector) -> Vector:
    return at(hyperbolic.log, x=first, y=second)
