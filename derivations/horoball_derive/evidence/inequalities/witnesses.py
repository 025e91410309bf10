"""Places at which a comparison may fail, and the judgement of each in Arb, on the comparison as it was written."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

from ...calculus import held
from ...calculus.algebra import vanishes
from ...calculus.held import hold
from ...calculus.vectors import Expr
from ...logic.scalar.positivity import BITS
from ...logic.scalar.ranges import Box, Place, Range, Unproved, ball
from ...scalar.budget import Budget, Exhausted
from ...scalar.canonical import canonical
from ...scalar.constants import exact_signs, recognised, value
from ...scalar.functions import ANY, ZERO, lowered, parts_of, substituted, variables_of
from ...scalar.methods.line import prove_on_line
from ...scalar.methods.smt import example
from ...scalar.rings import fraction
from ...scalar.samples import low_points
from ..verdict import Finding, Verdict
from .parsing import Comparison
from .reading import SIGNS, Case

_RANDOM_PLACES, _LINE_UNITS, _Z3_UNITS = 1500, 3000, 300


def exactly(side: Expr, place: Place) -> Expr:
    """The value as a held constant, or NaN unless every part is certain to be defined."""
    parts: list[Expr] = []
    with suppress(ValueError):
        found = hold(_without_powers_of_zero(side, place), place, parts.append)
        return found if all(ball(part, {}).is_finite() for part in parts) else sp.nan
    return sp.nan


def _without_powers_of_zero(side: Expr, place: Place) -> Expr:
    """Zero to a positive power is zero, but has no logarithm."""
    if not any(part.is_Pow and variables_of(part.exp) for part in parts_of(side)):
        return side
    if side.is_Pow and exactly(side.base, place) == 0 and ball(exactly(side.exp, place), {}) > 0:
        return sp.S.Zero
    return side.func(*(_without_powers_of_zero(part, place) for part in side.args), evaluate=False)


def _sides(comparison: Comparison, place: Place) -> list[Any]:
    """Balls. Exact arithmetic settles a short place at the edge of a domain, such as the root of a zero."""
    balls = {variable: value(own) for variable, own in place.items()}
    sides = [ball(side, balls) for side in comparison[::2]]
    if all(side.is_finite() for side in sides) or not _is_short(place):
        return sides
    return [ball(exactly(side, place), {}) for side in comparison[::2]]


def _is_short(place: Place) -> bool:
    return all(abs(part.p) + part.q < 10**13 for own in place.values() for part in parts_of(own) if part.is_Rational)


def is_defined(comparison: Comparison, place: Place) -> bool:
    return all(side.is_finite() for side in _sides(comparison, place))


def truth(comparison: Comparison, place: Place) -> bool | None:
    """None where a side is undefined, or where neither Arb nor a test for zero can tell."""
    left, right = _sides(comparison, place)
    if not (left.is_finite() and right.is_finite()):
        return None
    if left < right or left > right:
        return (1 if left > right else -1) in SIGNS[comparison.relation]
    if _is_short(place) or comparison.relation == "==":
        gap = exactly(comparison.left, place) - exactly(comparison.right, place)
        if vanishes(gap) or (not held.is_undefined(gap) and exact_signs(lowered(gap)) == ZERO):
            return 0 in SIGNS[comparison.relation]
    return None


def _edges(claimed: Comparison, variable: Expr) -> Iterator[Expr]:
    """Rational values of the variable at which a radicand is zero. A domain may have an isolated point there."""
    powers = (power for side in claimed[::2] for power in side.atoms(sp.Pow))
    for base in sp.ordered({power.base for power in powers if not power.exp.is_Integer}):
        if base.free_symbols == {variable} and not base.atoms(sp.Function, sp.NumberSymbol):
            with suppress(ValueError, sp.PolynomialError, sp.CoercionFailed):
                yield from sorted(sp.Poly(hold(base), variable, domain=sp.QQ).ground_roots())


def _candidates(span: Range, edges: Iterable[Expr]) -> list[Expr]:
    """Plain numbers first, and then ones ever nearer to the ends and to zero, and ever farther out."""
    plain = [sp.Rational(n, d) for d in (1, 2, 10) for n in range(11)]
    offsets = plain + [sp.Integer(10) ** (sign * k) for k in (*range(1, 13), 20, 40) for sign in (-1, 1)]
    anchors = [sp.S.Zero, *(end for end in (span.low, span.high) if end.is_finite)]
    found = [anchor + side * offset for offset in offsets for anchor in anchors for side in (1, -1)]
    found += [span.low + (span.high - span.low) * k / 64 for k in range(65)] if span.is_bounded else []
    found += edges
    return [value for value in dict.fromkeys(found) if span.low <= value <= span.high]


def plain_places(box: Box, claimed: Comparison) -> Iterator[Place]:
    lists = [_candidates(span, _edges(claimed, variable)) for variable, span in box.items()]
    generator = np.random.default_rng(0)
    for index in range(max(map(len, lists), default=1)):
        yield {variable: own[index % len(own)] for variable, own in zip(box, lists, strict=True)}
    for count in range(_RANDOM_PLACES if len(box) > 1 else 0):
        yield {
            variable: own[generator.integers(min(len(own), 2 + count // 4))]
            for variable, own in zip(box, lists, strict=True)
        }


def _roundings(point: dict[Expr, Fraction]) -> Iterator[dict[Expr, Expr]]:
    """The shortest first."""
    for limit in (1, 12, 10**3, 10**6, 10**12):
        yield {own: sp.Rational(size.limit_denominator(limit)) for own, size in point.items()}
    yield {own: sp.Rational(size) if (guess := recognised(size)) is None else guess for own, size in point.items()}


def _suspects(case: Case) -> Iterator[Place]:
    (expr, allowed), region = case
    sides = [side for side in (1, -1) if -side not in allowed]
    for side in sides if variables_of(expr) else ():
        for _, point in low_points(side * expr, region):
            yield from _roundings({own: Fraction(size) for own, size in point.items()})
    for side in (sides or [1, -1]) if len(variables_of(expr)) == 1 else ():
        for form in _forms(side * expr, case):
            try:
                prove_on_line(form, region.facts, 0 not in allowed, Budget(_LINE_UNITS))
                break
            except Unproved as doubt:
                yield from doubt.args
            except (ValueError, Exhausted):
                continue
    with suppress(ValueError, Exhausted):
        facts = [(canonical(expr, region.signs), ANY - allowed), *region.facts]
        if found := example(facts, region, _Z3_UNITS, Budget(2 * _Z3_UNITS)):
            yield from _roundings(found)


def _forms(expr: Expr, case: Case) -> Iterator[Expr]:
    with suppress(ValueError):
        top, bottom = fraction(canonical(expr, case.region.signs))
        yield top * bottom
    yield expr


def sought_places(case: Case, box: Box, claimed: Comparison) -> Iterator[Place]:
    """From climbs in float64, from where the prover for one variable fails, and from Z3. Equations are solved first."""
    solutions, ((expr, allowed), region) = [], case
    with suppress(ValueError):
        while solved := region.solved():
            solutions.append(solved)
            expr, region = substituted(expr, dict([solved])), region.substituted(dict([solved]))
        inside = {variable: span.inside() for variable, span in box.items()}
        for places in (plain_places(box, claimed) if solutions else (), _suspects(Case((expr, allowed), region))):
            for place in places:
                with suppress(ValueError):
                    whole = inside | {**place}
                    for variable, solution in solutions[::-1]:
                        whole[variable] = substituted(solution, whole)
                    yield whole


def _text(constant: Expr) -> str:
    """In the words of a statement."""
    plain = constant.replace(held.power, lambda base, power: sp.Pow(base, power, evaluate=False))
    return str(plain).replace("Abs", "abs")


def refutation(
    claimed: Comparison, assumptions: Sequence[Comparison], places: Iterable[Place], about: str
) -> Finding | None:
    def fails(place: Place) -> bool:
        if not all(value(own).is_finite() for own in place.values()):
            return False
        return truth(claimed, place) is False and all(truth(assumption, place) for assumption in assumptions)

    if (place := next(filter(fails, places), None)) is None:
        return None
    for variable, own in place.items():
        decimals = (count for count in range(60) if own.is_Rational and 10**count < own.q)
        shorter = (sp.Rational(round(Fraction(own.p, own.q), count)) for count in decimals)
        place = next(filter(fails, ({**place, variable: tried} for tried in shorter)), place)
    sides = _sides(claimed, place)
    if sides[0].overlaps(sides[1]):  # they were shown to be equal
        sides = [min(sides, key=lambda side: side.rad())] * 2
    digits = next((n for n in (10, 20, 50, 100, 300) if len({side.str(n, radius=False) for side in sides}) > 1), 10)
    left, right = (side.str(digits, radius=False) for side in sides)
    values = {str(variable): _text(own) for variable, own in place.items()}
    witness = {"values": values, "left": left, "claimed": claimed.relation, "right": right}
    return Finding(Verdict.REFUTED, about, f"Arb at {BITS} bits", witness=witness)
