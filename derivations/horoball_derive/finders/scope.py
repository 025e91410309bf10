"""The facts at hand at one place in a proof, and the routine reasoning from them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations_with_replacement

from ..logic import kernel
from ..logic.axioms import analysis, geometry, hyperboloid
from ..logic.contradiction import is_disequation, is_numeric
from ..logic.kernel import Theorem
from ..logic.language import equal, natural, unequal
from ..logic.manifold import hyperbolic, transport
from ..logic.minkowski import arrow
from ..logic.reals import ELEMENTARY, sinh, tanh
from ..logic.statement import Instance
from ..logic.terms import (
    AMBIENT,
    FALSE,
    VECTOR,
    Term,
    alternatives,
    as_term,
    conjuncts,
    fresh,
    instance,
    is_defined,
    negation,
    subterms,
    written_out,
)
from .closing import Closer, Problem
from .products import EFFORTS
from .shapes import Shaped, facts_of, facts_of_pair

_QUICK, _MOST_SPLITS = 2, 7


class Stuck(Exception):
    """A step was not shown. The argument says what was left."""


def specialised(use: Instance) -> Theorem:
    """With the axiom or the lemma as an assumption, and with its hypotheses still to be shown."""
    theorem = kernel.assume(use.named.statement.formula)
    for value in use.values:
        theorem = kernel.specialise(theorem, written_out(value))
    return theorem


def split(theorem: Theorem) -> Iterator[Theorem]:
    """The theorem, and all the parts of a conjunction."""
    yield theorem
    for index, part in enumerate(conjuncts(theorem.conclusion)):
        if part is not theorem.conclusion:
            yield from split(kernel.part(theorem, index))


def opened(theorem: Theorem) -> Theorem:
    """With the definition at its head replaced by what it says."""
    return kernel.detach(kernel.part(kernel.definition(theorem.conclusion), 0), theorem)


def _factors(term: Term) -> Iterator[Term]:
    if term.kind in ("*", "/", "**", "negative"):
        for part in term.args:
            yield from _factors(part)
    elif term.kind != "number":
        yield term


class Scope:
    """`facts` are known here. A `rewriting` one is an equation that is applied wherever it fits."""

    def __init__(self, closer: Closer, outer: Scope | None = None) -> None:
        self.closer = closer
        self.facts: dict[Term, Theorem] = dict(outer.facts) if outer else {}
        self.rewriting: list[Theorem] = [*outer.rewriting] if outer else []
        self.standing: list[Theorem] = [*outer.standing] if outer else []  # named in every step
        self.fixed: set[Term] = {*outer.fixed} if outer else set()
        self._studied: set[object] = {*outer._studied} if outer else set()

    def inside(self) -> Scope:
        return Scope(self.closer, self)

    def add(self, *theorems: Theorem) -> None:
        for theorem in theorems:
            self.facts |= {part.conclusion: part for part in split(theorem) if part.conclusion not in self.facts}
            self.fixed |= theorem.conclusion.free

    # What goes without saying

    def study(self, formulas: Iterable[Term], named: Sequence[Theorem] = ()) -> None:
        """Add what the shapes of the terms say, and that they are inside their domains, where that is easily seen."""
        parts = [*subterms(*formulas)]
        kappa = next((fact.args[0] for fact in self.facts if fact.data is hyperbolic), None)
        carried = [part for part in parts if part.data in (transport, arrow)]
        for pair in combinations_with_replacement(carried, 2):
            if pair not in self._studied and all([self._take(own, named) for own in facts_of_pair(*pair, kappa)]):  # noqa: C419
                self._studied.add(pair)
        for part in parts:
            if part not in self._studied and self._study(part, kappa, named):
                self._studied.add(part)

    def _study(self, term: Term, kappa: Term | None, named: Sequence[Theorem]) -> bool:
        conditions: Sequence[Term] = ()
        if term.kind == "call" and term.data in ELEMENTARY and term.data.domain is not None:
            conditions = conjuncts(term.data.at_arguments(term.data.domain, term.args))
        is_whole = all([self.shows(condition, named) for condition in conditions])  # noqa: C419
        is_whole &= all([self._take(own, named) for own in facts_of(term, kappa)])  # noqa: C419
        for factor in _factors(term.args[1]) if term.kind == "/" else ():
            is_whole &= self._has_sign(factor, named)
        return is_whole

    def _has_sign(self, term: Term, named: Sequence[Theorem]) -> bool:
        if term.data in (sinh, tanh) and self.shows(term.args[0] > 0, named):
            rising = self.applied(analysis.increasing(x=0, y=term.args[0]), named)
            with suppress(Stuck):
                inner_scope, at_zero = self.inside(), equal(term.data(0), 0)
                self.add(
                    inner_scope.prove(term > 0, [rising, inner_scope.prove(at_zero, procedure="the zero test")], _QUICK)
                )
        return any(self.shows(fact, named) for fact in (term > 0, term < 0, unequal(term, 0)))

    def shows(self, formula: Term, named: Sequence[Theorem] = ()) -> bool:
        if formula not in self.facts and (found := self._directly(formula, [], _QUICK + 1, extra=named)):
            self.add(found)
        return formula in self.facts

    def _take(self, shaped: Shaped, named: Sequence[Theorem]) -> bool:
        use, wanted = shaped
        theorem = specialised(use)
        if use.named.statement.hypotheses:
            premise = theorem.conclusion.args[0]
            if not all(self.shows(part, named) for part in conjuncts(premise)):
                return False
            parts = [self.facts[part] for part in conjuncts(premise)]
            theorem = kernel.detach(theorem, kernel.combine(premise, parts) if premise.kind == "and" else parts[0])
        for index in wanted:
            self.add(part := kernel.part(theorem, index))
            if part.conclusion.kind == "=" and part.conclusion.args[0].kind == "call":
                self.rewriting.append(part)
        return True

    # Goals

    def applied(self, use: Instance, named: Sequence[Theorem] = ()) -> Theorem:
        """The conclusion of an axiom or a lemma. Raises `Stuck` unless its hypotheses follow."""
        theorem = specialised(use)
        if not use.named.statement.hypotheses:
            return theorem
        try:
            return kernel.detach(theorem, self.prove(theorem.conclusion.args[0], named))
        except Stuck as stuck:
            raise Stuck(f"{stuck}\n  which {use.named.name} needs") from None

    def prove(
        self, goal: Term, named: Sequence[Theorem] = (), effort: int = EFFORTS, procedure: str | None = None
    ) -> Theorem:
        """Takes the goal apart, and refutes the denial of each piece."""
        known = self.facts | {part.conclusion: part for own in named for part in split(own)}
        if goal in known:
            return known[goal]
        if goal.kind in ("and", "iff"):
            parts, scope = [], self.inside()
            for part in conjuncts(goal):
                parts.append(scope.prove(part, named, effort, procedure))
                scope.add(parts[-1])
            return kernel.combine(goal, parts)
        is_compound = goal.kind in ("implies", "forall", "exists") or is_defined(goal)
        if is_compound and any(fact.kind == goal.kind and fact.data is goal.data for fact in known):
            self.study([goal], named)
            if found := self._directly(goal, named, 0):
                return found
        if goal.kind == "implies":
            scope, premise = self.inside(), kernel.assume(goal.args[0])
            scope.add(premise)
            return kernel.discharge(goal.args[0], scope.prove(goal.args[1], [*named, premise], effort, procedure))
        if goal.kind == "forall":
            scope = self.inside()
            variable, more = scope.fix(goal, None, named)
            return kernel.generalise(
                goal, variable, scope.prove(instance(goal, variable), [*named, *more], effort, procedure)
            )
        if is_defined(goal):
            meaning = kernel.part(kernel.definition(goal), 1)
            alike = [opened(part) for own in named for part in split(own) if part.conclusion.data is goal.data]
            return kernel.detach(meaning, self.prove(meaning.conclusion.args[0], [*named, *alike], effort, procedure))
        return self._plain(goal, named, effort, procedure)

    def fix(self, goal: Term, variable: Term | None, named: Sequence[Theorem] = ()) -> tuple[Term, list[Theorem]]:
        """A new variable for the goal's quantifier. Facts that bind a variable of the same name are applied to it."""
        bound, taken = goal.args[0], self.fixed.union(goal.free, *(own.conclusion.free for own in named))
        variable = fresh(bound, taken) if variable is None else variable
        self.fixed.add(variable)

        def instances(theorems: Iterable[Theorem]) -> list[Theorem]:
            general = (
                own for own in theorems if own.conclusion.kind == "forall" and own.conclusion.args[0].sort == bound.sort
            )
            stems = {own.data.name.rstrip("'") for own in (bound, variable)}
            return [
                kernel.specialise(own, variable)
                for own in general
                if own.conclusion.args[0].data.name.rstrip("'") in stems
            ]

        self.add(*instances([*self.facts.values()]))
        return variable, instances(part for own in named for part in split(own))

    def _detached(self, named: Sequence[Theorem]) -> list[Theorem]:
        """The named facts in pieces, and the conclusion of each implication whose premise is easily seen."""
        for fact in [*self.facts.values()]:
            if fact.conclusion.kind == "implies" and all(
                own in self.facts for own in conjuncts(fact.conclusion.args[0])
            ):
                self.add(kernel.detach(fact, self.prove(fact.conclusion.args[0])))
        pending, done = [part for own in named for part in split(own)], list[Theorem]()
        self.study(own.conclusion for own in pending)
        while pending:
            own = pending.pop(0)
            if own.conclusion.kind == "implies":
                others = [
                    other for other in (*done, *pending) if other.conclusion.kind not in ("implies", "or", "iff", "and")
                ]
                with suppress(Stuck):
                    pending += split(kernel.detach(own, self.inside()._premise(own.conclusion.args[0], others)))
                    continue
            done.append(own)
        return done

    def _premise(self, premise: Term, named: Sequence[Theorem]) -> Theorem:
        standing, self.standing = self.standing, []
        return self.prove(premise, [*named, *(own for own in standing if own.conclusion.kind == "=")], _QUICK)

    def _plain(self, goal: Term, named: Sequence[Theorem], effort: int, procedure: str | None) -> Theorem:
        if goal.data is natural and (found := self._natural(goal.args[0])):
            return found
        for fact in self.facts.values() if goal.kind == "call" else ():  # such as "f is differentiable everywhere"
            if fact.conclusion.kind == "forall" and fact.conclusion.args[1].data is goal.data:
                for part in goal.args:
                    if part.sort == fact.conclusion.args[0].sort and instance(fact.conclusion, part) is goal:
                        return kernel.specialise(fact, part)
        pieces = self._detached([*named, *self.standing])
        self.study([goal, *(own.conclusion for own in pieces)], pieces)
        if found := self._directly(goal, pieces, effort, procedure):
            return found
        if goal.kind == "=" and goal.args[0].sort in (VECTOR, AMBIENT) and effort > _QUICK:
            with suppress(Stuck):
                return self._by_components(goal, pieces, procedure)
        raise Stuck(f"not shown: {goal}")

    def _natural(self, term: Term) -> Theorem | None:
        if natural(term) in self.facts:
            return self.facts[natural(term)]
        if term is as_term(0):
            return specialised(analysis.naturals_start())
        if term.kind == "+" and term.args[1] is as_term(1) and (before := self._natural(term.args[0])):
            return kernel.detach(specialised(analysis.naturals_go_on(n=term.args[0])), before)
        if term.kind == "number" and term.data.denominator == 1 and 0 < term.data < 20:
            found = self._natural(as_term(term.data - 1) + 1)
            return found and self._directly(natural(term), [found], 0)
        return None

    def _by_components(self, goal: Term, named: Sequence[Theorem], procedure: str | None) -> Theorem:
        """Two vectors are equal if their difference has no length."""
        gap = goal.args[0] - goal.args[1]
        if gap.sort == VECTOR:
            rule = kernel.part(specialised(geometry.metric(v=gap)), 1)
            return self.prove(
                goal, [kernel.detach(rule, self.prove(rule.conclusion.args[0], named, procedure=procedure))], _QUICK
            )
        rule = kernel.part(specialised(hyperboloid.minkowski_space(a=gap)), 2)
        upright = kernel.detach(rule, self.prove(rule.conclusion.args[0], named, procedure=procedure))
        height = upright.conclusion.args[1].args[0]
        level = self.prove(equal(height, 0), named, procedure=procedure)
        flat = self.prove(equal(upright.conclusion.args[1], 0), [level], _QUICK)
        return self.prove(goal, [self.prove(equal(gap, 0), [upright, flat], _QUICK)], _QUICK)

    # Refutations

    def _directly(
        self,
        goal: Term,
        named: Sequence[Theorem],
        effort: int,
        procedure: str | None = None,
        extra: Sequence[Theorem] = (),
    ) -> Theorem | None:
        denial = kernel.assume(negation(goal))
        pieces = [denial] if effort == 0 else [*split(denial)]
        background = [*self.facts.values(), *extra]
        found = self._refuted([*pieces, *named], background, effort, procedure, frozenset())
        return found and kernel.by_contradiction(goal, found)

    def _refuted(
        self, named: list[Theorem], background: list[Theorem], effort: int, procedure: str | None, done: frozenset[Term]
    ) -> Theorem | None:
        for own in named:
            if own.conclusion is FALSE:
                return own
        splits = [own for own in named if own.conclusion not in done and len(alternatives(own.conclusion)) > 1]
        splits = sorted(splits, key=lambda own: is_disequation(own.conclusion) and own is not named[0])
        splits = splits if effort and len(done) < _MOST_SPLITS else []
        is_blocked = bool(splits) and not is_disequation(splits[0].conclusion)
        problem = Problem(
            named, self.rewriting, background, None if done and not is_numeric(named[0].conclusion) else procedure
        )
        if found := self.closer.close(
            problem, min(effort, _QUICK) if is_blocked or splits[:1] == named[:1] else effort
        ):
            return found
        if not splits:
            return None
        branches = []
        for option in alternatives(splits[0].conclusion):
            pieces = [*split(kernel.assume(option))]
            inner = [*pieces, *named[1:]] if splits[0] is named[0] else [*named, *pieces]
            if not (branch := self._refuted(inner, background, effort, procedure, done | {splits[0].conclusion})):
                return None
            if option not in branch.assumptions:
                return branch
            branches.append(branch)
        return kernel.cases(splits[0], branches)
