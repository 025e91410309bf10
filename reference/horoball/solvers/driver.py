"""The one loop that owns stopping, history and the callback."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from .._arrays import Array
from .._errors import ConvergenceWarning, InputError, RangeError, require_count
from ..arithmetic.exact import exact_real
from ..objectives.base import BaseObjective, Expansion
from .solution import Iterate, Solution, Status

Callback = Callable[[Iterate], Any]

_ADVICE = {
    Status.MAX_ITERATIONS: "raise `max_iterations`, or choose another rate or method",
    Status.STALLED: "no step makes progress; check the derivatives, raise `tol`, or use more digits",
    Status.DIVERGED: "a step left the range of the arithmetic or of the objective; use a smaller rate",
    Status.STOPPED: "the callback asked for it",
}


@dataclass(frozen=True)
class Step:
    """What a method yields: where it is, and the residual at which it would stop by itself."""

    local: Expansion
    tolerance: Array
    rate: Array | None = None
    rescaled: bool = False


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the first caller outside the library."""
    library = str(Path(__file__).parents[1])
    frame, level = inspect.currentframe(), 1
    while frame is not None and Path(frame.f_code.co_filename).is_relative_to(library):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def drive(
    objective: BaseObjective, steps: Iterator[Step], tol: Any, max_iterations: int, callback: Callback | None
) -> Solution:
    """Run a method until its residual is small. A method that ends before that has stalled."""
    require_count(max_iterations, "max_iterations", 0)
    arithmetic = objective.space._geometry.arithmetic
    if tol is not None and exact_real(tol, "tol") < 0:
        raise InputError("must not be negative", "tol")
    tolerance = None if tol is None else arithmetic.number(exact_real(tol, "tol"))
    history: list[Iterate] = []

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
        history.append(Iterate(len(history), point, value, residual, step.rate, step.rescaled))
        asked_to_stop = callback is not None and callback(history[-1])
        if (local.residual <= step.tolerance) if tolerance is None else (residual <= tolerance):
            return Status.CONVERGED
        return Status.STOPPED if asked_to_stop else None

    outcomes = (advance() for _ in range(max_iterations + 1))
    status = next(filter(None, outcomes), Status.MAX_ITERATIONS)
    last = history[-1]
    if status is not Status.CONVERGED:
        summary = f"not converged ({status}) after {last.iteration} iterations, with residual {last.residual:.3g}"
        warn(f"{summary}: {_ADVICE[status]}", ConvergenceWarning)
    return Solution(status, last.point, last.value, last.residual, last.iteration, tuple(history), objective)
