"""Claims as a Coq project."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ..coq.project import Project, Wanted, project
from ..evidence.claim import Claim, Formal
from ..finders.lemma import Lemma, checked
from ..finders.scope import Stuck
from ..logic.kernel import Rejected
from .failures import Failure
from .running import blaming
from .sources import ClaimFile, Source


def _is_proved(lemma: Lemma) -> bool:
    try:
        checked(lemma)
    except (Stuck, Rejected):
        return False
    return True


def exported(selection: Mapping[Source, Sequence[Claim]]) -> Project:
    """Of the papers' claims, those that have no proof are passed over. Any other that is left out is named."""
    wanted, left_out = [], {}
    for source, claims in selection.items():
        for claim in claims:
            lemma = claim.statement.proof() if isinstance(claim.statement, Formal) else None
            with blaming(source):
                is_proved = lemma is not None and _is_proved(lemma)
            if lemma is not None and is_proved:
                wanted.append(Wanted(claim.id, claim.title, lemma))
            elif lemma is not None:
                left_out[claim.id] = "the kernel has no proof of it"
            elif isinstance(failure := claim.parts[0], Failure):
                left_out[claim.id] = failure.cause
            elif isinstance(source, ClaimFile):
                left_out[claim.id] = "it is not declared with `theorem`"
    found = project(wanted)
    return replace(found, left_out=left_out | found.left_out)
