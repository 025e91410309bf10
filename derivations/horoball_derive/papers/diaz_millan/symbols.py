"""Notation for exact evidence: Busemann functions of hyperbolic space at named points."""

import sympy as sp

from ...calculus.vectors import Expr, Vector, dot, substitute
from ...formulas import busemann
from ...formulas.hyperbolic import kappa, origin, x
from ..model import k, unit_curvature

HADAMARD = "every Hadamard manifold"


def B(direction: Vector, point: Vector) -> Expr:
    """In hyperbolic space, from the origin along a unit vector."""
    return substitute(busemann.hyperbolic_value, {x: point, busemann.q: origin, busemann.u: direction})


def height(direction: Vector, point: Vector) -> Expr:
    return sp.expand(sp.exp(k * B(direction, point)))


def midpoint(first: Vector, second: Vector) -> Vector:
    return (first + second) / sp.sqrt(-kappa * dot(first + second, first + second))


def at_most(left: Expr, right: Expr) -> Expr:
    """The statement left <= right, for the curvature -1."""
    return sp.Le(*(unit_curvature(sp.sympify(side)) for side in (left, right)), evaluate=False)
