"""The proof of each lemma in Coq. It takes the axioms and lemmas that it cites as premises, and so stands alone."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cache

from ..finders.lemma import Lemma, derivation, replayed
from ..logic.axioms import AXIOMS
from ..logic.axioms.base import Axiom
from ..logic.kernel import Theorem
from ..logic.statement import Named
from ..logic.terms import Term
from . import elementary
from .derivations import Derivation, free_variables, terms_of
from .goals import Goal, Unsupported
from .language import axiom_name, first_names
from .printing import Names, Printer, ProofPrinter
from .steps import Step

LONGEST_STEP = 160_000  # characters. Coq needs minutes for a longer one.


@dataclass(frozen=True)
class Piece:
    """A lemma of Coq's that is written once, however many proofs use it."""

    name: str
    text: str
    goals: tuple[Piece, ...] = ()


@dataclass(frozen=True)
class Proved:
    text: str
    steps: tuple[Piece, ...]

    @property
    def goals(self) -> list[Piece]:
        return [goal for step in self.steps for goal in step.goals]


def premises(lemma: Lemma) -> list[Axiom | Lemma]:
    run = replayed(lemma)
    cited = {own.statement.formula: own for own in run.cited}
    return [*(own for formula, own in AXIOMS.items() if formula in run.theorem.assumptions - {*cited}), *cited.values()]


def written_terms(lemmas: Iterable[Lemma]) -> Iterable[Term]:
    return (term for lemma in lemmas for own in derivation(replayed(lemma).theorem) for term in terms_of(own))


class Proofs:
    """`of` raises `Unsupported` if some step has no proof in Coq."""

    def __init__(self, names: Names) -> None:
        self.names, self._steps, self._goals = names, dict[Hashable, Piece](), dict[Goal, Piece]()
        self.of = cache(self._proved)

    def name(self, own: Named, role: str) -> str:
        return self.names((own, role), f"{own.name}-{role}")

    def statement_name(self, own: Named) -> str:
        return axiom_name(own, self.names) if isinstance(own, Axiom) else self.name(own, "statement")

    def _goal(self, goal: Goal) -> Piece:
        if goal not in self._goals:
            printer = Printer(first_names())
            facts = (f"(_f{i} : {printer(own)})" for i, own in enumerate(goal.facts))
            head = " ".join(filter(None, [printer.binders(goal.variables), *facts]))
            script, name = elementary.script(goal, printer), self.names(goal, f"goal {len(self._goals)}")
            self._goals[goal] = Piece(name, f"Lemma {name} {head} :\n  {printer(goal.claim)}.\nProof.\n{script}\nQed.")
        return self._goals[goal]

    def _step(self, theorem: Theorem) -> Piece:
        facts = tuple(own.conclusion for own in theorem.premises)
        if (key := (facts, theorem.detail)) not in self._steps:
            printer, goals = ProofPrinter(self.names), list[Piece]()

            def lemma_of(goal: Goal) -> str:
                goals.append(self._goal(goal))
                return goals[-1].name

            variables = printer.binders(free_variables(*terms_of(theorem)))
            given = " ".join(f"(_h{i} : {printer(own)})" for i, own in enumerate(facts))
            proof, name = Step(facts, theorem.detail, printer, lemma_of).proof(), f"_step{len(self._steps)}"
            if len(proof) > LONGEST_STEP:
                raise Unsupported(f"its algebra takes over {LONGEST_STEP:,} characters")
            text = f"Lemma {name} (M : Manifold) {variables} {given} : False.\nProof. exact ({proof}). Qed."
            self._steps[key] = Piece(name, text, tuple(goals))
        return self._steps[key]

    def _proved(self, lemma: Lemma) -> Proved:
        printer, steps = ProofPrinter(self.names), dict[Piece, None]()

        def step_of(theorem: Theorem) -> str:
            steps[step := self._step(theorem)] = None
            return " ".join([step.name, "M", *map(printer, free_variables(*terms_of(theorem)))])

        given = {own: f"_p{i}" for i, own in enumerate(premises(lemma))}
        head = " ".join(f"({name} : @{self.statement_name(own)} M)" for own, name in given.items())
        formulas = {own.statement.formula: name for own, name in given.items()}
        proof = Derivation(replayed(lemma).theorem, formulas, printer, step_of).proof()
        opening = f"Lemma {self.name(lemma, 'proof')} (M : Manifold) {head} : @{self.statement_name(lemma)} M."
        return Proved(f"{opening}\nProof. exact ({proof}). Qed.", tuple(steps))
