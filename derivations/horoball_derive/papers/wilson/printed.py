"""The paper's formulas as it prints them. They are the subject of the claims; the library never uses them.

A point of the ball is a vector of Minkowski space whose time is zero.
"""

from functools import partial
from typing import Any

import numpy as np

import horoball as hb

from ...evidence.values.sample import Sample
from ...logic.axioms.ambient import E, g, has_partials
from ...logic.language import define
from ...logic.manifold import hyperbolic
from ...logic.minkowski import ambients, euclidean, flipped, minkowski, spatial_part, time_axis, time_part
from ...logic.reals import acosh, sqrt
from ...logic.statement import Statement
from ...logic.terms import AMBIENT, TRUE, Operator, Term

HYPERBOLOIDS = [partial(hb.Hyperboloid, n) for n in (2, 3, 6)]
BALLS = [partial(hb.PoincareBall, n) for n in (2, 3, 6)]
curved = hyperbolic(1)
_u, _v = ambients("u v")


def squared(u: Term) -> Term:
    return euclidean(u, u)


def distance(u: Term, v: Term) -> Term:
    """(2)"""
    return acosh(-minkowski(u, v))


def distance_gradient(u: Term, v: Term) -> Term:
    """(4)"""
    return -v / sqrt(minkowski(u, v) ** 2 - 1)


def projection(p: Term, g: Term) -> Term:
    """(5)"""
    return g + minkowski(p, g) * p


ambient_gradient = define(
    "ambient_gradient", r"\nabla^{\mathrm{amb}} @1(#2) = #3", [E, _u, g], has_partials(E, _u, flipped(g))
)

gap = define("gap", r"a(#1)", [_u], 1 - squared(_u))
stretch = define("stretch", r"c(#1, #2)", [_u, _v], 1 + 2 * squared(_u - _v) / (gap(_u) * gap(_v)))
ball_distance = define("ball_distance", r"d_B(#1, #2)", [_u, _v], acosh(stretch(_u, _v)))  # (6)
rho = define("rho", r"\rho(#1)", [_u], spatial_part(_u) / (time_part(_u) + 1))  # (7)
rho_inverse = define(
    "rho_inverse", r"\rho^{-1}(#1)", [_u], 2 / gap(_u) * (_u + (1 + squared(_u)) / 2 * time_axis)
)  # (8)
rho_differential = define(
    "rho_differential",
    r"d\rho_{#1}(#2)",
    [_u, _v],
    (spatial_part(_v) - time_part(_v) / (time_part(_u) + 1) * spatial_part(_u)) / (time_part(_u) + 1),
)  # (9)
_bracket = (squared(_v) - 2 * euclidean(_u, _v) + 1) / gap(_u) ** 2 * _u - _v / gap(_u)
ball_gradient = define(
    "ball_gradient", r"G(#1, #2)", [_u, _v], 4 / (gap(_v) * sqrt(stretch(_u, _v) ** 2 - 1)) * _bracket
)  # (11)


def evaluate(formula: Operator, space: hb.Manifold, *arrays: Any) -> Any:
    """A printed formula at points or vectors of a space with `digits`. Of a vector, the spatial part."""
    sample = Sample(Statement.of(TRUE), space, lambda: 0, {})
    padded = (np.append(array, sample.number(0))[: space.dim + 1] for array in arrays)
    value = sample.value(formula(*formula.parameters), dict(zip(formula.parameters, padded, strict=True)))
    return value[:-1] if formula.result == AMBIENT else value
