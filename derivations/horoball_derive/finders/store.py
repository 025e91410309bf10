"""Certificates as they are stored, so that checking a proof needs no solver.

A stored certificate names its facts by their digests. It serves wherever those facts are at hand, and the kernel checks
it anew each time.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from horoball._internal.files import write_all

from ..logic.contradiction import Certificate, Product
from ..logic.terms import Term, as_term, make, subterms

FORMAT = 1
FOLDER = Path(__file__).parents[1] / "certificates"
Entry = dict[str, Any]


@cache
def digest(term: Term) -> str:
    own = [term.kind, str(term.sort), str(getattr(term.data, "name", term.data)), *map(digest, term.args)]
    return hashlib.sha256(" ".join(own).encode()).hexdigest()[:10]


def _written(term: Term, parts: set[Term]) -> Any:
    """A part of a fact is its digest after #. Anything else is a number, or a list of its operation and arguments."""
    if term.kind == "number":
        return str(term.data)
    if term in parts:
        return "#" + digest(term)
    return [term.kind, getattr(term.data, "name", term.data), *(_written(part, parts) for part in term.args)]


def entry(facts: Sequence[Term], certificate: Certificate) -> Entry:
    parts = {*subterms(*facts)}
    products = [[str(own.coefficient), [*own.positions], _written(own.factor, parts)] for own in certificate.products]
    return {
        "facts": [*map(digest, facts)],
        "method": certificate.method,
        "rewrites": [*certificate.rewrites],
        "products": products,
    }


def certificate_of(stored: Entry, facts: Sequence[Term]) -> Certificate:
    """Raises KeyError if it speaks of something that the facts do not hold."""
    parts = [*subterms(*facts)] if stored["products"] else []
    known = {"#" + digest(part): part for part in parts} | {
        part.data.name: part.data for part in parts if part.kind == "call"
    }

    def read(written: Any) -> Term:
        if isinstance(written, str):
            return known[written] if written.startswith("#") else as_term(Fraction(written))
        kind, data, *args = written
        if kind == "variable":
            raise KeyError(data)
        return make(kind, *map(read, args), data=known[data] if kind == "call" else data)

    products = (Product(Fraction(c), tuple(positions), read(factor)) for c, positions, factor in stored["products"])
    return Certificate(stored["method"], tuple(stored["rewrites"]), tuple(products))


def path_of(name: str) -> Path:
    paper, _, own = name.partition(".")
    return FOLDER / paper / f"{own.replace('/', '--')}.json"


def load(name: str) -> list[Entry]:
    if not path_of(name).exists():
        return []
    document: Mapping[str, Any] = json.loads(path_of(name).read_text("utf-8"))
    return list(document["certificates"]) if document["format"] == FORMAT else []


def save(name: str, entries: Iterable[Entry]) -> None:
    lines = ",\n".join(json.dumps(own, separators=(",", ":")) for own in entries)
    write_all({path_of(name): f'{{"format": {FORMAT}, "certificates": [\n{lines}\n]}}\n'})


@cache
def _checked_by_coq() -> dict[str, str]:
    return dict(json.loads((FOLDER / "coq.json").read_text("utf-8"))["theorems"])


def is_checked_by_coq(name: str, formula: Term) -> bool:
    """`make coq` lists the theorems that Coq has accepted. One that has changed since then does not count."""
    return _checked_by_coq().get(name) == digest(formula)


def stored_names() -> set[str]:
    return {f"{path.parent.name}.{path.stem.replace('--', '/')}" for path in FOLDER.glob("*/*.json")}
