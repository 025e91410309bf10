"""What a method is asked to prove, and the smaller claims that it may ask for in turn."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol

from ..calculus.vectors import Expr
from .budget import Budget
from .functions import NONNEGATIVE, NONZERO, POSITIVE, ZERO, Fact, Signs
from .regions import Region


class Prover(Protocol):
    budget: Budget

    def holds(self, expr: Expr, region: Region, strict: bool, depth: int) -> bool:
        """Whether the expression is shown to be positive, or not negative, wherever it is defined in the region."""

    def signs(self, expr: Expr, region: Region) -> Signs:
        """A set that holds its signs there."""


def shows(prover: Prover, fact: Fact, region: Region, depth: int = 0) -> bool:
    """Whether the fact holds wherever it is defined in the region."""
    expr, allowed = fact
    if region.signs(expr) <= allowed:
        return True
    if allowed == ZERO:
        return all(prover.holds(sign * expr, region, False, depth) for sign in (1, -1))
    if allowed == NONZERO:
        return any(prover.holds(own, region, True, depth) for own in (expr, -expr, expr**2))
    return prover.holds(expr if 1 in allowed else -expr, region, 0 not in allowed, depth)


@dataclass(frozen=True)
class Goal:
    """The expression is multiplied out. A proof for `written`, which is the claim as it came, serves as well."""

    prover: Prover
    expr: Expr
    written: Expr
    region: Region
    strict: bool
    depth: int  # how many more methods that branch may be nested

    @property
    def allowed(self) -> Signs:
        return POSITIVE if self.strict else NONNEGATIVE

    def follows(self, expr: Expr, region: Region, cost: int = 1) -> bool:
        """Whether the same relation is shown for another expression."""
        return self.prover.holds(expr, region, self.strict, self.depth - cost)

    def by_cases(self, expr: Expr, cases: Iterable[Signs], cost: int) -> bool:
        """The cases must cover the signs of the expression, which must be defined wherever the goal is."""
        regions = [self.region.given((expr, signs)) for signs in cases]
        return self.region not in regions and all(self.follows(self.written, own, cost) for own in regions)

    def has(self, facts: Iterable[Fact], region: Region) -> bool:
        return all(shows(self.prover, fact, region, min(1, max(0, self.depth - 1))) for fact in facts)
