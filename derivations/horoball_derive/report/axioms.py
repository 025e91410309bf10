"""The axioms, and the laws that the kernel applies unasked, as the page lists them."""

from collections.abc import Collection, Iterator
from pathlib import PurePosixPath
from typing import Any

from ..coq.language import is_of_analysis
from ..evidence.stated import shown
from ..logic.axioms import SUBJECTS
from ..logic.axioms.base import Axiom, Kind
from ..logic.language import PRIMITIVES
from ..logic.printing import latex
from .symbols import MEANINGS, notation


def _chapter(axiom: Axiom) -> str | None:
    """Where the derivation of a derived formula is told. The source of such an axiom is the module of `formulas/`."""
    module = PurePosixPath(axiom.source).stem
    return {"hyperbolic": "hyperboloid"}.get(module, module) if axiom.kind is Kind.DERIVED else None


def _record(axiom: Axiom) -> dict[str, Any]:
    statement = axiom.statement
    return shown(statement) | {
        "name": axiom.name,
        "kind": axiom.kind,
        "source": axiom.source,
        "notation": notation(*statement.hypotheses, statement.conclusion),
        "chapter": _chapter(axiom),
        "is_of_analysis": is_of_analysis(axiom),
    }


def listed(names: Collection[str] | None) -> dict[str, list[dict[str, Any]]]:
    """By subject: those with these names, or all."""
    return {
        subject: [_record(own) for own in axioms if names is None or own.name in names]
        for subject, axioms in SUBJECTS.items()
    }


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def laws() -> Iterator[tuple[str, str]]:
    """Each operation in LaTeX, and its laws in words."""
    for operator in PRIMITIVES:
        names = [parameter.data.name for parameter in operator.parameters]
        parts = [
            f"{law} in {_listed([names[i] for i in positions])}"
            for law, positions in (("linear", operator.linear), ("symmetric", operator.symmetric))
            if positions
        ]
        if parts:
            yield latex(operator(*operator.parameters)), f"is {', and '.join(parts)} ({MEANINGS[operator.name]})."
