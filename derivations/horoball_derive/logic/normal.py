"""Normal forms. Two terms with the same one are equal, given the equations and the nonzero numbers at hand.

A number becomes a quotient of polynomials in *atoms*, the terms that arithmetic cannot take apart. Its denominator is
a product of numbers that are known to be nonzero; any other reciprocal is one more atom. Everything else becomes a
linear combination of *words*: one atom, or for matrices a product of atoms and their adjoints.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import product
from operator import add, mul
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from .terms import BINDERS, MATRIX, REAL, Term, Variable, as_term, conjuncts, instance, make, negation, variable

Polynomial: TypeAlias = Any
Word: TypeAlias = tuple[int, ...]  # ~n stands for the adjoint of atom n
MOST_ATOMS, _MOST_REWRITES = 128, 5000
_RING = fmpq_mpoly_ctx.get(("a", MOST_ATOMS), "lex")


class TooLarge(Exception):
    """A normal form needs too many atoms, or its rewriting does not end."""


@dataclass(frozen=True, eq=False)
class Ratio:
    """In lowest terms, with a monic denominator."""

    top: Polynomial
    bottom: Polynomial

    @staticmethod
    def of(top: Polynomial, bottom: Polynomial) -> Ratio:
        if bottom.is_one():
            return Ratio(top, bottom)
        common = top.gcd(bottom)
        top, bottom = top / common, bottom / common
        return Ratio(top / bottom.leading_coefficient(), bottom / bottom.leading_coefficient())

    def __add__(self, other: Ratio) -> Ratio:
        if self.bottom == other.bottom:
            return Ratio.of(self.top + other.top, self.bottom)
        return Ratio.of(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio.of(self.top * other.top, self.bottom * other.bottom)

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.bottom)

    @property
    def is_zero(self) -> bool:
        return bool(self.top.is_zero())


def constant(value: Fraction | int) -> Ratio:
    return Ratio(_RING.constant(fmpq(value.numerator, value.denominator)), _RING.constant(1))


ZERO, ONE = constant(0), constant(1)
Form: TypeAlias = dict[Word, Ratio]  # that of a number has only the empty word


def _sum(terms: Iterable[tuple[Word, Ratio]]) -> Form:
    total: Form = {}
    for word, coefficient in terms:
        total[word] = total[word] + coefficient if word in total else coefficient
    return {word: coefficient for word, coefficient in total.items() if not coefficient.is_zero}


def _scaled(form: Form, factor: Ratio) -> Form:
    return _sum((word, coefficient * factor) for word, coefficient in form.items())


def adjoint_of(word: Word) -> Word:
    return tuple(~letter for letter in reversed(word))


def irreducibles(polynomial: Polynomial) -> set[str]:
    return {str(factor / factor.leading_coefficient()) for factor, _ in polynomial.factor()[1]}


@dataclass(frozen=True)
class _Rule:
    """From an equation: the pivot, an atom or a word, equals (right - rest) factor."""

    equation: int
    right: Term
    rest: Form
    factor: Ratio


class Normaliser:
    """Each equation rewrites its left side to its right side, or failing that the other way."""

    def __init__(self, equations: Sequence[tuple[Term, Term]] = (), nonzero: Sequence[Term] = ()) -> None:
        self.atoms: list[Term] = []  # a term for each variable of the polynomials
        self.letters: dict[int, Term] = {}  # and for each atom that is no number
        self._ids: dict[Hashable, int] = {}
        self._generators: dict[int, Ratio] = {}
        self._nonzero: set[str] = set()
        self._rules: dict[Word, _Rule] = {}
        self._aliases: dict[int, int] = {}  # for equations without a pivot: they hold between whole arguments
        self._forms: dict[tuple[Term, frozenset[int]], Form] = {}
        self._busy: frozenset[int] = frozenset()  # equations that are being applied, and so may not be again
        self._has_looped, self._has_opaque_reciprocal, self._rewrites = False, False, 0
        for _ in range(2 if equations else 0):  # a later equation may change the atoms of an earlier one
            self._admit(nonzero)
            for index, (left, right) in enumerate(equations):
                self._orient(index, left, right)
        self._admit(nonzero)

    def _admit(self, nonzero: Sequence[Term]) -> None:
        for term in nonzero:
            if new := irreducibles(self.number(term).top) - self._nonzero:
                self._nonzero |= new
                if self._has_opaque_reciprocal:
                    self._forms, self._has_opaque_reciprocal = {}, False

    def is_invertible(self, value: Ratio) -> bool:
        return not value.is_zero and (value.top.is_constant() or irreducibles(value.top) <= self._nonzero)

    def _pivot(self, index: int, left: Term, right: Term) -> tuple[Word, _Rule] | None:
        self._busy = frozenset([index])
        form, self._busy = self.form(left), frozenset()
        if left.sort == REAL:
            value = form.get((), ZERO)
            own = (n for n, atom in self._generators.items() if atom.top == value.top and value.bottom.is_one())
            return next((((n,), _Rule(index, right, {}, ONE)) for n in own), None)
        for word, c in sorted(form.items(), key=lambda item: -len(item[0])):
            if word and self.is_invertible(c):
                rest = {other: value for other, value in form.items() if other != word}
                return word, _Rule(index, right, rest, Ratio.of(c.bottom, c.top))
        return None

    def _orient(self, index: int, left: Term, right: Term) -> None:
        for first, second in ((left, right), (right, left)):
            if self.key(left) == self.key(right):
                return
            if (found := self._pivot(index, first, second)) and found[0] not in self._rules:
                self._rules[found[0]], self._forms, self._has_looped = found[1], {}, False
                self.form(first)
                if not self._has_looped:
                    return
                del self._rules[found[0]]
                self._forms = {}
        if self.key(left) != self.key(right):
            self._aliases[self.key(left)], self._forms = self.key(right), {}

    def _rewritten(self, word: Word) -> Form | None:
        if (rule := self._rules.get(word)) is None:
            return None
        if rule.equation in self._busy:
            self._has_looped = True
            return None
        self._busy, before = self._busy | {rule.equation}, self._busy
        right, self._busy = self.form(rule.right), before
        return _scaled(_sum([*right.items(), *_scaled(rule.rest, -ONE).items()]), rule.factor)

    def _id(self, signature: Hashable) -> int:
        return self._ids.setdefault(signature, len(self._ids))

    def key(self, term: Term) -> int:
        """A number that only terms of equal value share."""
        return self._aliases.get(own := self._own_key(term), own)

    def _own_key(self, term: Term) -> int:
        form = self.form(term)
        return self._id((term.sort, frozenset((word, str(c.top), str(c.bottom)) for word, c in form.items())))

    def _atom(self, signature: Hashable, term: Term) -> Form:
        n = self._id(("atom", signature))
        if (found := self._rewritten((n,))) is not None:
            return found
        if term.sort != REAL:
            self.letters.setdefault(n, term)
            return {(n,): ONE}
        if n not in self._generators:
            if len(self.atoms) == MOST_ATOMS:
                raise TooLarge
            self._generators[n] = Ratio(_RING.gen(len(self.atoms)), ONE.bottom)
            self.atoms.append(term)
        return {(): self._generators[n]}

    def _term(self, word: Word) -> Term:
        letters = [self.letters[n] if n >= 0 else make("adjoint", self.letters[~n]) for n in word]
        return reduce(mul, letters) if letters else make("identity")

    def _reduced(self, word: Word) -> Form:
        """A product of matrices, with each equation applied to each stretch of it."""
        for pivot in list(self._rules):
            start = next((i for i in range(len(word)) if word[i : i + len(pivot)] == pivot), None)
            if start is not None and (middle := self._rewritten(pivot)) is not None:
                self._rewrites += 1
                if self._rewrites > _MOST_REWRITES or len(word) > 60:
                    raise TooLarge
                return self._words((word[:start] + w + word[start + len(pivot) :], c) for w, c in middle.items())
        return {word: ONE}

    def _words(self, terms: Iterable[tuple[Word, Ratio]]) -> Form:
        return _sum(item for word, c in terms for item in _scaled(self._reduced(word), c).items())

    def _trace(self, word: Word) -> Form:
        """The real part of a trace, which keeps its value under rotations and under the adjoint."""
        turns = [own[i:] + own[:i] for own in (word, adjoint_of(word)) for i in range(len(word))] or [()]
        for turn in turns:
            shorter = self._reduced(turn)
            if all((len(w), sum(n < 0 for n in w)) < (len(word), sum(n < 0 for n in word)) for w in shorter):
                return _sum(item for w, c in shorter.items() for item in _scaled(self._trace(w), c).items())
        return self._atom(("trace", min(turns)), make("trace", self._term(min(turns))))

    def _call(self, term: Term) -> Form:
        operator, total = term.data, list[tuple[Word, Ratio]]()
        choices = [
            [(word, self._term(word), c) for word, c in self.form(part).items()]
            if position in operator.linear and part.sort != REAL
            else [((self.key(part),), part, ONE)]
            for position, part in enumerate(term.args)
        ]
        for chosen in product(*choices):
            keys = [key for key, _, _ in chosen]
            for position, key in zip(operator.symmetric, sorted(keys[i] for i in operator.symmetric), strict=True):
                keys[position] = key
            atom = self._atom((operator, *keys), operator(*(part for _, part, _ in chosen)))
            total += _scaled(atom, reduce(mul, (c for _, _, c in chosen), ONE)).items()
        return _sum(total)

    def _reciprocal(self, term: Term) -> Ratio:
        if self.is_invertible(value := self.number(term)):
            return Ratio.of(value.bottom, value.top)
        self._has_opaque_reciprocal = True
        return self._atom(("reciprocal", self.key(term)), 1 / term).get((), ZERO)

    def _signature(self, term: Term) -> Hashable:
        """Of a formula, a function or an application."""
        kind, args = term.kind, term.args
        if kind in BINDERS:
            return kind, (bound := placeholder(term)), self.key(instance(term, bound))
        if kind in ("<=", "<", ">=", ">"):
            return "=" in kind, self.key(difference(term))
        if kind == "implies":
            return "or", self.key(negation(args[0])), self.key(args[1])
        if kind == "iff":
            return "and", *map(self.key, conjuncts(term))
        return (kind, frozenset(map(self.key, args))) if kind == "=" else (kind, *map(self.key, args))

    def _form(self, term: Term) -> Form:
        kind, args = term.kind, term.args
        if kind in ("number", "zero", "identity"):
            return _sum([((), constant(term.data if kind == "number" else int(kind == "identity")))])
        if kind in ("+", "-"):
            return _sum([*self.form(args[0]).items(), *self.form(args[1] if kind == "+" else -args[1]).items()])
        if kind == "negative":
            return _scaled(self.form(args[0]), -ONE)
        if kind == "*" and args[0].sort == MATRIX:
            pairs = product(self.form(args[0]).items(), self.form(args[1]).items())
            return self._words((first + second, a * b) for (first, a), (second, b) in pairs)
        if kind == "*":
            return _scaled(self.form(args[1]), self.number(args[0]))
        if kind == "/":
            return _scaled(self.form(args[0]), self._reciprocal(args[1]))
        if kind == "**":
            base = self.number(args[0])
            return _sum([((), Ratio(base.top**term.data, base.bottom**term.data))])
        if kind == "adjoint":
            return self._words((adjoint_of(word), c) for word, c in self.form(args[0]).items())
        if kind == "trace":
            return _sum(
                item for word, c in self.form(args[0]).items() for item in _scaled(self._trace(word), c).items()
            )
        if kind == "not" and negation(args[0]) is not term:
            return self.form(negation(args[0]))
        if kind == "call":
            return self._call(term)
        return self._atom(term if kind == "variable" else self._signature(term), term)

    def form(self, term: Term) -> Form:
        if (key := (term, self._busy)) not in self._forms:
            self._forms[key] = self._form(term)
        return self._forms[key]

    def number(self, term: Term) -> Ratio:
        return self.form(term).get((), ZERO)

    def as_term(self, polynomial: Polynomial) -> Term:
        monomials = (
            reduce(
                mul,
                (
                    self.atoms[i] ** int(power) if power > 1 else self.atoms[i]
                    for i, power in enumerate(powers)
                    if power
                ),
                as_term(Fraction(int(c.p), int(c.q))),
            )
            for powers, c in polynomial.terms()
        )
        return as_term(0) if polynomial.is_zero() else reduce(add, monomials)


class _Bound(Variable):
    """What a bound variable is renamed to. It equals no `Variable`, whatever its name."""


def placeholder(binder: Term) -> Term:
    """Its name is a number above those of the binders around it."""
    level = 1 + max((int(own.data.name) for own in binder.free if is_placeholder(own)), default=0)
    return variable(binder.args[0].sort, _Bound(str(level)))


def is_placeholder(own: Term) -> bool:
    """No fact may speak of such a variable, or it would speak of every bound one."""
    return isinstance(own.data, _Bound)


def difference(relation: Term) -> Term:
    """The term that an equation says is zero, or that an inequality says is positive or not negative."""
    left, right = relation.args
    return right - left if relation.kind in ("<=", "<") else left - right
