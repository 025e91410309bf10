"""A statement, as the numbers that a search works on."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ...automatic.matching import pieces
from ...automatic.solving import solved
from ...logic.contradiction import STRICT, WEAK
from ...logic.language import symbol
from ...logic.manifold import dist, minimises, norm
from ...logic.normal import Normaliser
from ...logic.reals import absolute
from ...logic.statement import Statement
from ...logic.terms import POINT, REAL, VECTOR, Term, as_term, make, negation, substitute, subterms, written_out
from ..trials import Witness


@dataclass(frozen=True)
class Target:
    """One part of a conclusion: low <= high, where the premises hold. The sum of the `parts` is its scale."""

    low: Term
    high: Term
    premises: tuple[Term, ...] = ()
    scale: Term | None = None

    @property
    def parts(self) -> list[Term]:
        """Against a constant, a side is measured by its own terms."""
        if self.scale is not None:
            return [self.scale]
        sides = self.low, self.high
        return [*sides] if all(own.free for own in sides) else [part for own in sides for part in _summands(own)]

    def without_kinks(self) -> Target:
        """An absolute value that only helps the claim, as in a minimum on the low side, becomes a variable above it."""
        sizes = [own for own in subterms(self.low, self.high) if own.data is absolute]
        names = {own: symbol(f"size {n}", REAL) for n, own in enumerate(sizes)}
        gap, normaliser = _replaced(self.high - self.low, names), Normaliser()
        slopes = (normaliser.number(substitute(gap, {own: own + 1}) - gap) for own in names.values())
        if not all(c.top.is_constant() and c.bottom.is_one() and c.top.leading_coefficient() > 0 for c in slopes):
            return self
        above = (names[own] >= side * _replaced(own.args[0], names) for own in sizes for side in (1, -1))
        return Target(_replaced(self.low, names), _replaced(self.high, names), (*self.premises, *above))


@dataclass(frozen=True)
class Candidate:
    """The margin is negative where the target fails. The witnesses are roundings of one sample, the shortest first."""

    margin: float
    witnesses: list[Witness]


def _replaced(term: Term, names: dict[Term, Term]) -> Term:
    if term in names or term.kind not in ("+", "-", "*", "/", "negative"):
        return names.get(term, term)
    return make(term.kind, *(_replaced(own, names) for own in term.args))


def _summands(term: Term) -> list[Term]:
    return [part for own in term.args for part in _summands(own)] if term.kind in ("+", "-", "negative") else [term]


def targets(formula: Term, premises: tuple[Term, ...] = ()) -> Iterator[Target]:
    for _, own in pieces(written_out(formula)):
        if own.kind in (*STRICT, *WEAK):
            low, high = own.args if "<" in own.kind else own.args[::-1]
            yield Target(low, high, premises)
        elif own.kind == "=" and own.args[0].sort == REAL:
            yield from (Target(a, b, premises) for a, b in (own.args, own.args[::-1]))
        elif own.kind == "=" and own.args[0].sort in (POINT, VECTOR):
            gap = dist(*own.args) if own.args[0].sort == POINT else written_out(norm(own.args[0] - own.args[1]))
            yield Target(gap + 1, as_term(1), premises)
        elif own.kind == "implies":
            yield from targets(own.args[1], (*premises, own.args[0]))
        elif own.kind == "or" and own.args:
            yield from targets(own.args[-1], (*premises, *map(negation, own.args[:-1])))


def premises_of(statement: Statement) -> list[Term]:
    return [own for formula in statement.hypotheses for _, own in pieces(written_out(formula))]


def definitions(statement: Statement) -> dict[Term, Term]:
    """The variables that the equations among the hypotheses determine, in terms of the others."""
    premises, found = premises_of(statement), dict[Term, Term]()
    minimisers = {own.args[1] for own in premises if own.data is minimises}
    for own in premises:
        if own.kind == "=" and (equation := solved(substitute(own, found), {*found, *minimisers})) is not None:
            variable, value = equation.args
            found = {old: substitute(term, {variable: value}) for old, term in found.items()} | {variable: value}
    return found
