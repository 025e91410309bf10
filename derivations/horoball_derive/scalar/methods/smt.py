"""Facts as polynomial constraints, for Z3's decision procedure for real numbers. Its answer "no solution" is trusted.

Roots, absolute values and the circle are described exactly. Any other call is an unknown with a few true properties.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import sympy as sp

from horoball._internal.arb import as_fraction

from ...calculus import held
from ...calculus.vectors import Expr
from ..budget import Budget
from ..functions import NONNEGATIVE, NONPOSITIVE, NONZERO, POSITIVE, ZERO, Fact, Signs, asin, variables_of
from ..regions import Region
from ..rings import Polynomial, Quotient, Ring
from .z3_client import solve

_HIGHEST_DEGREE, _MOST_TERMS, _MOST_UNKNOWNS = 40, 600, 14
_RELATIONS = {(1,): ">", (0, 1): ">=", (0,): "=", (-1, 0): "<=", (-1,): "<", (-1, 1): "distinct"}
_INCREASING = (held.exp, held.log, held.atan, asin)


def _number(value: Any) -> str:
    text = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    return f"(- {text})" if value < 0 else text


def _polynomial(polynomial: Polynomial) -> str:
    if polynomial.total_degree() > _HIGHEST_DEGREE or len(polynomial) > _MOST_TERMS:
        raise ValueError("the polynomial is too large")
    terms = (
        f"(* 1.0 {_number(c)}{''.join(f' g{index}' * int(power) for index, power in enumerate(powers))})"
        for powers, c in polynomial.terms()
    )
    return f"(+ 0.0 0.0 {' '.join(terms)})"


def _has(value: Quotient, signs: Signs) -> str:
    """The denominator is not zero."""
    if len(signs) in (0, 3):
        return "true" if signs else "false"
    top = _polynomial(value.top)
    if not (value.bottom.is_one() or signs in (ZERO, NONZERO)):
        top = f"(* {top} {_polynomial(value.bottom)})"
    return f"({_RELATIONS[tuple(sorted(signs))]} {top} 0.0)"


class _Problem:
    def __init__(self, facts: Sequence[Fact], region: Region, thorough: bool) -> None:
        self.ring, self.region = Ring((fact for fact, _ in facts), nested=thorough), region
        if len(self.ring.generators) > _MOST_UNKNOWNS:
            raise ValueError("there are too many unknowns")
        self.unknowns = dict(zip(self.ring.generators, map(self.ring.whole, self.ring.context.gens()), strict=False))
        self._minus = self.ring.quotient(sp.S.NegativeOne)
        values = [(self.ring.quotient(fact), allowed) for fact, allowed in facts]
        self.constraints = [_has(*pair) for pair in values]
        self.constraints += [_has(self.ring.whole(value.bottom), NONZERO) for value, _ in values]
        for index, power, value in self.ring.relations:
            self.constraints.append(
                _has(self.ring.whole(self.ring.context.gen(index) ** power * value.bottom - value.top), ZERO)
            )
        for generator, unknown in self.unknowns.items():
            self.constraints += self._range(generator, unknown)
        self.constraints += self._properties() if thorough else []

    def _range(self, generator: Expr, unknown: Quotient) -> Iterator[str]:
        yield _has(unknown, self.region.signs(generator))
        grid = 2**10 if variables_of(generator) else 2**100
        is_exact = generator.func is held.power and generator.args[0].is_Rational and generator.args[1].is_Rational
        for end, signs in zip(self.region.interval(generator), (NONNEGATIVE, NONPOSITIVE), strict=True):
            if abs(end) < 2**100 and not is_exact:
                outer = (end * grid).lower().floor() if signs == NONNEGATIVE else (end * grid).upper().ceil()
                yield _has(unknown + self.ring.quotient(-sp.Rational(as_fraction(outer) / grid)), signs)
        if generator.func is held.exp:  # it is on the side of 1 on which its argument is of 0
            yield _has(unknown + self._minus, self.region.signs(generator.args[0]))

    def _same_sign(self, first: Quotient, second: Quotient) -> str:
        return f"(and {' '.join(f'(= {_has(first, own)} {_has(second, own)})' for own in (POSITIVE, NONNEGATIVE))})"

    def _properties(self) -> Iterator[str]:
        calls = [call for call in self.unknowns if call.func in (*_INCREASING, held.sin) and variables_of(call)]
        arguments = {call: self.ring.quotient(call.args[0]) for call in calls}
        minus, one = self._minus, self._minus * self._minus
        for call, u in arguments.items():
            y = self.unknowns[call]
            yield _has(self.ring.whole(u.bottom), NONZERO)
            if call.func in (held.exp, held.log):
                small, large = (u, y) if call.func is held.exp else (y, u)  # large = exp(small)
                yield self._same_sign(small, large + minus)
                yield self._same_sign(large + minus * (one + small), small * small)
                yield _has(one + large * (small + minus), NONNEGATIVE)
            else:
                yield self._same_sign((y + minus * u) if call.func is asin else (u + minus * y), u)
                yield "true" if call.func is held.sin else self._same_sign(y, u)
        for first, second in combinations(calls, 2):
            if first.func is second.func and first.func in _INCREASING:
                rise = self.unknowns[first] + minus * self.unknowns[second]
                yield self._same_sign(rise, arguments[first] + minus * arguments[second])

    def solve(self, units: int, budget: Budget) -> tuple[str, list[Fraction]]:
        return solve(len(self.ring.generators), self.constraints, units, budget)


def is_impossible(facts: Sequence[Fact], region: Region, thorough: bool, units: int, budget: Budget) -> bool:
    """Whether no point of the region meets the facts. If `thorough`, calls are tied to their arguments."""
    return _Problem(facts, region, thorough).solve(units, budget)[0] == "unsat"


def example(facts: Sequence[Fact], region: Region, units: int, budget: Budget) -> dict[Expr, Fraction]:
    """A point that may meet the facts, to 40 decimals. It is empty if none is found."""
    problem = _Problem(facts, region, thorough=True)
    found = {}
    for generator, size in zip(problem.ring.generators, problem.solve(units, budget)[1], strict=False):
        if generator.is_Symbol:
            found[generator] = size
        elif generator.func is held.power and generator.args[0].is_Symbol and generator.args[1].is_Rational:
            found.setdefault(generator.args[0], size ** generator.args[1].q)
    return found
