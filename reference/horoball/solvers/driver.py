"""The one loop that runs every method: it owns the stopping test, the history and the callback."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from .._arrays import Array
from .._errors import Advice, ConvergenceWarning, RangeError, Remedy, require_count, require_function, warn
from .._progress import Progress
from ..arithmetic.exact import exact_nonnegative
from ..manifolds.site import Site
from ..objectives.base import BaseObjective
from ..objectives.expansions import Expansion
from .solution import Iterate, Solution, Status

Callback = Callable[[Iterate], Any]

UNREACHABLE = -1  # a tolerance that no residual meets, for an iterate that must not count as converged

_CAUSES = {
    Status.MAX_ITERATIONS: "the steps are used up",
    Status.STALLED: "no step makes progress, through a wrong derivative, a schedule's end or rounding",
    Status.DIVERGED: "a step left the range of the arithmetic or of the objective; use a smaller rate",
    Status.STOPPED: "the callback asked for it",
    Status.INNER_CAPPED: "no inner iterate met its test; use the default inner solver, or raise its cap",
    Status.INNER_STALLED: "the inner solver stopped short: at a kink, at equal eigenvalues, or through rounding",
}
_REMEDIES = {Status.MAX_ITERATIONS: Remedy.ITERATIONS, Status.STALLED: Remedy.DIGITS}


class Halt(Exception):
    """Raised by a method that cannot go on, and knows why."""

    def __init__(self, status: Status) -> None:
        super().__init__(status)
        self.status = status


class Reading(Protocol):
    """What a method knows at an iterate: at least its site, value and residual. An `Expansion` is a reading."""

    @property
    def site(self) -> Site: ...

    @property
    def value(self) -> Array: ...

    @property
    def residual(self) -> Array: ...


class PlainReading(NamedTuple):
    """A reading that holds nothing more."""

    site: Site
    value: Array
    residual: Array


@dataclass(frozen=True)
class ConstrainedReading:
    """The objective at a point. Each subclass has its own residual, since the gradient need not vanish."""

    local: Expansion

    @property
    def site(self) -> Site:
        return self.local.site

    @property
    def value(self) -> Array:
        return self.local.value


@dataclass(frozen=True)
class Step:
    """What a method yields: an iterate, and the residual at which to stop there unless the caller gave a `tol`.

    The other fields go into the history; see `Iterate`.
    """

    local: Reading
    tolerance: Array
    rate: Array | None = None
    rescaled: bool = False
    decrement: Array | None = None
    t: Array | None = None


def _warn_of(status: Status, last: Iterate) -> None:
    steps = f"{last.iteration} iteration{'s' * (last.iteration != 1)}"
    summary = f"not converged ({status}) after {steps}, with residual {last.residual:.3g}"
    message = f"{summary}: {_CAUSES[status]}"
    warn(Advice(message, _REMEDIES[status]) if status in _REMEDIES else message, ConvergenceWarning)


def drive(
    objective: BaseObjective, steps: Iterator[Step], tol: Any, max_iterations: int, callback: Callback | None
) -> Solution:
    """Run a method until its residual is small. A method that ends before that has stalled."""
    return drive_to_reading(objective, steps, tol, max_iterations, callback)[0]


def drive_to_reading(
    objective: BaseObjective, steps: Iterator[Step], tol: Any, max_iterations: int, callback: Callback | None
) -> tuple[Solution, Reading]:
    """Run a method as `drive` does, and also return its reading at the last iterate."""
    require_count(max_iterations, "max_iterations", 0)
    require_function(callback, "callback", optional=True)
    arithmetic = objective.space._geometry.arithmetic
    tolerance = None if tol is None else arithmetic.number(exact_nonnegative(tol, "tol"))
    history: list[Iterate] = []
    latest: deque[Reading] = deque(maxlen=1)
    progress = Progress()

    def advance() -> Status | None:
        """Record the next iterate, and say why the run ends there, if it does."""
        try:
            with np.errstate(all="ignore"):
                if (step := next(steps, None)) is None:
                    return Status.STALLED
                local = step.local
                point, (value, residual) = local.site.point, np.array([local.value, local.residual])
                if local.site.arithmetic is not arithmetic:
                    point = arithmetic.convert(point[None])[0]
                    value, residual = arithmetic.nearest(np.array([value, residual]))
        except RangeError:
            if not history:
                raise
            return Status.DIVERGED
        except Halt as halt:
            return halt.status
        history.append(Iterate(len(history), point, value, residual, step.rate, step.rescaled, step.decrement, step.t))
        latest.append(local)
        progress.report("iteration {}, residual {:.1e}", len(history) - 1, residual)
        reply = callback and callback(history[-1])
        if (local.residual <= step.tolerance) if tolerance is None else (residual <= tolerance):
            return Status.CONVERGED
        return Status.STOPPED if reply is True or reply is np.True_ else None

    outcomes = (advance() for _ in range(max_iterations + 1))
    status = next(filter(None, outcomes), Status.MAX_ITERATIONS)
    last = history[-1]
    if status is not Status.CONVERGED:
        _warn_of(status, last)
    return Solution(status, last.point, last.value, last.residual, last.iteration, tuple(history), objective), latest[0]
