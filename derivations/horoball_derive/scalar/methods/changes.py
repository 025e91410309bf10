"""Methods that pass to another claim: in new variables, through an increasing function, or case by case."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import combinations

import numpy as np
import sympy as sp

from ...calculus import held
from ...calculus.vectors import Expr
from ..canonical import canonical
from ..functions import (
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    ZERO,
    Fact,
    as_line,
    calls_in,
    is_algebraic,
    parts_of,
    substituted,
    variables_of,
)
from ..goals import Goal
from ..regions import Region
from ..rings import factors, fraction
from ..samples import evaluate, points_of, seen
from .monotonic import grouped, isolating, slope_factors

Change = tuple[Mapping[Expr, Expr], list[Fact]]  # the old variables in new ones of the same names, and facts on those
_MOST_SYMMETRIC, _HIGHEST_ROOT = 5, 6


def _is_symmetry(goal: Goal, moved: tuple[Expr, ...], scaling: bool) -> bool:
    """Whether scaling or shifting these variables seems only to multiply the expression by what the others decide."""
    points = points_of(goal.region, goal.expr)
    if len(points[moved[0]]) < 40:
        return False
    points = {own: values[:40] if own in moved else np.repeat(values[:20], 2) for own, values in points.items()}
    after = points | {own: points[own] * 1.25 if scaling else points[own] + 0.25 for own in moved}
    with np.errstate(all="ignore"):
        ratios = evaluate(goal.expr, after)[0] / evaluate(goal.expr, points)[0]
        agreement = abs(ratios[::2] / ratios[1::2] - 1)
    return bool(np.sum(agreement < 1e-7) > max(3, 0.7 * np.sum(np.isfinite(agreement))))


def _symmetries(goal: Goal) -> Iterator[Change]:
    variables = variables_of(goal.expr)
    sizes = range(len(variables), 1, -1) if len(variables) <= _MOST_SYMMETRIC else [len(variables)]
    for moved in (own for size in sizes for own in combinations(variables, size)):
        pivots = [own for own in moved if 0 not in goal.region.signs(own)]
        if pivots and _is_symmetry(goal, moved, scaling=True):
            yield {own: own * pivots[-1] for own in moved if own != pivots[-1]}, []
        if _is_symmetry(goal, moved, scaling=False):
            yield {own: own + moved[-1] for own in moved[:-1]}, []


def _arguments(goal: Goal) -> Iterator[Change]:
    """The argument of a call, or a square root, in the place of a variable."""
    for call in calls_in(goal.expr):
        argument = call.args[0].as_coeff_Mul()[1]
        for variable in variables_of(argument) if len(variables_of(argument)) > 1 else ():
            if (line := as_line(argument, variable)) and 0 not in goal.region.signs(line[0]):
                yield {variable: (variable - line[1]) / line[0]}, []
            line = as_line(call.args[0], variable**2)
            is_root = (
                call.func is held.power and call.args[1] == sp.S.Half and goal.region.signs(variable) <= NONNEGATIVE
            )
            if is_root and line and variable not in variables_of(*line) and 0 not in goal.region.signs(line[0]):
                square = (variable**2 - line[1]) / line[0]
                yield {variable: held.sqrt(square)}, [(variable, NONNEGATIVE), (square, NONNEGATIVE)]


def _changed(goal: Goal, change: Change) -> tuple[Expr, Region]:
    return substituted(goal.expr, change[0]), goal.region.substituted(change[0], *change[1])


def by_fewer_variables(goal: Goal) -> bool:
    """By a change after which a variable is left only in factors of known sign."""
    if len(variables_of(goal.expr)) < 2:
        return False
    for change in (*_symmetries(goal), *_arguments(goal)):
        goal.prover.budget.spend(10)
        with suppress(ValueError):
            expr, region = _changed(goal, change)
            parts = factors(canonical(expr, region.signs))[1]
            left = variables_of(*(base for base, _ in parts if region.signs(base) >= NONZERO))
            if len(left) < len(variables_of(goal.expr)):
                return goal.follows(expr, region, cost=0)
    return False


def by_a_vanishing_variable(goal: Goal) -> bool:
    """A homogeneous claim loses a variable that is not zero, and one that is."""
    variables = variables_of(goal.expr)
    if len(variables) < 2 or any(0 not in goal.region.signs(own) for own in variables):
        return False
    pivot = min(variables, key=lambda own: len(goal.region.signs(own)))
    return _is_symmetry(goal, variables, scaling=True) and goal.by_cases(pivot, (POSITIVE, NEGATIVE, ZERO), cost=0)


def by_a_new_variable(goal: Goal) -> bool:
    return any(goal.follows(*_changed(goal, change)) for change in _arguments(goal))


def _by_sides(goal: Goal, above: Expr, below: Expr, power: Expr | None) -> bool:
    """That above exceeds below, by a whole power of each, or else by their logarithms."""
    signs = POSITIVE if power is None else NONNEGATIVE
    if -1 in seen(above, goal.region) or not goal.has([(above, signs)], goal.region):
        return False
    gap = held.log(above) - held.log(below) if power is None else above**power - below**power
    return goal.follows(gap, goal.region.given((above, signs), (below, signs)))


def _two_sides(expr: Expr, parts: list[Expr]) -> list[tuple[Expr, Expr]]:
    """The sum as a difference, both ways round, if it has two kinds of terms."""
    if len(groups := [key * own for key, own in grouped(expr, parts).items()]) != 2:
        return []
    return [(groups[0], -groups[1]), (groups[1], -groups[0])]


def _as_written(goal: Goal) -> list[tuple[Expr, Expr]]:
    """The claim as it came, if it is one product minus others."""
    terms = sp.Add.make_args(goal.written)
    above = [term for term in terms if goal.region.signs(term) <= NONNEGATIVE]
    is_product = any(sum(bool(variables_of(own)) for own in sp.Mul.make_args(term)) > 1 for term in above)
    return [(above[0], above[0] - goal.written)] if len(above) == 1 and is_product else []


def by_logarithms(goal: Goal) -> bool:
    """Products of powers become sums, and sums of logarithms become products."""
    powers = calls_in(goal.expr, held.exp, held.power)
    choices = [powers, *([own for own in powers if v in variables_of(own)] for v in variables_of(goal.expr))]
    pairs = dict.fromkeys(pair for parts in choices for pair in _two_sides(goal.expr, parts))
    logarithms = calls_in(goal.expr, held.log)
    is_bare = any(part in logarithms for term in sp.Add.make_args(goal.expr) for part in sp.Mul.make_args(term))
    if not (is_bare or is_algebraic(goal.expr)) and any(
        _by_sides(goal, *pair, None) for pair in (*pairs, *_as_written(goal))
    ):
        return True
    groups = {key: own for key, own in grouped(goal.expr, logarithms).items() if key != 1}
    if not groups or not groups.keys() <= {*logarithms}:
        return False
    unit = next(iter(groups.values()))
    if variables_of(*(part for own in groups.values() for part in fraction(own / unit))):
        return False
    signs = goal.prover.signs(unit, goal.region)
    return signs in ({1}, {-1}) and goal.follows(held.exp(min(signs) * goal.expr / unit) - 1, goal.region)


def by_powers(goal: Goal) -> bool:
    """A root goes to one side, and both are raised to its power."""
    roots = [call for call in calls_in(goal.expr, held.power) if call.args[1].is_Rational]
    for parts in dict.fromkeys([tuple(roots), *((root,) for root in roots[::-1])]):
        power = sp.ilcm(1, 1, *(root.args[1].q for root in parts))
        if power <= _HIGHEST_ROOT and any(_by_sides(goal, *pair, power) for pair in _two_sides(goal.expr, [*parts])):
            return True
    return False


def by_absolute_values(goal: Goal) -> bool | None:
    """Case by case, for the simplest one. None if there is none."""
    related = [fact for fact, _ in goal.region.facts if {*variables_of(fact)} & {*variables_of(goal.expr)}]
    calls = [call for expr in (goal.expr, *related) for call in calls_in(expr, held.Abs)]
    if not calls:
        return None
    call = min(calls, key=lambda own: (len(calls_in(own)), len(parts_of(own))))
    for side in (1, -1):
        value = {call: side * call.args[0]}
        region = goal.region.given((value[call], NONNEGATIVE)).rewritten(value)
        if not goal.follows(substituted(goal.written, value), region, cost=0):
            return False
    return True


def by_signs_of_factors(goal: Goal) -> bool:
    mixed = [base for base, _ in factors(goal.expr)[1] if goal.region.signs(base) >= NONZERO]
    return len(mixed) > 1 and goal.by_cases(min(mixed, key=sp.count_ops), (POSITIVE, NEGATIVE, ZERO), cost=0)


def by_cases(goal: Goal) -> bool:
    """On a sign that decides in which direction the expression rises, or that another method needs."""
    variables, polynomials = variables_of(goal.expr), []
    for variable in variables:
        polynomials += [
            own for own in slope_factors(goal.expr, variable, goal.region) if variable not in variables_of(own)
        ]
        polynomials += [base for own in isolating(goal.expr, variable) for base, _ in factors(own)[1]]
    polynomials += [*variables, *(a - b for a, b in combinations(variables, 2))] if len(variables) <= 3 else []
    cuts = [own for own in dict.fromkeys(polynomials) if not calls_in(own) and len(seen(own, goal.region)) == 2]
    return any(goal.by_cases(own, (POSITIVE, NEGATIVE, ZERO), cost=1) for own in cuts[:3])
