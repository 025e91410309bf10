"""The search for a proof. A claim is brought to its canonical factors, and the methods are tried on what is left."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import sympy as sp

from ..calculus import held
from ..calculus.vectors import Expr
from ..logic.scalar.ranges import Unproved
from .budget import Budget
from .canonical import canonical
from .functions import NONNEGATIVE, NONZERO, POSITIVE, Signs, calls_in, is_algebraic, substituted, times, variables_of
from .goals import Goal, shows
from .methods import algebraic, changes, monotonic
from .methods.bisection import by_bisection
from .methods.line import prove_on_line
from .methods.waves import with_waves
from .regions import Region
from .rings import factors
from .samples import seen

Z3 = "Z3"
_MOST_NESTED = 60


def _on_the_line(goal: Goal) -> bool:
    region = goal.region
    if len(variables_of(goal.expr)) != 1:
        return False
    for other in region.variables:
        region = region if other in variables_of(goal.expr) else region.without(other)
    for expr in dict.fromkeys((goal.expr, goal.written)):
        with suppress(Unproved, ValueError):
            prove_on_line(expr, region.facts, goal.strict, goal.prover.budget)
            return True
    return False


@dataclass
class Search:
    """`methods` names those on which the claims shown so far rest."""

    budget: Budget
    methods: list[str] = field(default_factory=list)
    _proved: dict[Any, list[str]] = field(default_factory=dict)
    _failed: dict[Any, int] = field(default_factory=dict)  # the greatest depth that was tried
    _open: list[Any] = field(default_factory=list)

    def _remembered(self, key: Any, depth: int, attempt: Callable[[], bool], name: str = "") -> bool:
        if key in self._proved:
            self.methods += self._proved[key]
            return True
        if self._failed.get(key, -1) >= depth or key in self._open or len(self._open) > _MOST_NESTED:
            return False
        before, is_proved = len(self.methods), False
        self._open.append(key)
        try:
            with suppress(ValueError, ZeroDivisionError):  # too large, or defined nowhere
                is_proved = attempt()
        finally:
            self._open.pop()
            used = [*dict.fromkeys([name] * bool(name) + self.methods[before:])]
            self.methods[before:] = used if is_proved else []
        if is_proved:
            self._proved[key] = used
        else:
            self._failed[key] = depth
        return is_proved

    def holds(self, expr: Expr, region: Region, strict: bool, depth: int) -> bool:
        return self._remembered((expr, region, strict), depth, partial(self._settles, expr, region, strict, depth))

    def signs(self, expr: Expr, region: Region) -> Signs:
        known = region.signs(expr)
        if len(known) > 1 and variables_of(expr) and len(taken := seen(expr, region)) < 2:
            for side in taken or NONZERO & known:
                for allowed in (POSITIVE, NONNEGATIVE):
                    if shows(self, (side * expr, allowed), region):
                        return known & times(allowed, side)
        return known

    def _settles(self, written: Expr, region: Region, strict: bool, depth: int) -> bool:
        if held.is_undefined(written):
            return False
        self.budget.spend(3)
        region = region.where_defined(written)
        if region.is_empty or region.signs(written) <= (POSITIVE if strict else NONNEGATIVE):
            return True
        if -1 in seen(written, region):
            return False
        self.budget.spend(10 + len(region.facts))
        if solved := region.solved():
            values = dict([solved])
            if self.holds(substituted(written, values), region.substituted(values), strict, depth):
                return True
            if not (calls_in(written) and is_algebraic(written)):
                return False
            depth = 0  # a solution under a root may be harder for Z3 than the equation
        region = with_waves(self, written, region)
        constant, parts = factors(canonical(written, partial(self.signs, region=region)))
        self.budget.spend(sum(len(base.args) for base, _ in parts) / 3)
        if constant == 0 and not strict:
            return True
        region = region.given(*((base, NONZERO) for base, power in parts if power < 0))
        rest = self._unsettled(sp.sign(constant), parts, region, strict, depth)
        return rest == 1 or self._by_a_method(Goal(self, rest, written, region, strict, depth))

    def _unsettled(self, sign: Expr, parts: Any, region: Region, strict: bool, depth: int) -> Expr:
        """The product without the factors that keep a sign. The claim for it implies that for the whole."""
        doubtful = []
        for base, power in parts:
            signs = region.signs(base)
            if (strict and 0 in signs) or (power % 2 and signs >= NONZERO):
                doubtful.append((base, 2 - power % 2))
            elif power % 2 and -1 in signs:
                sign = -sign
        rest: list[Expr] = []
        for index, (base, power) in enumerate(sorted(doubtful, key=lambda part: len(part[0].args))):
            allowed, is_last = POSITIVE if strict else NONNEGATIVE, index == len(doubtful) - 1 and not rest
            taken = seen(base, region)
            sides = [] if (is_last and power == 1) or len(taken) == 2 else sorted(taken or NONZERO, reverse=True)
            if side := next((own for own in sides if shows(self, (own * base, allowed), region, depth)), 0):
                sign *= side**power
            else:
                rest.append(base**power)
        return sign * sp.Mul(*rest)

    def _by_a_method(self, goal: Goal) -> bool:
        def tries(name: str, method: Callable[..., Any], *effort: int, depth: int = goal.depth) -> bool:
            key = (method, *effort, goal.expr, goal.region, goal.strict, goal.written)
            return self._remembered(key, depth, lambda: bool(method(goal, *effort)), name)

        if (
            tries("expansions and bisection", _on_the_line, depth=0)
            or tries("signs of coefficients", algebraic.by_coefficients, depth=0)
            or (len(variables_of(goal.expr)) > 1 and tries("a change of variables", changes.by_fewer_variables))
            or tries(Z3, algebraic.by_z3, 100, depth=0)
        ):
            return True
        if (by_cases := changes.by_absolute_values(goal)) is not None:
            self.methods += ["cases"] * by_cases
            return by_cases
        if tries("cases", changes.by_signs_of_factors):
            return True
        is_nested = any(calls_in(call.args[0]) for call in calls_in(goal.expr))  # its derivatives would be long
        return goal.depth > 0 and (
            tries("sums of squares", algebraic.by_sums_of_squares, depth=0)
            or tries("cases", changes.by_a_vanishing_variable)
            or (is_nested and tries("logarithms", changes.by_logarithms))
            or (is_nested and tries("powers of both sides", changes.by_powers))
            or tries("monotonicity", monotonic.by_monotonicity)
            or tries("concavity", monotonic.by_concavity)
            or tries("logarithms", changes.by_logarithms)
            or tries("powers of both sides", changes.by_powers)
            or (goal.depth > 1 and is_algebraic(goal.expr) and tries(Z3, algebraic.by_z3, 1000, depth=0))
            or (goal.depth > 1 and tries("bisection", by_bisection, 1500, depth=0))
            or tries("a change of variables", changes.by_a_new_variable)
            or tries("cases", changes.by_cases)
        )
