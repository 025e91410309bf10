"""From the summands of a certificate to steps of a proof."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from operator import mul

from ..finders.closing import trimmed
from ..finders.hints import square
from ..finders.proof import Fact
from ..logic import kernel
from ..logic.contradiction import STRICT, SUM, Certificate, Product, is_contradiction, normaliser_for
from ..logic.manifold import inner
from ..logic.normal import ZERO, TooLarge, constant, difference
from ..logic.terms import VECTOR, Term, as_term, negation, subterms
from ..logic.wellformed import place_of
from .certifying.certificate import Summand
from .stock import Stock

_LARGEST_SHOWN = 10**5  # coefficient of a square that gets a step of its own


def _facts(summand: Summand) -> list[Term]:
    return [*summand.facts, *(inner(v, v) >= 0 for v in summand.roots if v.sort == VECTOR)]


def _factor(summand: Summand) -> Term:
    """The kernel squares it, unless a fact is an equation."""
    numbers = [own for own in summand.roots if own.sort != VECTOR]
    factors = (
        [*(own**2 for own in numbers), *summand.free] if any(own.kind == "=" for own in summand.facts) else numbers
    )
    return reduce(mul, factors) if factors else as_term(1)


class Assembly:
    def __init__(self, stock: Stock) -> None:
        self._stock, self._equations, self._nonzero = stock, stock.equations, stock.nonzero
        self._sums: dict[Term, Fact] = {}

    def _certificate(self, first: Term, summands: Sequence[Summand]) -> tuple[list[Term], Certificate]:
        places = {own: n for n, own in enumerate(dict.fromkeys([first, *self._equations, *self._nonzero]))}
        products = [
            Product(own.weight, tuple(places.setdefault(fact, len(places)) for fact in _facts(own)), _factor(own))
            for own in summands
        ]
        return [*places], Certificate(SUM, tuple(places[own] for own in self._equations), tuple(products))

    def _proved(self, formula: Term) -> Fact:
        if formula in self._sums or formula in self._stock.offers:
            return self._sums[formula] if formula in self._sums else self._stock.proved(formula)
        p, hint = self._stock.proof, square(formula.args[0].args[0])
        numbers = (own.data for own in subterms(formula) if own.kind == "number")
        return p.have(formula, hint) if all(own.numerator <= _LARGEST_SHOWN for own in numbers) else p.named(hint)

    def _step(self, goal: Term, summands: Sequence[Summand]) -> Fact | None:
        denial = negation(goal)
        if not is_contradiction(*(whole := self._certificate(denial, summands))):
            return None
        facts, certificate = trimmed(*whole)
        theorems = [kernel.assume(own) if own is denial else self._proved(own).theorem for own in facts]
        return self._stock.proof.record(kernel.by_contradiction(goal, kernel.contradiction(theorems, certificate)))

    def _sum(self, summands: Sequence[Summand]) -> Summand | None:
        """One that stands for them all, by a step of its own."""
        facts, certificate = self._certificate(as_term(1) > 0, summands)
        normaliser, total = normaliser_for(facts, certificate.rewrites), ZERO
        for own in summands:
            factors = [
                *map(difference, _facts(own)),
                *[_factor(own)] * (1 if any(fact.kind == "=" for fact in own.facts) else 2),
            ]
            total += reduce(mul, map(normaliser.number, factors), constant(own.weight))
        goal = normaliser.as_term(total.top) / normaliser.as_term(total.bottom) >= 0
        if (found := self._step(goal, [Summand(Fraction(1), (negation(goal),), ()), *summands])) is None:
            return None
        self._sums[goal] = found
        return Summand(Fraction(1), (goal,), ())

    def _by_points(self, goal: Term, summands: Sequence[Summand]) -> Fact | None:
        """For more numbers than one step can hold. Most inner products cancel among the summands at their own point."""
        groups, normaliser = defaultdict[int | None, list[Summand]](list), self._stock.normaliser()
        for own in summands:
            places = (place_of(part.args[0]) for part in subterms(*_facts(own)) if part.data is inner)
            keys = Counter(normaliser.key(place) for place in places if place is not None).most_common(1)
            is_kept = negation(goal) in own.facts or all(fact.kind in STRICT for fact in _facts(own))
            groups[keys[-1][0] if keys and not is_kept else None].append(own)
        with suppress(TooLarge):
            sums = [self._sum(own) for key, own in groups.items() if key is not None]
            return self._step(goal, [*groups[None], *filter(None, sums)])
        return None

    def fact(self, goal: Term, summands: Sequence[Summand]) -> Fact | None:
        return self._step(goal, summands) or self._by_points(goal, summands)
