"""The rules of inference. Nothing else makes a `Theorem`.

A theorem says that its conclusion follows from its assumptions. The kernel knows no axioms: an axiom is an assumption
that is left at the end, and `statement.py` looks it up in the closed list.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from .contradiction import Certificate, is_contradiction
from .language import natural
from .terms import (
    FALSE,
    TRUTH,
    Term,
    alternatives,
    as_term,
    conjuncts,
    function,
    instance,
    is_defined,
    make,
    negation,
    unfolded,
    written_out,
)


class Rejected(Exception):
    """A rule was used where it does not apply."""


class Theorem:
    """`rule`, `premises` and `detail` keep the whole derivation."""

    __slots__ = ("assumptions", "conclusion", "detail", "premises", "rule")
    assumptions: frozenset[Term]
    conclusion: Term
    rule: str
    premises: tuple[Theorem, ...]
    detail: Any

    def __new__(cls, *_: Any) -> Theorem:
        raise Rejected("only a rule of the kernel makes a theorem")

    def __init_subclass__(cls) -> None:
        raise Rejected("only a rule of the kernel makes a theorem")

    def __setattr__(self, name: str, value: Any) -> None:
        raise Rejected("a theorem cannot be changed")


def _require(condition: bool, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


def _derived(
    rule: str,
    conclusion: Term,
    premises: Sequence[Theorem],
    assumptions: Iterable[Term] | None = None,
    detail: Any = None,
) -> Theorem:
    """Unless they are given, the assumptions are those of all premises."""
    _require(all(type(premise) is Theorem for premise in premises), "a premise is not a theorem")
    _require(conclusion.sort == TRUTH, f"{conclusion} is not a formula")
    if assumptions is None:
        assumptions = frozenset().union(*(premise.assumptions for premise in premises))
    theorem = object.__new__(Theorem)
    values = frozenset(assumptions), conclusion, detail, tuple(premises), rule
    for name, value in zip(Theorem.__slots__, values, strict=True):
        object.__setattr__(theorem, name, value)
    return theorem


def _require_arbitrary(variable: Term, formulas: Iterable[Term]) -> None:
    _require(variable.kind == "variable", f"{variable} is not a variable")
    for formula in formulas:
        _require(variable not in formula.free, f"{variable} is not arbitrary: it occurs in {formula}")


def assume(formula: Term) -> Theorem:
    """A, from the assumption A."""
    return _derived("assume", formula, [], [formula])


def discharge(formula: Term, theorem: Theorem) -> Theorem:
    """From B under the assumption A: A implies B."""
    return _derived(
        "discharge", make("implies", formula, theorem.conclusion), [theorem], theorem.assumptions - {formula}
    )


def detach(implication: Theorem, premise: Theorem) -> Theorem:
    """From "A implies B" and A: B."""
    formula = implication.conclusion
    _require(formula.kind == "implies" and formula.args[0] is premise.conclusion, "this is not the premise")
    return _derived("detach", formula.args[1], [implication, premise])


def combine(formula: Term, parts: Sequence[Theorem]) -> Theorem:
    """A conjunction or an equivalence, from its parts."""
    _require(conjuncts(formula) == tuple(part.conclusion for part in parts), "these are not the parts")
    return _derived("combine", formula, parts)


def part(theorem: Theorem, index: int) -> Theorem:
    """One part of a conjunction or an equivalence."""
    return _derived("part", conjuncts(theorem.conclusion)[index], [theorem])


def cases(theorem: Theorem, branches: Sequence[Theorem]) -> Theorem:
    """A contradiction, from one under each alternative."""
    options = alternatives(theorem.conclusion)
    _require([branch.conclusion for branch in branches] == [FALSE] * len(options), "each case needs a contradiction")
    rest = (branch.assumptions - {option} for option, branch in zip(options, branches, strict=True))
    return _derived("cases", FALSE, [theorem, *branches], theorem.assumptions.union(*rest))


def by_contradiction(formula: Term, theorem: Theorem) -> Theorem:
    """A, from a contradiction under the negation of A."""
    _require(theorem.conclusion is FALSE, "this is no contradiction")
    return _derived("by contradiction", formula, [theorem], theorem.assumptions - {negation(formula)})


def specialise(theorem: Theorem, value: Term) -> Theorem:
    """From "for all x, A(x)": A(value)."""
    _require(theorem.conclusion.kind == "forall", "this is no statement about all values")
    return _derived("specialise", instance(theorem.conclusion, value), [theorem], detail=value)


def generalise(formula: Term, variable: Term, theorem: Theorem) -> Theorem:
    """The formula "for all x, A(x)", from A(variable), if nothing is assumed about the variable."""
    _require_arbitrary(variable, [formula, *theorem.assumptions])
    _require(formula.kind == "forall" and instance(formula, variable) is theorem.conclusion, "this is not its body")
    return _derived("generalise", formula, [theorem], detail=variable)


def choose(existence: Theorem, variable: Term, theorem: Theorem) -> Theorem:
    """B, from "some x has A(x)" and from B under the assumption A(variable), if nothing else mentions the variable."""
    _require(existence.conclusion.kind == "exists", "this is no statement of existence")
    rest = theorem.assumptions - {instance(existence.conclusion, variable)}
    _require_arbitrary(variable, [existence.conclusion, theorem.conclusion, *rest])
    return _derived("choose", theorem.conclusion, [existence, theorem], rest | existence.assumptions, variable)


def induction(n: Term, base: Theorem, step: Theorem) -> Theorem:
    """A(n) for all natural n, from A(0) and from "A(n) implies A(n + 1)" for an arbitrary natural n."""
    _require(step.conclusion.kind == "implies", "the step must be an implication")
    claim = function(n, before := step.conclusion.args[0])
    _require(base.conclusion is claim(as_term(0)), "this is not the base")
    _require(step.conclusion.args[1] is claim(n + 1), "this is not the step")
    _require_arbitrary(n, rest := step.assumptions - {natural(n)})
    formula = make("forall", n, make("implies", natural(n), before))
    return _derived("induction", formula, [base, step], rest | base.assumptions, n)


def definition(call: Term) -> Theorem:
    """A call of a definition is what it stands for."""
    _require(is_defined(call), f"{call} is not defined")
    return _derived("definition", make("iff" if call.sort == TRUTH else "=", call, written_out(unfolded(call))), [])


def extensionality(theorem: Theorem) -> Theorem:
    """Two functions are equal if they agree everywhere, and two sets if they have the same members."""
    formula = theorem.conclusion
    _require(formula.kind == "forall" and formula.args[1].kind in ("=", "iff"), "this is no equation for all values")
    return _derived(
        "extensionality", make("=", *(function(formula.args[0], s) for s in formula.args[1].args)), [theorem]
    )


def contradiction(facts: Sequence[Theorem], certificate: Certificate) -> Theorem:
    """A contradiction, if the certificate shows that the facts cannot all hold."""
    _require(is_contradiction([fact.conclusion for fact in facts], certificate), "the certificate does not check")
    return _derived("contradiction", FALSE, facts, detail=certificate)
