"""The sign of a term, from the signs of the factors of its normal form."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ...logic.terms import Term, as_term
from .elimination import ONE, ZERO, Algebra, Nonzero, Polynomial, as_fraction, balanced, constant, key, monomials
from .script import Proof


@dataclass(frozen=True)
class Above:
    """The term is positive, or at least not negative."""

    term: Term
    is_strict: bool
    proof: Proof


Piece = tuple[Above, int]  # a base and its exponent
Method = Callable[["Signs", Polynomial], Above | None]


class Signs:
    """The `methods` are tried on a polynomial whose sign neither its shape nor a known sign shows."""

    def __init__(self, algebra: Algebra, methods: Sequence[Method]) -> None:
        self.algebra, self.by, self._methods = algebra, algebra.script.by, methods
        self.known: list[Above] = []
        self._stated: dict[Term, Above] = {}
        self._found: dict[str, Above] = {}
        self._tried: dict[str, int] = {}  # how many signs were known then

    # Building proofs

    def number(self, value: Fraction) -> Above:
        whole = value.denominator == 1
        proof = self.by("above_whole", str(value)) if whole else self.by("above_fraction", *value.as_integer_ratio())
        return Above(as_term(value), True, proof)

    def product(self, pieces: Sequence[Piece]) -> Above:
        def times(a: Above, b: Above) -> Above:
            return Above(a.term * b.term, a.is_strict and b.is_strict, self.by("above_product", a.proof, b.proof))

        def raised(a: Above, n: int) -> Above:
            return a if n == 1 else Above(a.term**n, a.is_strict, self.by("above_power", n, a.proof))

        return balanced(times, [raised(own, n) for own, n in pieces if n] or [self.number(Fraction(1))])

    def _sum(self, a: Above, b: Above) -> Above:
        return Above(a.term + b.term, a.is_strict or b.is_strict, self.by("above_sum", a.proof, b.proof))

    def _scaled(self, known: Above, c: Fraction) -> Above:
        return known if c == 1 else self.product([(self.number(c), 1), (known, 1)])

    def moved(self, known: Above, term: Term) -> Above:
        """To a term of the same value."""
        if term is known.term:
            return known
        return Above(term, known.is_strict, self.by("above_same", known.proof, self.algebra.same(term, known.term)))

    def cancelled(self, whole: Above, factor: Above, term: Term) -> Above:
        """The whole is the term times the factor, which is positive."""
        if factor.term is ONE:
            return self.moved(whole, term)
        same = self.algebra.same(term * factor.term, whole.term)
        return Above(term, whole.is_strict, self.by("above_factor", whole.proof, factor.proof, same))

    def _square(self, factor: Polynomial) -> Above:
        term = self.algebra.term(factor)
        if own := self._nonzero_factor(factor):
            proof = self.algebra.from_factors(term, [(own, 1)]).proof
            return Above(term**2, True, self.by("above_nonzero_square", proof))
        return Above(term**2, False, self.by("above_square", term))

    # Polynomials in normal form. A result has the same polynomial, however it is written.

    def _of_monomial(self, c: Polynomial, monomial: Polynomial) -> Above | None:
        """The coefficient may have atoms without variables."""
        pieces = []
        for atom, n in self.algebra.powers(monomial).items():
            factor = self.algebra.polynomial(atom)
            if n % 2 == 0:
                pieces.append((self._square(factor), n // 2))
            elif signed := self._either(factor):
                pieces.append((signed[1], n))
                c = c * signed[0]
            else:
                return None
        size = self.of_polynomial(c)
        return size and self.product([(size, size.term is not ONE), *pieces])

    def _by_shape(self, polynomial: Polynomial) -> Above | None:
        """No summand is negative."""
        groups: dict[str, tuple[Polynomial, Polynomial]] = {}
        for c, monomial in monomials(polynomial):
            varying = constant(1)
            for atom, n in self.algebra.powers(monomial).items():
                varying *= self.algebra.polynomial(atom) ** (n if atom.free else 0)
            earlier = groups.get(str(varying), (0, None))[0]
            groups[str(varying)] = earlier + constant(c) * monomial / varying, varying
        summands = []
        parts = [*groups.values()] if any(not own.is_one() for _, own in groups.values()) else None
        for c, monomial in parts or [(constant(c), own) for c, own in monomials(polynomial)]:
            if not (summand := self._of_monomial(c, monomial)):
                return None
            summands.append(summand)
        return balanced(self._sum, summands)

    def _proofs(self, polynomial: Polynomial) -> Iterator[Above | None]:
        sizes = {str(monomial): c for c, monomial in monomials(polynomial)}
        multiples = [
            (own, c, polynomial - constant(c) * self.algebra.polynomial(own.term))
            for own in self.known
            for c in sorted({sizes.get(str(m), 0) / size for size, m in monomials(self.algebra.polynomial(own.term))})
            if c > 0
        ]
        yield from (self._scaled(own, c) for own, c, rest in multiples if rest.is_zero())
        yield self._by_shape(polynomial)
        for own, c, rest in multiples:
            if not rest.is_zero() and (more := self._by_shape(rest)):
                yield self._sum(self._scaled(own, c), more)
        yield from (method(self, polynomial) for method in self._methods)

    def of_polynomial(self, polynomial: Polynomial) -> Above | None:
        if polynomial.is_zero():
            return Above(ZERO, False, lambda: "above_zero")
        if polynomial.is_constant():
            size = as_fraction(polynomial.leading_coefficient())
            return self.number(size) if size > 0 else None
        name = str(polynomial)
        if not (name in self._found and self._found[name].is_strict) and self._tried.get(name) != len(self.known):
            self._tried[name] = len(self.known)  # this also ends a search that has come back here
            for found in filter(None, self._proofs(polynomial)):
                if (found := self._strictly(found)).is_strict or name not in self._found:
                    self._found[name] = found
                if found.is_strict:
                    break
        return self._strictly(self._found[name]) if name in self._found else None

    def _strictly(self, known: Above) -> Above:
        if known.is_strict or not (own := self.algebra.nonzero_factors.get(key(self.algebra.polynomial(known.term)))):
            return known
        proof = self.algebra.from_factors(known.term, [(own, 1)]).proof
        return Above(known.term, True, self.by("above_nonzero", known.proof, proof))

    def _either(self, polynomial: Polynomial) -> tuple[int, Above] | None:
        return next(((sign, own) for sign in (1, -1) if (own := self.of_polynomial(sign * polynomial))), None)

    def _nonzero_factor(self, factor: Polynomial) -> Nonzero | None:
        if key(factor) not in self.algebra.nonzero_factors and (signed := self._either(factor)) and signed[1].is_strict:
            return Nonzero(signed[1].term, self.by("to_nonzero", signed[1].proof))
        return self.algebra.nonzero_factors.get(key(factor))

    # Terms

    def split(self, term: Term) -> tuple[list[Piece], Polynomial]:
        """The term is the product of the pieces and the polynomial. A piece with a negative exponent is positive."""
        top, bottom = self.algebra.normal(term)
        pieces, rest = list[Piece](), constant(1)
        for polynomial, side in ((top, 1), (bottom, -1)):
            size, factors = polynomial.factor()
            rest *= size**side
            for factor, n in factors:
                if signed := self._either(factor):
                    pieces.append((signed[1], side * n))
                    rest *= signed[0] ** n
                else:
                    pieces += [(self._square(factor), side * n // 2)] * (side * n != 1)
                    rest *= factor ** (n % 2)
        return pieces, rest

    def sides(self, pieces: Sequence[Piece]) -> tuple[Above, Above]:
        """The numerator and the denominator of their product."""
        top, bottom = (self.product([(own, max(side * n, 0)) for own, n in pieces]) for side in (1, -1))
        return top, bottom

    def above(self, term: Term) -> Above | None:
        if (stated := self._stated.get(term)) and stated.is_strict:
            return stated
        pieces, rest = self.split(term)
        top, bottom = self.sides(pieces)
        if last := self.of_polynomial(rest):
            whole: Above | None = self.product([(own, own.term is not ONE) for own in (top, last)])
        else:
            whole = self.of_polynomial(self.algebra.polynomial(top.term) * rest)
        return self.cancelled(whole, bottom, term) if whole else stated

    def nonzero(self, term: Term) -> Nonzero | None:
        algebra = self.algebra
        (top, bottom), written = algebra.normal(term), algebra.polynomial(term)
        if top.is_zero():
            return None
        if all(key(factor) in algebra.nonzero_factors for factor, _ in written.factor()[1]):
            return algebra.from_factors(term, [(algebra.nonzero_factors[key(f)], n) for f, n in written.factor()[1]])
        factors = [(own, n) for factor, n in top.factor()[1] if (own := self._nonzero_factor(factor))]
        if len(factors) < len(top.factor()[1]):
            return None
        whole = algebra.product(factors)
        return algebra.factor_of(whole, term, bottom * (algebra.polynomial(whole.term) / top))

    def learn(self, fact: Above) -> None:
        """What is left of it when the factors that are known to be positive are cancelled."""
        algebra = self.algebra
        if fact.is_strict:
            algebra.learn_nonzero(Nonzero(fact.term, self.by("to_nonzero", fact.proof)))
        if fact.is_strict or fact.term not in self._stated:
            self._stated[fact.term] = fact
        pieces, rest = self.split(fact.term)
        for own, n in pieces:
            rest = rest if own.is_strict else rest * algebra.polynomial(own.term) ** n
        top, bottom = self.sides([(own, n) for own, n in pieces if own.is_strict])
        left = self.cancelled(self.product([(fact, 1), (bottom, bottom.term is not ONE)]), top, algebra.term(rest))
        if not rest.is_constant():
            self.known.append(left)
        elif not rest.is_zero() and (opposite := self.of_polynomial(-rest)):
            same = algebra.same(left.term + opposite.term, ZERO)
            algebra.contradiction = self.by("opposite_signs", left.proof, opposite.proof, same)
