"""A statement with its proof, and the check of that proof down to the axioms."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from ..logic import kernel
from ..logic.axioms import AXIOMS
from ..logic.kernel import Rejected, Theorem
from ..logic.statement import Named, Statement
from ..logic.terms import Term
from . import store
from .closing import Closer
from .proof import Proof
from .scope import Stuck
from .steps import Move, Step

Script = Callable[[Proof], None]


@dataclass(frozen=True, eq=False)
class Lemma(Named):
    """If it `is_stored`, its certificates come from the repository. Otherwise they are found when it is checked."""

    script: Script | None = None
    is_stored: bool = True


def lemma(name: str, conclusion: Any, given: Iterable[Any] = ()) -> Callable[[Script], Lemma]:
    """Decorates the proof."""
    statement = Statement.of(conclusion, given)
    return lambda script: Lemma(name, statement, script)


@dataclass(frozen=True)
class Run:
    """One script, run through the kernel. `theorem` still assumes the lemmas that it cites."""

    theorem: Theorem
    steps: list[Step]
    moves: dict[Theorem, list[Move]]
    cited: list[Lemma]
    assumptions: frozenset[Term]  # before the hypotheses were discharged
    entries: list[store.Entry] = field(repr=False)


def derivation(theorem: Theorem, stops: Callable[[Theorem], bool] = lambda _: False) -> Iterator[Theorem]:
    """All the theorems that led to this one, each once."""
    pending, seen = [theorem], {theorem}
    while pending:
        yield (own := pending.pop())
        if own is theorem or not stops(own):
            pending += [premise for premise in dict.fromkeys(own.premises) if premise not in seen]
            seen.update(own.premises)


def run(statement: Statement, script: Script, entries: list[store.Entry], searches: bool) -> Run:
    """Raises `Stuck` or `Rejected` unless this is a proof of the statement."""
    proof = Proof(statement, closer := Closer([*entries], searches))
    script(proof)
    found = proof.finished()
    cited = [own for formula, own in proof.cited.items() if formula in found.assumptions and isinstance(own, Lemma)]
    theorem = statement.established(found, {*AXIOMS, *(own.statement.formula for own in cited)})
    needed = {id(entry) for entry in closer.used.values()} if searches else ()
    entries = [entry for entry in closer.entries if id(entry) in needed]
    return Run(theorem, proof.steps, proof.moves, cited, found.assumptions, entries)


@cache
def replayed(own: Lemma) -> Run:
    if own.script is None:
        raise Stuck(f"{own.name} has no proof")
    return run(own.statement, own.script, store.load(own.name) if own.is_stored else [], not own.is_stored)


_BUSY: set[Lemma] = set()


@cache
def checked(own: Lemma) -> Theorem:
    """The theorem of the lemma's statement, which assumes nothing but axioms."""
    if own in _BUSY:
        raise Rejected(f"{own.name} rests on itself")
    _BUSY.add(own)
    try:
        theorem = replayed(own).theorem
        for cited in replayed(own).cited:
            theorem = kernel.detach(kernel.discharge(cited.statement.formula, theorem), checked(cited))
    finally:
        _BUSY.discard(own)
    if theorem.conclusion is not own.statement.formula or not theorem.assumptions <= AXIOMS.keys():
        raise Rejected(f"{own.name} rests on more than the axioms")
    return theorem
