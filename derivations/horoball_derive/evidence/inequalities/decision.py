"""Prove or refute comparisons of real functions. `python -m` runs this on a request from `OneLine`."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

from horoball import InputError
from horoball._internal.arb import precision

from ...logic.scalar.boxes import BoxProver
from ...logic.scalar.positivity import BITS
from ...logic.scalar.ranges import Place
from ...scalar.functions import variables_of
from ...scalar.search import Z3
from ...scalar.survey import in_words, survey
from ..verdict import Finding, Verdict
from .attempt import Attempt, read
from .witnesses import plain_places, refutation, sought_places

_MOST_BYTES = 2**32
_METHOD = f"exact algebra, and Arb at {BITS} bits"
_FIRST_UNITS, _CELL_UNITS, _LAST_UNITS, _DEEPEST = 4000, 200, 14_000, 5
_FIRST_CLAIMS, _MORE_CLAIMS = 30, 500  # that the kernel's prover may try before the search has its turn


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
        state.prove(lambda own: own.by_the_kernels_prover(BoxProver.few_boxes, _FIRST_CLAIMS))
        if any(own.is_vacuous() and not own.by_the_kernels_prover() for own in state.pending):
            return _undecided(statement, "no values meet its assumptions and make its sides real")
        state.prove(lambda own: own.by_search(_FIRST_UNITS // 4, 0))
        if found := state.refute(_sought):
            return found
        state.prove(lambda own: own.by_search(_FIRST_UNITS, 2))
        state.prove(lambda own: own.by_the_kernels_prover(own.boxes_worth_trying(), _MORE_CLAIMS))
        state.prove(state.by_cells)
        state.prove(lambda own: own.by_search(_LAST_UNITS, _DEEPEST))
        state.prove(lambda own: own.by_the_kernels_prover())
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
