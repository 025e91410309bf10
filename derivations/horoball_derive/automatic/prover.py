"""Any goal, taken apart into inequalities."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from ..finders.proof import Fact, Proof
from ..finders.scope import Stuck
from ..logic.axioms import geometry
from ..logic.axioms.limits import convex_functions
from ..logic.contradiction import STRICT, WEAK, is_disequation
from ..logic.language import any_of, equal, symbol
from ..logic.manifold import dist, inner, log_map
from ..logic.procedures import ONE_VARIABLE, ZERO_TEST
from ..logic.reals import absolute, sqrt
from ..logic.statement import Instance, Named
from ..logic.terms import (
    POINT,
    REAL,
    TRUE,
    VECTOR,
    Term,
    conjuncts,
    fresh,
    is_defined,
    make,
    negation,
    subterms,
    written_out,
)
from ..theory.geodesics import same_logarithm
from ..theory.geometry import distance_zero, same_point
from . import rules
from .certifying.expansion import is_scalar
from .certifying.rounding import Budget
from .certifying.screening import Screening
from .inequalities import Task, fullest, inequality
from .matching import pieces
from .solving import solved
from .stock import Stock

_MOST_CASES = 3


@dataclass(frozen=True)
class Prover:
    """`context` holds the formulas whose terms matter: the hypotheses, and what the blocks around a goal assume."""

    p: Proof
    context: tuple[Term, ...]
    lemmas: Sequence[Named | Instance] = ()
    spare: Sequence[Named] = ()
    splits: tuple[Term, ...] = ()  # what the detours that led here were about
    budget: Budget = field(default_factory=Budget)

    def _task(self, goal: Term) -> Task:
        self.p.scope.study([*self.context, goal])
        return Task(self.p, goal, self.context, self.lemmas, self.spare, self.budget)

    def _under(self, *formulas: Term) -> Prover:
        return replace(self, context=(*self.context, *formulas))

    def _by_cases(self, goal: Term, *conditions: Term) -> Fact:
        cases = []
        for condition in conditions:
            with self.p.show(make("implies", condition, goal)) as case:
                self.p.conclude(self._under(condition).fact(goal))
            cases.append(case)
        return self.p.have(goal, *cases, *(own for own in self.context if own.kind == "or"), effort=2)

    def _by_signs(self, goal: Term, size: Term) -> Fact:
        """Of the number inside an absolute value."""
        cases, number = [], size.args[0]
        for condition, value in ((number >= 0, number), (number <= 0, -number)):
            with self.p.show(make("implies", condition, goal)) as case:
                same = self.p.have(equal(size, value), condition).formula
                self.p.conclude(replace(self._under(condition, same), splits=(*self.splits, size)).fact(goal))
            cases.append(case)
        return self.p.have(goal, *cases, effort=2)

    def _by_subgradients(self, goal: Term, places: Sequence[tuple[Term, Term]]) -> Fact:
        """A convex function has one everywhere."""
        with self.p.show(goal) as fact:
            chosen = []
            for f, x in places:
                v = fresh(symbol("g", VECTOR, at=x), self.p.scope.fixed)
                existence = self.p.apply(convex_functions(f=f, x=x))[1]
                chosen.append(self.p.obtain(existence, v).formula)
            self.p.conclude(replace(self._under(*chosen), splits=(*self.splits, TRUE)).fact(goal))
        return fact

    def _detours(self, goal: Term) -> Iterator[Callable[[], Fact]]:
        hypotheses = self.context[: len(self.p.statement.hypotheses)]
        if not self.splits:
            yield partial(self.p.have, goal, *hypotheses, ONE_VARIABLE, effort=3)
        alternatives = [own for own in self.context if own.kind == "or" and own not in self.splits]
        sizes = [own for own in subterms(goal, *self.context) if own.data is absolute and own not in self.splits]
        if alternatives:
            yield partial(replace(self, splits=(*self.splits, alternatives[0]))._by_cases, goal, *alternatives[0].args)
        elif 0 < len(sizes) <= _MOST_CASES - len(self.splits):
            yield partial(self._by_signs, goal, sizes[0])
        if not self.splits and (places := rules.without_subgradients(Stock(self.p, [*self.context, goal]))):
            yield partial(self._by_subgradients, goal, places)

    def _inequality(self, goal: Term) -> Fact:
        try:
            return inequality(self._task(goal))
        except Stuck as stuck:
            for detour in self._detours(goal):
                with suppress(Stuck):
                    return detour()
            raise Stuck(f"not shown: {goal!r:.300}\n  {stuck}") from None

    def _by_logarithms(self, goal: Term) -> Fact:
        """Two points are equal if they have the same logarithm at a third."""
        stock = Stock(self.p, [*self.context, goal])
        rules.lines(stock)
        for x in stock.points:
            if len({stock.normaliser().key(log_map(x, own)) for own in goal.args}) == 1:
                same = self.p.have(equal(*(log_map(x, own) for own in goal.args)), *map(stock.proved, stock.equations))
                return self.p.apply(same_logarithm(x=x, y=goal.args[0], z=goal.args[1]), same)
        raise Stuck(f"not shown: {goal}")

    def _equation(self, goal: Term) -> Fact:
        p, (left, right) = self.p, goal.args
        if left.sort == REAL:
            with suppress(Stuck):
                return p.have(goal, ZERO_TEST, effort=1)
            return p.have(goal, self.fact(left <= right), self.fact(left >= right))
        if left.sort == POINT:
            with suppress(Stuck):
                return self._by_logarithms(goal)
            p.have(equal(dist(left, right), 0), self.fact(dist(left, right) <= 0))
            return p.apply(distance_zero(x=left, y=right))
        if left.sort != VECTOR:
            raise Stuck(f"not shown: {goal}")
        gap = left - right
        vanishes = p.have(equal(inner(gap, gap), 0), self.fact(inner(gap, gap) <= 0))
        return p.have(goal, p.have(equal(gap, 0), vanishes, geometry.metric(v=gap)))

    def _disequation(self, goal: Term) -> Fact:
        left, right = goal.args[0].args
        if left.sort == POINT:
            return self.p.have(goal, self.fact(dist(left, right) > 0), same_point(x=left), same_point(x=right))
        if left.sort != REAL:
            return self.p.have(goal, self.fact(inner(left - right, left - right) > 0))
        with suppress(Stuck):
            return self.p.have(goal, self.fact(left < right))
        return self.p.have(goal, self.fact(left > right))

    def _property(self, goal: Term) -> Fact:
        """Such as convexity, or membership of a set."""
        task = self._task(goal)
        stock = Stock(self.p, [*self.context, goal])
        rules.properties(stock)
        stock.draw_on(task.lemmas)
        if goal in stock.offers:
            return stock.proved(goal)
        if not is_defined(goal):
            return self.p.have(goal, *map(stock.proved, stock.equations), effort=1)
        return self._opened(goal)

    def _opened(self, goal: Term) -> Fact:
        with self.p.show(goal) as fact:
            assumed = [step.formula for step in self.p.steps if step.how == "assumed"]
            at_hand = [own for own in map(written_out, assumed) if own in self.p.scope.facts]
            self.p.conclude(self._under(*at_hand).fact(self.p.goal))
        return fact

    def fact(self, formula: Term) -> Fact:
        p, goal = self.p, written_out(formula)
        if goal.kind not in ("and", "iff", "implies", "forall"):
            with suppress(Stuck):
                return p.have(formula, effort=2)
        if goal.kind in (*STRICT, *WEAK):
            return self._inequality(goal)
        if goal.kind in ("and", "iff"):
            return p.have(formula, *map(self.fact, conjuncts(formula if formula.kind == goal.kind else goal)))
        if goal.kind == "=":
            return self._equation(goal)
        if is_disequation(goal):
            return self._disequation(goal)
        if goal.kind == "not" and negation(goal.args[0]) is not goal:
            return p.have(goal, self.fact(negation(goal.args[0])))
        if goal.kind == "or" and goal.args:
            *others, last = goal.args
            return p.have(goal, self.fact(make("implies", negation(any_of(*others)), last)), effort=2)
        return self._opened(goal) if goal.kind in ("implies", "forall") else self._property(goal)

    def domains(self) -> None:
        """Show that the terms are defined, as far as that goes. `Proof.finished` names what is left."""
        self._solve_for_variables()
        for own in subterms(self.p.statement.obligations):
            if own.data is sqrt and is_scalar(own):
                self.p.scope.shows(own > 0)
        for _, condition in pieces(self.p.statement.obligations):
            with suppress(Stuck):
                if not self.p.scope.shows(condition):
                    self.fact(condition)

    def _solve_for_variables(self) -> None:
        for own in self.context:
            if own.kind == "=" and own.args[0].sort == REAL and (found := solved(own)) is not None and found is not own:
                with suppress(Stuck):
                    self.p.have(found, own)

    def screening(self, goal: Term) -> Screening:
        return fullest(self._task(written_out(goal)))


def prover_for(p: Proof, lemmas: Sequence[Named | Instance] = (), spare: Sequence[Named] = ()) -> Prover:
    return Prover(p, tuple(own for own in map(written_out, p.statement.hypotheses) if own is not TRUE), lemmas, spare)
