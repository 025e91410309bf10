"""The ways in which a lemma applies to the terms and the facts at hand."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

from ..logic import manifold
from ..logic.contradiction import is_numeric
from ..logic.statement import Instance, Named
from ..logic.terms import BINDERS, POINT, VECTOR, Term, conjuncts, substitute, subterms, written_out
from ..logic.wellformed import place_of

Values = dict[Term, Term]


def pieces(formula: Term) -> Iterator[tuple[tuple[int, ...], Term]]:
    """The parts of a conjunction, each with the indices that lead to it."""
    if formula.kind != "and":
        yield (), formula
    for index, part in enumerate(conjuncts(formula) if formula.kind == "and" else ()):
        yield from (((index, *path), own) for path, own in pieces(part))


def _matched(pattern: Term, term: Term, open_: Collection[Term], values: Values) -> Values | None:
    if pattern in open_:
        return values | {pattern: term} if pattern.sort == term.sort and values.get(pattern, term) is term else None
    if (pattern.kind, pattern.data, len(pattern.args)) != (term.kind, term.data, len(term.args)):
        return None
    inside = {*open_} - {pattern.args[0]} if pattern.kind in BINDERS else open_
    found: Values | None = values
    for pair in zip(pattern.args, term.args, strict=True):
        if found is None or (found := _matched(*pair, inside, found)) is None:
            return None
    return found if pattern.args or pattern is term else None


@dataclass(frozen=True)
class Shape:
    """What a lemma needs: `properties` such as convexity, `terms` such as a projection, and `bounds` on numbers."""

    properties: list[Term]
    terms: list[Term]
    bounds: list[Term]


@cache
def shape_of(named: Named) -> Shape:
    premises = [own for formula in named.statement.hypotheses for _, own in pieces(written_out(formula))]
    parts = [*subterms(written_out(named.statement.conclusion))]
    made = [own for own in parts if (own.sort == POINT and own.args) or own.data is manifold.busemann]
    made = [own for own in made if own.sort == POINT] + [own for own in made if own.sort != POINT][:1]
    is_bound = [is_numeric(own) or own.kind == "not" for own in premises]
    return Shape(
        [own for own, bound in zip(premises, is_bound, strict=True) if not bound],
        sorted(made, key=lambda own: -len(own.free)),
        [own for own, bound in zip(premises, is_bound, strict=True) if bound],
    )


@dataclass(frozen=True)
class Matcher:
    """A variable that nothing settles ranges over the points or the vectors. A number then stands for itself."""

    facts: Collection[Term]
    terms: Sequence[Term]
    points: Sequence[Term]  # one name for each
    vectors: Sequence[Term]

    def _extended(
        self, found: Iterable[Values], pattern: Term, open_: set[Term], options: Iterable[Term]
    ) -> list[Values]:
        alike = [own for own in options if (own.kind, own.data) == (pattern.kind, pattern.data)]
        return [new for values in found for own in alike if (new := _matched(pattern, own, open_, values)) is not None]

    def _terms_for(self, found: list[Values], pattern: Term, open_: set[Term]) -> list[Values]:
        """A Busemann function may be taken at any point."""
        if pattern.data is not manifold.busemann:
            return self._extended(found, pattern, open_, self.terms)
        rays = dict.fromkeys(own.args[:2] for own in self.terms if own.data is manifold.busemann)
        made = [own for own in self.terms if own.sort == POINT]
        return self._extended(found, pattern, open_, [manifold.busemann(*ray, own) for ray in rays for own in made])

    def _completed(self, named: Named, values: Values) -> Iterator[Values]:
        rest = [own for own in named.statement.variables if own not in values]
        points, vectors = ([own for own in rest if own.sort == sort] for sort in (POINT, VECTOR))
        names = [own for own in self.terms if own.sort == POINT] if len(points) == 1 else self.points
        if all(own.sort in (POINT, VECTOR) or own in self.terms for own in rest):
            for chosen in product(names, repeat=len(points)):
                placed = values | dict(zip(points, chosen, strict=True))
                places = [substitute(written_out(own.data.at), placed) for own in vectors]
                options = ([own for own in self.vectors if place_of(own) is place] for place in places)
                yield from (placed | dict(zip(vectors, own, strict=True)) for own in product(*options))

    def instances(self, use: Named | Instance) -> Iterator[Instance]:
        """Of an instance, the variables that stand for themselves are still open."""
        use = use() if isinstance(use, Named) else use
        named, shape, variables = use.named, shape_of(use.named), use.named.statement.variables
        given = {own: written_out(value) for own, value in zip(variables, use.values, strict=True) if own is not value}
        if len(given) == len(variables):
            yield use
            return
        found, open_ = [given], {*variables}
        for pattern in shape.terms:
            found = self._terms_for(found, pattern, open_)
        for pattern in shape.properties:
            found = self._extended(found, pattern, open_, self.facts)
        for pattern in shape.bounds:
            is_settled = (pattern.free <= own.keys() or all(v.sort == POINT for v in pattern.free) for own in found)
            found = [
                new
                for own, settled in zip(found, is_settled, strict=True)
                for new in ([] if settled else self._extended([own], pattern, open_, self.facts)) or [own]
            ]
        for values in found:
            for complete in self._completed(named, values):
                yield Instance(named, tuple(complete.get(own, own) for own in variables))
