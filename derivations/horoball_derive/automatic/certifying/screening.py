"""Which few of many facts contradict each other? Found in floats, at sample values of the parameters."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ...logic.terms import Term
from .cones import Program
from .expansion import Expansion
from .parameters import Choice, Parameters, evaluated
from .polynomials import ONE, Known, distinct
from .products import grams

_FIRST_SAMPLES, _SAMPLES, _RESIDUAL = 3, 30, 3e-7


class Screening:
    """The facts have their `costs`, and the squares theirs."""

    def __init__(
        self, expansion: Expansion, knowns: Sequence[Known], costs: Callable[[Known], float], of_squares: float
    ) -> None:
        self._expansion, self._costs, self._of_squares = expansion, costs, of_squares
        self.bounds = distinct(own for own in (*knowns, *expansion.signs) if own.is_parametric)
        self._knowns = [ONE, *(own for own in knowns if not own.is_parametric)]
        self._parameters = Parameters(expansion, self._knowns, self.bounds)
        self._samples = self._parameters.inside(_SAMPLES)

    def _program(self, knowns: Sequence[Known], choice: Choice) -> Program:
        values = self._parameters.values(choice)
        blocks = [
            [[evaluated(own, values) for own in row] for row in gram.entries] for gram in grams(self._expansion, knowns)
        ]
        return Program([(evaluated(own.terms, values), own.sign) for own in knowns], blocks)

    def _do_contradict(self, knowns: Sequence[Known], choice: Choice) -> bool:
        found = self._program(knowns, choice).nearest()
        return (found.residual if found else math.inf) < _RESIDUAL

    def is_hopeful(self, pinned: Mapping[Term, float] = {}) -> bool:
        """Whether the facts contradict each other at the first samples, with some real variables `pinned` to values."""
        atoms = self._expansion.normaliser.atoms
        fixed = {~atoms.index(own): value for own, value in pinned.items() if own in atoms}
        choices = dict.fromkeys(frozenset((own | fixed).items()) for own in self._samples[:_FIRST_SAMPLES])
        return all(self._do_contradict(self._knowns, dict(own)) for own in choices)

    def _needed(self, choice: Choice, known: set[Known]) -> list[Known]:
        """Costs that rise as a weight falls leave ever fewer facts."""
        kept = self._knowns
        ties = np.random.default_rng(0).uniform(1, 1.2, len(kept))  # or equal choices would all be used
        costs = plain = ties * [self._costs(own) * (0.05 if own in known else 1) for own in kept]
        for _ in range(3):
            if (found := self._program(kept, choice).cheapest(costs, self._of_squares)) is None:
                break
            shares = found / found.max()
            for least in (1e-3, 1e-5, 1e-7, -1):
                places = [n for n, own in enumerate(kept) if shares[n] > least or own is ONE]
                if least < 0 or self._do_contradict([kept[n] for n in places], choice):
                    break
            kept, plain = [kept[n] for n in places], plain[places]
            costs = plain / (shares[places] + 0.05)
        return kept

    def needed(self) -> list[Known] | None:
        """Together they contradict each other at every sample. None if not even all do."""
        found: set[Known] = set()
        edges = self._parameters.on_the_boundary(self._samples[0]) if self._samples else ()
        for choice in (*self._samples, *edges):
            if found and self._do_contradict([own for own in self._knowns if own in found], choice):
                continue
            if not found or self._do_contradict(self._knowns, choice):
                found |= {*self._needed(choice, found)}
            elif choice in self._samples:
                return None
        return [own for own in self._knowns if own in found]
