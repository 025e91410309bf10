"""The words for one Hadamard manifold: its geometry, and the functions and sets on it."""

from __future__ import annotations

from .language import (
    all_of,
    between,
    define,
    equal,
    exists,
    forall,
    implies,
    positives,
    primitive,
    reals,
    symbol,
    symbols,
)
from .reals import sqrt
from .terms import POINT, REAL, TRUTH, VECTOR, Arrow, Term

FUNCTION, SET = Arrow(POINT, REAL), Arrow(POINT, TRUTH)


def points(names: str) -> list[Term]:
    return symbols(names, POINT)


def tangents(names: str, at: Term) -> list[Term]:
    return symbols(names, VECTOR, at=at)


def functions(names: str) -> list[Term]:
    """From points to numbers."""
    return symbols(names, FUNCTION)


_x, _y = points("x y")
_u, _v, _w = tangents("u v w", _x)
_t, _c, _kappa = reals("t c kappa")
_step, _epsilon = positives("lambda varepsilon")
_f, _C = symbol("f", FUNCTION), symbol("C", SET)

inner = primitive("inner", r"\langle #1, #2 \rangle", [_u, _v], REAL, linear=(0, 1), symmetric=(0, 1))
dist = primitive("dist", r"d(#1, #2)", [_x, _y], REAL, symmetric=(0, 1))
exp_map = primitive("exp_map", r"\exp_{#1}(#2)", [_x, _v], POINT)
log_map = primitive("log_map", r"\log_{#1} @2", [_x, _y], VECTOR, at=_x)
transport = primitive("transport", r"P_{#1 \to #2} @3", [_x, _y, _v], VECTOR, at=_y, linear=(2,))
busemann = primitive("busemann", r"B_{#1, #2}(#3)", [_x, _v, _y], REAL)
norm = define("norm", r"\|#1\|", [_v], sqrt(inner(_v, _v)))
geodesic = define("geodesic", r"\gamma_{#1, #2}(#3)", [_x, _y, _t], exp_map(_x, _t * log_map(_x, _y)))

curvature_at_least = primitive("curvature_at_least", r"K \ge -@1", [_kappa], TRUTH)
hyperbolic = primitive("hyperbolic", r"M = \mathbb{H}^n_{#1}", [_kappa], TRUTH)  # the curvature is -kappa < 0

differentiable = primitive(
    "differentiable", r"#1 \text{ is differentiable at } #2", [_f, _x], TRUTH, domain=equal(_f(_x), _f(_x))
)
smooth = primitive("smooth", r"#1 \text{ is } C^3 \text{ at } #2", [_f, _x], TRUTH, domain=equal(_f(_x), _f(_x)))
gradient = primitive("gradient", r"\mathrm{grad}\, @1(#2)", [_f, _x], VECTOR, at=_x, domain=differentiable(_f, _x))
hessian = primitive(
    "hessian", r"\mathrm{Hess}\, @1(#2)[#3]", [_f, _x, _u], VECTOR, at=_x, domain=smooth(_f, _x), linear=(2,)
)
third = primitive(
    "third",
    r"(\nabla_{#3} H @1)_{#2}(#4, #5)",
    [_f, _x, _v, _u, _w],
    REAL,
    domain=smooth(_f, _x),
    linear=(2, 3, 4),
    symmetric=(3, 4),
)

_chord = (1 - _t) * _f(_x) + _t * _f(_y)
convex = define(
    "convex",
    r"#1 \text{ is convex}",
    [_f],
    forall([_x, _y, _t], implies(between(0, _t, 1), _f(geodesic(_x, _y, _t)) <= _chord)),
)
strongly_convex = define(
    "strongly_convex",
    r"#1 \text{ is } #2\text{-strongly convex}",
    [_f, _c],
    forall(
        [_x, _y, _t],
        implies(between(0, _t, 1), _f(geodesic(_x, _y, _t)) <= _chord - _c / 2 * _t * (1 - _t) * dist(_x, _y) ** 2),
    ),
)
lipschitz = define(
    "lipschitz", r"#1 \text{ is } #2\text{-Lipschitz}", [_f, _c], forall([_x, _y], _f(_x) - _f(_y) <= _c * dist(_x, _y))
)
lipschitz_gradient = define(
    "lipschitz_gradient",
    r"#1 \text{ is } #2\text{-smooth}",
    [_f, _c],
    all_of(
        forall(_x, differentiable(_f, _x)),
        forall([_x, _y], norm(transport(_x, _y, gradient(_f, _x)) - gradient(_f, _y)) <= _c * dist(_x, _y)),
    ),
)
subgradient = define(
    "subgradient", r"#3 \in \partial @1(#2)", [_f, _x, _v], forall(_y, _f(_y) >= _f(_x) + inner(_v, log_map(_x, _y)))
)
minimises = define("minimises", r"#2 \in \mathrm{argmin}\, @1", [_f, _x], forall(_y, _f(_x) <= _f(_y)))

convex_set = define(
    "convex_set",
    r"#1 \text{ is a convex set}",
    [_C],
    forall([_x, _y, _t], implies(_C(_x) & _C(_y) & between(0, _t, 1), _C(geodesic(_x, _y, _t)))),
)
closed = define(
    "closed",
    r"#1 \text{ is closed}",
    [_C],
    forall(_x, implies(forall(_epsilon, exists(_y, _C(_y) & (dist(_x, _y) < _epsilon))), _C(_x))),
)
closed_convex = define(
    "closed_convex",
    r"#1 \text{ is closed, convex and not empty}",
    [_C],
    closed(_C) & convex_set(_C) & exists(_x, _C(_x)),
)

project = primitive("project", r"P_{#1}(#2)", [_C, _x], POINT, domain=closed_convex(_C))
prox = primitive("prox", r"\mathrm{prox}_{@3 #1}(#2)", [_f, _x, _step], POINT, domain=convex(_f) & (_step > 0))


def convex_sets(names: str) -> list[Term]:
    """A statement takes it as a hypothesis that such a set is closed, convex and not empty."""
    return symbols(names, SET, guard=closed_convex)
