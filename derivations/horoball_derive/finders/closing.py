"""A contradiction among facts that do not split further: from a stored certificate, or from a new one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from ..logic import kernel
from ..logic.contradiction import (
    CLASH,
    SUM,
    Certificate,
    is_clash,
    is_contradiction,
    is_disequation,
    is_numeric,
    nonzero_term,
    normaliser_for,
)
from ..logic.kernel import Rejected, Theorem
from ..logic.normal import Normaliser, TooLarge
from ..logic.terms import REAL, Term, negation, subterms
from . import store
from .products import Search

_MOST_SECONDARY = 70


@dataclass(frozen=True)
class Problem:
    """The `named` facts come first, and start with the denial of the goal. Each of their equations may rewrite."""

    named: Sequence[Theorem]
    rewriting: Sequence[Theorem]  # equations that hold by the shape of a term, such as log_x exp_x v = v
    background: Sequence[Theorem]
    procedure: str | None = None


@dataclass
class Closer:
    """Without `searches`, only the entries serve."""

    entries: list[store.Entry]
    searches: bool
    used: dict[Theorem, store.Entry] = field(default_factory=dict)

    def close(self, problem: Problem, effort: int) -> Theorem | None:
        theorems = {own.conclusion: own for own in (*problem.background, *problem.rewriting, *problem.named)}
        for own in problem.named:
            if (other := theorems.get(negation(own.conclusion))) is not None:
                return kernel.contradiction([own, other], Certificate(CLASH))
        by_digest = {store.digest(formula): own for formula, own in theorems.items()}
        for entry in self.entries:
            if all(name in by_digest for name in entry["facts"]) and (found := self._replayed(entry, by_digest)):
                return found
        for facts, certificate in _attempts(problem, effort) if self.searches else ():
            if found := self._replayed(entry := store.entry(*trimmed(facts, certificate)), by_digest):
                self.entries.append(entry)
                return found
        return None

    def _replayed(self, entry: store.Entry, by_digest: dict[str, Theorem]) -> Theorem | None:
        facts = [by_digest[name] for name in entry["facts"]]
        with suppress(KeyError, Rejected):
            found = kernel.contradiction(facts, store.certificate_of(entry, [own.conclusion for own in facts]))
            self.used[found] = entry
            return found
        return None


def _is_rigid(formula: Term) -> bool:
    """Whether it is an equation that arithmetic cannot use."""
    return formula.kind == "=" and formula.args[0].sort != REAL


def _relevant(named: list[Term], others: Sequence[Theorem]) -> list[Term]:
    """The facts about the same variables, and short ones that share a variable. The latest come first."""
    free = frozenset[Term]().union(*(own.free for own in named))
    candidates = [own for own in dict.fromkeys(own.conclusion for own in reversed(others)) if own not in named]
    parts = {*subterms(*named)}

    def strangers(formula: Term) -> int:
        return sum(
            part.kind in ("call", "apply", "variable", "trace") and part not in parts for part in subterms(formula)
        )

    near = [own for own in candidates if own.free <= free or (own.free & free and strangers(own) < 4)]
    return sorted(near, key=strangers)[:_MOST_SECONDARY]


def _shape(formula: Term) -> tuple[object, ...]:
    inner = formula.args[0] if formula.kind == "not" else formula
    return formula.kind, inner.kind, inner.data


def _clashes(facts: list[Term], primary: int, normaliser: Normaliser) -> Iterator[tuple[int, ...]]:
    for i, first in enumerate(facts[:primary]):
        if is_disequation(first) and is_clash([first], normaliser):
            yield (i,)
        if not is_numeric(first) or first.kind == "=":
            shape = _shape(negation(first))
            for j, second in enumerate(facts):
                if (_shape(second) == shape or {shape[0], second.kind} <= {"or", "implies"}) and is_clash(
                    [first, second], normaliser
                ):
                    yield i, j


def _attempts(problem: Problem, effort: int) -> Iterator[tuple[list[Term], Certificate]]:
    named = [*dict.fromkeys(own.conclusion for own in problem.named)]
    shaped = _relevant(named, problem.rewriting)
    facts = [*named, *shaped, *(own for own in _relevant(named, problem.background) if own not in shaped)]
    equations = [i for i, own in enumerate(facts[: len(named) + len(shaped)]) if own.kind == "="]
    equations.sort(key=lambda i: sum(1 for _ in subterms(facts[i].args[0])))  # the inner terms first
    rigid = [i for i in equations if _is_rigid(facts[i]) or i >= len(named)]
    searches: list[tuple[tuple[int, ...], Search]] = []
    for rewrites in dict.fromkeys([tuple(equations), tuple(rigid)]):
        with suppress(TooLarge):
            normaliser = normaliser_for(facts, rewrites)
            for leading in _clashes(facts, len(named), normaliser):
                yield _with_first(facts, Certificate(CLASH, rewrites), leading)
            if problem.procedure and not searches:
                yield from _by_procedure(facts, len(named), Certificate(problem.procedure, rewrites))
            searches.append((rewrites, Search(facts, len(named), normaliser)))
    for level in range(effort):
        for rewrites, search in searches:
            if products := search.products(level):
                yield facts, Certificate(SUM, rewrites, products)


def _by_procedure(facts: list[Term], named: int, certificate: Certificate) -> Iterator[tuple[list[Term], Certificate]]:
    """With the facts that speak only of parts of the goal and of what the step names."""
    parts = {*subterms(*(facts[i] for i in (*range(named), *certificate.rewrites)))}
    own = [i for i, fact in enumerate(facts) if i < named or i in certificate.rewrites or _is_about(fact, parts)]
    trial = _selected(facts, certificate, own)
    if is_contradiction(*trial):
        yield trial


def _is_about(fact: Term, parts: set[Term]) -> bool:
    relation = fact.args[0] if fact.kind == "not" else fact
    return is_numeric(relation) and all(side in parts or side.kind == "number" for side in relation.args)


def _selected(facts: list[Term], certificate: Certificate, kept: Sequence[int]) -> tuple[list[Term], Certificate]:
    place = {old: new for new, old in enumerate(kept)}
    products = tuple(replace(own, positions=tuple(place[i] for i in own.positions)) for own in certificate.products)
    return [facts[i] for i in kept], Certificate(
        certificate.method, tuple(place[i] for i in certificate.rewrites if i in place), products
    )


def _with_first(
    facts: list[Term], certificate: Certificate, leading: tuple[int, ...]
) -> tuple[list[Term], Certificate]:
    return _selected(facts, certificate, [*dict.fromkeys([*leading, *range(len(facts))])])


def trimmed(facts: list[Term], certificate: Certificate) -> tuple[list[Term], Certificate]:
    """Without the facts that the certificate can do without, so that a record shows only what a step needs."""
    needed = {i for own in certificate.products for i in own.positions} if certificate.method == SUM else {0}
    is_any_used = certificate.method not in (SUM, CLASH)
    spare = [
        i
        for i, fact in enumerate(facts)
        if i not in needed
        and (
            is_any_used
            or i in certificate.rewrites
            or nonzero_term(fact) is not None
            or (i == 1 and certificate.method == CLASH)
        )
    ]
    kept, blocks = {*needed, *spare}, [spare]
    while blocks:
        block = blocks.pop()
        if block and is_contradiction(*_selected(facts, certificate, sorted(kept - {*block}))):
            kept -= {*block}
        elif len(block) > 1:
            blocks += [block[: len(block) // 2], block[len(block) // 2 :]]
    return _selected(facts, certificate, sorted(kept))
