"""A claim whose statement is a term, and the record of its proof."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from ..finders import store
from ..finders.lemma import Lemma, checked, derivation, replayed
from ..finders.scope import Stuck
from ..finders.steps import Step
from ..logic import printing
from ..logic.axioms import AXIOMS
from ..logic.axioms.base import Kind
from ..logic.axioms.matrices import matrix_cone
from ..logic.kernel import Rejected, Theorem
from ..logic.manifold import curvature_at_least, hyperbolic
from ..logic.procedures import PROCEDURES
from ..logic.statement import Statement
from ..logic.terms import AMBIENT, MATRIX, POINT, written_out
from .claim import Formal
from .short_names import ShortNames
from .trials import Samples, Space, Witness, sorts_in
from .values.sample import Recipes
from .verdict import Evidence, Finding, ProofFinding, Verdict

_FEW_STEPS = 3
NUMBERS_ONLY = "all values that meet the hypotheses"
PAPER_KEYS = ("wl", "hirai", "bfnz", "bhpp", "greg", "lib", "rates")


def scope(statement: Statement) -> str:
    bounds, sorts = {own.data for own in statement.hypotheses}, sorts_in(statement)
    if hyperbolic in bounds:
        return "hyperbolic space of every dimension"
    if matrix_cone in statement.hypotheses:
        return "the real or complex positive definite matrices of every size"
    if POINT in sorts:
        return "every Hadamard manifold" + " with that bound on its curvature" * (curvature_at_least in bounds)
    kinds = {MATRIX: "real or complex square matrices of every size", AMBIENT: "Minkowski space of every dimension"}
    return next((text for sort, text in kinds.items() if sort in sorts), NUMBERS_ONLY)


def shown(statement: Statement) -> dict[str, Any]:
    def kind(own: Any) -> str:
        return printing.declaration([own]).removeprefix(printing.latex(own))

    groups = groupby(sorted(statement.variables, key=kind), kind)
    return {
        "statement": printing.lines(statement.conclusion),
        "domain": scope(statement),
        "hypotheses": [*map(printing.latex, statement.hypotheses)],
        "variables": [printing.declaration([*own]) for _, own in groups],
        "definitions": [*map(printing.meaning, printing.definitions(*statement.hypotheses, statement.conclusion))],
    }


def _procedures(theorems: Any) -> list[str]:
    return sorted({own.detail.method for own in theorems if own.rule == "contradiction"} & PROCEDURES.keys())


def needed_steps(lemma: Lemma) -> list[Step]:
    run = replayed(lemma)
    needed = {*derivation(run.theorem)}
    return [*{step.theorem: step for step in reversed(run.steps) if step.theorem in needed}.values()][::-1]


def _steps(lemma: Lemma) -> dict[str, Any]:
    """Those that the proof needs. What each follows from is read off the kernel's derivation."""
    run, steps = replayed(lemma), needed_steps(lemma)
    numbers = {step.theorem: number for number, step in enumerate(steps, 1)}
    names = {formula: own.name for formula, own in AXIOMS.items()} | {
        own.statement.formula: own.name for own in run.cited
    }
    names |= {written_out(own): f"hypothesis {n}" for n, own in enumerate(lemma.statement.hypotheses, 1)}

    def reasons(theorem: Theorem) -> str:
        used = [*derivation(theorem, numbers.__contains__)]
        inside = [own for own in used if own is theorem or own not in numbers]
        earlier = sorted(numbers[own] for own in used if own in numbers and own is not theorem)
        cited = sorted({names[own.conclusion] for own in inside if own.rule == "assume" and own.conclusion in names})
        opened = sorted(
            {f"the definition of {own.conclusion.args[0].data.name}" for own in inside if own.rule == "definition"}
        )
        return ", ".join([*(f"step {n}" for n in earlier), *cited, *opened, *_procedures(inside)]) or "arithmetic"

    if not steps:
        return {
            "proof": [{"formula": printing.latex(lemma.statement.conclusion), "by": reasons(run.theorem), "depth": 0}]
        }
    is_found = not lemma.is_stored and len(steps) > _FEW_STEPS
    short = ShortNames(
        [lemma.statement.conclusion, *lemma.statement.hypotheses, *(own.formula for own in steps)] * is_found
    )
    lines = [
        {
            "formula": printing.latex(short.shortened(own.formula)),
            "by": own.how or reasons(own.theorem),
            "depth": own.depth,
        }
        for own in steps
    ]
    return {"proof": lines} | ({"points": short.meanings} if short.meanings else {})


