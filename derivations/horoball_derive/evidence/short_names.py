"""Short names for the points that a found proof keeps repeating, such as a third proximal step."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from ..logic import printing
from ..logic.language import equal, symbol
from ..logic.terms import POINT, Term, make, subterms, written_out


class ShortNames:
    """For each point of the formulas that is no variable."""

    def __init__(self, formulas: Sequence[Term]) -> None:
        taken = {own.data.name[0] for own in subterms(*formulas, under_binders=True) if own.kind == "variable"}
        letter = next((own for own in "pqzwyabmor" if own not in taken), None)
        self._points: dict[Term, Term] = {}  # as each was first written
        for own in (own for own in subterms(*formulas) if own.sort == POINT and own.args and letter):
            self._points.setdefault(written_out(own), own)
        self._names = {own: symbol(f"{letter}_{n}", POINT) for n, own in enumerate(self._points, 1)}
        self.shortened = cache(self._shortened)

    def _inside(self, term: Term) -> Term:
        return make(term.kind, *map(self.shortened, term.args), data=term.data) if term.args else term

    def _shortened(self, term: Term) -> Term:
        name = self._names.get(written_out(term)) if term.sort == POINT else None
        return self._inside(term) if name is None else name

    @property
    def meanings(self) -> list[str]:
        return [printing.latex(equal(self._names[key], self._inside(own))) for key, own in self._points.items()]
