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

from ..calculus.exponential_sums import rational
from ..calculus.vectors import Expr
from .boxes import BoxProver
from .parsing import Comparison, parse
from .positivity import BITS
from .ranges import Box, Place, Range, ball, vanishes
from .verdict import Finding, Verdict

_RANDOM_PLACES = 1500
_MOST_BYTES = 2**32
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_TRUE_FOR = {"<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}, "==": {0}, "!=": {-1, 1}}  # signs of left - right


def _gap(comparison: Comparison) -> Expr:
    return comparison.left.doit() - comparison.right.doit()


def _truth(comparison: Comparison, place: Place) -> bool | None:
    """None where a side is undefined, or where neither Arb nor the zero test can tell."""
    balls = {variable: arb(rational(value)) for variable, value in place.items()}
    left, right = ball(comparison.left, balls), ball(comparison.right, balls)
    if not (left.is_finite() and right.is_finite()):
        return None
    if left < right or left > right:
        return (1 if left > right else -1) in _TRUE_FOR[comparison.relation]
    is_short = all(abs(value.p) + value.q < 10**13 for value in place.values())
    return 0 in _TRUE_FOR[comparison.relation] if is_short and vanishes(_gap(comparison).subs(place)) else None


def _box(variables: Iterable[Expr], assumptions: Sequence[Comparison]) -> dict[Expr, Range]:
    """From the assumptions that compare a variable with a constant."""
    box = dict.fromkeys(variables, Range())
    for left, relation, right in assumptions:
        if right.is_Symbol:
            left, relation, right = right, _MIRRORED[relation], left
        if left.is_Symbol and not right.free_symbols:
            if not ball(right, {}).is_finite():
                raise InputError(f"compares {left} with {right}, which is not a real number", "assume")
            span, end, signs = box[left], right.doit(), _TRUE_FOR[relation]
            low, high = (
                span.low if -1 in signs else sp.Max(span.low, end),
                span.high if 1 in signs else sp.Min(span.high, end),
            )
            box[left] = span = Range(low, high, span.holes if 0 in signs else span.holes | {end})
            if low > high or (low == high and low in span.holes):
                raise InputError(f"leaves no value for {left}", "assume")
    return {variable: span.rational() for variable, span in box.items()}


def _candidates(span: Range) -> list[Expr]:
    """Plain numbers first, and then ones ever nearer to the ends and to zero, and ever farther out."""
    plain = [sp.Rational(n, d) for d in (1, 2, 10) for n in range(11)]
    offsets = plain + [sp.Integer(10) ** (sign * k) for k in (*range(1, 13), 20, 40) for sign in (-1, 1)]
    anchors = [sp.S.Zero, *(end for end in (span.low, span.high) if end.is_finite)]
    found = [anchor + side * offset for offset in offsets for anchor in anchors for side in (1, -1)]
    found += [span.low + (span.high - span.low) * k / 64 for k in range(65)] if span.is_bounded else []
    return [value for value in dict.fromkeys(found) if span.low <= value <= span.high]


def _places(box: Box) -> Iterator[Place]:
    lists, generator = [_candidates(span) for span in box.values()], np.random.default_rng(0)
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
    sides = [ball(side, {variable: arb(rational(value)) for variable, value in place.items()}) for side in claimed[::2]]
    digits = next((n for n in (10, 20, 50, 100, 300) if len({side.str(n, radius=False) for side in sides}) > 1), 10)
    left, right = (side.str(digits, radius=False) for side in sides)
    values = {str(variable): str(value) for variable, value in place.items()}
    witness = {"values": values, "left": left, "claimed": claimed.relation, "right": right}
    return Finding(Verdict.REFUTED, about, f"Arb at {BITS} bits", witness=witness)


def _is_proved(claimed: Comparison, box: Box, prover: BoxProver) -> bool:
    gap, signs = _gap(claimed), _TRUE_FOR[claimed.relation]
    if signs == {0}:
        return not gap.has(sp.nan, sp.zoo) and (
            vanishes(gap) or all(prover.holds(sign * gap, box, False, 1) for sign in (1, -1))
        )
    return any(prover.holds(sign * gap, box, 0 not in signs) for sign in sorted(signs - {0}))


def decide(statement: str, assume: Sequence[str]) -> Finding:
    """The statement is about all real values that meet the assumptions and at which both its sides are defined."""
    claims, assumptions = parse(statement, "statement"), [part for text in assume for part in parse(text, "assume")]
    variables = {symbol for part in (*claims, *assumptions) for side in part[::2] for symbol in side.free_symbols}
    method, prover = f"exact algebra, and Arb at {BITS} bits", BoxProver()
    with precision(BITS):
        box = _box(sorted(variables, key=str), assumptions)
        for claimed in claims:
            if found := _refutation(claimed, assumptions, _places(box), statement):
                return found
        for claimed in claims:
            if not any(_truth(claimed, place) for place in _places(box)):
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
