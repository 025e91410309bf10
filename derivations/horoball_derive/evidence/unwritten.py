"""A statement of a user's, with a proof to be found."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ..automatic.certifying.screening import Screening
from ..automatic.consequences import LINEAR
from ..automatic.prover import Prover, prover_for
from ..finders.closing import Closer
from ..finders.lemma import Lemma, Script
from ..finders.proof import Proof
from ..finders.scope import Stuck
from ..logic.normal import TooLarge
from ..logic.statement import Instance, Named, Statement
from ..logic.terms import TRUE, as_term, make
from .stated import proof_of
from .verdict import Verdict


def _is_proved(use: Named | Instance) -> bool:
    named = use.named if isinstance(use, Instance) else use
    return not isinstance(named, Lemma) or proof_of(named).verdict is Verdict.PROVED


@dataclass(frozen=True)
class Means:
    """The `lemmas` that a user names, and `spare` ones of ours."""

    lemmas: Sequence[Named | Instance] = ()
    spare: Sequence[Named] = ()

    def _prover(self, p: Proof) -> Prover:
        prover = prover_for(p, [*filter(_is_proved, self.lemmas)], [*LINEAR, *self.spare])
        prover.domains()
        return prover

    def lemma(self, name: str, statement: Statement, script: Script | None = None) -> Lemma:
        """Even a written proof is spared from showing that its terms are defined."""

        def written(p: Proof) -> None:
            prover = self._prover(p)
            script(p) if script else p.conclude(prover.fact(p.goal))

        return Lemma(name, statement, written, is_stored=False)

    @property
    def unproved(self) -> list[str]:
        return [(own.named if isinstance(own, Instance) else own).name for own in self.lemmas if not _is_proved(own)]

    def undefined(self, statement: Statement) -> str | None:
        """Which term may be outside its domain."""
        harmless = replace(statement, conclusion=make("implies", statement.conclusion, TRUE))
        found = proof_of(self.lemma("", harmless, Proof.conclude))
        return None if found.verdict is Verdict.PROVED else str(found.facts["why"]).splitlines()[0]

    def is_vacuous(self, statement: Statement) -> bool:
        """Whether the hypotheses are shown to contradict each other."""
        return proof_of(self.lemma("", replace(statement, conclusion=as_term(1) <= 0))).verdict is Verdict.PROVED

    def screening(self, statement: Statement) -> Screening | None:
        """The search in floats for a certificate of an inequality."""
        with suppress(Stuck, TooLarge):
            return self._prover(Proof(statement, Closer([], searches=True))).screening(statement.conclusion)
        return None
