"""Prove or refute comparisons of real functions. `python -m` runs this on a request from `OneLine`."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp
from flint import arb

from horoball import InputError
from horoball.arithmetic.balls import precision

from ..calculus.algebra import vanishes
from ..calculus.exponential_sums import rational
from ..calculus.held import hold, is_undefined
from ..calculus.vectors import Expr
from ..logic.scalar.boxes import BoxProver
from ..logic.scalar.positivity import BITS
from ..logic.scalar.ranges import Box, Place, Range, ball, outwards
from .parsing import Comparison, parse
from .verdict import Finding, Verdict

_RANDOM_PLACES = 1500
_MOST_BYTES = 2**32
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_TRUE_FOR = {"<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}, "==": {0}, "!=": {-1, 1}}  # signs of left - right


def _gap(comparison: Comparison) -> Expr:
    return hold(comparison.left) - hold(comparison.right)


def _exactly(side: Expr, place: Place) -> Expr:
    """The value as a held constant, or NaN unless every part is certain to be defined."""
    parts: list[Expr] = []
    with suppress(ValueError):
        value = hold(side, place, parts.append)
        return value if all(ball(part, {}).is_finite() for part in parts) else sp.nan
    return sp.nan


def _sides(comparison: Comparison, place: Place) -> list[Any]:
    """Balls. Exact arithmetic settles a short place at the edge of a domain, such as the root of a zero."""
    balls = {variable: arb(rational(value)) for variable, value in place.items()}
    sides = [ball(side, balls) for side in comparison[::2]]
    if all(side.is_finite() for side in sides) or not _is_short(place):
        return sides
    return [ball(_exactly(side, place), {}) for side in comparison[::2]]


def _is_short(place: Place) -> bool:
    return all(abs(value.p) + value.q < 10**13 for value in place.values())


def _truth(comparison: Comparison, place: Place) -> bool | None:
    """None where a side is undefined, or where neither Arb nor the zero test can tell."""
    left, right = _sides(comparison, place)
    if not (left.is_finite() and right.is_finite()):
        return None
    if left < right or left > right:
        return (1 if left > right else -1) in _TRUE_FOR[comparison.relation]
    if _is_short(place) and vanishes(_exactly(comparison.left, place) - _exactly(comparison.right, place)):
        return 0 in _TRUE_FOR[comparison.relation]
    return None


def _box(variables: Iterable[Expr], assumptions: Sequence[Comparison]) -> dict[Expr, Range]:
    """From the assumptions that compare a variable with a constant. An irrational end is moved outwards."""
    box = dict.fromkeys(variables, Range())
    for left, relation, right in assumptions:
        if right.is_Symbol:
            left, relation, right = right, _MIRRORED[relation], left
        if left.is_Symbol and not right.free_symbols:
            if is_undefined(end := _exactly(right, {})):
                raise InputError(f"compares {left} with a constant that is not shown to be a real number", "assume")
            span, signs = box[left], _TRUE_FOR[relation]
            low = span.low if -1 in signs else max(span.low, outwards(end, -1))
            high = span.high if 1 in signs else min(span.high, outwards(end, 1))
            box[left] = span = Range(
                low, high, span.holes | {end} if end.is_Rational and 0 not in signs else span.holes
            )
            if low > high or (low == high and low in span.holes):
                raise InputError(f"leaves no value for {left}", "assume")
    return box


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


def _places(box: Box, claimed: Comparison) -> Iterator[Place]:
    lists = [_candidates(span, _edges(claimed, variable)) for variable, span in box.items()]
    generator = np.random.default_rng(0)
    for index in range(max(map(len, lists), default=1)):
        yield {variable: own[index % len(own)] for variable, own in zip(box, lists, strict=True)}
    for count in range(_RANDOM_PLACES if len(box) > 1 else 0):
        yield {
            variable: own[generator.integers(min(len(own), 2 + count // 4))]
            for variable, own in zip(box, lists, strict=True)
        }


def _refutation(
    claimed: Comparison, assumptions: Sequence[Comparison], places: Iterable[Place], about: str
) -> Finding | None:
    def fails(place: Place) -> bool:
        return _truth(claimed, place) is False and all(_truth(assumption, place) for assumption in assumptions)

    if (place := next(filter(fails, places), None)) is None:
        return None
    for variable, value in place.items():
        shorter = (
            sp.Rational(round(Fraction(value.p, value.q), decimals)) for decimals in range(60) if 10**decimals < value.q
        )
        place = next(filter(fails, ({**place, variable: tried} for tried in shorter)), place)
    sides = _sides(claimed, place)
    digits = next((n for n in (10, 20, 50, 100, 300) if len({side.str(n, radius=False) for side in sides}) > 1), 10)
    left, right = (side.str(digits, radius=False) for side in sides)
    values = {str(variable): str(value) for variable, value in place.items()}
    witness = {"values": values, "left": left, "claimed": claimed.relation, "right": right}
    return Finding(Verdict.REFUTED, about, f"Arb at {BITS} bits", witness=witness)


def _is_proved(claimed: Comparison, box: Box, prover: BoxProver) -> bool:
    try:
        gap, signs = _gap(claimed), _TRUE_FOR[claimed.relation]
    except ValueError:  # an exponent may be a whole number, and then a negative base counts too
        return False
    powers = (power for side in claimed[::2] for power in side.atoms(sp.Pow) if power.exp.free_symbols)
    if not all(prover.holds(hold(power.base), box, True, 1) for power in sp.ordered(powers)):
        return False  # zero and negative numbers have some powers too, which the proof would pass over
    if signs == {0}:
        return vanishes(gap) or all(prover.holds(sign * gap, box, False, 1) for sign in (1, -1))
    return any(prover.holds(sign * gap, box, 0 not in signs) for sign in sorted(signs - {0}))


def _read(statement: str, assume: Sequence[str]) -> tuple[list[Comparison], list[Comparison], Box]:
    claims, assumptions = parse(statement, "statement"), [part for text in assume for part in parse(text, "assume")]
    variables = {symbol for part in (*claims, *assumptions) for side in part[::2] for symbol in side.free_symbols}
    return claims, assumptions, _box(sorted(variables, key=str), assumptions)


def decide(statement: str, assume: Sequence[str]) -> Finding:
    """The statement is about all real values that meet the assumptions and at which both its sides are defined."""
    method, prover = f"exact algebra, and Arb at {BITS} bits", BoxProver()
    with precision(BITS):
        claims, assumptions, box = _read(statement, assume)
        for claimed in claims:
            if found := _refutation(claimed, assumptions, _places(box, claimed), statement):
                return found
        for claimed in claims:
            if not any(_truth(claimed, place) for place in _places(box, claimed)):
                return Finding(
                    Verdict.UNDECIDED,
                    statement,
                    method,
                    {"why": "no place was found where its sides are real and can be compared"},
                )
            if not _is_proved(claimed, box, prover):
                places = (
                    {variable: span.inside() for variable, span in box.items()} | {**place} for place in prover.places
                )
                why = {"why": "no proof was found, and no witness"}
                return _refutation(claimed, assumptions, places, statement) or Finding(
                    Verdict.UNDECIDED, statement, method, why
                )
    return Finding(Verdict.PROVED, statement, method, {"factors": prover.cover.factors, "boxes": prover.cover.boxes})


def _answer(request: dict[str, Any]) -> dict[str, Any]:
    with suppress(ImportError, ValueError, OSError):  # not every system can limit memory
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    try:
        return asdict(decide(**request))
    except InputError as error:
        return {"error": [error.reason, error.argument]}


if __name__ == "__main__":
    print(json.dumps(_answer(json.load(sys.stdin))))
