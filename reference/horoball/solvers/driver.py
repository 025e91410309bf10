"""The one loop that owns stopping, history and the callback."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from .._arrays import Array
from .._errors import ConvergenceWarning, InputError, RangeError, require_count, warn
from ..arithmetic import Arithmetic
from ..arithmetic.exact import exact_real
from ..manifolds.site import Site
from ..objectives.base import BaseObjective
from .solution import Iterate, Solution, Status

Callback = Callable[[Iterate], Any]

_ADVICE = {
    Status.MAX_ITERATIONS: "allow more with `max_iterations`",
    Status.STALLED: "no step makes progress, through rounding (try `digits`), a wrong derivative or a schedule's end",
    Status.DIVERGED: "a step left the range of the arithmetic or of the objective; use a smaller rate",
    Status.STOPPED: "the callback asked for it",
    Status.INNER_CAPPED: "no inner iterate met its test; use the default inner solver, or raise its cap",
    Status.INNER_STALLED: "the inner solver stopped short: at a kink, at equal eigenvalues, or through rounding",
}


class Halt(Exception):
    """Raised by a method that cannot go on, and knows why."""

    def __init__(self, status: Status) -> None:
        super().__init__(status)
        self.status = status


class Reading(Protocol):
    """A point with its value and residual. An `Expansion` is one."""

    @property
    def site(self) -> Site: ...

    @property
    def arithmetic(self) -> Arithmetic: ...

    @property
    def value(self) -> Array: ...

    @property
    def residual(self) -> Array: ...


@dataclass(frozen=True)
class Step:
    """What a method yields: where it is, and the residual at which it would stop by itself."""

    local: Reading
    tolerance: Array
    rate: Array | None = None
    rescaled: bool = False
    decrement: Array | None = None
    t: Array | None = None


def drive(
    objective: BaseObjective, steps: Iterator[Step], tol: Any, max_iterations: int, callback: Callback | None
) -> Solution:
    """Run a method until its residual is small. A method that ends before that has stalled."""
    return drive_to_reading(objective, steps, tol, max_iterations, callback)[0]


def drive_to_reading(
    objective: BaseObjective, steps: Iterator[Step], tol: Any, max_iterations: int, callback: Callback | None
) -> tuple[Solution, Reading]:
    """The same, and what the method knew at the last iterate."""
    require_count(max_iterations, "max_iterations", 0)
    if callback is not None and not callable(callback):
        raise InputError("must be a function", "callback")
    arithmetic = objective.space._geometry.arithmetic
    if tol is not None and exact_real(tol, "tol") < 0:
        raise InputError("must not be negative", "tol")
    tolerance = None if tol is None else arithmetic.number(exact_real(tol, "tol"))
    history: list[Iterate] = []
    latest: deque[Reading] = deque(maxlen=1)

    def advance() -> Status | None:
        try:
            with np.errstate(all="ignore"):
                if (step := next(steps, None)) is None:
                    return Status.STALLED
                local = step.local
                point, (value, residual) = local.site.point, np.array([local.value, local.residual])
                if local.arithmetic is not arithmetic:
                    point, (value, residual) = (
                        arithmetic.convert(point[None])[0],
                        arithmetic.nearest(np.array([value, residual])),
                    )
        except RangeError:
            if not history:
                raise
            return Status.DIVERGED
        except Halt as halt:
            return halt.status
        history.append(Iterate(len(history), point, value, residual, step.rate, step.rescaled, step.decrement, step.t))
        latest.append(local)
        reply = callback and callback(history[-1])
        if (local.residual <= step.tolerance) if tolerance is None else (residual <= tolerance):
            return Status.CONVERGED
        return Status.STOPPED if reply is True or reply is np.True_ else None

    outcomes = (advance() for _ in range(max_iterations + 1))
    status = next(filter(None, outcomes), Status.MAX_ITERATIONS)
    last = history[-1]
    if status is not Status.CONVERGED:
        summary = f"not converged ({status}) after {last.iteration} iterations, with residual {last.residual:.3g}"
        warn(f"{summary}: {_ADVICE[status]}", ConvergenceWarning)
    return Solution(status, last.point, last.value, last.residual, last.iteration, tuple(history), objective), latest[0]
