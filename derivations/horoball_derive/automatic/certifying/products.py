"""The squares and the products that are worth adding to some facts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

from ...logic.manifold import dist
from .expansion import Expansion
from .polynomials import UNIT, Known, Monomial, Sign, Terms, measured


@dataclass(frozen=True)
class Gram:
    """The rows of a block. They are letters of vectors, or else monomials of measurements."""

    rows: tuple[int, ...] | tuple[Monomial, ...]
    entries: list[list[Terms]]


def grams(expansion: Expansion, knowns: Sequence[Known]) -> list[Gram]:
    """One for each group of vectors that meet in inner products, and one for the numbers that meet in products."""
    monomials = {measured(m) for own in knowns for m in own.terms}
    groups: list[set[int]] = []
    for pair in (expansion.pairs[m[0]] for m in sorted(monomials) if len(m) == 1 and m[0] in expansion.pairs):
        joined = {*pair}.union(*(own for own in groups if not own.isdisjoint(pair)))
        groups = [*(own for own in groups if own.isdisjoint(pair)), joined]
    found = [
        Gram(rows, [[expansion.entry(u, v) for v in rows] for u in rows])
        for rows in (tuple(sorted(own)) for own in groups)
    ]
    squared = {m[0] for m in monomials if len(m) == 2 and m[0] == m[1]}
    mixed = {own for m in monomials if len(m) == len({*m}) <= 2 and {*m} <= squared for own in m}
    mixed |= {own for own in squared if expansion.term(own).data is not dist}
    numbers = [((), *((own,) for own in sorted(mixed))), *(((own,),) for own in sorted(squared - mixed))]
    return found + [Gram(rows, [[{tuple(sorted(m + n)): UNIT[()]} for n in rows] for m in rows]) for rows in numbers]


def with_products(expansion: Expansion, knowns: Sequence[Known], stated: Sequence[Known]) -> list[Known]:
    """Facts that are linear in lengths can only meet the inner products once they are multiplied with each other."""

    def lengths(known: Known) -> set[int]:
        own = {measured(m) for m in known.terms} - {()}
        return {m[0] for m in own} if all(len(m) == 1 and expansion.is_length(m[0]) for m in own) else set()

    linear = {own: found for own in knowns if (found := lengths(own))}
    signs = {own for own in linear if len(own.terms) == 1 and own.sign is Sign.WEAK}
    central = {own for own in stated if own in linear and own not in signs}
    monomials = (measured(m) for known in stated if known not in signs for m in known.terms)
    named = {own for m in monomials if len({*m}) == len(m) for own in m}  # they stand somewhere without a square

    def is_wanted(first: Known, second: Known) -> bool:
        """Among its own lengths any fact is multiplied. Beyond those, only one that is short or about the statement."""
        if first not in signs and linear[second] <= linear[first]:
            return True
        matters = first in central or linear[first] <= named or (len(linear[first]) < 3 and first not in signs)
        return matters and (second not in signs or linear[second] <= named | linear[first])

    pairs = combinations_with_replacement(linear, 2)
    return [*knowns, *(a * b for a, b in pairs if is_wanted(a, b) or is_wanted(b, a))]
