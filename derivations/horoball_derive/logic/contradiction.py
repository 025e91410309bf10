"""The check of a certificate that some facts cannot all hold. Whoever found the certificate is not trusted."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from .normal import ZERO, Normaliser, TooLarge, constant, difference, is_placeholder
from .procedures import PROCEDURES
from .terms import REAL, Term, negation

SUM, CLASH = "sum", "clash"
STRICT, WEAK = ("<", ">"), ("<=", ">=")


@dataclass(frozen=True)
class Product:
    """The coefficient, times the facts at these positions, times the factor.

    The factor is squared unless a fact is an equation. A fact stands for the difference of its sides.
    """

    coefficient: Fraction
    positions: tuple[int, ...]
    factor: Term


@dataclass(frozen=True)
class Certificate:
    """The equations at the positions `rewrites` are used to rewrite all terms. Then, by `method`:

    - sum: the products add up to zero, though none is negative and one is positive;
    - clash: the first fact is the negation of the second, or denies that a term equals itself;
    - the name of a procedure: it shows that the first fact is false.
    """

    method: str
    rewrites: tuple[int, ...] = ()
    products: tuple[Product, ...] = ()


def is_disequation(fact: Term) -> bool:
    return fact.kind == "not" and fact.args[0].kind == "="


def is_numeric(fact: Term) -> bool:
    return fact.kind in (*STRICT, *WEAK, "=") and fact.args[0].sort == REAL


def nonzero_term(fact: Term) -> Term | None:
    """The number that a fact shows not to be zero."""
    if is_disequation(fact) and is_numeric(fact.args[0]):
        return difference(fact.args[0])
    return difference(fact) if fact.kind in STRICT else None


def normaliser_for(facts: Sequence[Term], rewrites: Sequence[int]) -> Normaliser:
    equations = [(facts[i].args[0], facts[i].args[1]) for i in rewrites if facts[i].kind == "="]
    return Normaliser(equations, [term for term in map(nonzero_term, facts) if term is not None])


def _is_impossible_sum(facts: Sequence[Term], products: Sequence[Product], normaliser: Normaliser) -> bool:
    total, has_positive = ZERO, False
    for product in products:
        used = [facts[position] for position in product.positions]
        if not all(map(is_numeric, used)) or product.factor.sort != REAL or type(product.coefficient) is not Fraction:
            return False
        factor, value = normaliser.number(product.factor), constant(product.coefficient)
        if all(fact.kind != "=" for fact in used):
            if product.coefficient <= 0:
                return False
            has_positive |= all(fact.kind in STRICT for fact in used) and normaliser.is_invertible(factor)
            factor *= factor
        for fact in used:
            value *= normaliser.number(difference(fact))
        total += value * factor
    return has_positive and total.is_zero


def is_clash(facts: Sequence[Term], normaliser: Normaliser) -> bool:
    first = facts[0]
    if is_disequation(first) and len({*map(normaliser.key, first.args[0].args)}) == 1:
        return True
    return len(facts) > 1 and normaliser.key(negation(first)) == normaliser.key(facts[1])


def is_contradiction(facts: Sequence[Term], certificate: Certificate) -> bool:
    if (
        certificate.method == CLASH
        and len(facts) > 1
        and (negation(facts[0]) is facts[1] or negation(facts[1]) is facts[0])
    ):
        return True
    if any(is_placeholder(own) for fact in facts for own in fact.free):
        return False
    try:
        normaliser = normaliser_for(facts, certificate.rewrites)
        if certificate.method == SUM:
            return _is_impossible_sum(facts, certificate.products, normaliser)
        if certificate.method == CLASH:
            return is_clash(facts, normaliser)
        return certificate.method in PROCEDURES and PROCEDURES[certificate.method](facts, normaliser)
    except (TooLarge, IndexError):
        return False
