"""Polynomials in atoms, modulo one relation for each atom.

An atom is a variable, a call or a quotient. Its relation has only earlier atoms besides, so dividing by the relations,
the last first, leaves a normal form. Where that is zero, the quotients are a proof.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from operator import add, mul, neg, sub, truediv
from typing import Any, TypeVar

from flint import fmpq, fmpq_mpoly_ctx

from ...logic.language import equal, symbol, unequal
from ...logic.terms import REAL, Term, as_term, make
from ..goals import Unsupported
from .script import Proof, Script

Polynomial = Any
T = TypeVar("T")
ZERO, ONE = as_term(0), as_term(1)
_MOST_ATOMS, _MOST_TERMS = 160, 5000
_MOST_CHARACTERS, _MOST_BITS_BELOW = 30_000, 1500  # in one identity; `field` multiplies all its denominators
_RING = fmpq_mpoly_ctx.get(("x", _MOST_ATOMS), "lex")
_OPERATIONS: dict[str, Callable[..., Any]] = {"+": add, "-": sub, "*": mul, "/": truediv, "negative": neg}


@dataclass(frozen=True)
class Nonzero:
    term: Term
    proof: Proof


@dataclass(frozen=True)
class Relation:
    """The left side is a power of the atom, times `lead` if there is one. Only the first power may have a lead."""

    left: Term
    right: Term
    proof: Proof
    lead: Nonzero | None = None
    power: int = 1


@dataclass(frozen=True)
class _Division:
    """The dividend, times the lead to the power `scalings`, less `quotient` times the relation, is the remainder."""

    relation: Relation
    scalings: int
    quotient: Polynomial


def is_atom(term: Term) -> bool:
    if term.kind == "/":
        divisor = term.args[1]
        return not (divisor.kind == "number" and divisor.data > 0 and divisor.data.denominator == 1)
    return term.kind in ("variable", "call")


def outer_atoms(*terms: Term) -> Iterator[Term]:
    for term in terms:
        yield from [term] if is_atom(term) else outer_atoms(*term.args)


def constant(value: Fraction | int) -> Polynomial:
    return _RING.constant(fmpq(value.numerator, value.denominator))


def as_fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def monomials(polynomial: Polynomial) -> list[tuple[Fraction, Polynomial]]:
    return [(as_fraction(c), _RING.term(1, powers)) for powers, c in polynomial.terms()]


def coefficients(polynomial: Polynomial, index: int) -> list[Polynomial]:
    """Of the powers of one atom, the lowest first."""
    found = []
    while not polynomial.is_zero():
        polynomial, lowest = divmod(polynomial, _RING.gen(index))
        found.append(lowest)
    return found


def key(polynomial: Polynomial) -> str:
    """The same for all its multiples."""
    return str(polynomial / polynomial.leading_coefficient())


def balanced(join: Callable[[T, T], T], parts: Sequence[T]) -> T:
    """Like `reduce`, but only as deep as the logarithm of their number."""
    half = len(parts) // 2
    return join(balanced(join, parts[:half]), balanced(join, parts[half:])) if half else parts[0]


class Algebra:
    """`meet` is called with each new atom, and must `enter` it."""

    def __init__(self, script: Script, meet: Callable[[Term], None]) -> None:
        self.script, self._meet = script, meet
        self.index: dict[Term, int] = {}
        self.atoms: list[Term] = []
        self.nonzero_factors: dict[str, Nonzero] = {}
        self.contradiction: Proof | None = None
        self._relations: dict[int, Relation] = {}
        self.polynomial, self.normal, self.same = cache(self._polynomial), cache(self._normal), cache(self._same)

    def enter(self, atom: Term, relation: Relation | None) -> None:
        for other in outer_atoms(relation.left, relation.right) if relation else ():
            if other is not atom:
                self.polynomial(other)
        if len(self.atoms) == _MOST_ATOMS:
            raise Unsupported("too many different values of functions")
        if atom not in self.index:
            self.index[atom] = len(self.atoms)
            self.atoms.append(atom)
            self._relations |= {self.index[atom]: relation} if relation else {}

    # Terms and polynomials

    def _polynomial(self, term: Term) -> Polynomial:
        if is_atom(term):
            if term not in self.index:
                self._meet(term)
            return _RING.gen(self.index[term])
        if term.kind == "number":
            return constant(term.data)
        parts = [*map(self.polynomial, term.args)]
        return parts[0] ** term.data if term.kind == "**" else _OPERATIONS[term.kind](*parts)

    def powers(self, polynomial: Polynomial) -> dict[Term, int]:
        """The highest power of each atom that it has."""
        return {atom: int(n) for atom, n in zip(self.atoms, polynomial.degrees(), strict=False) if n > 0}

    def term(self, polynomial: Polynomial) -> Term:
        summands = []
        for c, monomial in monomials(polynomial):
            factors = [atom if n == 1 else atom**n for atom, n in self.powers(monomial).items()]
            summands.append(reduce(mul, factors if c == 1 and factors else [as_term(c), *factors]))
        return balanced(add, summands or [ZERO])

    # Normal forms

    def _divided(self, polynomial: Polynomial) -> tuple[list[_Division], Polynomial]:
        divisions, degrees = [], polynomial.degrees()
        for index, relation in sorted(self._relations.items(), reverse=True):
            if degrees[index] < relation.power:
                continue
            lead = self.polynomial(relation.lead.term if relation.lead else ONE)
            scalings = int(degrees[index]) if relation.lead else 0
            parts = [part * lead**scalings for part in coefficients(polynomial, index)]
            quotient, right, atom = constant(0), self.polynomial(relation.right), _RING.gen(index)
            while len(parts) > relation.power:
                highest = parts.pop() / lead
                parts[-relation.power] += highest * right
                quotient = quotient * atom + highest
            polynomial = sum(part * atom**n for n, part in enumerate(parts))
            if len(polynomial) + len(quotient) > _MOST_TERMS:
                raise Unsupported("the polynomials grow too long")
            divisions.append(_Division(relation, scalings, quotient))
            degrees = polynomial.degrees()
        return divisions, polynomial

    def product(self, factors: Iterable[tuple[Nonzero, int]]) -> Nonzero:
        by = self.script.by
        powers = [own if n == 1 else Nonzero(own.term**n, by("nonzero_power", n, own.proof)) for own, n in factors]
        return balanced(
            lambda a, b: Nonzero(a.term * b.term, by("nonzero_product", a.proof, b.proof)),
            powers or [Nonzero(ONE, lambda: "nonzero_one")],
        )

    def _normal(self, term: Term) -> tuple[Polynomial, Polynomial]:
        """A quotient in lowest terms. Each factor of its denominator is among the `nonzero_factors`."""
        divisions, top = self._divided(self.polynomial(term))
        leads = [(own.relation.lead, own.scalings) for own in divisions if own.relation.lead]
        if not leads or top.is_zero():
            return top, constant(1)
        scale = self.product(leads)
        for atom in self.powers(self.normal(scale.term)[0].term_content()):  # no square root stays a factor below
            if (relation := self._relations.get(self.index[atom])) and relation.power == 2:
                self.learn_nonzero(scale)
                root = self.nonzero_factors[key(self.polynomial(atom))]
                scale, top = self.product([(scale, 1), (root, 1)]), top * self.polynomial(root.term)
        self.learn_nonzero(scale)
        bottom, extra = self.normal(scale.term)
        top = self._divided(top * extra)[1]
        if bottom.is_zero():
            raise Unsupported("a denominator is zero")
        common = top.gcd(bottom)
        common *= (bottom / common).leading_coefficient()
        return top / common, bottom / common

    # Factors that are not zero

    def learn_nonzero(self, known: Nonzero) -> None:
        """Of its factors as it is written, and of those of its normal form."""
        by, (top, bottom) = self.script.by, self.normal(known.term)
        if top.is_zero():
            self.contradiction = by("nonzero_zero", known.proof, self.same(known.term, ZERO))
            return
        cleared = known if bottom.is_one() else self.product([(known, 1), (self.denominator(bottom), 1)])
        for whole, polynomial in ((known, self.polynomial(known.term)), (cleared, top)):
            for factor, _ in polynomial.factor()[1]:
                if key(factor) not in self.nonzero_factors:
                    self.nonzero_factors[key(factor)] = self.factor_of(whole, self.term(factor), polynomial / factor)

    def factor_of(self, whole: Nonzero, factor: Term, rest: Polynomial) -> Nonzero:
        if factor is whole.term:
            return whole
        proof = self.script.by("nonzero_factor", whole.proof, lambda: self.same(factor * self.term(rest), whole.term)())
        return Nonzero(factor, proof)

    def from_factors(self, term: Term, factors: Sequence[tuple[Nonzero, int]]) -> Nonzero:
        """As a polynomial, the term is a multiple of their product."""
        whole = self.product(factors)
        return self.factor_of(whole, term, self.polynomial(whole.term) / self.polynomial(term))

    def denominator(self, bottom: Polynomial) -> Nonzero:
        return self.from_factors(self.term(bottom), [(self.nonzero_factors[key(f)], n) for f, n in bottom.factor()[1]])

    # Proofs of equations

    def is_same(self, left: Term, right: Term) -> bool:
        return bool(self._divided(self.polynomial(left - right))[1].is_zero())

    def _same(self, left: Term, right: Term) -> Proof:
        return self.script.by("eq_refl", left) if left is right else cache(lambda: self._written(left, right))

    def _over_one_denominator(self, polynomial: Polynomial) -> Term:
        common = math.lcm(*(c.denominator for c, _ in monomials(polynomial)))
        return self.term(polynomial * common) / common if common > 1 else self.term(polynomial)

    def _written(self, left: Term, right: Term) -> str:
        """First for any numbers that satisfy the relations, so that `field` sees no division by an atom."""
        divisions, remainder = self._divided(self.polynomial(left - right))
        if not remainder.is_zero():
            raise Unsupported("the known relations between its functions do not give the identity")
        variables: dict[Term, Term] = {}
        divisors: set[int] = set()

        @cache
        def general(term: Term) -> Term:
            if is_atom(term):
                return variables.setdefault(term, symbol(f"x{len(variables)}", REAL))
            if term.kind in ("number", "/"):
                divisors.add(int(term.args[1].data) if term.args else term.data.denominator)
            return make(term.kind, *map(general, term.args), data=term.data) if term.args else term

        script, premises = self.script, list[tuple[Term, Proof]]()
        total, nonzero = "(eq_refl 0)", "nonzero_one"
        for own in divisions:
            relation, scale = own.relation, ONE
            if relation.lead:
                scale = general(relation.lead.term) ** own.scalings
                nonzero = f"(nonzero_product {nonzero} (nonzero_power {own.scalings} _r{len(premises)}))"
                premises.append((unequal(general(relation.lead.term), 0), relation.lead.proof))
            quotient = general(self._over_one_denominator(own.quotient))
            total = script.applied("with_relation", total, scale, quotient, f"_r{len(premises)}")
            premises.append((equal(general(relation.left), general(relation.right)), relation.proof))
        statement = " -> ".join(map(script.printer, [*(own for own, _ in premises), general(equal(left, right))]))
        if len(total + statement) > _MOST_CHARACTERS or math.prod(divisors).bit_length() > _MOST_BITS_BELOW:
            raise Unsupported("an identity is too large for Coq")
        binders, lemma = script.printer.binders(variables.values()), script.new_name()
        names = [*map(script.printer, variables.values()), *(f"_r{i}" for i in range(len(premises)))]
        opening = f"intros {' '.join(names)}. " if names else ""
        eliminating = f"apply (by_elimination {nonzero} {total}). " if premises else ""
        script.lines.append(f"assert ({lemma} : {binders and f'forall {binders}, '}{statement}).")
        script.lines.append(f"{{ {opening}{eliminating}field. }}")
        return script.named(script.applied(lemma, *variables, *(proof for _, proof in premises)))
