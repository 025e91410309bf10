"""Dimensional analysis. Where facts keep their form under a change of units, some parameters may be taken to be 1."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from flint import fmpq_mat

from .expansion import Expansion
from .polynomials import Known, Monomial, Sign, Terms, collected


class Scaling:
    """`units` holds the fact that each such parameter is positive. Every vector and every number has a dimension."""

    def __init__(
        self, expansion: Expansion, knowns: Sequence[Known], entries: Iterable[tuple[int, int, Terms]]
    ) -> None:
        self._expansion = expansion
        singles = [own for own in knowns if own.sign is Sign.STRICT and own.is_parametric and len(own.terms) == 1]
        positive = {m[0]: own for own in singles for m, c in own.terms.items() if len(m) == 1 and c == 1}
        alike = [[*map(self._factors, own.terms)] for own in knowns]
        alike += [[Counter([("vector", u), ("vector", v)]), *map(self._factors, own)] for u, v, own in entries]
        others = {key for group in alike for own in group for key in own} - positive.keys()
        keys = [
            *positive,
            *sorted(others, key=lambda key: (isinstance(key, int) and not expansion.is_length(key), str(key))),
        ]
        rows = [[own[key] - group[0][key] for key in keys] for group in alike for own in group[1:]]
        self.units: dict[int, Known] = {}
        self._dimensions: dict[int, dict[Hashable, int]] = {}
        for row in _echelon_of_the_kernel(rows, len(keys)) if positive else ():
            unit = next(key for key, own in zip(keys, row, strict=True) if own != 0)
            if isinstance(unit, int) and unit in positive and all(own.q == 1 for own in row):
                self.units[unit], self._dimensions[unit] = positive[unit], dict(zip(keys, map(int, row), strict=True))

    def _factors(self, monomial: Monomial) -> Counter[Hashable]:
        pairs = self._expansion.pairs
        return Counter(
            key for own in monomial for key in ([("vector", n) for n in pairs[own]] if own in pairs else [own])
        )

    def powers(self, monomial: Monomial, vector: int | None = None) -> dict[int, int]:
        """Of each unit, in the dimension of the monomial times the vector."""
        factors = self._factors(monomial) + Counter([("vector", vector)] * (vector is not None))
        return {unit: sum(own.get(key, 0) * n for key, n in factors.items()) for unit, own in self._dimensions.items()}

    def without_units(self, terms: Terms) -> Terms:
        return collected((tuple(own for own in m if own not in self.units), c) for m, c in terms.items())

    def reduced(self, known: Known) -> Known:
        return replace(known, terms=self.without_units(known.terms))


def _echelon_of_the_kernel(rows: list[list[int]], width: int) -> list[list]:  # type: ignore[type-arg]
    kernel, nullity = fmpq_mat(rows or [[0] * width]).numer_denom()[0].nullspace()
    return fmpq_mat(kernel.transpose().tolist()[:nullity]).rref()[0].tolist() if nullity else []
