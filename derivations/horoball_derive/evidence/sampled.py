"""Evidence from samples, which never proves anything.

A sample is a point of the unit cube. So a seeded generator and Hypothesis can both drive a
property, and a witness replays from a short list of numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from typing import Any, Literal

import numpy as np

import horoball as hb

from .variables import Variables
from .verdict import Finding, Verdict

DIGITS = 30
_SLACK_DIGITS = 10  # what the two sides' own formulas may lose


@dataclass(frozen=True)
class Trial:
    """One sample. The margin is negative by the relative size of a violation."""

    values: Mapping[str, Any]
    left: Any
    right: Any
    margin: Any
    violated: bool


def as_text(value: Any) -> Any:
    return [as_text(part) for part in value] if np.ndim(value) else str(value)


@dataclass(frozen=True)
class Property:
    """`sides(space, **variables)` returns two sides that stand in `relation`, or None to pass over a sample.

    Each of `spaces` makes a space from the keyword `digits`.
    """

    about: str
    spaces: Sequence[Callable[..., hb.Manifold]]
    variables: Variables
    sides: Callable[..., tuple[Any, Any] | None]
    relation: Literal["==", "<="] = "=="
    samples: int = 60
    seed: int = 0

    def size(self, make_space: Callable[..., hb.Manifold]) -> int:
        return sum(variable._size(make_space(digits=None)) for variable in self.variables.values())

    def trial(
        self, make_space: Callable[..., hb.Manifold], cube: Sequence[float], digits: int = DIGITS
    ) -> Trial | None:
        space, rest = make_space(digits=digits), iter(cube)
        values: dict[str, Any] = {}
        for name, variable in self.variables.items():
            values[name] = variable._make(
                space, variable._from_cube(space, [*islice(rest, variable._size(space))]), values
            )
        if (sides := self.sides(space, **values)) is None:
            return None
        left, right = (np.atleast_1d(side) for side in sides)
        gaps = (right - left) / max(1, abs(left).max(), abs(right).max())
        margin = (gaps if self.relation == "<=" else -abs(gaps)).min()
        return Trial(values, *sides, margin, not margin * 10 ** (digits - _SLACK_DIGITS) >= -1)

    def examine(self) -> Finding:
        generator, method, margins = np.random.default_rng(self.seed), f"sampling at {DIGITS} digits", []
        for make_space in islice(cycle(self.spaces), self.samples):
            cube = generator.random(self.size(make_space)).tolist()
            if (trial := self.trial(make_space, cube)) is None:
                continue
            if trial.violated:
                return self._confirm(make_space, cube, trial)
            margins.append(trial.margin)
        if len(margins) * 4 < self.samples or not margins:
            why = f"only {len(margins)} of {self.samples} samples met the hypotheses"
            return Finding(Verdict.UNDECIDED, self.about, method, {"why": why})
        facts = {
            "samples": len(margins),
            "seed": self.seed,
            "digits": DIGITS,
            "spaces": [repr(make_space(digits=None)) for make_space in self.spaces],
            "range": {name: str(variable) for name, variable in self.variables.items()},
            "smallest_margin": f"{min(margins):.1e}" if min(margins) else "0",
        }
        return Finding(Verdict.TESTED, self.about, method, facts)

    def _confirm(self, make_space: Callable[..., hb.Manifold], cube: list[float], first: Trial) -> Finding:
        """A true violation keeps its size when the digits double. Rounding does not."""
        method = f"sampling at {DIGITS} and {2 * DIGITS} digits"
        second = self.trial(make_space, cube, 2 * DIGITS)
        if second is None or not abs(second.margin - first.margin) * 1000 <= abs(first.margin):
            return Finding(Verdict.UNDECIDED, self.about, method, {"why": "a violation did not repeat", "cube": cube})
        witness = {
            "space": repr(make_space(digits=None)),
            "cube": cube,
            "values": {name: as_text(value) for name, value in first.values.items()},
            "left": as_text(first.left),
            "claimed": self.relation,
            "right": as_text(first.right),
        }
        return Finding(Verdict.REFUTED, self.about, method, witness=witness)
