"""What a decision procedure showed, as a goal about real numbers alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..logic.language import symbol
from ..logic.reals import ELEMENTARY
from ..logic.terms import REAL, Term, make

_ARITHMETIC = ("+", "-", "*", "/", "**", "negative", "<", "<=", "=", "not")


class Unsupported(Exception):
    """No Coq proof is known for a step. The argument says which."""


@dataclass(frozen=True)
class Goal:
    """For all values of the variables, the facts give the claim.

    A fact is 0 < e, 0 <= e or e != 0, and the claim is 0 < e, 0 <= e or e = 0. Each e, and each argument of an
    elementary function within it, is a polynomial in the variables and such functions, or a quotient of two. Every
    irreducible factor of a denominator has a fact that it is not zero.
    """

    variables: tuple[Term, ...]
    facts: tuple[Term, ...]
    claim: Term


def abstracted(facts: Sequence[Term], claim: Term) -> tuple[Goal, list[Term]]:
    """With a variable for each term that is neither arithmetic nor an elementary function, and those terms."""
    unknowns: dict[Term, Term] = {}

    def visit(term: Term) -> Term:
        if term.kind in _ARITHMETIC or (term.kind == "call" and term.data in ELEMENTARY):
            return make(term.kind, *map(visit, term.args), data=term.data)
        return term if term.kind == "number" else unknowns.setdefault(term, symbol(f"a{len(unknowns)}", REAL))

    general, *given = map(visit, (claim, *facts))
    return Goal(tuple(unknowns.values()), tuple(given), general), [*unknowns]
