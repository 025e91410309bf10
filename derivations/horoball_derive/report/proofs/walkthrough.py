"""One proof as plain records: its steps, what each follows from, and the arithmetic of each."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from ...evidence.stated import needed_steps, shown
from ...finders.lemma import Lemma, Run, derivation, replayed
from ...finders.steps import Move, Step
from ...logic import printing
from ...logic.terms import Term, written_out
from ..symbols import Notation, notation
from .arithmetic import Arithmetic, Working
from .reasons import Reason, Sources
from .shorthand import Shorthand


@dataclass(frozen=True)
class Opening:
    """What is said before a step. Its `kind` is "block", "arbitrary", "take" or "deny".

    A block ends in the step with the number `target`. The next two name variables, or give them values, in `formulas`.
    """

    kind: str
    depth: int
    target: int = 0
    formulas: Sequence[str] = ()


@dataclass(frozen=True)
class Line:
    """`how` is that of the `Step`. Where it is "chosen", the `variables` get their names here."""

    formulas: Sequence[str]
    depth: int
    how: str
    reasons: Sequence[Reason]
    openings: Sequence[Opening] = ()
    variables: Sequence[str] = ()
    workings: Sequence[Working] = ()


@dataclass(frozen=True)
class Walkthrough:
    """`statement` has the keys of a claim's record. A lemma that is only quoted has no `lines`.

    Unless the last line is the conclusion itself, the proof has an `ending`: any later changes of the goal.
    """

    name: str
    statement: Mapping[str, Any]
    notation: Notation
    short_names: Sequence[str] = ()
    lines: Sequence[Line] = ()
    cites: Sequence[str] = ()
    ending: Sequence[Opening] | None = None


def _declared(variables: Sequence[Term]) -> list[str]:
    return [printing.declaration([own]) for own in variables]


def _blocks(steps: Sequence[Step], index: int) -> Iterator[Opening]:
    """Those that start at this step."""
    for depth in range((steps[index - 1].depth if index else 0) + 1, steps[index].depth + 1):
        if (end := next((i for i in range(index, len(steps)) if steps[i].depth < depth), None)) is not None:
            yield Opening("block", depth, end + 1)


def _kind(move: Move) -> tuple[str, int]:
    return "take" if move.value is not None else "arbitrary" if move.variable is not None else "deny", move.depth


def _moves(run: Run, steps: Sequence[Step], short: Shorthand) -> dict[int, list[Opening]]:
    """By the index of the step that they precede. Those of a block that the proof does not need are left out."""
    places = [run.steps.index(step) for step in steps if step in run.steps]
    needed = (move for theorem in derivation(run.theorem) for move in run.moves.get(theorem, ()))
    in_order, found = sorted(needed, key=lambda move: (move.place, move.depth)), defaultdict(list)
    for (index, kind, depth), alike in groupby(in_order, lambda move: (bisect_left(places, move.place), *_kind(move))):
        formulas = [
            printing.declaration([move.variable])
            if move.value is None
            else f"{printing.latex(move.variable)} := {short.latex(move.value)}"
            for move in alike
            if move.variable is not None
        ]
        found[index].append(Opening(kind, depth, formulas=formulas))
    return found


def _lines(lemma: Lemma, steps: Sequence[Step], moves: dict[int, list[Opening]], short: Shorthand) -> Iterator[Line]:
    sources = Sources(lemma, steps, short)
    arithmetic = Arithmetic(sources, short)
    choices = {step: sources.chosen(step.theorem) for step in steps if step.how == "chosen"}
    for index, step in enumerate(steps):
        openings = sorted([*_blocks(steps, index), *moves[index]], key=lambda own: own.depth)
        variables, used = choices.get(step) or ([], [] if step.how else sources.behind(step.theorem))
        new = arithmetic.of_step(used, step.theorem, index + 1)
        reasons = sources.reasons(used, step.theorem)
        yield Line(short.lines(step.formula), step.depth, step.how, reasons, openings, _declared(variables), new)


def quoted(lemma: Lemma) -> Walkthrough:
    statement = lemma.statement
    return Walkthrough(lemma.name, shown(statement), notation(*statement.hypotheses, statement.conclusion))


def walkthrough(lemma: Lemma) -> Walkthrough:
    run, statement = replayed(lemma), lemma.statement
    steps = needed_steps(lemma) or [Step(statement.conclusion, run.theorem, 0)]
    stated, written = [*statement.hypotheses, statement.conclusion], [step.formula for step in steps]
    short = Shorthand(stated, written)
    lines = [*_lines(lemma, steps, moves := _moves(run, steps, short), short)]
    ending = None if written_out(written[-1]) is written_out(statement.conclusion) else moves[len(steps)]
    cites = sorted(own.name for own in run.cited)
    return Walkthrough(lemma.name, shown(statement), notation(*stated, *written), short.meanings, lines, cites, ending)
