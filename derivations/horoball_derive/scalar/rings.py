"""Expressions as quotients of polynomials, in FLINT.

The generators are the variables, pi and the calls. Multiples of one exponent or angle share generators, as do roots of
one base. Powers are reduced by cos^2 = 1 - sin^2, abs(u)^2 = u^2 and root^n = base. Wherever an expression is defined,
the denominator of its quotient is not zero.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, reduce
from operator import add, mul
from typing import Any

import sympy as sp
from flint import fmpq, fmpq_mpoly_ctx

from ..calculus import held
from ..calculus.exponential_sums import rational
from ..calculus.vectors import Expr

Polynomial = Any
_LARGEST_MULTIPLE = {"exp": 400, "angle": 40, "root": 120}
_MOST_TERMS, _MOST_PRODUCTS, _HIGHEST_DEGREE = 3000, 10**6, 3000


def number(value: fmpq) -> Expr:
    return sp.Rational(int(value.p), int(value.q))


def as_float(value: fmpq) -> float:
    return int(value.p) / int(value.q)


def _product(first: Polynomial, second: Polynomial) -> Polynomial:
    if len(first) * len(second) > _MOST_PRODUCTS or first.total_degree() + second.total_degree() > _HIGHEST_DEGREE:
        raise ValueError("the polynomial is too large")
    return first * second


@dataclass(frozen=True)
class Quotient:
    top: Polynomial
    bottom: Polynomial

    @staticmethod
    def of(top: Polynomial, bottom: Polynomial) -> Quotient:
        """In lowest terms, with a monic denominator."""
        if bottom.is_zero():
            raise ValueError("the expression is defined nowhere")
        if bottom.is_one():
            return Quotient(top, bottom)
        common = top.gcd(bottom) * bottom.leading_coefficient()
        return Quotient(top / common, bottom / common)

    def __add__(self, other: Quotient) -> Quotient:
        common = self.bottom.gcd(other.bottom)
        own, others = self.bottom / common, other.bottom / common
        return Quotient.of(_product(self.top, others) + _product(other.top, own), _product(self.bottom, others))

    def __mul__(self, other: Quotient) -> Quotient:
        return Quotient.of(_product(self.top, other.top), _product(self.bottom, other.bottom))

    def __pow__(self, power: int) -> Quotient:
        if abs(power) > _HIGHEST_DEGREE:
            raise ValueError("the polynomial is too large")
        one = self.bottom**0
        top, bottom = (reduce(_product, [part] * abs(power), one) for part in (self.top, self.bottom))
        return Quotient(top, bottom) if power >= 0 else Quotient.of(bottom, top)


def _family(leaf: Expr) -> tuple[tuple[str, Expr], Expr]:
    """What a leaf may share generators by, and its multiple of that."""
    if leaf.func in (held.exp, held.sin, held.cos) and leaf.args[0] != 0:
        multiple, term = leaf.args[0].as_coeff_Mul()
        return ("exp" if leaf.func is held.exp else "angle", term), multiple
    if leaf.func is held.power and leaf.args[1].is_Rational and leaf.args[1].p == 1:
        return ("root", leaf.args[0]), leaf.args[1]
    return ("plain", leaf), sp.S.One


@cache
def _leaves(expr: Expr, nested: bool) -> tuple[Expr, ...]:
    """The inner ones first."""
    is_arithmetic = expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Rational
    is_open = is_arithmetic or nested or expr.func in (held.power, held.Abs)
    inner = dict.fromkeys(leaf for part in expr.args if is_open for leaf in _leaves(part, nested))
    return (*inner, *[expr] * (not is_arithmetic))


@cache
def _rank(key: tuple[str, Expr, Expr]) -> Any:
    return sp.default_sort_key(key[1]), key[0], key[2]


class Ring:
    """For these expressions, at a point where all are defined. If `nested`, also for the arguments of their calls."""

    def __init__(self, exprs: Iterable[Expr], nested: bool = False) -> None:
        leaves = dict.fromkeys(leaf for expr in exprs for leaf in _leaves(expr, nested))
        multiples = defaultdict(list)
        for family, multiple in map(_family, leaves):
            multiples[family].append(multiple)
        keys = {}
        for leaf in leaves:
            (kind, term), multiple = _family(leaf)
            own = multiples[kind, term]
            unit = sp.Rational(math.gcd(*(n.p for n in own)), math.lcm(*(n.q for n in own)))
            is_shared = max(map(abs, own)) / unit <= _LARGEST_MULTIPLE.get(kind, 1)
            keys[leaf] = kind, term, unit if is_shared else abs(multiple)
        # A variable under a root is a power of that root, and needs no generator.
        rooted = {key[1]: key for key in keys.values() if key[0] == "root" and key[1].is_Symbol}
        self.generators: list[Expr] = []
        self._index: dict[tuple[str, Expr, Expr], int] = {}
        for key in sorted({key for leaf, key in keys.items() if leaf not in rooted}, key=_rank):
            self._index[key] = len(self.generators)
            self.generators += self._generators(*key)
        self.context = fmpq_mpoly_ctx.get(("g", max(1, len(self.generators))), "lex")
        self._known = {
            leaf: self._member(rooted[leaf], leaf, sp.S.One) if leaf in rooted else self._member(key, leaf)
            for leaf, key in keys.items()
        }
        self._known = dict(zip(self.generators, map(self.whole, self.context.gens()), strict=False)) | self._known
        self.relations: list[tuple[int, int, Quotient]] = []  # a generator, a power of it, and its value
        for key in dict.fromkeys(keys.values()):
            (kind, term, unit), index = key, self._index.get(key, 0)
            if kind == "angle":
                self.relations.append((index, 2, self.whole(1 - self.context.gen(index + 1) ** 2)))
            elif kind == "root" and rooted.get(term) != key:
                self.relations.append((index, unit.q, self._converted(term)))
            elif kind == "plain" and term.func is held.Abs:
                self.relations.append((index, 2, self._converted(term.args[0]) ** 2))

    @staticmethod
    def _generators(kind: str, term: Expr, unit: Expr) -> list[Expr]:
        if kind == "angle":
            return [held.cos(unit * term), held.sin(unit * term)]
        return [held.exp(unit * term) if kind == "exp" else held.power(term, unit) if kind == "root" else term]

    def whole(self, polynomial: Polynomial) -> Quotient:
        return Quotient(polynomial, self.context.constant(1))

    def _member(self, key: tuple[str, Expr, Expr], leaf: Expr, multiple: Expr | None = None) -> Quotient:
        index, count = self._index[key], int((multiple or _family(leaf)[1]) / key[2])
        if key[0] != "angle":
            return self.whole(self.context.gen(index)) ** count
        c, s = self.context.gen(index), self.context.gen(index + 1) * (1 if count > 0 else -1)
        cosine, sine = c, s
        for _ in range(abs(count) - 1):
            cosine, sine = cosine * c - sine * s, sine * c + cosine * s
        return self.whole(cosine if leaf.func is held.cos else sine)

    def _converted(self, expr: Expr) -> Quotient:
        if expr not in self._known:
            if expr.is_Rational:
                found = self.whole(self.context.constant(rational(expr)))
            elif expr.is_Add or expr.is_Mul:
                found = reduce(add if expr.is_Add else mul, map(self._converted, expr.args))
            elif expr.is_Pow and expr.exp.is_Integer:
                found = self._converted(expr.base) ** int(expr.exp)
            else:
                raise ValueError("the expression is not in the ring")
            self._known[expr] = found
        return self._known[expr]

    def _reduced(self, polynomial: Polynomial, index: int, power: int, value: Quotient) -> Quotient:
        groups: dict[int, dict[tuple[int, ...], fmpq]] = defaultdict(dict)
        for powers, coefficient in polynomial.terms():
            count, rest = divmod(int(powers[index]), power)
            groups[count][*powers[:index], rest, *powers[index + 1 :]] = coefficient
        terms = (self.whole(self.context.from_dict(group)) * value**count for count, group in groups.items())
        return reduce(add, terms, self.whole(0 * polynomial))

    def quotient(self, expr: Expr) -> Quotient:
        found = self._converted(expr)
        for relation in reversed(self.relations):
            index, power, _ = relation
            if max(found.top.degrees()[index], found.bottom.degrees()[index]) >= power:
                found = self._reduced(found.top, *relation) * self._reduced(found.bottom, *relation) ** -1
        return found

    def expression(self, polynomial: Polynomial) -> Expr:
        if len(polynomial) > _MOST_TERMS:
            raise ValueError("the polynomial is too large")
        return sp.Add(
            *(
                sp.Mul(number(c), *(base ** int(n) for base, n in zip(self.generators, powers, strict=False) if n))
                for powers, c in polynomial.terms()
            )
        )


@cache
def fraction(expr: Expr) -> tuple[Expr, Expr]:
    """A numerator and a denominator, both multiplied out."""
    found = (ring := Ring([expr])).quotient(expr)
    return ring.expression(found.top), ring.expression(found.bottom)


@cache
def factors(expr: Expr) -> tuple[Expr, tuple[tuple[Expr, int], ...]]:
    """A rational, and bases with whole powers, whose product is the expression."""
    found = (ring := Ring([expr])).quotient(expr)
    if max(len(found.top), len(found.bottom)) > _MOST_TERMS:
        raise ValueError("the polynomial is too large")
    (above, tops), (below, bottoms) = found.top.factor(), found.bottom.factor()
    parts = [*tops, *((base, -power) for base, power in bottoms)] if above else []
    return number(above / below), tuple((ring.expression(base), int(power)) for base, power in parts)


@cache
def terms(expr: Expr) -> tuple[Expr, ...]:
    """Summands whose shape does not depend on how the expression was written."""
    found = (ring := Ring([expr])).quotient(expr)
    whole, rest = map(ring.expression, divmod(found.top, found.bottom))
    bottom = ring.expression(found.bottom)
    return tuple(
        term for term in (*sp.Add.make_args(whole), *(t / bottom for t in sp.Add.make_args(rest))) if term != 0
    )
