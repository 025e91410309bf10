"""Facts as polynomials, with any number of variables.

A *parameter* is a number that multipliers may depend on, such as a step size. All other numbers are *measurements*:
lengths, inner products and values of functions. Variables from 0 on are measurements, and negative ones parameters.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, TypeAlias

from flint import fmpq

from ...logic.normal import Ratio
from ...logic.terms import Term

Monomial: TypeAlias = tuple[int, ...]  # its variables in order, with repetition
Terms: TypeAlias = dict[Monomial, Any]
UNIT: Terms = {(): fmpq(1)}


def collected(terms: Iterable[tuple[Monomial, Any]]) -> Terms:
    total: Terms = {}
    for monomial, coefficient in terms:
        total[monomial] = total[monomial] + coefficient if monomial in total else coefficient
    return {monomial: c for monomial, c in total.items() if not (c.is_zero if isinstance(c, Ratio) else c == 0)}


def product(first: Terms, second: Terms) -> Terms:
    return collected((tuple(sorted(m + n)), a * b) for m, a in first.items() for n, b in second.items())


def variables(terms: Terms) -> set[int]:
    return {own for monomial in terms for own in monomial}


def measured(monomial: Monomial) -> Monomial:
    return tuple(own for own in monomial if own >= 0)


def parameter_degree(terms: Terms) -> int:
    return max((sum(own < 0 for own in monomial) for monomial in terms), default=0)


class Sign(IntEnum):
    ZERO = 0
    WEAK = 1
    STRICT = 2


@dataclass(frozen=True, eq=False)
class Known:
    """A polynomial of known sign: the product of the facts, and of the roots squared."""

    terms: Terms
    sign: Sign
    facts: tuple[Term, ...] = ()
    roots: tuple[Term, ...] = ()

    def __mul__(self, other: Known) -> Known:
        terms = product(self.terms, other.terms)
        return Known(terms, min(self.sign, other.sign), self.facts + other.facts, self.roots + other.roots)

    @property
    def is_parametric(self) -> bool:
        """Whether it speaks of parameters alone."""
        return all(own < 0 for own in variables(self.terms))

    @property
    def direction(self) -> object:
        """The same for facts that say the same."""
        size = self.terms[max(self.terms)] if self.terms else 1
        return self.sign, frozenset((m, c / (abs(size) if self.sign else size)) for m, c in self.terms.items())


ONE = Known(UNIT, Sign.STRICT)


def distinct(knowns: Iterable[Known]) -> list[Known]:
    """The first of each direction, without those that say 0 = 0 or 0 >= 0."""
    found: dict[object, Known] = {}
    for own in knowns:
        if own.terms or own.sign is Sign.STRICT:
            found.setdefault(own.direction, own)
    return [*found.values()]
