"""Notation for the evidence: matrices of any size as letters, 2 x 2 matrices in entries, and sampled domains."""

from functools import partial
from typing import Any

import sympy as sp

import horoball as hb

from ...calculus.matrices import matrices
from ...calculus.vectors import Expr
from ...formulas.positive_definite import U, V, X, christoffel, eigenvalue, logarithm
from ..sampling import Spaces

EVERY_SIZE = "real and complex matrices of every size"
EVERY_DOMAIN = "every domain of positivity"
SMOOTH = "a homogeneous domain of positivity is a Hadamard manifold, so its squared distance is smooth"
SAMPLED = "SPD(3), HPD(2) and the Lorentz cone with 5 coordinates"
MATRICES: Spaces = [partial(hb.SPD, 3), partial(hb.HPD, 3)]
DOMAINS: Spaces = [partial(hb.SPD, 3), partial(hb.HPD, 2), partial(hb.LorentzCone, 5)]

A, A_star, R, K, S = matrices("A A_star R K S")
beta = sp.Symbol("beta", positive=True)


def gamma(point: Expr, first: Expr, second: Expr) -> Expr:
    return christoffel.xreplace({X: point, U: first, V: second})


def squared_distance(x: Any, y: Any) -> Expr:
    """Between two 2 x 2 matrices."""
    relative = x.adjugate() * y / x.det()
    half, product = relative.trace() / 2, y.det() / x.det()
    return sum(logarithm.subs(eigenvalue, half + sign * sp.sqrt(half**2 - product)) ** 2 for sign in (1, -1))
