"""Checks and experiments as tasks that any process can run."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, redirect_stdout
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from horoball import InputError
from horoball._internal.processes import Workers

from ..evidence.claim import Claim, Record, check
from ..evidence.searching.search import Run, Search
from ..evidence.verdict import Evidence, Finding
from ..experiments.exhibits import Figure, Table
from .failures import Failure
from .sources import ClaimFile, Source

Result = TypeVar("Result")


def claims_of(source: Source) -> list[Claim]:
    return [claim for paper in source.load() for claim in paper.claims]


@contextmanager
def blaming(source: Source) -> Iterator[None]:
    """A user's function may fail or print. Neither may spoil the results."""
    if not isinstance(source, ClaimFile):
        yield
        return
    try:
        with redirect_stdout(sys.stderr):
            yield
    except (Exception, SystemExit) as error:
        raise source.blamed(error) from None


def _attempt(source: Source, work: Callable[[], Result]) -> Result | Failure:
    """An error in the papers' claims is ours, and keeps its traceback."""
    if not isinstance(source, ClaimFile):
        return work()
    try:
        with blaming(source):
            return work()
    except InputError as error:
        return Failure(str(error))


def _evidence(claim: Claim) -> list[Evidence]:
    return [*claim.parts, *claim.checks]


def _parts(evidence: Evidence) -> Sequence[Callable[[], Any]]:
    return evidence.parts() if isinstance(evidence, Search) else [evidence.examine]


def _run_parts(source: Source, name: str, places: Sequence[int]) -> list[Any]:
    (claim,) = (claim for claim in claims_of(source) if claim.id == name)
    parts = [part for evidence in _evidence(claim) for part in _parts(evidence)]
    return [_attempt(source, parts[place]) for place in places]


def _finding(source: Source, evidence: Evidence, results: Iterable[Any]) -> Finding:
    """The first error or the first witness decides, so the number of processes does not matter."""
    done = []
    for result in results:
        done.append(result)
        if not isinstance(result, Run) or result.witness:
            break
    found = done[-1]
    if isinstance(evidence, Search) and isinstance(found, Run):
        found = _attempt(source, partial(evidence.conclude, done))
    return found.examine() if isinstance(found, Failure) else found


def _tasks(source: Source, claim: Claim) -> list[Callable[[], list[Any]]]:
    """The evidence of one claim shares cached runs, so only a search is split."""
    places = range(sum(len(_parts(evidence)) for evidence in _evidence(claim)))
    is_split = any(isinstance(evidence, Search) for evidence in _evidence(claim))
    return [
        partial(_run_parts, source, claim.id, own) for own in ([[place] for place in places] if is_split else [places])
    ]


def records(source: Source, wanted: Sequence[Claim], workers: Workers) -> Iterator[Record]:
    tasks = (task for claim in wanted for task in _tasks(source, claim))
    batches = workers.run(tasks)
    results = (result for batch in batches for result in batch)

    def results_of(evidence: Evidence) -> Iterable[Any]:
        if workers.is_alone:  # a search can then stop at its first witness
            return (_attempt(source, part) for part in _parts(evidence))
        return [*islice(results, len(_parts(evidence)))]

    def findings(claim: Claim) -> list[Finding]:
        return [_finding(source, evidence, results_of(evidence)) for evidence in _evidence(claim)]

    with closing(batches):
        yield from check(wanted, findings)
        if not workers.is_alone:
            next(results, None)  # keeps the workers for the next run


def _exhibits(source: Source, index: int) -> Sequence[Table | Figure]:
    return source.load()[index].exhibits()


def exhibit_tasks(source: Source) -> list[Callable[[], Sequence[Table | Figure]]]:
    """One for each of its papers."""
    return [partial(_exhibits, source, index) for index in range(len(source.load()))]
