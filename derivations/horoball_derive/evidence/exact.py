"""Evidence that leaves no doubt: exact identities, and counterexamples judged exactly or in Arb."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from horoball.arithmetic.balls import precision

from ..calculus.algebra import is_plainly_nonnegative, is_zero
from ..calculus.balls import enclose
from ..calculus.vectors import Expr
from .verdict import Evidence, Finding, Verdict

_BITS = 512


@dataclass(frozen=True)
class Identity:
    """Pairs of scalars or vectors that are equal. `rules` names the facts that link them to the claim."""

    about: str
    sides: Callable[[], Sequence[tuple[Any, Any]]]
    rules: Sequence[str] = ()

    def examine(self) -> Finding:
        outcomes = [is_zero(left - right) for left, right in self.sides()]
        if outcomes and all(outcomes):
            facts = {"identities": len(outcomes), "rules": list(self.rules)}
            return Finding(Verdict.PROVED, self.about, "exact zero", facts)
        why = f"{outcomes.count(False)} of {len(outcomes)} differences did not reduce to zero"
        return Finding(Verdict.UNDECIDED, self.about, "exact zero", {"why": why})


@dataclass(frozen=True)
class Certificate:
    """Pairs (quantity, decomposition). A quantity is nonnegative if it equals a sum of products of squares and of
    symbols that are nonnegative by hypothesis.
    """

    about: str
    sides: Callable[[], Sequence[tuple[Expr, Expr]]]
    rules: Sequence[str] = ()

    def examine(self) -> Finding:
        outcomes = [is_plainly_nonnegative(parts) and is_zero(quantity - parts) for quantity, parts in self.sides()]
        if outcomes and all(outcomes):
            facts = {"inequalities": len(outcomes), "rules": list(self.rules)}
            return Finding(Verdict.PROVED, self.about, "exact sign certificate", facts)
        why = f"{outcomes.count(False)} of {len(outcomes)} certificates do not hold"
        return Finding(Verdict.UNDECIDED, self.about, "exact sign certificate", {"why": why})


@dataclass(frozen=True)
class FalseTwin:
    """Evidence for a slightly stronger statement, which must come out refuted. That proves the twin false."""

    about: str
    twin: Evidence

    def examine(self) -> Finding:
        finding = self.twin.examine()
        if finding.witness is None:
            return Finding(Verdict.UNDECIDED, self.about, "false twin", {"why": f"the twin is {finding.verdict}"})
        return Finding(
            Verdict.PROVED,
            self.about,
            f"false twin, refuted by {finding.method}",
            {"against_the_twin": finding.witness},
        )


def _sides(relation: Expr, point: Mapping[Expr, Expr]) -> tuple[Any, Any]:
    """Both sides at a rational point: rationals if they are, and balls otherwise."""
    left, right = (side.xreplace(point) for side in relation.args)
    return (left, right) if left.is_Rational and right.is_Rational else (enclose(left, {}), enclose(right, {}))


def _certainly(relation: Expr, point: Mapping[Expr, Expr]) -> bool:
    """A comparison of balls is true only when it is certain."""
    left, right = _sides(relation, point)
    outcomes = {
        "==": left == right,
        "!=": (left < right) or (left > right),
        "<": left < right,
        "<=": left <= right,
    }
    return bool((outcomes | {">": left > right, ">=": left >= right})[relation.rel_op])


@dataclass(frozen=True)
class Counterexample:
    """A rational point at which the hypotheses hold and the statement, a SymPy relation, fails."""

    about: str
    statement: Callable[[], Expr]
    witness: Mapping[Expr, str]
    hypotheses: Sequence[Expr] = ()

    def examine(self) -> Finding:
        relation, point = self.statement(), {name: sp.Rational(value) for name, value in self.witness.items()}
        with precision(_BITS):
            left, right = _sides(relation, point)
            method = "exact arithmetic" if isinstance(left, sp.Rational) else f"Arb at {_BITS} bits"
            if not all(_certainly(hypothesis, point) for hypothesis in self.hypotheses):
                return Finding(Verdict.UNDECIDED, self.about, method, {"why": "the witness misses a hypothesis"})
            if not _certainly(relation.negated, point):
                return Finding(Verdict.UNDECIDED, self.about, method, {"why": "the witness shows no violation"})
            left, right = (str(side) if isinstance(side, sp.Rational) else side.str(15) for side in (left, right))
        values = {str(name): value for name, value in self.witness.items()}
        witness = {"values": values, "left": left, "claimed": relation.rel_op, "right": right}
        return Finding(Verdict.REFUTED, self.about, method, witness=witness)
