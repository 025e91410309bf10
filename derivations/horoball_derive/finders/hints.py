"""Products and squares that a step may name, where the search would not find them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import Any

from ..logic import kernel
from ..logic.axioms import geometry
from ..logic.contradiction import STRICT, SUM, Certificate, Product, is_numeric
from ..logic.kernel import Theorem
from ..logic.language import equal
from ..logic.normal import difference
from ..logic.terms import VECTOR, Term, as_term, negation, written_out
from .scope import Scope, Stuck, specialised


@dataclass(frozen=True)
class Times:
    """A hint: the product of some facts. A number among them must not be negative, unless a fact is an equation."""

    parts: tuple[Any, ...]

    def __mul__(self, other: Any) -> Times:
        return Times((*self.parts, other))


def times(*parts: Any) -> Times:
    return Times(parts)


@dataclass(frozen=True)
class Square:
    root: Term


def square(root: Any) -> Square:
    """A hint: the square of a number or of a tangent vector is not negative."""
    return Square(as_term(root))


def product(scope: Scope, facts: list[Theorem], numbers: Sequence[Term], named: Sequence[Theorem]) -> Theorem:
    """The sign of a product of facts and numbers."""
    if not all(is_numeric(fact.conclusion) for fact in facts):
        raise Stuck("only equations and inequalities of numbers can be multiplied")
    is_equation = any(fact.conclusion.kind == "=" for fact in facts)
    for number in [] if is_equation else numbers:
        try:
            facts.append(scope.prove(number > 0, effort=2))
        except Stuck:
            facts.append(scope.prove(number >= 0, named))
    factor = reduce(mul, numbers) if is_equation and numbers else as_term(1)
    value = reduce(mul, (difference(fact.conclusion) for fact in facts)) * factor

    def shown(goal: Term, sign: int) -> Theorem:
        products = (
            Product(Fraction(1), (0,), as_term(1)),
            Product(Fraction(sign), (*range(1, len(facts) + 1),), factor),
        )
        denial = kernel.assume(negation(goal))
        return kernel.by_contradiction(goal, kernel.contradiction([denial, *facts], Certificate(SUM, (), products)))

    if is_equation:
        return scope.prove(equal(value, 0), [shown(value >= 0, 1), shown(value <= 0, -1)], 1)
    return shown(value > 0 if all(fact.conclusion.kind in STRICT for fact in facts) else value >= 0, 1)


def not_negative(own: Square) -> Theorem:
    root = written_out(own.root)
    if root.sort == VECTOR:
        return kernel.part(specialised(geometry.metric(v=root)), 0)
    products = Product(Fraction(1), (0,), as_term(1)), Product(Fraction(1), (), root)
    denial = kernel.contradiction([kernel.assume(root**2 < 0)], Certificate(SUM, (), products))
    return kernel.by_contradiction(root**2 >= 0, denial)
