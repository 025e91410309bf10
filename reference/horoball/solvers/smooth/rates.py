"""Rules for the rate of gradient descent. A plain number is a constant rate."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..._errors import InputError, require_choice, require_count
from ...arithmetic.exact import exact_positive


def _require_share(value: Any, name: str) -> None:
    if exact_positive(value, name) >= 1:
        raise InputError("must be below 1", name)


@dataclass(frozen=True)
class Armijo:
    """Backtrack until a step earns the share `sufficient` of the decrease that the slope predicts.

    The first search starts at `initial`, and each later one at the last rate over `shrink`.
    """

    initial: Any = 1
    """The rate at which the first search starts."""
    shrink: Any = 0.5
    """The factor on a rate that fails."""
    sufficient: Any = 0.25
    """The share of the predicted decrease that a step must earn."""

    def __post_init__(self) -> None:
        exact_positive(self.initial, "initial")
        _require_share(self.shrink, "shrink")
        _require_share(self.sufficient, "sufficient")


@dataclass(frozen=True)
class Decaying:
    """The rate initial / sqrt(1 + k) at step k, or with `steps` a linear decay to zero over that many."""

    initial: Any
    """The first rate."""
    steps: int | None = None
    """The number of steps over which the rate falls to zero, or None."""

    def __post_init__(self) -> None:
        exact_positive(self.initial, "initial")
        if self.steps is not None:
            require_count(self.steps, "steps", 1)


@dataclass(frozen=True)
class Guaranteed:
    """The constant rate tanh(2 k R) / (2 k R), with which descent to a mean must converge.

    R is the radius of the ball about the start that holds the data, and no curvature is below -k^2.
    """


@dataclass(frozen=True)
class Backtracking:
    """The step of Algorithm 2 in Bergmann, Ferreira, Nemeth and Zhu, for gradient projection.

    Each later search starts from the last share over `beta`: at most 1 if `growth` is "capped", and without
    limit if it is "printed", which can leave the set. If it is "never", it starts from the last share.
    """

    alpha: Any = 1
    """The rate of the gradient step whose projection z gives the direction."""
    beta: Any = 0.5
    """The factor on a share that fails."""
    rho: Any = 0.1
    """The share of the predicted decrease that a step must earn."""
    theta: Any = 1
    """The share of the way to z at which the first search starts."""
    growth: str = "capped"
    """How later searches start: "capped", "printed" or "never"."""

    def __post_init__(self) -> None:
        exact_positive(self.alpha, "alpha")
        _require_share(self.beta, "beta")
        _require_share(self.rho, "rho")
        if exact_positive(self.theta, "theta") > 1:
            raise InputError("must be at most 1", "theta")
        require_choice(self.growth, "growth", ("capped", "printed", "never"))
