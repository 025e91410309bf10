"""An equation, solved for one of its variables."""

from __future__ import annotations

from collections.abc import Collection
from contextlib import suppress

from ..logic.language import equal, zero
from ..logic.manifold import exp_map, log_map
from ..logic.normal import Normaliser, Ratio, TooLarge, difference
from ..logic.terms import REAL, VECTOR, Term, written_out


def _quotient(normaliser: Normaliser, value: Ratio) -> Term:
    top = normaliser.as_term(value.top)
    return top if value.bottom.is_one() else top / normaliser.as_term(value.bottom)


def _of_numbers(equation: Term, kept: Collection[Term]) -> Term | None:
    normaliser = Normaliser()
    top = normaliser.number(difference(equation)).top
    for place, own in reversed([*enumerate(normaliser.atoms)]):
        if own.kind == "variable" and own not in kept and (slope := top.derivative(place)).is_constant() and slope != 0:
            value = normaliser.as_term(top.context().gen(place) - top / slope)
            if own not in value.free:
                return equal(own, value)
    return None


def _of_vectors(equation: Term, kept: Collection[Term]) -> Term | None:
    """For a vector, or for the end of a logarithm. Its coefficient may be zero, and then the result is undefined."""
    normaliser = Normaliser()
    form = normaliser.form(difference(equation))
    parts = {normaliser.letters[word[0]]: _quotient(normaliser, c) for word, c in form.items()}
    for letter, c in reversed(parts.items()):
        rest = -sum((other * own for own, other in parts.items() if own is not letter), zero(VECTOR)) / c
        own, value = (letter.args[1], exp_map(letter.args[0], rest)) if letter.data is log_map else (letter, rest)
        if own.kind == "variable" and own not in kept and own not in value.free:
            return equal(own, value)
    return None


def solved(equation: Term, kept: Collection[Term] = ()) -> Term | None:
    """With a variable that is not `kept` alone on its left."""
    for own, value in (equation.args, equation.args[::-1]):
        if own.kind == "variable" and own not in kept and own not in value.free:
            return equal(own, value)
    with suppress(TooLarge):
        if equation.args[0].sort in (REAL, VECTOR):
            return (_of_numbers if equation.args[0].sort == REAL else _of_vectors)(written_out(equation), kept)
    return None
