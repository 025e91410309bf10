"""The paper's formulas as it prints them. They are the subject of the claims; the library never uses them."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb

from ...calculus.vectors import (
    TIME,
    ZERO,
    Expr,
    Vector,
    axes,
    dot,
    spatial_part,
    time_part,
)

EVERY_DIMENSION = "hyperbolic space of every dimension"
HYPERBOLOIDS = [partial(hb.Hyperboloid, n) for n in (2, 3, 6)]
BALLS = [partial(hb.PoincareBall, n) for n in (2, 3, 6)]


def distance(u: Vector, v: Vector) -> Expr:
    """(2)"""
    return sp.acosh(-dot(u, v))


def exponential(p: Vector, v: Vector) -> Vector:
    """(3)"""
    norm = sp.sqrt(dot(v, v))
    return p * sp.cosh(norm) + v * (sp.sinh(norm) / norm)


def ambient_gradient(u: Vector, v: Vector) -> Vector:
    """(4)"""
    return -v / sp.sqrt(dot(u, v) ** 2 - 1)


def projection(p: Vector, g: Vector) -> Vector:
    """(5)"""
    return g + p * dot(p, g)


def ball_distance(u: Vector, v: Vector) -> Expr:
    """(6)"""
    return sp.acosh(1 + 2 * dot(u - v, u - v) / ((1 - dot(u, u)) * (1 - dot(v, v))))


def rho(x: Vector) -> Vector:
    """(7)"""
    return spatial_part(x) / (time_part(x) + 1)


def rho_inverse(y: Vector) -> Vector:
    """(8)"""
    return (y + TIME * ((1 + dot(y, y)) / 2)) * (2 / (1 - dot(y, y)))


def rho_differential(x: Vector, v: Vector) -> Vector:
    """(9)"""
    return (spatial_part(v) - spatial_part(x) * (time_part(v) / (time_part(x) + 1))) / (time_part(x) + 1)


def ball_gradient(u: Vector, v: Vector) -> Vector:
    """(11)"""
    a, b = 1 - dot(u, u), 1 - dot(v, v)
    c = 1 + 2 * dot(u - v, u - v) / (a * b)
    return (u * ((dot(v, v) - 2 * dot(u, v) + 1) / a**2) - v / a) * (4 / (b * sp.sqrt(c**2 - 1)))


def evaluate(formula: Callable[..., Any], space: hb.Manifold, *arrays: Any) -> Any:
    """A printed formula at points or vectors of a space with `digits`. Of a vector, the spatial part."""
    context = arrays[0][0].context
    basis = axes(" ".join(f"e_{i}" for i in range(space.dim)))
    terms = (zip([*basis, TIME], array, strict=False) for array in arrays)
    result = formula(*(sum((e * sp.Float(c, context.dps) for e, c in pairs), ZERO) for pairs in terms))
    if isinstance(result, Vector):
        return np.array([context.mpf(dot(result, e).evalf(context.dps)) for e in basis])
    return context.mpf(result.evalf(context.dps))
