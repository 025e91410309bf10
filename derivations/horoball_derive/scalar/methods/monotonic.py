"""One variable at a time: a function that rises away from a point, or a concave one between two.

Both rest on the mean value theorem, along a segment that may leave the region. So the function is shown to be smooth on
the open segment. It is continuous at an end where it is defined, and elsewhere its limit is taken.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, product

import numpy as np
import sympy as sp

from ...calculus import held
from ...calculus.vectors import Expr
from ..canonical import canonical
from ..functions import (
    NONNEGATIVE,
    POSITIVE,
    ZERO,
    as_line,
    asin,
    calls_in,
    domain,
    slope,
    smoothness,
    substituted,
    variables_of,
)
from ..goals import Goal, shows
from ..regions import Region
from ..rings import factors, fraction
from ..samples import clear_signs, evaluate, points_of, seen
from .limits import INFINITE, limit

_INVERSES = {
    held.exp: held.log,
    held.log: held.exp,
    held.atan: lambda y: held.sin(y) / held.cos(y),
    asin: held.sin,
}


def grouped(expr: Expr, belongs: list[Expr]) -> dict[Expr, Expr]:
    """A sum of products, as coefficients of the products of powers of these factors."""
    groups: dict[Expr, list[Expr]] = {}
    for term in sp.Add.make_args(expr):
        own = [part for part in sp.Mul.make_args(term) if (part.base if part.is_Pow else part) in belongs]
        groups.setdefault(sp.Mul(*own), []).append(
            sp.Mul(*(part for part in sp.Mul.make_args(term) if part not in own))
        )
    return {key: sp.Add(*terms) for key, terms in groups.items()}


def isolating(expr: Expr, variable: Expr) -> list[Expr]:
    """Divisors that leave a logarithm, an angle or the variable on its own, so that the derivative loses it."""
    calls, found = [call for call in calls_in(expr) if variable in variables_of(call)], []
    odd_ones = [call for call in calls if call.func in (held.log, held.atan, asin)]
    for part in odd_ones or [variable] * any(call.func is not held.power for call in calls):
        groups = grouped(expr, [part])
        if (highest := max(groups, key=lambda key: key.exp if key.is_Pow else int(key != 1))) != 1:
            found.append(groups[highest])
    return [own for own in dict.fromkeys(found) if variable in variables_of(own)]


def _undivided(expr: Expr, variable: Expr) -> list[Expr]:
    return [sp.S.One]


def _levelling(expr: Expr, variable: Expr) -> list[Expr]:
    """Divisors that make one of a few exponential terms constant."""
    groups = grouped(expr, [call for call in calls_in(expr, held.exp) if variable in variables_of(call)])
    return [key * own for key, own in groups.items() if 1 < len(groups) <= 3 and variable in variables_of(key * own)]


def _forms(goal: Goal) -> Iterator[tuple[Expr, Expr]]:
    """A variable, and an expression that is defined wherever the goal is and has its sign."""
    for divisors in (isolating, _undivided, _levelling):
        for variable in variables_of(goal.expr):
            for divisor in divisors(goal.expr, variable):
                if (own := goal.prover.signs(divisor, goal.region)) in ({1}, {-1}):
                    yield variable, min(own) * goal.expr / divisor
    if variables_of(fraction(goal.written)[1]):
        yield from ((variable, goal.written) for variable in variables_of(goal.written))


def _zeros(expr: Expr, variable: Expr) -> Iterator[Expr]:
    """Guesses at the values of the variable at which a sum of products is zero."""
    if line := as_line(expr, variable):
        yield -line[1] / line[0]
        return
    groups = grouped(expr, [variable, *(call for call in calls_in(expr) if variable in variables_of(call))])
    if groups.keys() == {1, variable, variable**2}:
        c, b, a = (groups[variable**k] for k in range(3))
        yield from ((sign * held.sqrt(b**2 - 4 * a * c) - b) / (2 * a) for sign in (1, -1))
    elif len(groups) == 2 and 1 in groups:
        ((part, coefficient),) = (pair for pair in groups.items() if pair[0] != 1)
        size = -groups[sp.S.One] / coefficient
        if part.is_Pow:
            part, size = part.base, held.power(size, 1 / part.exp)
        if part.func is held.power and part.args[1].is_Rational and part.args[1].p == 1:
            yield from _zeros(fraction(part.args[0] - size ** part.args[1].q)[0], variable)
        elif part.func in _INVERSES:
            yield from _zeros(fraction(part.args[0] - _INVERSES[part.func](size))[0], variable)
        elif part == variable:
            yield size


def slope_factors(form: Expr, variable: Expr, region: Region) -> list[Expr]:
    with suppress(ValueError):
        return [base for base, power in factors(canonical(slope(form, variable), region.signs))[1] if power % 2]
    return []


def _anchors(goal: Goal, form: Expr, variable: Expr) -> Iterator[Expr]:
    """Where the least value may lie."""
    yield from (end for end, _ in goal.region.bounds(variable))
    yield from (sp.S.Zero, sp.S.One, *(other for other in variables_of(form) if other != variable))
    if len(seen(slope(form, variable), goal.region)) == 2:
        arguments = [call.args[0] for call in calls_in(form) if variable in variables_of(call)]
        equations = [*arguments, *(own - 1 for own in arguments), *(a - b for a, b in combinations(arguments[:5], 2))]
        equations += [a + b - sp.pi for a, b in combinations([call.args[0] for call in calls_in(form, held.sin)], 2)]
        for equation in (*slope_factors(form, variable, goal.region), *equations):
            with suppress(ValueError):
                yield from _zeros(fraction(equation)[0], variable)
        for other in variables_of(form):
            yield from (-other, (sp.pi - other) / 2) if other != variable else ()
    yield from INFINITE


def _looks_least(form: Expr, variable: Expr, anchor: Expr, region: Region) -> bool:
    points = points_of(region, form)
    rises = clear_signs(slope(form, variable), points)
    if anchor in INFINITE:
        return not np.any(rises == (1 if anchor == sp.oo else -1))
    at = evaluate(anchor, points)[0]
    if not np.all(np.isfinite(at)) or np.any(rises * clear_signs(variable - anchor, points) < 0):
        return False
    return not np.any(clear_signs(form, {**points, variable: at}) < 0)


def _value_at(goal: Goal, form: Expr, variable: Expr, end: Expr, others: Region) -> Expr | None:
    """If the form is shown to be defined there. It must be defined somewhere, for each value of the other variables."""
    with suppress(ValueError):
        moving = (fact for fact in domain(form) if variable in variables_of(fact[0]))
        if end not in INFINITE and goal.has(((substituted(own, {variable: end}), s) for own, s in moving), others):
            return substituted(form, {variable: end})
    return None


def _starts_well(goal: Goal, form: Expr, variable: Expr, end: Expr, side: int, others: Region, strict: bool) -> bool:
    """Whether the value at an end of a segment, or the limit there, is positive or not negative."""
    if (start := _value_at(goal, form, variable, end, others)) is None:
        try:
            start = limit(form, variable, end, side, others, lambda own: goal.prover.signs(own, others))
        except ValueError:
            return False
    return start == sp.oo or (start != -sp.oo and goal.prover.holds(start, others, strict, goal.depth))


def _at_the_end(goal: Goal, form: Expr, variable: Expr, end: Expr) -> bool:
    """Whether the goal holds where the variable equals the end."""
    if end in INFINITE or (region := goal.region.given((variable - end, ZERO))).is_empty:
        return True
    try:
        return goal.follows(substituted(form, {variable: end}), region.substituted({variable: end}), cost=0)
    except ValueError:
        return False


def _rises(goal: Goal, rise: Expr, variable: Expr, segment: Region, strict: bool) -> bool:
    """A strict rise allows zeros of the slope, if they are isolated because one of its next derivatives is not zero."""
    holds, depth = goal.prover.holds, goal.depth - 1
    if holds(rise, segment, strict, depth):
        return True
    if not (strict and holds(rise, segment, False, depth)):
        return False
    bend = slope(rise, variable)
    return holds(rise**2 + bend**2 + slope(bend, variable) ** 2, segment, True, 0)


def _rises_from(goal: Goal, form: Expr, variable: Expr, anchor: Expr) -> bool:
    region = goal.region
    if anchor not in INFINITE and not goal.has(domain(anchor), region):
        return False
    for side in (1, -1):
        beyond = [] if anchor in INFINITE else [(side * (variable - anchor), POSITIVE)]
        if anchor == side * sp.oo or (part := region.given(*beyond)).is_empty:
            continue
        others = part.without(variable)
        short = [(side * (end - variable), POSITIVE) for end, signs in region.bounds(variable) if side not in signs]
        segment = others.given(*beyond, *short)
        rise = side * slope(form, variable)
        if -1 in seen(rise, segment) or not goal.has(smoothness(form, variable), segment):
            return False
        if not any(
            _starts_well(goal, form, variable, anchor, side, others, at_start)
            and _rises(goal, rise, variable, segment, goal.strict and not at_start)
            for at_start in dict.fromkeys((False, goal.strict))
        ):
            return False
    return _at_the_end(goal, form, variable, anchor)


def by_monotonicity(goal: Goal) -> bool:
    for variable, form in _forms(goal):
        for anchor in dict.fromkeys(_anchors(goal, form, variable)):
            goal.prover.budget.spend(1)
            if held.is_undefined(anchor) or not {*variables_of(anchor)} <= {*points_of(goal.region, form)} - {variable}:
                continue
            if _looks_least(form, variable, anchor, goal.region) and _rises_from(goal, form, variable, anchor):
                return True
    return False


def by_concavity(goal: Goal) -> bool:
    for variable, form in _forms(goal):
        bounds = goal.region.bounds(variable)
        lows, highs = ([end for end, signs in bounds if side not in signs] for side in (-1, 1))
        if not (lows and highs) or -1 in seen(bend := -slope(slope(form, variable), variable), goal.region):
            continue
        for low, high in product(lows, highs):
            others = goal.region.without(variable).given((high - low, POSITIVE))
            segment = others.given((variable - low, POSITIVE), (high - variable, POSITIVE))
            if goal.has(smoothness(form, variable), segment) and any(
                all(_starts_well(goal, form, variable, *end, others, at_ends) for end in ((low, 1), (high, -1)))
                and shows(goal.prover, (bend, NONNEGATIVE if at_ends else goal.allowed), segment, goal.depth - 1)
                and all(_at_the_end(goal, form, variable, end) for end in (low, high))
                for at_ends in dict.fromkeys((goal.strict, False))
            ):
                return True
    return False
