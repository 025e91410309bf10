"""The relation of each atom to earlier ones.

All are brought back to generators: roots and logarithms of irreducible factors, and exponentials, sines and cosines of
one unit for each monomial. An atom that is not known to be defined gets no relation.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from operator import add

from sympy import factorint

from ...logic.reals import absolute, acosh, asinh, atanh, cos, cosh, coth, exp, ln, sin, sinh, sqrt, tanh
from ...logic.terms import Operator, Term, as_term
from ..goals import Unsupported
from .elimination import ONE, ZERO, Algebra, Nonzero, Relation, as_fraction, balanced, constant, monomials
from .script import Proof, Script
from .signs import Above, Method, Piece, Signs

Units = dict[tuple[bool, Term], Fraction]  # for a monomial under an exponential, or else under a sine or cosine
_HIGHEST_MULTIPLE, _LARGEST_TRIAL_DIVISOR = 200, 10**4


class FinerUnit(Exception):
    """A generator turned out to be a power of another. The units are now finer, and the proof must begin again."""


def _multiple(c: Fraction, monomial: Term) -> Term:
    return monomial if c == 1 else as_term(c) if monomial is ONE else c * monomial


class Functions:
    """A variable among `values` is equal to a term, by that proof."""

    def __init__(
        self, script: Script, units: Units, values: dict[Term, tuple[Term, Proof]], methods: Sequence[Method]
    ) -> None:
        self.algebra, self.by, self._units, self._values = Algebra(script, self._meet), script.by, units, values
        self.signs, self._same = Signs(self.algebra, methods), self.algebra.same
        self._logarithms: dict[Term, Above] = {}  # the generators, with their arguments
        self._waiting: set[Term] = set()

    def _meet(self, atom: Term) -> None:
        if atom in self._waiting:
            raise Unsupported("its functions depend on each other in a circle")
        self._waiting.add(atom)
        self.algebra.enter(atom, self._relation(atom))
        if atom.kind == "call" and atom.data is exp:
            self._compare_with_one(atom)

    def _relation(self, atom: Term) -> Relation | None:
        if atom.kind == "variable":
            return Relation(atom, *self._values[atom]) if atom in self._values else None
        if atom.kind == "/":
            top, bottom = atom.args
            lead = self.signs.nonzero(bottom)
            return Relation(bottom * atom, top, self.by("quotient_relation", top, lead.proof), lead) if lead else None
        x = atom.args[0]
        relations: dict[Operator, Callable[[Term], Relation | None]] = {
            exp: self._exp,
            ln: self._ln,
            sqrt: self._sqrt,
            sin: partial(self._circular, sin),
            cos: partial(self._circular, cos),
            tanh: self._tanh,
            coth: self._coth,
            asinh: self._asinh,
        }
        if atom.data in relations:
            return relations[atom.data](x)
        definitions = {
            absolute: sqrt(x**2),
            sinh: (exp(x) - exp(-x)) / 2,
            cosh: (exp(x) + exp(-x)) / 2,
            acosh: ln(x + sqrt(x**2 - 1)),
            atanh: ln((1 + x) / (1 - x)) / 2,
        }
        return Relation(atom, definitions[atom.data], self.by(f"{atom.data.name}_relation", x))

    # Functions with an addition theorem

    def _summands(self, x: Term) -> list[tuple[Fraction, Term]]:
        """Each is a rational multiple of a monomial, or of a monomial over a polynomial."""
        (top, bottom), term = self.algebra.normal(x), self.algebra.term
        whole, rest = divmod(top, bottom)
        found = [(c, term(monomial)) for c, monomial in monomials(whole)]
        for c, monomial in monomials(rest):
            common = monomial.gcd(bottom)
            found.append((c, term(monomial / common) / term(bottom / common)))
        return found

    def _unit(self, function: Operator, c: Fraction, monomial: Term) -> Fraction:
        if function is exp and monomial in self._logarithms:
            return Fraction(1, c.denominator)
        unit = self._units.setdefault((function is exp, monomial), abs(c))
        if (c / unit).denominator > 1:
            self._units[function is exp, monomial] = unit / (c / unit).denominator
            raise FinerUnit
        return unit

    def _simpler(self, function: Operator, x: Term) -> tuple[str, Sequence[Term]]:
        """Whether x is zero, the sum of two simpler terms, the opposite of one, or a unit; and those terms."""
        summands = self._summands(x)
        if len(summands) != 1:
            first, *others = [_multiple(*own) for own in summands] or [ZERO]
            return ("sum", [first, balanced(add, others)]) if others else ("zero", [])
        [(c, monomial)] = summands
        unit = self._unit(function, c, monomial)
        if c < 0:
            return "opposite", [_multiple(-c, monomial)]
        if c > _HIGHEST_MULTIPLE * unit:
            raise Unsupported("the arguments of its functions differ too much in size")
        half = c // (2 * unit) * unit
        return ("sum" if half else "unit"), [_multiple(own, monomial) for own in (half, c - half) if own]

    def _exp(self, x: Term) -> Relation | None:
        match self._simpler(exp, x):
            case "sum", [a, b]:
                return Relation(exp(x), exp(a) * exp(b), self.by("exp_at_sum", self._same(x, a + b)))
            case "opposite", [a]:
                lead = Nonzero(exp(a), self.by("to_nonzero", self.by("above_exp", a)))
                return Relation(exp(a) * exp(x), ONE, self.by("exp_at_opposite", self._same(x, -a)), lead)
            case "unit", [a] if a is not x:
                return Relation(exp(x), exp(a), self.by("f_equal exp", self._same(x, a)))
            case "unit", _:
                return self._exp_of_unit(x)
        return Relation(exp(x), ONE, self.by("exp_at_zero", self._same(x, ZERO)))

    def _exp_of_unit(self, x: Term) -> Relation | None:
        [(c, monomial)] = self._summands(x)
        if not (argument := self._logarithms.get(monomial)):
            return None
        if (n := c.denominator) == 1:
            return Relation(exp(x), argument.term, self.by("exp_at_ln", argument.proof))
        proofs = argument.proof, self._same(n * x, monomial)
        if n == 2:
            return Relation(exp(x), sqrt(argument.term), self.by("exp_at_half_ln", *proofs))
        return Relation(exp(x) ** n, argument.term, self.by("exp_at_part_of_ln", n, *proofs), power=n)

    def _compare_with_one(self, atom: Term) -> None:
        signs, x = self.signs, atom.args[0]
        if atom in self.algebra.powers(self.algebra.normal(atom)[0]):
            signs.known.append(Above(atom, True, self.by("above_exp", x)))
        if own := signs.nonzero(x):
            self.algebra.learn_nonzero(Nonzero(atom - 1, self.by("exp_not_one", own.proof)))
        for argument, gap, lemma in ((x, atom - 1, "exp_above_one"), (-x, 1 - atom, "exp_below_one")):
            if sign := signs.above(argument):
                signs.learn(Above(gap, sign.is_strict, self.by(lemma, sign.proof)))

    def _circular(self, function: Operator, x: Term) -> Relation | None:
        name, is_sine = function.name, function is sin
        match self._simpler(function, x):
            case "sum", [a, b]:
                value = sin(a) * cos(b) + cos(a) * sin(b) if is_sine else cos(a) * cos(b) - sin(a) * sin(b)
                return Relation(function(x), value, self.by(f"{name}_at_sum", self._same(x, a + b)))
            case "opposite", [a]:
                value = -sin(a) if is_sine else cos(a)
                return Relation(function(x), value, self.by(f"{name}_at_opposite", self._same(x, -a)))
            case "unit", [a] if a is not x:
                return Relation(function(x), function(a), self.by(f"f_equal {name}", self._same(x, a)))
            case "unit", _:
                return Relation(sin(x) ** 2, 1 - cos(x) ** 2, self.by("sin_relation", x), power=2) if is_sine else None
        return Relation(function(x), ZERO if is_sine else ONE, self.by(f"{name}_at_zero", self._same(x, ZERO)))

    # Functions of products

    def _written(self, known: Above) -> Above:
        """As the argument of a generator is."""
        return self.signs.moved(known, self.algebra.term(self.algebra.normal(known.term)[0]))

    def _pieces(self, x: Term) -> list[Piece] | None:
        """Factors of x that are not negative, down to primes."""
        pieces, rest = self.signs.split(x)
        if rest.is_zero():
            return [(Above(ZERO, False, lambda: "above_zero"), 2)]
        if not self.signs.of_polynomial(rest):  # only together with factors that may vanish
            rest *= math.prod(self.algebra.polynomial(own.term) ** n for own, n in pieces if not own.is_strict)
            pieces = [(own, n) for own, n in pieces if own.is_strict]
        size = abs(as_fraction(rest.factor()[0]))
        if not (last := self.signs.of_polynomial(rest / constant(size))):
            return None
        for whole, side in ((size.numerator, 1), (size.denominator, -1)):
            primes = factorint(whole, limit=_LARGEST_TRIAL_DIVISOR)
            pieces += [(self.signs.number(Fraction(int(p))), side * int(n)) for p, n in primes.items()]
        return [(self._written(own), n) for own, n in [*pieces, (last, 1)] if own.term is not ONE]

    def _root(self, radicand: Above) -> Above:
        if radicand.term.kind == "call" and radicand.term.data is exp:
            half = radicand.term.args[0] / 2
            return Above(exp(half), True, self.by("above_exp", half))
        atom = sqrt(radicand.term)
        root = Above(atom, radicand.is_strict, self.by("above_sqrt", radicand.proof))
        if atom not in self.algebra.index:
            self.algebra.enter(
                atom, Relation(atom**2, radicand.term, self.by("sqrt_relation", radicand.proof), power=2)
            )
            self.signs.known.append(root)
        return root

    def _sqrt(self, x: Term) -> Relation | None:
        if (pieces := self._pieces(x)) is None:
            return None
        roots = [(self._root(own), 1) for own, n in pieces if n % 2]
        top, bottom = self.signs.sides([*((own, n // 2) for own, n in pieces), *roots])
        proof = self.by("sqrt_is", bottom.proof, top.proof, self._same(x * bottom.term**2, top.term**2))
        return Relation(
            bottom.term * sqrt(x), top.term, proof, Nonzero(bottom.term, self.by("to_nonzero", bottom.proof))
        )

    def _logarithm(self, argument: Above) -> Term:
        x, atom, signs = argument.term, ln(argument.term), self.signs
        if x.kind == "call" and x.data in (exp, sqrt):
            return x.args[0] if x.data is exp else ln(x.args[0]) / 2
        if atom not in self.algebra.index:
            self.algebra.enter(atom, None)
            self._logarithms[atom] = argument
            if sign := signs.above(x - 1):
                signs.learn(Above(atom, sign.is_strict, self.by("ln_above_zero", sign.proof)))
            elif sign := signs.above(1 - x):
                signs.learn(Above(-atom, sign.is_strict, self.by("ln_below_zero", argument.proof, sign.proof)))
        return atom

    def _ln(self, x: Term) -> Relation | None:
        if (pieces := self._pieces(x)) is None or not all(own.is_strict for own, _ in pieces):
            return None
        value = balanced(add, [n * self._logarithm(own) for own, n in pieces] or [ZERO])
        return Relation(ln(x), value, self.by("ln_is", self._same(exp(value), x)))

    # Hyperbolic functions

    def _tanh(self, x: Term) -> Relation:
        lead = Nonzero(cosh(x), self.by("cosh_nonzero", x))
        return Relation(cosh(x) * tanh(x), sinh(x), self.by("tanh_relation", x), lead)

    def _coth(self, x: Term) -> Relation | None:
        lead = self.signs.nonzero(sinh(x))
        return Relation(sinh(x) * coth(x), cosh(x), self.by("coth_relation", lead.proof), lead) if lead else None

    def _asinh(self, x: Term) -> Relation:
        top = self.algebra.normal(x)[0]
        if not top.is_zero() and top.leading_coefficient() < 0:
            opposite = -x
            return Relation(asinh(x), -asinh(opposite), self.by("asinh_at_opposite", self._same(x, -opposite)))
        self.signs.learn(Above(x**2 + 1, True, self.by("asinh_radicand", x)))
        self.signs.learn(Above(argument := x + sqrt(x**2 + 1), True, self.by("asinh_argument", x)))
        return Relation(asinh(x), ln(argument), self.by("asinh_relation", x))
