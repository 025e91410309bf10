"""A comparison and its assumptions as claims about signs, with the conditions under which their parts are defined."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import sympy as sp

from ...calculus import held
from ...calculus.vectors import Expr
from ...scalar.functions import NONNEGATIVE, NONZERO, POSITIVE, ZERO, Fact, Signs, asin, lowered, parts_of, variables_of
from ...scalar.regions import EMPTY, Region
from .parsing import Comparison

SIGNS: Mapping[str, Signs] = {  # of left - right
    relation: frozenset(signs)
    for relation, signs in {"<": [-1], "<=": [-1, 0], ">": [1], ">=": [0, 1], "==": [0], "!=": [-1, 1]}.items()
}
_MOST_POWERS = 6
# What a power with a variable exponent may be: the signs of its base and its exponent, and its value if the base is 0.
_POWER_CASES = ((POSITIVE, None, None), (ZERO, POSITIVE, sp.S.Zero), (ZERO, ZERO, sp.S.One))


class Case(NamedTuple):
    """The fact is to be shown wherever it is defined in the region."""

    fact: Fact
    region: Region


def _variable_powers(*comparisons: Comparison) -> list[Expr]:
    """The inner ones first."""
    parts = dict.fromkeys(part for own in comparisons for side in own[::2] for part in parts_of(side))
    return [part for part in parts if part.is_Pow and variables_of(part.exp)]


def _conditions(part: Expr, inner: Expr) -> Iterator[Fact]:
    """For a part as it was written, whose first argument has this value."""
    name = part.func.__name__
    if part.is_Pow and not variables_of(part.exp):
        power = held.hold(part.exp)
        is_negative = held.hold(sp.Pow(0, power, evaluate=False)) in (sp.zoo, sp.nan)
        if is_negative or not power.is_Integer:
            yield inner, NONZERO if power.is_Integer else POSITIVE if is_negative else NONNEGATIVE
    elif name in ("log", "coth", "acosh"):
        yield {"log": (inner, POSITIVE), "coth": (inner, NONZERO), "acosh": (inner - 1, NONNEGATIVE)}[name]
    elif name == "tan":
        yield held.cos(inner), NONZERO
    elif name in ("atanh", "asin"):
        yield from ((gap, NONNEGATIVE if part.func is asin else POSITIVE) for gap in (1 + inner, 1 - inner))


class _Reader:
    """Under one choice of a case for each of some variable powers. It cannot read what holds any other."""

    def __init__(self, chosen: Mapping[Expr, tuple[Signs, Signs | None, Expr | None]]) -> None:
        self.chosen, self.facts = chosen, list[Fact]()
        self.values: dict[Expr, Expr] = {}

    def read(self, expr: Expr) -> None:
        for part in parts_of(expr):
            if part not in self.values and all(inner in self.values for inner in part.args):
                self._read(part, [self.values[inner] for inner in part.args])

    def _read(self, part: Expr, inner: list[Expr]) -> None:
        if part in self.chosen:
            of_base, of_exponent, value = self.chosen[part]
            self.facts += [(inner[0], of_base), *([(inner[1], of_exponent)] if of_exponent else [])]
            self.values[part] = held.exp(inner[1] * held.log(inner[0])) if value is None else value
        elif not (part.is_Pow and variables_of(part.exp)):
            self.facts += _conditions(part, inner[0]) if inner else ()
            names = [sp.Symbol(f"_{index}") if variables_of(own) else own for index, own in enumerate(part.args)]
            shape = part.func(*names, evaluate=False) if inner else part
            self.values[part] = lowered(held.hold(shape, dict(zip(names, inner, strict=True))))

    def region(self, claimed: Comparison, assumptions: Sequence[Comparison]) -> Region:
        for side in (side for own in (*assumptions, claimed) for side in own[::2]):
            self.read(side)
        known = (own for own in assumptions if own.left in self.values and own.right in self.values)
        facts = [(self.values[own.left] - self.values[own.right], SIGNS[own.relation]) for own in known] + self.facts
        if any(held.is_undefined(fact) for fact, _ in facts):
            return EMPTY
        return Region().given(*sorted(facts, key=lambda fact: (len(variables_of(fact[0])), len(parts_of(fact[0])) > 5)))


def cases(claimed: Comparison, assumptions: Sequence[Comparison]) -> list[Case]:
    """Together they prove the comparison. The first is the comparison itself, with every base positive.

    A negative number has some powers too, so the base of a variable power must be shown not to be negative. An
    assumption with a variable power is read only if the power is in the comparison, or its base is plainly positive.
    Raises ValueError if a constant exponent cannot be told from a whole number.
    """
    powers, plain = _variable_powers(claimed), _Reader({})
    if len(powers) > _MOST_POWERS * 2:
        raise ValueError("it has too many powers with variable exponents")
    known = plain.region(claimed, assumptions)
    harmless = {
        own: _POWER_CASES[0]
        for own in _variable_powers(claimed, *assumptions)
        if own.base in plain.values and known.signs(plain.values[own.base]) <= POSITIVE
    }
    doubtful, found = [own for own in powers if own not in harmless], []
    if len(doubtful) > _MOST_POWERS:
        raise ValueError("it has too many powers with variable exponents")
    for count in range(len(doubtful), -1, -1):
        for choice in product(_POWER_CASES, repeat=count):
            reader = _Reader(harmless | dict(zip(doubtful, choice, strict=False)))
            region, values = reader.region(claimed, assumptions), reader.values
            if count < len(doubtful):
                found.append(Case((values[doubtful[count].base], NONNEGATIVE), region))
            else:
                found.append(Case((values[claimed.left] - values[claimed.right], SIGNS[claimed.relation]), region))
    return found
