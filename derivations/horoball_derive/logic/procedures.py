"""Two decision procedures, each of which shows that the first of some facts is false.

They see a function such as a root as what it is only where a fact says that it is defined. Any other atom is an
unknown number to them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

import sympy as sp

from horoball._internal.arb import precision

from ..calculus import held
from ..calculus.algebra import vanishes
from ..calculus.vectors import Expr
from .normal import Normaliser, Polynomial, Ratio, difference
from .reals import ELEMENTARY
from .scalar.boxes import BoxProver
from .scalar.positivity import BITS
from .scalar.ranges import Range
from .terms import LINEAR, REAL, Term, conjuncts, negation

ZERO_TEST, ONE_VARIABLE = "the zero test", "the one-variable prover"
_INEQUALITIES = ("<", "<=", ">", ">=")


class _Translation:
    """Normal forms as expressions in held functions."""

    def __init__(self, facts: Sequence[Term], normaliser: Normaliser) -> None:
        self.normaliser, self.atom = normaliser, cache(self._atom)
        self.inequalities = [fact for fact in facts if fact.kind in _INEQUALITIES]
        self._positive = {normaliser.key(difference(fact)) for fact in self.inequalities if "=" not in fact.kind}
        self._nonnegative = {normaliser.key(difference(fact)) for fact in self.inequalities}

    def _is_known(self, condition: Term) -> bool:
        if condition.kind == "not":
            return self.normaliser.is_invertible(self.normaliser.number(difference(condition.args[0])))
        value, is_strict = self.normaliser.number(difference(condition)), "=" not in condition.kind
        if value.top.is_constant() and value.bottom.is_one():
            return not is_strict if value.is_zero else bool(value.top.leading_coefficient() > 0)
        return self.normaliser.key(difference(condition)) in (self._positive if is_strict else self._nonnegative)

    def _atom(self, index: int) -> Expr:
        atom = self.normaliser.atoms[index]
        if atom.kind == "call" and atom.data in ELEMENTARY:
            domain = atom.data.domain
            if domain is None or all(map(self._is_known, conjuncts(atom.data.at_arguments(domain, atom.args)))):
                return ELEMENTARY[atom.data](self.term(atom.args[0]))
        key = self.normaliser.key(atom)
        sign = "positive" if key in self._positive else "nonnegative" if key in self._nonnegative else "real"
        return sp.Symbol(f"a{index}", **{sign: True})

    def _polynomial(self, polynomial: Polynomial) -> Expr:
        return sp.Add(
            *(
                sp.Mul(sp.Rational(int(c.p), int(c.q)), *(self.atom(i) ** int(n) for i, n in enumerate(powers) if n))
                for powers, c in polynomial.terms()
            )
        )

    def ratio(self, value: Ratio) -> Expr:
        return self._polynomial(value.top) / self._polynomial(value.bottom)

    def term(self, term: Term) -> Expr:
        return self.ratio(self.normaliser.number(term))


def _by_zero_test(facts: Sequence[Term], normaliser: Normaliser) -> bool:
    """The first fact denies an equation between numbers or vectors, each coefficient of which vanishes."""
    claim = negation(facts[0])
    if claim.kind != "=" or claim.args[0].sort not in LINEAR:
        return False
    translation, nonnegative = _Translation(facts[1:], normaliser), []
    for fact in translation.inequalities:
        value = translation.term(difference(fact))
        nonnegative += [value] if "=" in fact.kind or value == 0 else [value, 1 / value]
    return all(vanishes(translation.ratio(c), nonnegative) for c in normaliser.form(difference(claim)).values())


def _range(z: Expr, translation: _Translation) -> Range:
    """From the facts that are linear in z, with rational coefficients."""
    low, high, holes = -sp.oo, sp.oo, set()
    for fact in translation.inequalities:
        offset, rest = translation.term(difference(fact)).as_independent(z, as_Add=True)
        if offset.is_Rational and (slope := rest / z).is_Rational and slope != 0:
            end = -offset / slope
            low, high = (max(low, end), high) if slope > 0 else (low, min(high, end))
            holes |= set() if "=" in fact.kind else {end}
    return Range(low, high, frozenset(holes))


def _by_one_variable(facts: Sequence[Term], normaliser: Normaliser) -> bool:
    """The first fact denies an inequality in at most one atom that is not an elementary function."""
    claim = negation(facts[0])
    if claim.kind not in _INEQUALITIES or claim.args[0].sort != REAL:
        return False
    translation = _Translation(facts[1:], normaliser)
    gap = translation.term(difference(claim))
    if len(gap.free_symbols) > 1 or held.is_undefined(gap):
        return False
    plain = {z: sp.Symbol("z", real=True) for z in gap.free_symbols}
    box = {plain[z]: _range(z, translation) for z in plain}
    with precision(BITS):
        is_empty = any(span.low > span.high for span in box.values())
        return not is_empty and BoxProver(most_boxes=2000).holds(gap.xreplace(plain), box, "=" not in claim.kind)


PROCEDURES: dict[str, Callable[[Sequence[Term], Normaliser], bool]] = {
    ZERO_TEST: _by_zero_test,
    ONE_VARIABLE: _by_one_variable,
}
