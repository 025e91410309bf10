"""Terms, multiplied out into measurements. The kernel's own normal forms decide which points and vectors are equal."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache, reduce

from ...logic import normal
from ...logic.contradiction import STRICT
from ...logic.manifold import dist, inner, prox
from ...logic.normal import Normaliser, Polynomial, difference
from ...logic.reals import ELEMENTARY, absolute, sqrt
from ...logic.terms import REAL, Term, subterms
from .polynomials import UNIT, Known, Sign, Terms, collected, product, variables


class NotPolynomial(Exception):
    """A term divides by a measurement, or by a number of unknown sign."""


@cache
def is_scalar(term: Term) -> bool:
    """Whether it is built from real variables alone."""
    return all(own.sort == REAL for own in term.free)


def _governing(formulas: Iterable[Term]) -> Iterator[Term]:
    """What no polynomial can be left with: a denominator, a step size, a function's argument, or a given norm."""
    for own in subterms(*formulas):
        is_given = own.kind == "=" and own.args[0].data is sqrt and is_scalar(own.args[1])
        if own.kind == "/":
            yield own.args[1]
        elif is_given or (own.kind == "*" and own.sort != REAL):
            yield own.args[0]
        elif own.data is prox:
            yield own.args[2]
        elif own.kind == "call" and own.data in ELEMENTARY and own.data not in (sqrt, absolute):
            yield from (own.args[0], own)


class Expansion:
    """The measurements that govern the `formulas` count as parameters. `signed` proves that a number is positive."""

    def __init__(self, normaliser: Normaliser, formulas: Iterable[Term], signed: Callable[[Term], Term | None]) -> None:
        self.normaliser, self._signed = normaliser, signed
        self.atoms: list[Term] = []  # a term for each measurement
        self.pairs: dict[
            int, tuple[int, int]
        ] = {}  # the two vectors of each inner product, as the normaliser's letters
        self._ids: dict[Hashable, int] = {}
        self._promoted: set[int] = set()
        self._done: dict[Term, Terms] = {}
        self._signs: dict[str, Known] = {}
        for own in _governing(formulas):
            if not is_scalar(own):
                self._promoted |= variables(self._of(own))
                self._done = {}

    def promote_products(self, relations: Iterable[Term]) -> bool:
        """Let the factors of anything beyond a product of two lengths be parameters too. Says if there are any."""
        monomials = (m for own in relations for m in self._of(difference(own)))
        found = {own for m in monomials if sum(2 - self.is_length(own) for own in m) > 2 for own in m}
        self._promoted, self._done = self._promoted | found, {}
        return bool(found)

    def _measurement(self, key: Hashable, term: Term) -> Terms:
        if key not in self._ids:
            self._ids[key] = len(self.atoms)
            self.atoms.append(term)
        own = self._ids[key]
        return {(): self.normaliser.number(term)} if own in self._promoted else {(own,): normal.ONE}

    def pairing(self, first: int, second: int) -> Terms:
        """The inner product of two letters."""
        pair, letters = (min(first, second), max(first, second)), self.normaliser.letters
        found = self._measurement(pair, inner(letters[first], letters[second]))
        self.pairs[self._ids[pair]] = pair
        return found

    def _computed(self, term: Term) -> Terms:
        kind, args, normaliser = term.kind, term.args, self.normaliser
        if is_scalar(term):
            return collected([((), normaliser.number(term))])
        if kind in ("+", "-"):
            return collected([*self._of(args[0]).items(), *self._of(args[1] if kind == "+" else -args[1]).items()])
        if kind == "negative":
            return {monomial: -c for monomial, c in self._of(args[0]).items()}
        if kind in ("*", "**"):
            return reduce(product, map(self._of, args if kind == "*" else args * term.data), {(): normal.ONE})
        if kind == "/":
            if variables(self._of(args[1])):
                raise NotPolynomial
            return product(self._of(args[0]), {(): normaliser.number(1 / args[1])})
        if term.data is inner:
            first, second = (normaliser.form(own).items() for own in args)
            parts = (product(self.pairing(u[0], v[0]), {(): a * b}) for u, a in first for v, b in second)
            return collected(item for part in parts for item in part.items())
        if term.data is dist:
            ends = frozenset(map(normaliser.key, args))
            return self._measurement(ends, term) if len(ends) > 1 else {}
        if kind == "call" and term.data in ELEMENTARY:
            if not variables(inside := self._of(args[0])):
                return collected([((), normaliser.number(term))])
            return self._measurement(
                (term.data, frozenset((m, str(c.top), str(c.bottom)) for m, c in inside.items())), term
            )
        return self._measurement((kind, term.data, *map(normaliser.key, args)), term)

    def _of(self, term: Term) -> Terms:
        """With quotients of polynomials in the parameters as its coefficients."""
        if term not in self._done:
            self._done[term] = self._computed(term)
        return self._done[term]

    @staticmethod
    def _spread(polynomial: Polynomial) -> Terms:
        if polynomial.is_constant():
            return collected([((), polynomial.leading_coefficient())])
        return {
            tuple(sorted(~atom for atom, power in enumerate(powers) if power for _ in range(power))): c
            for powers, c in polynomial.terms()
        }

    def _positive(self, factor: Polynomial) -> tuple[Known, Polynomial]:
        for side in (factor, -factor):
            if str(side) not in self._signs and (fact := self._signed(self.normaliser.as_term(side))) is not None:
                self._signs[str(side)] = Known(self._spread(side), Sign.STRICT, (fact,))
            if str(side) in self._signs:
                return self._signs[str(side)], side
        raise NotPolynomial

    def _cleared(self, terms: Terms, sign: Sign, facts: tuple[Term, ...]) -> Known:
        """Times the positive numbers that it takes to lose its denominators."""
        common = reduce(lambda a, b: a * b / a.gcd(b), (c.bottom for c in terms.values()), normal.ONE.top)
        multiplier = normal.ONE.top
        for factor, power in () if common.is_one() else common.factor()[1]:
            positive, side = self._positive(factor)
            facts, multiplier = facts + positive.facts * power, multiplier * side**power
        parts = (product({m: UNIT[()]}, self._spread(c.top * multiplier / c.bottom)) for m, c in terms.items())
        return Known(collected(item for part in parts for item in part.items()), sign, facts)

    def known(self, fact: Term) -> Known:
        sign = Sign.ZERO if fact.kind == "=" else Sign.STRICT if fact.kind in STRICT else Sign.WEAK
        return self._cleared(self._of(difference(fact)), sign, (fact,))

    def entry(self, first: int, second: int) -> Terms:
        """Of the Gram matrix of the letters."""
        return self._cleared(self.pairing(first, second), Sign.WEAK, ()).terms

    @property
    def signs(self) -> Sequence[Known]:
        """The facts that denominators have needed."""
        return [*self._signs.values()]

    def term(self, variable: int) -> Term:
        return self.atoms[variable] if variable >= 0 else self.normaliser.atoms[~variable]

    def is_length(self, variable: int) -> bool:
        return variable >= 0 and self.atoms[variable].data in (dist, sqrt, absolute)

    def argument(self, variable: int) -> tuple[Terms, Terms] | None:
        """If other parameters determine this one: the top and the bottom of the number that it is a function of."""
        term = self.term(variable)
        if (term.kind != "/" and term.data not in ELEMENTARY) or variables(self._of(term.args[-1])):
            return None
        value = self.normaliser.number(term.args[-1])
        return self._spread(value.top), self._spread(value.bottom)
