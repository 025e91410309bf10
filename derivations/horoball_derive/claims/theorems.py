"""A user's theorem: proved by the kernel if it can be, and otherwise tried on samples."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from horoball import InputError

from ..automatic.prover import prover_for
from ..evidence.claim import Claim, Formal, Origin
from ..evidence.stated import proof_of, shown
from ..evidence.trials import Samples
from ..evidence.verdict import Evidence, Finding, Verdict
from ..finders.lemma import Lemma, Script
from ..finders.proof import Proof
from ..logic import language
from ..logic.axioms import AXIOMS
from ..logic.statement import Named, Statement
from ..logic.terms import POINT, TRUE, Term, make
from .own import as_test, expected_verdict

_SAMPLES = 400


@dataclass(frozen=True)
class _Theorem(Formal):
    statement: Statement
    script: Script | None

    def shown(self) -> dict[str, Any]:
        return shown(self.statement)

    def parts(self) -> Sequence[Evidence]:
        return [self]

    def proof(self) -> Lemma:
        return Lemma("theorem", self.statement, self._written, is_stored=False)

    @property
    def _defined(self) -> Term:
        """A conclusion that is true, and has the same terms."""
        return make("implies", self.statement.conclusion, TRUE)

    def _written(self, p: Proof) -> None:
        (prover := prover_for(p)).domains()
        self.script(p) if self.script else p.conclude(prover.fact(p.goal))

    def examine(self) -> Finding:
        attempt = proof_of(self.proof())
        if attempt.verdict is Verdict.PROVED:
            return attempt
        harmless = replace(self.statement, conclusion=self._defined)
        is_defined = proof_of(Lemma("theorem", harmless, _domains_only, is_stored=False))
        if is_defined.verdict is not Verdict.PROVED:
            why = f"{is_defined.facts['why'].splitlines()[0]}; add a hypothesis that gives it"
            return replace(attempt, facts={"why": why})
        search = Samples(self.statement, count=_SAMPLES, digits=None).examine()
        if search.verdict is Verdict.REFUTED:
            return search
        return attempt if self.script else replace(search, facts={**search.facts, "no_proof": attempt.facts["why"]})


def _domains_only(p: Proof) -> None:
    prover_for(p).domains()
    p.conclude()


def _require_one_manifold(statement: Statement) -> None:
    curvatures = {language.guard_of(own) for own in statement.variables if own.sort == POINT}
    if len(curvatures) > 1:
        raise InputError("has points of two different manifolds", "the theorem")


def theorem(
    conclusion: Any, given: Any = (), *, proof: Callable[[Any], None] | None = None, expect: str = "holds"
) -> Callable[[], None]:
    """Declare that the conclusion follows from the hypotheses `given`, to be assigned to a name.

    Without a `proof`, one is looked for. Failing that, the statement is tested on samples, or refuted by one.
    """
    hypotheses = [given] if isinstance(given, Term) or not isinstance(given, Iterable) else [*given]
    if proof is not None and not callable(proof):
        raise InputError("must be a function that takes the proof and writes its steps", "proof")
    statement = Statement.of(conclusion, hypotheses)
    _require_one_manifold(statement)
    expected, caller = expected_verdict(expect, Verdict.PROVED if proof else Verdict.TESTED), inspect.stack(0)[1]
    formal = _Theorem(statement, proof)
    return as_test(Claim("theorem", "", formal, f"line {caller.lineno}", expected=expected, origin=Origin.USER))


def equal(left: Any, right: Any) -> Any:
    """The equation of two numbers, points or tangent vectors, since `==` would only compare the two objects."""
    return language.equal(left, right)


def cite(name: str) -> Any:
    """An axiom or a proved claim, for a step of a proof, to be called with terms for its variables by name."""
    from ..papers.catalogue import LEMMAS

    known: dict[str, Named] = {own.name: own for own in AXIOMS.values()}
    if name not in known and name not in (known := known | {own.name: own for own in LEMMAS}):
        raise InputError(f"{name!r:.60} is neither an axiom nor a proved claim of the report", "name")
    return known[name]
