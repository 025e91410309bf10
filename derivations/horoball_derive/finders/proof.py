"""A proof as it is written: steps that each name what they follow from."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial, reduce
from typing import Any

from ..logic import kernel
from ..logic.contradiction import Certificate
from ..logic.kernel import Theorem
from ..logic.language import implies, natural
from ..logic.procedures import PROCEDURES
from ..logic.reals import has_derivative
from ..logic.statement import Instance, Named, Statement
from ..logic.terms import (
    FALSE,
    REAL,
    TRUTH,
    Operator,
    Term,
    as_term,
    conjuncts,
    instance,
    is_defined,
    make,
    negation,
    substitute,
    subterms,
    unfolded,
    written_out,
)
from .closing import Closer
from .derivatives import derivative
from .hints import Square, Times, not_negative, product
from .products import EFFORTS
from .scope import Scope, Stuck, opened
from .steps import Move, Step


@dataclass
class Fact:
    """Something shown. Call it to put terms for its quantified variables, and index it for a part of a conjunction."""

    proof: Proof
    theorem: Theorem = field(init=False)

    @classmethod
    def of(cls, proof: Proof, theorem: Theorem) -> Fact:
        fact = cls(proof)
        fact.theorem = theorem
        return fact

    def _opened(self) -> Theorem:
        theorem = self.theorem
        while is_defined(theorem.conclusion):
            theorem = opened(theorem)
        return theorem

    def __call__(self, *values: Any) -> Fact:
        """A premise on the way is shown from the facts at hand, and otherwise stays if it is the last."""
        fact = self
        for value in values:
            theorem = fact._opened()
            if theorem.conclusion.kind == "implies":
                theorem = Fact.of(self.proof, self.proof._detached(theorem))._opened()
            fact = Fact.of(self.proof, kernel.specialise(theorem, written_out(as_term(value))))
        while fact.theorem.conclusion.kind == "implies":
            try:
                fact = Fact.of(self.proof, self.proof._detached(fact.theorem, 2))
            except Stuck:
                break
        return fact

    def __getitem__(self, index: int) -> Fact:
        theorem = self._opened()
        if index >= len(conjuncts(theorem.conclusion)):
            raise Stuck(f"there is no part {index} of {theorem.conclusion}")
        return Fact.of(self.proof, kernel.part(theorem, index))

    def __mul__(self, other: Any) -> Times:
        return Times((self, other))

    @property
    def formula(self) -> Term:
        return self.theorem.conclusion


@dataclass
class _Block:
    """`wrappers` turn a theorem of the present goal into one of the goal before."""

    scope: Scope
    goal: Term
    wrappers: list[Callable[[Theorem], Theorem]] = field(default_factory=list)
    result: Theorem | None = None
    last: list[Theorem] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)


class Proof:
    """What a step names may be a `Fact`, an axiom or a lemma, a formula that is at hand, a definition to open, a hint,
    or a procedure. The hypotheses, the earlier steps and the signs of terms are at hand without being named, for use
    as they are; only what is named is multiplied out, split into cases or used to rewrite.
    """

    def __init__(self, statement: Statement, closer: Closer) -> None:
        self.statement, self.steps, scope = statement, list[Step](), Scope(closer)
        self.cited: dict[Term, Named] = {}
        self.moves: dict[Theorem, list[Move]] = {}  # by the theorem of their block
        self._blocks = [_Block(scope, statement.conclusion)]
        scope.fixed.update(statement.variables)
        hypotheses = [*map(written_out, statement.hypotheses)]
        scope.add(*map(kernel.assume, hypotheses))
        scope.study(hypotheses)
        self._root = scope.inside()

    @property
    def goal(self) -> Term:
        """What the innermost block has yet to show."""
        return self._blocks[-1].goal

    @property
    def scope(self) -> Scope:
        return self._blocks[-1].scope

    def __getitem__(self, formula: Any) -> Fact:
        """A hypothesis, or any formula that follows at once from the facts at hand."""
        return Fact.of(self, self.scope.prove(written_out(as_term(formula))))

    def _detached(self, implication: Theorem, effort: int = 3) -> Theorem:
        return kernel.detach(implication, self.scope.prove(implication.conclusion.args[0], effort=effort))

    # What a step names

    def _product(self, hint: Times, named: Sequence[Theorem]) -> Theorem:
        is_term = [
            not isinstance(own, Fact | Square | Instance | Named) and as_term(own).sort == REAL for own in hint.parts
        ]
        facts = [self._one(own, named) for own, plain in zip(hint.parts, is_term, strict=True) if not plain]
        numbers = [written_out(as_term(own)) for own, plain in zip(hint.parts, is_term, strict=True) if plain]
        return product(self.scope, facts, numbers, named)

    def _one(self, own: Any, named: Sequence[Theorem]) -> Theorem:
        if isinstance(own, Fact):
            return own.theorem
        if isinstance(own, Named | Instance):
            use = own() if isinstance(own, Named) else own
            self.cited[use.named.statement.formula] = use.named
            return self.scope.applied(use, named)
        if isinstance(own, Times):
            return self._product(own, named)
        if isinstance(own, Square):
            return not_negative(own)
        if as_term(own).sort != TRUTH:
            raise Stuck(f"a step cannot follow from the {as_term(own).sort} {own}; is square(...) meant?")
        return self.scope.prove(written_out(as_term(own)), named)

    def _resolved(self, by: Sequence[Any], goal: Term) -> tuple[list[Theorem], str | None]:
        """Each lemma's hypotheses may follow from the facts, and from whatever is named before it."""
        named = [own.theorem for own in by if isinstance(own, Fact)]
        for own in by:
            if not isinstance(own, Fact | Operator | str):
                named.append(self._one(own, named))
        for operator in (own for own in by if isinstance(own, Operator)):
            calls = [own for own in subterms(goal, *(fact.conclusion for fact in named)) if own.data is operator]
            named += map(kernel.definition, calls)
        procedure = next((own for own in by if isinstance(own, str)), None)
        if procedure is not None and procedure not in PROCEDURES:
            raise Stuck(f"{procedure!r} is not a procedure")
        return named, procedure

    def _shown(self, formula: Term, by: Sequence[Any], effort: int) -> Theorem:
        goal = written_out(formula)
        named, procedure = self._resolved(by, goal)
        if goal.data is has_derivative:
            with suppress(Stuck):
                return self.scope.prove(goal, named, 1)
            return derivative(self.scope, goal, named, procedure)
        return self.scope.prove(goal, named, effort, procedure)

    def _noted(self, formula: Term, theorem: Theorem, how: str = "") -> Fact:
        self.scope.add(theorem)
        self.scope.study([theorem.conclusion])
        self._blocks[-1].last = [theorem]
        self.steps.append(Step(formula, theorem, len(self._blocks) - 1, how))
        return Fact.of(self, theorem)

    # Steps

    def have(self, formula: Any, *by: Any, effort: int = EFFORTS) -> Fact:
        """One step: the formula follows from what is named."""
        return self._noted(as_term(formula), self._shown(as_term(formula), by, effort))

    def apply(self, use: Named | Instance, *by: Any) -> Fact:
        """The conclusion of an axiom or a lemma, whose hypotheses follow from what is named."""
        use = use() if isinstance(use, Named) else use
        statement = use.named.statement
        shown = substitute(statement.conclusion, dict(zip(statement.variables, use.values, strict=True)))
        return self._noted(shown, self._one(use, self._resolved(by, FALSE)[0]))

    def named(self, reason: Any) -> Fact:
        """What a step may name, as a fact that gets no step of its own."""
        return Fact.of(self, self._one(reason, []))

    def record(self, theorem: Theorem) -> Fact:
        """A step that a finder has already put through the kernel."""
        return self._noted(theorem.conclusion, theorem)

    def use(self, *by: Any) -> None:
        """Name these in every later step of this block."""
        self.scope.standing += self._resolved(by, written_out(self.goal))[0]

    def obtain(self, existence: Any, *variables: Term) -> Fact:
        """Give new names to things that exist."""
        theorem = self._one(existence, [])
        for variable in variables:
            theorem = Fact.of(self, theorem)._opened()
            if theorem.conclusion.kind == "and":  # the guard of the variable before
                self.scope.add(theorem)
                theorem = kernel.part(theorem, -1)
            if theorem.conclusion.kind != "exists" or variable in self.scope.fixed:
                raise Stuck(f"{variable} must be new, and {theorem.conclusion} must say that something exists")
            self._blocks[-1].wrappers.append(partial(kernel.choose, theorem, variable))
            theorem = kernel.assume(instance(theorem.conclusion, variable))
        return self._noted(theorem.conclusion, theorem, "chosen")

    # Changes of the goal

    def _open_goal(self) -> None:
        block = self._blocks[-1]
        while is_defined(block.goal):
            if not block.goal.data.is_abbreviation:
                block.wrappers.append(
                    partial(kernel.detach, kernel.part(kernel.definition(written_out(block.goal)), 1))
                )
            block.goal = unfolded(block.goal)

    def _moved(self, variable: Term | None = None, value: Term | None = None) -> None:
        self._blocks[-1].moves.append(Move(len(self.steps), len(self._blocks) - 1, variable, value))

    def _assume(self, formula: Term) -> Fact:
        return self._noted(formula, kernel.assume(written_out(formula)), "assumed")

    def introduce(self, *variables: Term) -> list[Fact]:
        """Open the goal: fix its quantified variables, under these names if given, and return its premises."""
        block, names, premises = self._blocks[-1], [*variables], list[Fact]()
        while True:
            if names or not (premises or block.wrappers):
                self._open_goal()
            goal = block.goal
            if goal.kind == "forall" and (names or not variables):
                variable, _ = block.scope.fix(written_out(goal), names.pop(0) if names else None)
                block.wrappers.append(partial(kernel.generalise, written_out(goal), variable))
                block.goal = instance(goal, variable)
                self._moved(variable)
            elif goal.kind == "implies":
                block.wrappers.append(partial(kernel.discharge, written_out(goal.args[0])))
                premises.append(self._assume(goal.args[0]))
                block.goal = goal.args[1]
            elif names:
                raise Stuck(f"the goal has no quantifier for {names[0]}: {goal}")
            else:
                return premises

    def take(self, *values: Any) -> None:
        """The goal says that something exists, and these values will do."""
        block = self._blocks[-1]
        for value in map(as_term, values):
            self._open_goal()
            if block.goal.kind == "and" and len(block.goal.args) == 2:  # the guard of the variable before
                guard, whole = self[block.goal.args[0]].theorem, written_out(block.goal)
                block.wrappers.append(lambda rest, guard=guard, whole=whole: kernel.combine(whole, [guard, rest]))  # type: ignore[misc]
                block.goal = block.goal.args[1]
            if block.goal.kind != "exists":
                raise Stuck(f"the goal does not say that something exists: {block.goal}")
            block.wrappers.append(partial(_witnessed, written_out(block.goal), written_out(value)))
            self._moved(block.goal.args[0], value)
            block.goal = instance(block.goal, value)

    def by_contradiction(self) -> Fact:
        """Assume that the goal is false."""
        block = self._blocks[-1]
        self._open_goal()
        block.wrappers.append(partial(kernel.by_contradiction, written_out(block.goal)))
        denial, block.goal = negation(block.goal), FALSE
        self._moved()
        return self._assume(denial)

    def conclude(self, *by: Any, effort: int = EFFORTS) -> None:
        """The goal of this block follows from what is named. A block that ends without this names its last step."""
        block = self._blocks[-1]
        block.result = self._shown(block.goal, by, effort)
        if not self.steps or self.steps[-1].theorem is not block.result:
            self.steps.append(Step(block.goal, block.result, len(self._blocks) - 1))

    # Blocks

    def _closed(self) -> Theorem:
        block = self._blocks[-1]
        if block.result is None:
            self.conclude(*(Fact.of(self, own) for own in block.last))
        assert block.result is not None
        self._blocks.pop()
        whole = reduce(lambda theorem, wrapper: wrapper(theorem), reversed(block.wrappers), block.result)
        self.moves.setdefault(whole, []).extend(block.moves)
        return whole

    @contextmanager
    def _inside(self, block: _Block) -> Iterator[None]:
        """A block that fails is left, so that another can be tried."""
        depth = len(self._blocks)
        self._blocks.append(block)
        try:
            yield
        finally:
            del self._blocks[depth:]

    @contextmanager
    def show(self, formula: Any, *variables: Term) -> Iterator[Fact]:
        """A block that proves the formula. Its quantified variables are fixed, and its premises are at hand."""
        fact, formula = Fact(self), as_term(formula)
        with self._inside(_Block(self.scope.inside(), formula)):
            self.introduce(*variables)
            yield fact
            theorem = self._closed()
        fact.theorem = self._noted(formula, theorem, "the block above").theorem

    @contextmanager
    def case(self, condition: Any) -> Iterator[Fact]:
        """A block that proves the present goal under one more assumption. `conclude` then names all the cases."""
        fact, formula = Fact(self), make("implies", as_term(condition), self.goal)
        discharge = partial(kernel.discharge, written_out(formula.args[0]))
        with self._inside(_Block(self.scope.inside(), self.goal, [discharge])):
            self._assume(formula.args[0])
            yield fact
            theorem = self._closed()
        fact.theorem = self._noted(formula, theorem, "the block above").theorem

    @contextmanager
    def induction(self, n: Term, claim: Any, *base: Any) -> Iterator[Fact]:
        """Proves the claim for all natural n: for 0 from `base`, and in the block for n + 1 from that for n."""
        fact, claim = Fact(self), as_term(claim)
        if n in self.scope.fixed:
            raise Stuck(f"the variable of an induction must be new, and {n} is in use")
        first = self.have(substitute(claim, {n: as_term(0)}), *base).theorem
        scope = self.scope.inside()
        self._blocks.append(
            _Block(scope, substitute(claim, {n: n + 1}), [partial(kernel.discharge, written_out(claim))])
        )
        scope.fix(make("forall", n, claim), n)
        self._moved(n)
        self._assume(natural(n))
        self._assume(claim)
        yield fact
        theorem = kernel.induction(n, first, self._closed())
        fact.theorem = self._noted(make("forall", n, implies(natural(n), claim)), theorem, "induction").theorem

    def finished(self) -> Theorem:
        """A theorem of the conclusion together with the statement's obligations."""
        scope = self._blocks[0].scope
        conclusion, lasting = self._closed(), self._root
        free_of_blocks = {*map(written_out, self.statement.hypotheses)}
        lasting.add(
            *(own for own in scope.facts.values() if all(not a.free or a in free_of_blocks for a in own.assumptions))
        )
        for condition in conjuncts(self.statement.obligations):
            try:
                lasting.add(lasting.prove(condition))
            except Stuck as stuck:
                raise Stuck(
                    f"a term is defined only if {condition!r:.300}, and that was not shown\n  ({stuck})"
                ) from None
        return kernel.combine(self.statement.goal, [conclusion, lasting.prove(self.statement.obligations)])


def _witnessed(goal: Term, value: Term, theorem: Theorem) -> Theorem:
    denial = kernel.specialise(kernel.assume(negation(goal)), value)
    return kernel.by_contradiction(goal, kernel.contradiction([theorem, denial], Certificate("clash")))
