"""What a proof leaves for its reader: the facts that it showed, and the changes of its goal between them."""

from __future__ import annotations

from dataclasses import dataclass

from ..logic.kernel import Theorem
from ..logic.terms import Term


@dataclass(frozen=True)
class Step:
    """`depth` counts the blocks around it. `how` is empty for a step that follows from what it names."""

    formula: Term
    theorem: Theorem
    depth: int
    how: str = ""


@dataclass(frozen=True)
class Move:
    """A change of the goal, before the step at this `place` in the list of all steps.

    It makes a `variable` arbitrary, takes a `value` for one that is to exist, or with neither denies the goal.
    """

    place: int
    depth: int
    variable: Term | None = None
    value: Term | None = None
