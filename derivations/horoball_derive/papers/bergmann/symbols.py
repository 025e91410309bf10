"""The paper's notation, over dimension-free vectors."""

from typing import Any

import sympy as sp

from ...calculus.vectors import TIME, Expr, Vector, ambient, apply, dot, time_part
from ...formulas.hyperbolic import kappa, on_hyperboloid, x, y
from ..model import HYPERBOLIC
from ..notation import Pairs

CONVEX_SETS = f"every closed convex set in {HYPERBOLIC}"
CONES = "every convex cone, in every dimension"
REVERSE_CAUCHY_SCHWARZ = "−κ⟨p, q⟩ ≥ 1 for points p and q"

p, q, u, z = x, y, *ambient("u z")  # p and q are points
(point,) = ambient("s")  # a third point


def J(vector: Vector) -> Vector:
    return vector - TIME * (2 * time_part(vector))


def euclidean(first: Vector, second: Vector) -> Expr:
    return dot(J(first), second)


def Proj(at: Vector, vector: Vector) -> Vector:
    """(2.3)"""
    return vector + at * (kappa * dot(at, vector))


def for_points(pairs: Pairs) -> Pairs:
    """Use that p, q and s are points, and that v and w are tangent at p."""

    def use(side: Any) -> Any:
        side = on_hyperboloid(side if isinstance(side, Vector) else sp.sympify(side))
        return apply(lambda c: c.xreplace({dot(point, point): -1 / kappa}), side)

    return [(use(left), use(right)) for left, right in pairs]


def defect(x: Vector, y: Vector, other: Vector) -> Expr:
    """Not positive for all `other` in K, just when y is a Lorentz projection of x."""
    return dot(x - y, other - y)
