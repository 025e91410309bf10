"""Prove or refute comparisons of real functions. `python -m` runs this on a request from `OneLine`."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import sympy as sp

from horoball import InputError
from horoball.arithmetic.balls import precision

from ..calculus.algebra import vanishes
from ..calculus.held import hold, is_undefined
from ..calculus.vectors import Expr
from ..logic.scalar.boxes import BoxProver
from ..logic.scalar.positivity import BITS
from ..logic.scalar.ranges import Box, Place, Range, outwards
from ..scalar.budget import Budget, Exhausted
from ..scalar.functions import NONZERO, Fact, asin, parts_of, variables_of
from ..scalar.goals import shows
from ..scalar.samples import low_points
from ..scalar.search import Z3, Search
from ..scalar.survey import in_words, survey
from .parsing import Comparison, parse
from .reading import SIGNS, Case, cases
from .verdict import Finding, Verdict
from .witnesses import exactly, is_defined, plain_places, refutation, sought_places

_MOST_BYTES = 2**32
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_METHOD = f"exact algebra, and Arb at {BITS} bits"
_FIRST_UNITS, _CELL_UNITS, _LAST_UNITS, _DEEPEST = 4000, 200, 14_000, 5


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
class Attempt:
    """At one comparison. It counts as proved only if a method of proof says so, whatever witnesses were sought."""

    claimed: Comparison
    assumptions: Sequence[Comparison]
    box: Box
    on_boxes: BoxProver = field(default_factory=BoxProver)
    search: Search = field(default_factory=lambda: Search(Budget(0)))

    @cached_property
    def cases(self) -> list[Case]:
        with suppress(ValueError):
            return cases(self.claimed, self.assumptions)
        return []

    def by_the_kernels_prover(self, most_boxes: int) -> bool:
        """It knows only the assumptions that compare a variable with a constant."""
        prover, box, parts = self.on_boxes, self.box, [part for side in self.claimed[::2] for part in parts_of(side)]
        prover.most_boxes, prover.few_boxes = most_boxes, min(most_boxes, BoxProver.few_boxes)
        if any(part.func is asin for part in parts):
            return False
        try:
            gap, signs = hold(self.claimed.left) - hold(self.claimed.right), SIGNS[self.claimed.relation]
        except ValueError:  # an exponent may be a whole number, and then a negative base counts too
            return False
        if not all(prover.holds(hold(own.base), box, True, 1) for own in parts if own.is_Pow and own.exp.free_symbols):
            return False  # zero and negative numbers have some powers too, which the proof would pass over
        if signs == {0}:
            return vanishes(gap) or all(prover.holds(sign * gap, box, False, 1) for sign in (1, -1))
        return any(prover.holds(sign * gap, box, 0 not in signs) for sign in sorted(signs - {0}))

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
        search = Search(Budget(_CELL_UNITS))
        with suppress(Exhausted):
            return bool(self.cases) and all(
                search.holds(sp.S.NegativeOne, region, False, 0) for _, region in self.cases
            )
        return False

    def stays_clear(self) -> bool:
        """Whether the box is bounded and the sides seem never to meet, so that bisection should end."""
        if not self.cases or not all(span.is_bounded for span in self.box.values()):
            return False
        (expr, allowed), region = self.cases[0]
        return all(margin > 1e-11 for side in allowed & NONZERO for margin, _ in low_points(side * expr, region))


def _undecided(statement: str, why: str, settled: Sequence[str] = (), left: Sequence[str] = ()) -> Finding:
    return Finding(Verdict.UNDECIDED, statement, _METHOD, {"why": why, "settled": [*settled], "open": [*left]})


@dataclass
class _Decision:
    statement: str
    attempts: list[Attempt]
    report: Callable[[Finding], None]
    proved: list[Attempt] = field(default_factory=list)
    cells: dict[str, tuple[list[str], list[str]]] = field(default_factory=dict)

    @property
    def pending(self) -> list[Attempt]:
        return [own for own in self.attempts if not any(own is other for other in self.proved)]

    def so_far(self) -> Finding:
        def named(attempt: Attempt, cell: str) -> str:
            return cell if len(self.attempts) == 1 else f"{cell}, for {attempt.claimed.text}"

        settled, left = [named(own, "everywhere") for own in self.proved], list[str]()
        for own in self.pending:
            done, rest = self.cells.get(own.claimed.text, ([], ["everywhere"]))
            settled, left = settled + [named(own, cell) for cell in done], left + [named(own, cell) for cell in rest]
        return _undecided(self.statement, "no proof was found, and no witness", settled, left)

    def prove(self, method: Callable[[Attempt], bool]) -> None:
        for attempt in self.pending:
            self.proved += [attempt] * method(attempt)
            self.report(self.so_far())

    def refute(self, places: Callable[[Attempt], Iterable[Place]]) -> Finding | None:
        found = (refutation(own.claimed, own.assumptions, places(own), self.statement) for own in self.pending)
        return next(filter(None, found), None)

    def by_cells(self, attempt: Attempt) -> bool:
        if not (attempt.cases and (variables := variables_of(*attempt.claimed[::2]))):
            return False
        settled, left = survey(attempt.cases[0].region, variables, lambda cell: attempt.by_search(_CELL_UNITS, 1, cell))
        self.cells[attempt.claimed.text] = [*map(in_words, settled)], [*map(in_words, left)]
        return not left

    def as_proved(self) -> Finding:
        methods = [*dict.fromkeys(method for own in self.attempts for method in own.search.methods)]
        covers = [own.on_boxes.cover for own in self.attempts]
        counts = {"factors": sum(own.factors for own in covers), "boxes": sum(own.boxes for own in covers)}
        return Finding(
            Verdict.PROVED, self.statement, _METHOD + f", with {Z3}" * (Z3 in methods), counts | {"methods": methods}
        )


def _where_bisection_stopped(attempt: Attempt) -> Iterable[Place]:
    return ({own: span.inside() for own, span in attempt.box.items()} | {**place} for place in attempt.on_boxes.places)


def _sought(attempt: Attempt) -> Iterable[Place]:
    yield from _where_bisection_stopped(attempt)
    for case in attempt.cases:
        yield from sought_places(case, attempt.box, attempt.claimed)


def decide(statement: str, assume: Sequence[str], report: Callable[[Finding], None] = lambda _: None) -> Finding:
    """The statement is about all real values that meet the assumptions and at which both its sides are defined.

    The cheap methods come first. `report` is told what is settled so far, in case the process is stopped.
    """
    with precision(BITS):
        claims, assumptions, box = read(statement, assume)
        state = _Decision(statement, [Attempt(claimed, assumptions, box) for claimed in claims], report)
        if found := state.refute(lambda own: plain_places(box, own.claimed)):
            return found
        if not all(own.is_about_something() for own in state.attempts):
            return _undecided(statement, "no place was found where its sides are real")
        state.prove(lambda own: own.by_the_kernels_prover(150))
        if any(own.is_vacuous() and not own.by_the_kernels_prover(BoxProver.most_boxes) for own in state.pending):
            return _undecided(statement, "no values meet its assumptions and make its sides real")
        state.prove(lambda own: own.by_search(_FIRST_UNITS // 4, 0))
        if found := state.refute(_sought):
            return found
        state.prove(lambda own: own.by_search(_FIRST_UNITS, 2))
        state.prove(lambda own: own.stays_clear() and own.by_the_kernels_prover(BoxProver.most_boxes))
        state.prove(state.by_cells)
        state.prove(lambda own: own.by_search(_LAST_UNITS, _DEEPEST))
        state.prove(lambda own: not own.stays_clear() and own.by_the_kernels_prover(BoxProver.most_boxes))
        return state.refute(_where_bisection_stopped) or (state.so_far() if state.pending else state.as_proved())


def _answer(request: dict[str, Any]) -> None:
    """One line of JSON for each report, and last the answer."""

    def report(finding: Finding) -> None:
        print(json.dumps(asdict(finding)), flush=True)

    with suppress(ImportError, ValueError, OSError):  # not every system can limit memory
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    try:
        report(decide(**request, report=report))
    except InputError as error:
        print(json.dumps({"error": [error.reason, error.argument]}))


if __name__ == "__main__":
    _answer(json.load(sys.stdin))
