"""What keeps a climb at its own scale.

Nearly every lemma is tight in some degenerate case, such as at distance zero, and a free climb slides there. So the
score of a held climb is multiplied by a factor that grows towards such cases. That moves no zero of the score.
"""

from __future__ import annotations

import copy
from collections.abc import Hashable
from dataclasses import replace
from itertools import combinations

import numpy as np

from ..variables import Real, Tangent
from .layout import Layout, Steps
from .scattering import between, draw_lengths, in_range, one_of

_EXACT = 1e-7  # what is this near to a degenerate case has been put there
_NEAREST = (0.15, 0.4, 0.4)
_MOST_PAIRED = 5  # vectors whose angles are held one by one


class Hold:
    """A scale for each atom, drawn at random. Some vectors are *tied*: their step is a short offset from another's."""

    def __init__(self, layout: Layout, generator: np.random.Generator) -> None:
        self._declared, self.layout = layout.atoms, copy.copy(layout)
        self.layout.atoms = dict(layout.atoms)
        self.lengths = draw_lengths(layout, generator)
        self._nearest = one_of(_NEAREST, generator)  # as a share of a scale, or in radians
        for name, variable in layout.variables.items():  # a range that is too wide fails at its end
            if isinstance(variable, Real) and generator.random() < 0.3:
                end = one_of([variable.low, variable.high, variable.high], generator)
                self.layout.atoms[name] = Real(end, end)
        self._spans = {
            label: between(min(span, 0.3), span, generator)
            for label, atom in self.layout.atoms.items()
            if isinstance(atom, Real) and (span := float(atom.high - atom.low) / 3)
        }
        self._harmless: set[Hashable] = set()
        self._ties: dict[str, str] = {}
        if generator.random() < 0.3:
            self._tie(generator)

    def _tie(self, generator: np.random.Generator) -> None:
        loose: dict[str, Tangent] = {}
        for label, atom in self._declared.items():
            if not isinstance(atom, Tangent) or not atom.longest:
                continue
            alike = [other for other, own in loose.items() if (type(own), own.at) == (type(atom), atom.at)]
            if alike and generator.random() < 0.6:
                self._ties[label], self.layout.atoms[label] = one_of(alike, generator), replace(atom, shortest=0)
                self.lengths[label] = between(2e-3, 0.5, generator) * min(1, float(atom.longest) / 2)
            elif self.lengths[label]:
                loose[label] = atom

    def untied(self, steps: Steps) -> Steps:
        return steps | {
            label: in_range(atom, steps[other] + steps[label])
            for label, other in self._ties.items()
            if isinstance(atom := self._declared[label], Tangent)
        }

    def _room(self, steps: Steps) -> dict[Hashable, float]:
        """How far the steps are from each degenerate case: a number at an end, or vectors that vanish or line up."""
        room: dict[Hashable, float] = {}
        units = {}
        for label, atom in self.layout.active(steps).items():
            step = steps[label]
            if isinstance(atom, Real) and label in self._spans:
                room[label, "low"] = (step - float(atom.low)) / self._spans[label]
                room[label, "high"] = (float(atom.high) - step) / self._spans[label]
            elif isinstance(atom, Tangent) and self.lengths[label] and (length := np.sqrt(step @ step)):
                room[label], units[label] = length / self.lengths[label], step / length
        if len(rows := [*units.values()]) > 1:
            sines = np.sqrt(abs(1 - np.inner(rows, rows) ** 2))
            room["all in line"] = sines.max()
            if len(rows) <= _MOST_PAIRED:
                room |= {(a, b): sines[i, j] for (i, a), (j, b) in combinations(enumerate(units), 2)}
        return room

    def held(self, score: float, steps: Steps) -> float:
        """A case that is met exactly, and is no equality, is harmless. It is free from then on."""
        if score == np.inf:
            return score
        room = self._room(steps)
        self._harmless |= {case for case, own in room.items() if own < _EXACT}
        nearness = sum((self._nearest / own) ** 4 for case, own in room.items() if case not in self._harmless)
        return float(score * (1 + nearness) ** 2)
