"""Where each fact of a proof comes from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...finders.lemma import Lemma, derivation, replayed
from ...finders.steps import Step
from ...logic import printing
from ...logic.axioms import AXIOMS
from ...logic.kernel import Theorem
from ...logic.procedures import PROCEDURES
from ...logic.statement import Named
from ...logic.terms import Term, instance, written_out
from .shorthand import Shorthand

_KINDS = ("lemma", "axiom", "definition", "procedure", "step", "hypothesis", "list", "supposed")


@dataclass(frozen=True)
class Reason:
    """A lemma or an axiom comes with the `values` of its variables, in LaTeX, where they are not the same letters.

    The value of a definition is the formula that it opens. A "list" is a certificate that is shown under some step.
    """

    kind: str
    name: str = ""
    values: tuple[str, ...] = ()


def _in_order(reasons: set[Reason]) -> list[Reason]:
    return sorted(reasons, key=lambda own: (_KINDS.index(own.kind), own.name.zfill(6), own.values))


class Sources:
    def __init__(self, lemma: Lemma, steps: Sequence[Step], short: Shorthand) -> None:
        run, self._short = replayed(lemma), short
        self._numbers = {step.theorem: number for number, step in enumerate(steps, 1)}
        self._hypotheses = {written_out(own): n for n, own in enumerate(lemma.statement.hypotheses, 1)}
        self._named: dict[Term, Named] = {**AXIOMS, **{own.statement.formula: own for own in run.cited}}
        self._choices = {
            instance(own.premises[0].conclusion, own.detail): own
            for own in derivation(run.theorem)
            if own.rule == "choose"
        }

    def behind(self, theorem: Theorem) -> list[Theorem]:
        """The theorems that lead to this one from the earlier steps, and those steps."""
        return [*derivation(theorem, self._numbers.__contains__)]

    def is_step(self, theorem: Theorem) -> bool:
        return theorem in self._numbers

    def chosen(self, theorem: Theorem) -> tuple[list[Term], list[Theorem]]:
        """For a fact about new variables: those variables, and the theorems which show that they exist."""
        choice = self._choices[theorem.conclusion]
        variables, existence = [choice.detail], choice.premises[0]
        used = [existence] if self.is_step(existence) else self.behind(existence)
        for own in [*used]:
            if own.rule == "assume" and own.conclusion in self._choices and not self.is_step(own):
                earlier, more = self.chosen(own)
                variables, used = [*earlier, *variables], [*more, *used]
        return variables, used

    def _direct(self, theorem: Theorem, step: Theorem) -> Reason | None:
        if theorem is not step and self.is_step(theorem):
            return Reason("step", str(self._numbers[theorem]))
        if theorem.rule == "definition":
            call = theorem.conclusion.args[0]
            return Reason("definition", call.data.name, (self._short.latex(call),))
        if theorem.rule == "contradiction" and theorem.detail.method in PROCEDURES:
            return Reason("procedure", theorem.detail.method)
        if theorem.rule == "assume" and theorem.conclusion in self._hypotheses:
            return Reason("hypothesis", str(self._hypotheses[theorem.conclusion]))
        return self._instance(theorem)

    def _instance(self, theorem: Theorem) -> Reason | None:
        values: list[Term] = []
        while theorem.rule == "specialise":
            values, theorem = [theorem.detail, *values], theorem.premises[0]
        named = self._named.get(theorem.conclusion) if theorem.rule == "assume" else None
        if named is None or len(values) != len(named.statement.variables):
            return None
        pairs = zip(map(printing.latex, named.statement.variables), map(self._short.latex, values), strict=True)
        changed = tuple(f"{name} := {value}" for name, value in pairs if name != value)
        return Reason("lemma" if isinstance(named, Lemma) else "axiom", named.name, changed)

    def reasons(self, used: Sequence[Theorem], step: Theorem) -> list[Reason]:
        return _in_order({reason for own in used if (reason := self._direct(own, step))})

    def origins(self, fact: Theorem, step: Theorem, lists: Mapping[Theorem, str]) -> list[Reason]:
        """Of one fact in a certificate: the nearest things on the page that it follows from."""

        def on_the_page(own: Theorem) -> Reason | None:
            if own in lists:
                return Reason("list", lists[own])
            if (direct := self._direct(own, step)) is not None:
                return Reason(direct.kind, direct.name)
            return Reason("supposed") if own.rule == "assume" and own.conclusion in fact.assumptions else None

        if (reason := on_the_page(fact)) is not None:
            return [reason]
        behind = derivation(fact, lambda own: on_the_page(own) is not None)
        return _in_order({reason for own in behind if (reason := on_the_page(own))})
