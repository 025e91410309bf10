"""Notation for exact evidence: the derived formulas at named points, and the textbook facts that proofs use."""

from functools import partial

import sympy as sp

from ...calculus.vectors import TIME, Expr, Value, Vector, apply, axes, dot, substitute
from ...evidence.claim import Claim, Origin
from ...formulas import busemann, hyperbolic
from ...formulas.hyperbolic import at, kappa, length, origin, x

HADAMARD = "every Hadamard manifold"
HYPERBOLIC = "hyperbolic space of every dimension and curvature"

reconstructed = partial(Claim, origin=Origin.RECONSTRUCTION)

k = sp.sqrt(kappa)
e1, e2 = axes("e_1 e_2")


def B(direction: Vector, point: Vector) -> Expr:
    """In hyperbolic space, from the origin along a unit vector."""
    return substitute(busemann.hyperbolic_value, {x: point, busemann.q: origin, busemann.u: direction})


def height(direction: Vector, point: Vector) -> Expr:
    return sp.expand(sp.exp(k * B(direction, point)))


def out(direction: Vector, distance: Expr) -> Vector:
    """The point at this distance from the origin along a unit vector."""
    return at(hyperbolic.curve.subs(length, 1), x=origin, v=direction, t=distance)


def unit(vector: Vector) -> Vector:
    return vector / sp.sqrt(dot(vector, vector))


def distance(first: Vector, second: Vector) -> Expr:
    return at(hyperbolic.distance, x=first, y=second)


def midpoint(first: Vector, second: Vector) -> Vector:
    return (first + second) / sp.sqrt(-kappa * dot(first + second, first + second))


def lifted(space: Vector) -> Vector:
    return space + TIME * sp.sqrt(1 / kappa + dot(space, space))


def in_unit_curvature(value: Value) -> Value:
    return apply(lambda c: c.xreplace({kappa: sp.Integer(1)}), value)


def at_most(left: Expr, right: Expr) -> Expr:
    """The statement left <= right, for the curvature -1."""
    return sp.Le(*(in_unit_curvature(sp.sympify(side)) for side in (left, right)), evaluate=False)
