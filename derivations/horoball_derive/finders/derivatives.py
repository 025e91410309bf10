"""The derivative of an expression, by the rules for sums, products and compositions."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..logic import kernel
from ..logic.axioms import analysis
from ..logic.kernel import Theorem
from ..logic.language import equal
from ..logic.normal import Normaliser
from ..logic.reals import ELEMENTARY, has_derivative
from ..logic.statement import Instance, Named
from ..logic.terms import Term, as_term, conjuncts, fresh, function
from .scope import Scope, Stuck, specialised, split


def _slope(theorem: Theorem) -> Term:
    return theorem.conclusion.args[2]


class Differentiation:
    """At one place. A part that no rule takes apart needs its derivative among the named facts."""

    def __init__(self, scope: Scope, goal: Term, named: Sequence[Theorem]) -> None:
        self._scope, self._named, (curve, self._place, _) = scope, named, goal.args
        self._t = fresh(curve.args[0] if curve.kind == "lambda" else analysis.t, scope.fixed | goal.free)
        self._leaves = [part for own in named for part in split(own) if part.conclusion.data is has_derivative]

    def _rule(self, use: Instance, *premises: Theorem) -> Theorem:
        theorem = specialised(use)
        return kernel.detach(theorem, self._scope.prove(theorem.conclusion.args[0], premises)) if premises else theorem

    def _as(self, expression: Term, theorem: Theorem) -> Theorem:
        """The same derivative, for an expression with the same normal form."""
        goal = has_derivative(function(self._t, expression), self._place, _slope(theorem))
        return self._scope.prove(goal, [theorem], 0)

    def _pair(self, rule: Named, first: Term, second: Term) -> Theorem:
        F, G, (a, b) = function(self._t, first), function(self._t, second), map(self.of, (first, second))
        return self._rule(rule(F=F, G=G, x=self._place, a=_slope(a), b=_slope(b)), a, b)

    def _composed(self, outer: Term, inner: Term) -> Theorem:
        F, within = function(self._t, inner), self.of(inner)
        table, normaliser = specialised(analysis.elementary_derivatives(x=F(self._place))), Normaliser()
        for index, row in enumerate(conjuncts(table.conclusion)):
            if normaliser.key((row.args[1] if row.kind == "implies" else row).args[0]) == normaliser.key(outer):
                found = kernel.part(table, index)
                if row.kind == "implies":
                    found = kernel.detach(found, self._scope.prove(row.args[0], self._named))
                use = analysis.chain_rule(
                    F=F, G=found.conclusion.args[0], x=self._place, a=_slope(within), b=_slope(found)
                )
                return self._rule(use, within, found)
        raise Stuck(f"the derivative of {outer} is not in the table")

    def _known(self, expression: Term) -> Theorem | None:
        for leaf in self._leaves:
            with suppress(Stuck):
                return self._as(expression, leaf)
        return None

    def of(self, expression: Term) -> Theorem:
        return self._known(expression) or self._as(expression, self._by_shape(expression))

    def _by_shape(self, expression: Term) -> Theorem:
        t, kind, args = self._t, expression.kind, expression.args
        if expression is t or t not in expression.free:
            return self._rule(
                analysis.line_derivative(x=self._place, a=int(expression is t), b=0 if expression is t else expression)
            )
        if kind in ("+", "-"):
            return self._pair(analysis.sum_rule, args[0], args[1] if kind == "+" else -args[1])
        if kind == "negative":
            return self._pair(analysis.product_rule, as_term(-1), args[0])
        if kind == "/" and args[0] is as_term(1):
            return self._composed(function(t, 1 / t), args[1])
        if kind in ("*", "/"):
            return self._pair(analysis.product_rule, args[0], args[1] if kind == "*" else 1 / args[1])
        if kind == "**":
            return (
                self._pair(
                    analysis.product_rule, args[0], args[0] ** (expression.data - 1) if expression.data > 2 else args[0]
                )
                if expression.data > 1
                else self.of(args[0] if expression.data else as_term(1))
            )
        if expression.data in ELEMENTARY:
            return self._composed(function(t, expression.data(t)), args[0])
        normaliser = Normaliser()
        value = normaliser.number(expression)
        if value.bottom.is_one() and not (
            len(value.top) == 1 == value.top.total_degree() and value.top.leading_coefficient() == 1
        ):
            return self.of(normaliser.as_term(value.top))  # an inner product of sums, multiplied out
        atom = normaliser.atoms[-1] if normaliser.atoms else expression
        if t not in atom.free:
            return self.of(atom)
        raise Stuck(f"no named fact gives the derivative of {expression} with respect to {t}, at {self._place}")


def derivative(scope: Scope, goal: Term, named: Sequence[Theorem], procedure: str | None) -> Theorem:
    """Prove a goal of the form `has_derivative`."""
    rules = Differentiation(scope, goal, named)
    found = rules.of(goal.args[0](rules._t))
    if _slope(found) is goal.args[2]:
        return scope.prove(goal, [found], 0)
    others = [own for own in named if own.conclusion.data is not has_derivative]
    same = scope.prove(equal(_slope(found), goal.args[2]), others, procedure=procedure)
    return scope.prove(goal, [found, same], 0)
