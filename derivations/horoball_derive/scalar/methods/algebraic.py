"""A goal as a question about polynomials, in which each call is one more unknown."""

from __future__ import annotations

from ...calculus import held
from ..functions import ANY, NONZERO, ZERO, Fact, calls_in, is_algebraic, variables_of
from ..goals import Goal
from ..regions import Region
from ..rings import Polynomial, Ring
from .cones import on_a_cone
from .smt import is_impossible
from .squares import by_squares


def projected(goal: Goal) -> Region:
    """Without the other variables, where that loses little."""
    region = goal.region
    for variable in region.variables:
        involved = [fact for fact, _ in region.facts if variable in variables_of(fact)]
        if variable not in variables_of(goal.expr) and len(region.bounds(variable)) == len(involved):
            region = region.without(variable)
    return region


def _plain_facts(goal: Goal) -> list[Fact]:
    """Those that bring in no other function."""
    own = {*calls_in(goal.expr)}
    return [fact for fact in projected(goal).facts if is_algebraic(fact[0]) or {*calls_in(fact[0])} <= own]


def _polynomials(goal: Goal) -> tuple[Polynomial, list[tuple[Polynomial, bool]]]:
    """The goal, and what is known not to be negative, each with whether it is positive."""
    facts = [(fact, signs) for fact, signs in _plain_facts(goal) if not signs >= NONZERO]
    ring, known = Ring([goal.expr, *(fact for fact, _ in facts)]), {}
    shifted = [own - 1 for own in ring.generators if own.func is held.exp]
    facts += [(own, goal.region.signs(own)) for own in (*shifted, *ring.generators)]
    for fact, signs in facts:
        if (value := ring.quotient(fact)).bottom.is_one() and not value.top.is_constant():
            for side in (side for side in (1, -1) if -side not in signs):
                known[str(side * value.top)] = side * value.top, 0 not in signs
    if not (found := ring.quotient(goal.expr)).bottom.is_one() or found.top.is_constant():
        raise ValueError("the goal is no polynomial")
    return found.top, [*known.values()]


def by_coefficients(goal: Goal) -> bool:
    pieces = 800 if is_algebraic(goal.expr) else 24
    return on_a_cone(*_polynomials(goal), goal.strict, pieces, goal.prover.budget)


def by_sums_of_squares(goal: Goal) -> bool:
    polynomial, facts = _polynomials(goal)
    is_worthwhile = not goal.strict and is_algebraic(goal.expr) and len(variables_of(goal.expr)) > 1
    return is_worthwhile and by_squares(polynomial, [fact for fact, _ in facts], goal.prover.budget)


def by_z3(goal: Goal, units: int) -> bool:
    denial, budget = (goal.expr, ANY - goal.allowed), goal.prover.budget
    plain, every = _plain_facts(goal), projected(goal).facts
    needed = [(fact, signs) for fact, signs in plain if goal.strict or signs != NONZERO or len(plain) < 4]
    if is_impossible([denial, *needed], goal.region, False, units, budget):
        return True
    has_more = not all(is_algebraic(fact) for fact, _ in (denial, *every)) or any(s == ZERO for _, s in every)
    return has_more and is_impossible([denial, *every], goal.region, True, min(units, 50), budget)
