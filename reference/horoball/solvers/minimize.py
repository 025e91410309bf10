"""The entry point for any objective."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._errors import InputError
from ..manifolds.site import Site, read_one
from ..objectives.base import BaseObjective, Expansion
from .driver import Callback, drive
from .gradient_descent import gradient_descent
from .rates import Armijo
from .safeguarded_newton import safeguarded_newton
from .solution import Solution

METHODS = ("gradient", "retraction", "safeguarded-newton")


def expand_at(objective: BaseObjective, point: Any, name: str) -> Expansion:
    if not isinstance(objective, BaseObjective):
        raise InputError("must be an Objective, or one from horoball.objectives", "objective")
    geometry = objective.space._geometry
    with np.errstate(all="ignore"):
        local = objective._expand(Site.at(geometry, read_one(geometry, name, point), name))
        if local.value == np.inf:
            raise InputError("the objective's value is not finite there", name)
    return local


def minimize(
    objective: BaseObjective,
    start: Any,
    method: str | None = None,
    *,
    rate: Any = None,
    tol: Any = None,
    max_iterations: int = 5000,
    callback: Callback | None = None,
) -> Solution:
    """Descend from `start` until the norm of the gradient is at most `tol`.

    The methods are "gradient" (by the exponential map), "retraction" (by addition in the Poincare
    ball) and "safeguarded-newton", which is chosen when there is a Hessian and no `rate`. `rate`
    is a number, or `Armijo`, `Decaying` or `Guaranteed`; without one, descent backtracks.

    Without `tol`, an `Objective` stops at 1e-10 in float64 and below 1e-N at N digits, and a ready
    objective where rounding sets in. `callback` gets each `Iterate`, and may return True to stop.

    >>> import horoball as hb
    >>> height = hb.Objective(hb.Hyperboloid(2), lambda x: x[2], lambda x: [0, 0, 1], ambient=True)
    >>> abs(minimize(height, [2, 2, 3]).point).round(8)
    array([0., 0., 1.])
    """
    here = expand_at(objective, start, "start")
    if method is None:
        method = "safeguarded-newton" if objective._has_hessian and rate is None else "gradient"
    if method not in METHODS:
        raise InputError(f"must be one of {', '.join(METHODS)}, not {method!r}", "method")
    if method != "safeguarded-newton":
        steps = gradient_descent(objective, here, Armijo() if rate is None else rate, method == "retraction")
    elif rate is not None:
        raise InputError("Newton's method finds its own rate", "rate")
    elif not objective._has_hessian:
        raise InputError("Newton's method needs an objective with a Hessian", "method")
    else:
        steps = safeguarded_newton(objective, here)
    return drive(objective, steps, tol, max_iterations, callback)
