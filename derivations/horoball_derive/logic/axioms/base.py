"""What an axiom is."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from ..statement import Named, Statement


class Kind(StrEnum):
    FACT = "textbook fact"
    DEFINITION = "definition"
    DERIVED = "derived formula"  # by SymPy, in `formulas/`; the library's kernels are generated from the same object


@dataclass(frozen=True, eq=False)
class Axiom(Named):
    source: str
    kind: Kind


def axiom(name: str, conclusion: Any, given: Iterable[Any] = (), *, source: str, kind: Kind = Kind.FACT) -> Axiom:
    return Axiom(name, Statement.of(conclusion, given), source, kind)