def is_claim(lemma: Lemma) -> bool:
    """A lemma that only serves others is named after a subject, or like hirai.theorem-3.9/step."""
    is_named = lemma.name.partition(".")[0] in PAPER_KEYS if lemma.is_stored else "." in lemma.name
    return is_named and "/" not in lemma.name


def _support(lemma: Lemma) -> dict[str, Lemma]:
    """The claims that it cites, and the lemmas on the way to them."""
    found: dict[str, Lemma] = {}
    for cited in replayed(lemma).cited:
        found |= {cited.name: cited} | ({} if is_claim(cited) else _support(cited))
    return dict(sorted(found.items()))


def unneeded(lemma: Lemma) -> list[int]:
    """The places of the hypotheses that neither the proof nor the obligations use."""
    return [
        i for i, own in enumerate(lemma.statement.hypotheses) if written_out(own) not in replayed(lemma).assumptions
    ]


def proof_of(lemma: Lemma) -> ProofFinding:
    about, method = "The statement itself, from the axioms.", "the kernel"
    try:
        theorem = checked(lemma)
    except (Stuck, Rejected) as failure:
        return ProofFinding(Verdict.UNDECIDED, about, method, {"why": str(failure)[:1200]})
    support, is_derived = _support(lemma), any(AXIOMS[own].kind is Kind.DERIVED for own in theorem.assumptions)
    record: dict[str, Any] = {
        **_steps(lemma),
        "axioms": sorted(AXIOMS[formula].name for formula in theorem.assumptions),
        "trusts": _procedures(derivation(theorem)) + ["SymPy's derivations"] * is_derived,
        "rests_on": [name for name, own in support.items() if is_claim(own)],
        "lemmas": [name for name, own in support.items() if not is_claim(own)],
        "coq": store.is_checked_by_coq(lemma.name, lemma.statement.formula),
        "unneeded": [printing.latex(lemma.statement.hypotheses[i]) for i in unneeded(lemma)],
    }
    return ProofFinding(Verdict.PROVED, about, method, {"steps": len(record["proof"])}, record=record)


@dataclass(frozen=True)
class _Proved:
    lemma: Lemma

    def examine(self) -> Finding:
        return proof_of(self.lemma)


@dataclass(frozen=True)
class Against:
    """A witness, before it is tied to a statement."""

    about: str
    values: Recipes
    space: Space | None = None


@dataclass(frozen=True)
class Stated(Formal):
    """The verdict comes from the lemma's proof if it has one, else from the witness, else from samples.

    `draw` holds recipes for the samples. It is None if the statement cannot be evaluated, and then the claim's other
    evidence decides.
    """

    lemma: Lemma
    draw: Recipes | None = field(default_factory=dict)
    witness: Against | None = None
    spaces: Sequence[Space] | None = None

    def shown(self) -> dict[str, Any]:
        return shown(self.lemma.statement)

    def as_terms(self) -> Statement:
        return self.lemma.statement

    def proof(self) -> Lemma | None:
        return self.lemma if self.lemma.script else None

    def _samples(self) -> list[Evidence]:
        return [] if self.draw is None else [Samples(self.lemma.statement, self.draw, self.spaces)]

    def parts(self) -> Sequence[Evidence]:
        if self.lemma.script:
            return [_Proved(self.lemma)]
        if self.witness:
            return [Witness(self.lemma.statement, self.witness.about, self.witness.values, self.witness.space)]
        return self._samples()

    def checks(self) -> Sequence[Evidence]:
        return self._samples() if self.lemma.script else []


@dataclass(frozen=True)
class FalseTwin:
    """A slightly stronger statement, which the witness must refute. That shows a constant to be nearly the best."""

    statement: Statement
    witness: Against

    def examine(self) -> Finding:
        about, found = (
            self.witness.about,
            Witness(self.statement, "", self.witness.values, self.witness.space).examine(),
        )
        if found.witness is None:
            return Finding(Verdict.UNDECIDED, about, "false twin", found.facts)
        facts = {"twin": printing.latex(self.statement.conclusion), "against_the_twin": found.witness}
        return Finding(Verdict.TESTED, about, f"false twin, refuted by {found.method}", facts)
