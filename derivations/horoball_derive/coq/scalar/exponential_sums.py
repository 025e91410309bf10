"""The sign of a polynomial in a variable and its exponential, on one side of zero, as ExponentialSums.v shows it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial, reduce
from itertools import islice, product

from ...logic.reals import exp
from ...logic.terms import Term, as_term
from .elimination import ZERO, Algebra, Polynomial, monomials
from .enclosures import BITS, COMPUTED, Arithmetic, Formula, printed, shown, upper_bound
from .signs import Above, Signs

Rows = list[list[int]]  # of t^j exp(k t), in row k and column j
Plan = Formula
_MOST_STEPS, _MOST_ENCLOSURES = 600, 2
# A factor exp(m t) spreads a dip over many derivatives. Each pair is an m, and for how many steps it is kept.
_DETOURS = [(0, 0), *product((1, 2, 4, 8, 16), (4, 16, 64))]
_ARITHMETIC = Arithmetic(BITS[0])
_FAR, _NEAR = ([int(_ARITHMETIC.one * 2**n) for n in powers] for powers in (range(9), range(0, -10, -3)))


def _stepped(m: int, rows: Rows) -> Rows:
    return [
        [(m + k) * c + (j + 1) * next_c for j, (c, next_c) in enumerate(zip(row, [*row[1:], 0], strict=True))]
        for k, row in enumerate(rows)
    ]


def _at_zero(rows: Rows) -> int:
    return sum(row[0] for row in rows)


def _chain(rows: Rows, detour: tuple[int, int], may_start: Callable[[Rows], bool]) -> Iterator[tuple[str, Rows]]:
    """Steps, and the sum that they lead to if it is positive at zero. After the detour, each lowers the first row."""
    steps: list[int] = []
    while any(map(any, rows)) and len(steps) < _MOST_STEPS and may_start(rows):
        if _at_zero(rows) > 0:
            yield _listed([*map(printed, steps)]), rows
        steps.append(detour[0] if len(steps) < detour[1] else -next(k for k, row in enumerate(rows) if any(row)))
        rows = _stepped(steps[-1], rows)


def _plain_end(chain: Iterator[tuple[str, Rows]]) -> str | None:
    return next((steps for steps, last in chain if min(map(min, last)) >= 0), None)


def _is_positive(rows: Rows, low: int, high: int) -> bool:
    return _ARITHMETIC.is_positive(_as_formula(rows), low, high)


def _from_zero(rows: Rows, detour: tuple[int, int]) -> Iterator[tuple[str, Rows]]:
    return _chain(rows, detour, lambda own: _at_zero(own) >= 0)


def _bounded_plan(rows: Rows, low: int, high: int) -> Plan | None:
    if low > 0 or _at_zero(rows) > 0:
        return ("Enclosed",) if _is_positive(rows, low, high) else None
    for cut in (high, *(own for own in _NEAR if own < high)):
        for steps, last in islice(_from_zero(rows, _DETOURS[0]), _MOST_ENCLOSURES):
            if _is_positive(last, 0, cut) and (cut == high or _is_positive(rows, cut, high)):
                return ("FromZero", steps) if cut == high else ("Cut", cut, ("FromZero", steps), ("Enclosed",))
    return None


def _unbounded_plan(rows: Rows, low: int) -> Plan | None:
    for cut in [low] * (low > 0) + [own for own in _FAR if own > low]:
        if steps := _plain_end(_chain(rows, _DETOURS[0], partial(_is_positive, low=cut, high=cut))):
            near = cut > low and _bounded_plan(rows, low, cut)
            return ("FromLow", steps) if cut == low else ("Cut", cut, near, ("FromLow", steps)) if near else None
    return None


def _as_formula(rows: Rows) -> Formula:
    def horner(parts: Sequence[Formula], i: int) -> Formula:
        zero: Formula = ("Whole", 0)
        return reduce(lambda rest, part: ("Added", part, ("Multiplied", ("Value", i), rest)), reversed(parts), zero)

    return "Named", ("Exponential", ("Value", 0)), horner([horner([("Whole", c) for c in row], 1) for row in rows], 0)


def _as_term(rows: Rows, t: Term) -> Term:
    def horner(parts: Sequence[Term], x: Term) -> Term:
        return reduce(lambda rest, part: part + x * rest, reversed(parts), ZERO)

    return horner([horner([*map(as_term, row)], t) for row in rows], exp(t))


def _listed(items: Sequence[str]) -> str:
    return f"({' :: '.join([*items, 'nil'])})%list%Z"


def _rows(algebra: Algebra, polynomial: Polynomial, z: Term, growth: Term, slope: Fraction) -> tuple[Rows, int]:
    """Of a whole multiple, where t is the slope times z and `growth` is exp(t); and that multiplier."""
    sizes = {}
    for c, monomial in monomials(polynomial):
        k, j = (algebra.powers(monomial).get(atom, 0) for atom in (growth, z))
        sizes[k, j] = c / slope**j
    height, width = (max(own) + 1 for own in zip(*sizes, strict=True))
    scale = math.lcm(*(c.denominator for c in sizes.values()))
    return [[int(sizes.get((k, j), 0) * scale) for j in range(width)] for k in range(height)], scale


def _certificate(signs: Signs, rows: Rows, t: Above) -> Above | None:
    term, one, settings = _as_term(rows, t.term), _ARITHMETIC.one, _ARITHMETIC.settings
    given = _listed([_listed([*map(printed, row)]) for row in rows]), t.term, term, t.proof
    checks = COMPUTED, "ltac:(multiplied_out)"
    if steps := next(filter(None, (_plain_end(_from_zero(rows, detour)) for detour in _DETOURS)), None):
        return Above(term, True, signs.by("on_half_line", *settings, printed(("FromZero", steps)), *given, *checks))
    low, bound = max(0, math.floor(-(upper_bound(signs, -t.term) or 0) * one)), upper_bound(signs, t.term)
    high = None if bound is None else math.ceil(bound * one)
    plan = _unbounded_plan(rows, low) if high is None else _bounded_plan(rows, low, high) if low <= high else None
    start, end = shown(signs, t.term * one - low), shown(signs, ZERO if high is None else high - t.term * one)
    if not (plan and start and end):
        return None
    place = printed(plan), low, "None" if high is None else f"(Some {high}%Z)"
    return Above(term, True, signs.by("by_plan", *settings, *place, *given, start.proof, end.proof, *checks))


def by_derivatives(signs: Signs, polynomial: Polynomial) -> Above | None:
    algebra = signs.algebra
    variables = algebra.term(polynomial).free
    calls = [atom for atom in algebra.powers(polynomial) if atom.kind != "variable"]
    if len(variables) != 1 or len(calls) > 1 or len(polynomial) == 1 or any(own.data is not exp for own in calls):
        return None
    [z] = variables
    t = calls[0].args[0] if calls else z
    (slope, monomial), *others = monomials(algebra.polynomial(t))
    if others or algebra.term(monomial) is not z:
        return None
    for side, distance in ((1, t), (-1, -t)):
        if (sign := shown(signs, distance)) and sign.is_strict:
            rows, scale = _rows(algebra, polynomial, z, exp(t), side * slope)
            if not (found := _certificate(signs, rows[::side], sign)):
                return None
            growth = Above(exp(distance), True, signs.by("above_exp", distance))
            factor = signs.product([(signs.number(Fraction(scale)), 1), (growth, (len(rows) - 1) * (side < 0))])
            return signs.cancelled(found, factor, algebra.term(polynomial))
    return None
