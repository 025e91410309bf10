"""The tie between a theorem about an algorithm and the library: real runs must meet the theorem's own hypotheses."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

import numpy as np

import horoball as hb
from horoball._internal.objectives import BaseObjective, ConvexSet
from horoball._internal.spaces import read_one

from ..logic import limits
from ..logic.printing import definitions
from ..logic.reals import tends_to
from ..logic.statement import Statement
from ..logic.terms import MATRIX, POINT, REAL, VECTOR, Arrow, Sort, Term, is_defined, unfolded
from .values.functions import Function
from .values.sample import MEANINGS, Recipes, Sample, Undefined, Unknown, is_for_all_naturals
from .verdict import Finding, Verdict

_ABOUT_THE_TAIL = {
    tends_to,
    limits.converges,
    limits.summable,
    limits.unsummable,
    limits.often_small,
    limits.converges_to,
    limits.cluster_point,
    limits.bounded,
}


@dataclass(frozen=True)
class Run:
    """What a solver did in the steps k = 0, ..., `steps` - 1, under the names of a statement's variables.

    A value is the library's: a number, a point, a tangent vector, a matrix, an objective or a set. A sequence is a list
    of such values. A `Function` is an objective with its constants. Terms and functions are recipes, as for samples.
    """

    space: hb.Manifold
    steps: int
    values: Mapping[Term, Any]


class _Replay(Sample):
    """A sample whose variables are read from a run, and never drawn."""

    def __init__(self, statement: Statement, run: Run, recipes: Recipes) -> None:
        super().__init__(statement, run.space, np.random.default_rng(0).random, recipes)
        self._given = run.values

    def _read(self, value: Any, sort: Sort, at: Any) -> Any:
        if isinstance(sort, Arrow) and isinstance(value, list):
            return cache(partial(self._listed, value, sort.result, at))
        if isinstance(sort, Arrow) or callable(value):
            is_ready = isinstance(value, BaseObjective | ConvexSet | Function)
            return MEANINGS["adopt"](self, value) if is_ready else self._by_recipe(value, {})
        if sort == VECTOR:
            return at.frame_coordinates(read_one(self.geometry, "v", value), "v")
        if sort == MATRIX:
            return self.arithmetic.convert(np.asarray(value))
        return self.site(value) if sort == POINT else self.number(value) if sort == REAL else value

    def _listed(self, entries: list[Any], sort: Sort, at: Any, index: Any) -> Any:
        if index not in range(len(entries)):
            raise Unknown(f"a sequence of {len(entries)} entries is read at {index}")
        return self._read(entries[int(index)], sort, at and at(index))

    def _variable(self, variable: Term) -> Any:
        if variable not in self._given:
            raise Unknown(f"the run gives no value for {variable}")
        at = variable.data.at
        return self._read(self._given[variable], variable.sort, None if at is None else self[at])


def _conditions(formula: Term) -> Iterator[Term]:
    """The parts of a conjunction. A definition is opened unless it has a meaning of its own."""
    if formula.kind == "and":
        for part in formula.args:
            yield from _conditions(part)
    elif is_defined(formula) and formula.data not in MEANINGS and formula.data not in _ABOUT_THE_TAIL:
        yield from _conditions(unfolded(formula))
    else:
        yield formula


def _is_about_the_tail(formula: Term) -> bool:
    return not _ABOUT_THE_TAIL.isdisjoint(definitions(formula))


def _instances(replay: _Replay, condition: Term, steps: int) -> Iterator[tuple[str, Term, dict[Term, Any]]]:
    """Where a condition must hold, what it says there, and the value of its index."""
    if not is_for_all_naturals(condition):
        yield "", condition, {}
        return
    index, body = condition.args[0], condition.args[1].args[1]
    for step in range(steps):
        for part in _conditions(body):
            yield f" at step {step}", part, {index: replay.number(step)}


@dataclass(frozen=True)
class Runs:
    """Each hypothesis of the statement holds in each run, and one for all k holds at every step.

    No finite run settles a hypothesis about a limit or a series, so the finding lists those as left out. Other
    quantifiers are tried on a few values, or on those that `recipes` gives for their variables.
    """

    about: str
    statement: Statement
    runs: Callable[[], Iterable[Run]]
    least_steps: int = 10
    recipes: Recipes = field(default_factory=dict)

    def _defect(self, replay: _Replay, conditions: list[Term], steps: int) -> str | None:
        for condition in conditions:
            for place, part, bound in _instances(replay, condition, steps):
                try:
                    if not replay.holds(part, bound):
                        return f"{part} fails{place}"
                except (Undefined, Unknown, hb.InputError) as error:
                    return f"{part} cannot be evaluated{place}: {error}"
        return None

    def examine(self) -> Finding:
        method = "the statement's hypotheses, evaluated on runs of the library"
        conditions = [own for hypothesis in self.statement.hypotheses for own in _conditions(hypothesis)]
        finite = [own for own in conditions if not _is_about_the_tail(own)]
        runs, is_sampled = [*self.runs()], False
        for number, run in enumerate(runs, 1):
            replay = _Replay(self.statement, run, self.recipes)
            with np.errstate(all="ignore"):
                defect = self._defect(replay, finite, run.steps)
            if defect:
                return Finding(Verdict.UNDECIDED, self.about, method, {"why": f"in run {number}, {defect}"})
            is_sampled |= replay.is_sampled
        steps = sum(run.steps for run in runs) if any(map(is_for_all_naturals, finite)) else 0
        if steps < self.least_steps:
            why = f"{steps} steps were checked, where at least {self.least_steps} are needed"
            return Finding(Verdict.UNDECIDED, self.about, method, {"why": why})
        facts: dict[str, Any] = {"runs": len(runs), "steps": steps}
        facts["spaces"] = [*dict.fromkeys(repr(run.space) for run in runs)]
        if tails := [own for own in conditions if own not in finite]:
            facts["left_out"] = "what no finite run can settle: " + "; ".join(map(repr, tails))
        if is_sampled:
            facts["only_sampled"] = "a condition on all values"
        return Finding(Verdict.TESTED, self.about, method, facts)
