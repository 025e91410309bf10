"""The proof that a kernel computes its derived formula, on every branch."""

from __future__ import annotations

from functools import reduce
from operator import add
from typing import Any

import sympy as sp

from .algebra import Algebra, is_plainly_nonnegative
from .kernel import Choice, ErrorFree, Kernel, name_of
from .radicals import Element
from .vectors import ZERO, Dot, Expr, SpatialName, Vector

Coefficients = dict[Expr, Element]


class NotEquivalentError(Exception):
    """A stable form could not be proved equal to its derivation."""


class _Undecided(Exception):
    """The run met a condition whose outcome it was not given."""


class _Run:
    """One pass through a kernel in exact algebra, with the outcome of each condition fixed."""

    def __init__(self, kernel: Kernel, outcomes: dict[Expr, bool]) -> None:
        self.algebra = Algebra()
        self.outcomes = outcomes
        self.definitions = {name_of(key): value for key, value in kernel.given.items()} | kernel.steps
        self.vectors: dict[Expr, Coefficients] = {}
        for condition, outcome in outcomes.items():
            if outcome and isinstance(condition, sp.Eq):
                self._vanish(kernel, condition)

    def _vanish(self, kernel: Kernel, condition: Expr) -> None:
        """Use |x|^2 = 0 for an input x to set x to zero."""
        square = kernel.steps.get(condition.lhs)
        if condition.rhs == 0 and isinstance(square, Dot) and square.args[0] == square.args[1]:
            self.definitions.setdefault(square.args[0], ZERO)

    def _holds(self, condition: Expr) -> bool:
        if isinstance(condition, sp.And):
            return all(map(self._holds, condition.args))
        if self.scalar(condition.lhs - condition.rhs).is_zero:
            return bool(condition.func(0, 0))
        if condition not in self.outcomes:
            raise _Undecided(condition)
        return self.outcomes[condition]

    def _definition(self, name: Expr) -> Any:
        step = self.definitions[name]
        if isinstance(step, Choice):
            return step.if_true if not step.at_limit and self._holds(step.condition) else step.if_false
        return step.meaning if isinstance(step, ErrorFree) else step

    def _lookup(self, atom: Expr) -> Element | None:
        if isinstance(atom, Dot) and any(name in self.definitions for name in atom.args):
            u, v = map(self._named_vector, atom.args)
            terms = (c * d * self.scalar(Dot(a, b)) for a, c in u.items() for b, d in v.items())
            return reduce(add, terms, self.algebra.number(0))
        if atom not in self.definitions:
            return None
        value = self.scalar(self._definition(atom))
        return self.algebra.assume_nonnegative(value) if atom.is_nonnegative else value

    def scalar(self, expr: Expr) -> Element:
        return self.algebra.convert(expr, self._lookup)

    def _named_vector(self, name: Expr) -> Coefficients:
        if name not in self.definitions:
            return {name: self.algebra.number(1)}
        if name not in self.vectors:
            self.vectors[name] = self.vector(self._definition(name))
        return self.vectors[name]

    def vector(self, value: Vector) -> Coefficients:
        total: Coefficients = {}
        for name, coefficient in value.terms.items():
            for basis, part in self._named_vector(name).items():
                total[basis] = part * self.scalar(coefficient) + total.get(basis, 0)
        return total

    def agree(self, computed: Any, derived: Any) -> bool:
        if not isinstance(computed, Vector):
            return self.scalar(derived).equals(self.scalar(computed))
        expected, found, zero = self.vector(derived), self.vector(computed), self.algebra.number(0)
        return all(expected.get(name, zero).equals(found.get(name, zero)) for name in expected | found)


def prove(kernel: Kernel) -> int:
    """Prove the kernel's statement on each of its branches, and return how many there are."""
    scalars = {name: step for name, step in kernel.steps.items() if isinstance(step, sp.Expr)}
    for root in kernel.roots:
        if not is_plainly_nonnegative(root.xreplace(scalars)):
            raise NotEquivalentError(f"{kernel.name} offers {root} as a root, but it might be negative or complex")
    pending: list[dict[Expr, bool]] = [{}]
    branches = 0
    while pending:
        outcomes = pending.pop()
        run = _Run(kernel, outcomes)
        try:
            for name in kernel.given:
                if not isinstance(name_of(name), SpatialName):
                    run.scalar(name)
            for root in (*kernel.nonnegative, *kernel.roots):
                run.algebra.assume_nonnegative(run.scalar(root))
            equal = all(run.agree(computed, derived) for computed, derived in kernel.statement)
        except _Undecided as undecided:
            pending += [outcomes | {undecided.args[0]: outcome} for outcome in (True, False)]
            continue
        if not equal:
            where = f" on the branch {outcomes}" if outcomes else ""
            raise NotEquivalentError(f"{kernel.name} was not proved equal to its derivation{where}")
        branches += 1
    return branches
