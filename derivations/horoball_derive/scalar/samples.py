"""Points of a region in float64. They steer the search and suggest witnesses, and prove nothing."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from ..calculus import held
from ..calculus.vectors import Expr
from .constants import value
from .functions import ZERO, Signs, asin, parts_of, variables_of
from .regions import Region

Points = Mapping[Expr, Any]  # an array for each variable
_DRAWN, _KEPT, _NOISE = 3000, 400, 1e-12
_CLIMBERS, _CLIMBS, _TRIES = 24, 120, 24
# Each function, and the size of its slope from its argument and its value.
_FUNCTIONS: dict[object, tuple[Any, Any]] = {
    held.exp: (np.exp, lambda x, y: y),
    held.log: (np.log, lambda x, y: 1 / x),
    held.sin: (np.sin, lambda x, y: 1),
    held.cos: (np.cos, lambda x, y: 1),
    held.atan: (np.arctan, lambda x, y: 1 / (1 + x * x)),
    asin: (np.arcsin, lambda x, y: 1 / np.sqrt(1 - x * x)),
    held.Abs: (np.abs, lambda x, y: 1),
}


def evaluate(expr: Expr, points: Points) -> tuple[Any, Any]:
    """Values, and the sizes to which their rounding errors are relative."""
    values: dict[Expr, Any] = {}
    sizes: dict[Expr, Any] = {}
    with np.errstate(all="ignore"):
        for part in parts_of(expr):
            if part.is_Symbol or not variables_of(part):
                y = points[part] if part.is_Symbol else np.float64(float(value(part)))
                size = abs(y)
            elif part.is_Add:
                y, size = sum(values[own] for own in part.args), sum(sizes[own] for own in part.args)
            elif part.is_Mul:
                y, size = 1.0, 0.0
                for own in part.args:
                    y, size = y * values[own], size * abs(values[own]) + abs(y) * sizes[own]
            else:
                x, inner = values[part.args[0]], sizes[part.args[0]]
                if part.is_Pow or part.func is held.power:
                    y = x ** (power := values[part.args[1]])
                    steepness = power * abs(x) ** (power - 1)
                else:
                    function, slope = _FUNCTIONS[part.func]
                    steepness = slope(x, y := function(x))
                size = abs(y) + abs(steepness) * inner
            values[part], sizes[part] = y, size + 1e-280
    return values[expr], sizes[expr]


def clear_signs(expr: Expr, points: Points) -> Any:
    """Zero where rounding may have made the sign."""
    y, size = evaluate(expr, points)
    return np.where(abs(y) > _NOISE * size, np.sign(y), 0)


def _inside(region: Region, points: Points, count: int) -> Any:
    found = np.ones(count, bool)
    for fact, allowed in region.facts:
        signs = clear_signs(fact, points)
        found &= (signs == 1) & (1 in allowed) | (signs == -1) & (-1 in allowed) if allowed != ZERO else False
    return found


def _draw(low: float, high: float, generator: np.random.Generator) -> Any:
    size = 10 ** (generator.standard_normal(_DRAWN) * generator.choice([0.3, 0.7, 1.5], _DRAWN))
    if np.isfinite(high - low):
        share = np.where(generator.random(_DRAWN) < 0.5, generator.random(_DRAWN), size / (1 + size))
        return low + (high - low) * share
    if np.isfinite(low) or np.isfinite(high):
        return low + size if np.isfinite(low) else high - size
    return size * generator.choice([-1, 1], _DRAWN)


@lru_cache(maxsize=2000)
def _points(region: Region, variables: tuple[Expr, ...]) -> Points:
    generator = np.random.default_rng(0)
    with np.errstate(all="ignore"):
        drawn = {
            own: _draw(float((span := region.interval(own)).low), float(span.high), generator) for own in variables
        }
        for earlier, later in pairwise(variables):  # inequalities are often tight where variables are equal
            near = drawn[earlier] * (1 + generator.standard_normal(_DRAWN) * 10 ** generator.uniform(-3, 0, _DRAWN))
            drawn[later] = np.where(np.arange(_DRAWN) % 4 == 0, near, drawn[later])
    kept = np.flatnonzero(_inside(region, drawn, _DRAWN))[:_KEPT]
    return {own: values[kept] for own, values in drawn.items()}


def points_of(region: Region, *exprs: Expr) -> Points:
    """With values for the variables of the expressions too. A region with an equation has none."""
    return _points(region, variables_of(*region.variables, *exprs))


def seen(expr: Expr, region: Region) -> Signs:
    """The signs, other than zero, that the expression clearly takes."""
    points = points_of(region, expr)
    if not all(map(len, points.values())):
        return frozenset()
    signs = clear_signs(expr, points)
    return frozenset(sign for sign in (-1, 1) if np.any(signs == sign))


def low_points(expr: Expr, region: Region) -> Iterator[tuple[float, dict[Expr, float]]]:
    """Where climbs towards a small value end, each with that value relative to its rounding; the least first."""
    points, generator = points_of(region, expr), np.random.default_rng(0)
    if not points or not all(map(len, points.values())):
        return

    def margins(rows: Any, is_relative: Any) -> Any:
        own = dict(zip(points, rows.T, strict=True))
        y, size = evaluate(expr, own)
        found = np.where(is_relative, y / size, y + _NOISE * size)
        return np.where(_inside(region, own, len(rows)) & np.isfinite(found), found, np.inf)

    with np.errstate(all="ignore"):
        rows = np.column_stack([*points.values()])
        starts = [np.argsort(margins(rows, kind))[: _CLIMBERS // 2] for kind in (True, False)]
        rows, kinds = rows[np.concatenate(starts)], np.repeat([True, False], len(starts[0]))
        steps, every = np.full(len(rows), 0.3), np.arange(len(rows))
        for _ in range(_CLIMBS):
            moves = generator.standard_normal((len(rows), _TRIES, len(points))) * steps[:, None, None]
            moves *= generator.random(moves.shape) < 0.7
            moves[:, 0] = 0
            tried = rows[:, None] + moves * (abs(rows[:, None]) + 0.01)
            best = margins(tried.reshape(-1, len(points)), kinds.repeat(_TRIES)).reshape(-1, _TRIES).argmin(axis=1)
            rows, steps = tried[every, best], np.minimum(1, steps * np.where(best, 1.1, 0.5))
        ends = margins(rows, True)
    for index in np.argsort(ends):
        if np.isfinite(ends[index]):
            yield float(ends[index]), dict(zip(points, map(float, rows[index]), strict=True))
