"""Which parts of a region a claim is proved on, when it is not proved on the whole."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction

import sympy as sp

from ..calculus.vectors import Expr
from .functions import NONNEGATIVE, Fact
from .regions import Region

Cell = dict[Expr, tuple[Expr, Expr]]  # a closed range for each variable that is cut
_WHOLE, _MOST_CELLS, _NARROWEST, _FARTHEST = (-sp.oo, sp.oo), 20, 1e-9, 1e15


def _facts(cell: Cell) -> list[Fact]:
    gaps = (gap for own, (low, high) in cell.items() for gap in (own - low, high - own))
    return [(gap, NONNEGATIVE) for gap in gaps if not gap.has(sp.oo, -sp.oo)]


def _middle(low: float, high: float) -> Expr | None:
    """A short number between the two."""
    low, high = (end if abs(end) < _FARTHEST else math.copysign(math.inf, end) for end in (low, high))
    if low < 0 < high:
        return sp.S.Zero
    if not high - low > _NARROWEST:
        return None
    if math.isinf(high - low):
        return sp.Integer(round(4 * low + 1 if math.isinf(high) else 4 * high - 1))
    return sp.Rational(round(Fraction(low + high) / 2, 1 - math.floor(math.log10(high - low))))


def _merged(cells: list[Cell]) -> list[Cell]:
    for first in cells:
        for second in cells:
            apart = [own for own in first | second if first.get(own) != second.get(own)]
            if len(apart) == 1 and first.get(own := apart[0], _WHOLE)[1] == second.get(own, _WHOLE)[0]:
                rest = [cell for cell in cells if cell is not first and cell is not second]
                return _merged([*rest, first | {own: (first[own][0], second[own][1])}])
    return sorted(cells, key=lambda cell: [*cell.values()])


def in_words(cell: Cell) -> str:
    def text(variable: Expr, *ends: Expr) -> str:
        low, high = (end.is_finite and f"{Decimal(end.p) / end.q:f}" for end in ends)
        return f"{low} <= {variable} <= {high}" if low and high else f"{variable} {'>=' if low else '<='} {low or high}"

    return " and ".join(text(own, *ends) for own, ends in cell.items() if ends != _WHOLE) or "everywhere"


def survey(
    region: Region, variables: Sequence[Expr], holds_given: Callable[[list[Fact]], bool]
) -> tuple[list[Cell], list[Cell]]:
    """Cells on which the claim is proved, and cells that cover the rest."""
    pending: deque[tuple[Cell, int]] = deque([({}, 0)])
    settled, left, tried = [], [], 0
    while pending:
        cell, cuts = pending.popleft()
        variable = variables[cuts % len(variables)]
        span, (low, high) = region.interval(variable), cell.get(variable, _WHOLE)
        middle = _middle(max(float(span.low), float(low)), min(float(span.high), float(high)))
        if tried >= _MOST_CELLS or middle is None or not low < middle < high:
            left.append(cell)
            continue
        for half in (cell | {variable: (low, middle)}, cell | {variable: (middle, high)}):
            tried += 1
            if holds_given(_facts(half)):
                settled.append(half)
            else:
                pending.append((half, cuts + 1))
    return _merged(settled), _merged(left)
