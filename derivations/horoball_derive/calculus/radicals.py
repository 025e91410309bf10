"""Quotients of polynomials with rational coefficients, in which some variables are square roots."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import chain, combinations, product
from operator import mul
from typing import Any, TypeAlias

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx

Polynomial: TypeAlias = Any

_VARIABLES = 64


@dataclass(frozen=True, eq=False)
class Element:
    """A quotient of two reduced polynomials."""

    algebra: Radicals
    top: Polynomial
    bottom: Polynomial

    @property
    def is_zero(self) -> bool:
        return bool(self.top.is_zero())

    @property
    def size(self) -> int:
        """A measure that falls when a factor cancels."""
        return sum(len(p) + int(p.total_degree()) for p in (self.top, self.bottom))

    def _lift(self, other: Element | int) -> Element:
        return other if isinstance(other, Element) else self.algebra.number(other)

    def __add__(self, other: Element | int) -> Element:
        other = self._lift(other)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        return self.algebra.quotient(self.top * theirs + other.top * mine, self.bottom * theirs)

    def __neg__(self) -> Element:
        return Element(self.algebra, -self.top, self.bottom)

    def __sub__(self, other: Element | int) -> Element:
        return self + -other

    def __mul__(self, other: Element | int) -> Element:
        other = self._lift(other)
        first, second = self.top.gcd(other.bottom), other.top.gcd(self.bottom)
        top = (self.top / first) * (other.top / second)
        return self.algebra.quotient(top, (self.bottom / second) * (other.bottom / first))

    def __truediv__(self, other: Element | int) -> Element:
        return self * self._lift(other) ** -1

    def __pow__(self, power: int) -> Element:
        top, bottom = (self.top, self.bottom) if power >= 0 else (self.bottom, self.top)
        return self.algebra.quotient(top ** abs(power), bottom ** abs(power))

    def equals(self, other: Element) -> bool:
        return bool(self.algebra.reduce(self.top * other.bottom - other.top * self.bottom).is_zero())


class Radicals:
    """The variables and square roots met so far in one proof."""

    def __init__(self, divides_by_roots: bool = True) -> None:
        self._root_powers = (1, -1) if divides_by_roots else (1,)
        self._ring = fmpq_mpoly_ctx.get(("g", _VARIABLES), "lex")
        self._variables: dict[object, int] = {}
        self._positive: set[int] = set()
        self._relations: dict[int, Polynomial] = {}  # variable**2 = polynomial in earlier variables
        self._nonnegative: list[tuple[Element, Element]] = []  # (value, its square)

    # Polynomials

    def number(self, top: int, bottom: int = 1) -> Element:
        return Element(self, self._ring.constant(fmpq(top, bottom)), self._ring.constant(1))

    def _index(self, key: object) -> int:
        if key not in self._variables and len(self._variables) == _VARIABLES:
            raise ValueError(f"the expression needs more than {_VARIABLES} variables")
        return self._variables.setdefault(key, len(self._variables))

    def _variable(self, index: int) -> Element:
        return Element(self, self._ring.gen(index), self._ring.constant(1))

    def reduce(self, polynomial: Polynomial) -> Polynomial:
        """Replace the square of each root by its radicand, latest root first."""
        for index in reversed(self._relations):
            if polynomial.degrees()[index] < 2:
                continue
            square, radicand = self._ring.gen(index) ** 2, self._relations[index]
            reduced, power = self._ring.constant(0), self._ring.constant(1)
            while not polynomial.is_zero():
                polynomial, remainder = divmod(polynomial, square)
                reduced, power = reduced + remainder * power, power * radicand
            polynomial = reduced
        return polynomial

    def quotient(self, top: Polynomial, bottom: Polynomial) -> Element:
        top, bottom = self.reduce(top), self.reduce(bottom)
        if bottom.is_zero():
            raise ZeroDivisionError("a denominator vanishes identically")
        common = top.gcd(bottom)
        top, bottom = top / common, bottom / common
        scale = bottom.leading_coefficient()
        return Element(self, top / scale, bottom / scale)

    # Square roots

    def assume_nonnegative(self, value: Element) -> Element:
        """Record a fact that lets `sqrt(value**2)` become `value`."""
        if not value.is_zero and not any(value.equals(known) for known, _ in self._nonnegative):
            self._nonnegative.append((value, value * value))
        return value

    def _root_of_monomial(self, value: Element, square: Element) -> Element | None:
        """sqrt(value / square), if that is a product of positive variables and a rational."""
        top, bottom = self.reduce(value.top * square.bottom), self.reduce(value.bottom * square.top)
        if len(top) != len(bottom) or bottom.is_zero():
            return None
        top_term, bottom_term = (p.term_content() * p.leading_coefficient() for p in (top, bottom))
        if top * bottom_term != bottom * top_term:
            return None
        ratio = top.leading_coefficient() / bottom.leading_coefficient()
        powers = [int(a - b) for a, b in zip(top_term.degrees(), bottom_term.degrees(), strict=True)]
        if ratio < 0 or any(p and (p % 2 or i not in self._positive) for i, p in enumerate(powers)):
            return None
        factors = (self._variable(i) ** (p // 2) for i, p in enumerate(powers) if p)
        return reduce(mul, factors, self._surd(ratio))

    def _surd(self, ratio: fmpq) -> Element:
        """The root of a positive rational. A large factor is not split further, since that could take hours."""
        result = self.number(1, int(ratio.q))
        for factor, power in (ratio.p * ratio.q).factor_smooth():
            result = result * int(factor) ** (power // 2)
            if power % 2:
                index = self._index(("factor", int(factor)))
                self._relations.setdefault(index, self._ring.constant(factor))
                result = result * self._variable(index)
        return result

    def _pairs_of_roots(self) -> Iterator[tuple[Element, Element]]:
        for (a, a_squared), (b, b_squared) in combinations(self._nonnegative, 2):
            if a_squared.size * b_squared.size < 900:  # larger ones are slow, and cancel in `_known_root`
                yield from ((a * b**power, a_squared * b_squared**power) for power in self._root_powers)

    def _known_root(self, value: Element) -> Element | None:
        """sqrt(value) as a product of known nonnegative values and their reciprocals."""
        for root, square in chain([(self.number(1), self.number(1))], self._nonnegative, self._pairs_of_roots()):
            if (factor := self._root_of_monomial(value, square)) is not None:
                return root * factor
        for (root, square), power in product(self._nonnegative, self._root_powers):
            rest = value / square**power
            if rest.size < value.size and (factor := self._known_root(rest)) is not None:
                return root**power * factor
        return None

    def sqrt(self, value: Element) -> Element:
        if value.is_zero:
            return value
        if (root := self._known_root(value)) is not None:
            return root
        index = self._index(object())  # stands for sqrt(value) * value.bottom
        self._relations[index] = self.reduce(value.top * value.bottom)
        return self.assume_nonnegative(self.quotient(self._ring.gen(index), value.bottom))

    def _imaginary_unit(self) -> Element:
        index = self._index(sp.I)
        self._relations.setdefault(index, self._ring.constant(-1))
        return self._variable(index)
