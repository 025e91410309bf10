"""The words for Minkowski space, and for hyperbolic space as a sheet in it. No dimension is ever fixed."""

from __future__ import annotations

from collections.abc import Mapping
from functools import reduce
from operator import add
from typing import Any

from ..calculus import vectors
from .from_sympy import converted
from .language import define, primitive, symbols, zero
from .manifold import inner, points, tangents
from .terms import AMBIENT, REAL, Term, as_term


def ambients(names: str) -> list[Term]:
    return symbols(names, AMBIENT)


_a, _b = ambients("a b")
(_x,) = points("x")
(_v,) = tangents("v", _x)

minkowski = primitive("minkowski", r"\langle #1, #2 \rangle", [_a, _b], REAL, linear=(0, 1), symmetric=(0, 1))
time_axis = primitive("time_axis", r"\mathbf{e}", [], AMBIENT)()
# The papers write a point and its vector of coordinates with one letter, and so do these.
position = primitive("position", "@1", [_x], AMBIENT)
arrow = primitive("arrow", "@2", [_x, _v], AMBIENT, linear=(1,))

time_part = define("time_part", r"@1_t", [_a], -minkowski(_a, time_axis))
spatial_part = define("spatial_part", r"\overline{#1}", [_a], _a - time_part(_a) * time_axis)
flipped = define("flipped", r"J @1", [_a], _a - 2 * time_part(_a) * time_axis)
euclidean = define("euclidean", r"(@1 \cdot @2)", [_a, _b], minkowski(_a, _b) + 2 * time_part(_a) * time_part(_b))


def derived(formula: Any, **meanings: Any) -> Term:
    """A scalar or a vector of `formulas/` as a term. The keywords say what each named vector and symbol stands for."""
    named: Mapping[str, Term] = {name: as_term(value) for name, value in meanings.items()} | {"e_t": time_axis}

    def leaf(part: Any) -> Term | None:
        if isinstance(part, vectors.Dot):
            first, second = (named[own.name] for own in part.args)
            return (minkowski if first.sort == AMBIENT else inner)(first, second)
        return named[part.name] if part.is_Symbol else None

    if not isinstance(formula, vectors.Vector):
        return converted(formula, leaf)
    terms = [named[name.name] if c == 1 else converted(c, leaf) * named[name.name] for name, c in formula.terms.items()]
    return reduce(add, terms) if terms else zero(AMBIENT)
