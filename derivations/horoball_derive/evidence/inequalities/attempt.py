"""One comparison, and the ways in which a proof of it is attempted."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import sympy as sp

from horoball import InputError

from ...calculus.algebra import vanishes
from ...calculus.held import hold, is_undefined
from ...calculus.vectors import Expr
from ...logic.scalar.boxes import BoxProver
from ...logic.scalar.ranges import Box, Range, outwards
from ...scalar.budget import Budget, Exhausted
from ...scalar.functions import NONZERO, Fact, asin, parts_of, variables_of
from ...scalar.goals import shows
from ...scalar.samples import low_points
from ...scalar.search import Search
from .parsing import Comparison, parse
from .reading import SIGNS, Case, cases
from .witnesses import exactly, is_defined, plain_places, sought_places

_CLEAR, _UNITS_FOR_EMPTINESS = 1e-11, 200
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}


def _box(variables: Iterable[Expr], assumptions: Sequence[Comparison]) -> dict[Expr, Range]:
    """From the assumptions that compare a variable with a constant. An irrational end is moved outwards."""
    box = dict.fromkeys(variables, Range())
    for left, relation, right, _ in assumptions:
        if right.is_Symbol:
            left, relation, right = right, _MIRRORED[relation], left
        if left.is_Symbol and not right.free_symbols:
            if is_undefined(end := exactly(right, {})):
                raise InputError(f"compares {left} with a constant that is not shown to be a real number", "assume")
            span, signs = box[left], SIGNS[relation]
            low = span.low if -1 in signs else max(span.low, outwards(end, -1))
            high = span.high if 1 in signs else min(span.high, outwards(end, 1))
            box[left] = span = Range(
                low, high, span.holes | {end} if end.is_Rational and 0 not in signs else span.holes
            )
            if low > high or (low == high and low in span.holes):
                raise InputError(f"leaves no value for {left}", "assume")
    return box


def read(statement: str, assume: Sequence[str]) -> tuple[list[Comparison], list[Comparison], Box]:
    claims, assumptions = parse(statement, "statement"), [part for text in assume for part in parse(text, "assume")]
    variables = variables_of(*(side for part in (*claims, *assumptions) for side in part[::2]))
    return claims, assumptions, _box(variables, assumptions)


@dataclass
class _CountingProver(BoxProver):
    claims: Budget = field(default_factory=lambda: Budget(math.inf))

    def holds(self, expr: Expr, box: Box, strict: bool, depth: int = 0) -> bool:
        self.claims.spend(1)
        return super().holds(expr, box, strict, depth)


def _holds_on_the_box(claimed: Comparison, box: Box, prover: BoxProver) -> bool:
    """The kernel's prover knows only the assumptions that compare a variable with a constant."""
    parts = [part for side in claimed[::2] for part in parts_of(side)]
    if any(part.func is asin for part in parts):
        return False
    try:
        gap, signs = hold(claimed.left) - hold(claimed.right), SIGNS[claimed.relation]
    except ValueError:  # an exponent may be a whole number, and then a negative base counts too
        return False
    if not all(prover.holds(hold(own.base), box, True, 1) for own in parts if own.is_Pow and own.exp.free_symbols):
        return False  # zero and negative numbers have some powers too, which the proof would pass over
    if signs == {0}:
        return vanishes(gap) or all(prover.holds(sign * gap, box, False, 1) for sign in (1, -1))
    return any(prover.holds(sign * gap, box, 0 not in signs) for sign in sorted(signs - {0}))


@dataclass
class Attempt:
    """At one comparison. It counts as proved only if a method of proof says so, whatever witnesses were sought."""

    claimed: Comparison
    assumptions: Sequence[Comparison]
    box: Box
    on_boxes: _CountingProver = field(default_factory=_CountingProver)
    search: Search = field(default_factory=lambda: Search(Budget(0)))

    @cached_property
    def cases(self) -> list[Case]:
        with suppress(ValueError):
            return cases(self.claimed, self.assumptions)
        return []

    def by_the_kernels_prover(self, most_boxes: int = BoxProver.most_boxes, most_claims: float = math.inf) -> bool:
        self.on_boxes.most_boxes, self.on_boxes.few_boxes = most_boxes, min(most_boxes, BoxProver.few_boxes)
        self.on_boxes.claims.left = most_claims
        with suppress(Exhausted):
            return _holds_on_the_box(self.claimed, self.box, self.on_boxes)
        return False

    def by_search(self, units: int, deepest: int, given: Sequence[Fact] = ()) -> bool:
        """Ever deeper, until the units are spent."""
        self.search.budget.left = units
        with suppress(Exhausted, ValueError):
            return bool(self.cases) and all(
                any(shows(self.search, fact, region.given(*given), depth) for depth in range(deepest + 1))
                for fact, region in self.cases
            )
        return False

    def is_about_something(self) -> bool:
        """Whether a place is found at which the sides are defined."""
        if any(is_defined(self.claimed, place) for place in plain_places(self.box, self.claimed)):
            return True
        anywhere = (Case((sp.Add(*self.box), frozenset({1})), region) for _, region in self.cases[:1])
        places = (place for case in anywhere for place in sought_places(case, self.box, self.claimed))
        return any(is_defined(self.claimed, place) for place in places)

    def is_vacuous(self) -> bool:
        """Whether it is shown that no place meets the assumptions and makes the sides defined."""
        search = Search(Budget(_UNITS_FOR_EMPTINESS))
        with suppress(Exhausted):
            return bool(self.cases) and all(
                search.holds(sp.S.NegativeOne, region, False, 0) for _, region in self.cases
            )
        return False

    def boxes_worth_trying(self) -> int:
        """Many, if the box is bounded and the sides seem never to meet, so that bisection should end."""
        if not self.cases or not all(span.is_bounded for span in self.box.values()):
            return BoxProver.few_boxes
        (expr, allowed), region = self.cases[0]
        margins = (margin for side in allowed & NONZERO for margin, _ in low_points(side * expr, region))
        return BoxProver.most_boxes if min(margins, default=1) > _CLEAR else BoxProver.few_boxes
