"""The choice of a method for `minimize` under a constraint."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._arrays import Array
from ..._errors import InputError
from ...arithmetic.exact import exact_positive
from ...manifolds.site import Site
from ...objectives.base import BaseObjective, expand_at, require_objective
from ...sets.base import ConvexSet, require_set
from ..driver import Step
from ..scale import Scale
from ..smooth.rates import Armijo, Backtracking, Decaying, Guaranteed
from .penalty_methods import Inequalities, augmented_lagrangian, exact_penalty, penalty_steps
from .projected_gradient import backtracking_steps, constant_steps, spectral_steps, with_projected_tolerances
from .smoothed_maximum import multiplier_steps

PENALTY_METHODS = {"augmented-lagrangian": augmented_lagrangian, "exact-penalty": exact_penalty}
METHODS = ("spectral", "projected-gradient", *PENALTY_METHODS)


def _inequalities(objective: BaseObjective, constraint: Any) -> Inequalities:
    """A set, or a list of objectives g, as the inequalities g <= 0 that the penalty methods work on."""
    if not isinstance(constraint, list | tuple) or any(isinstance(g, ConvexSet) for g in constraint):
        return require_set(constraint, objective.space)._inequalities
    if not constraint or any(require_objective(g, "constraint").space != objective.space for g in constraint):
        raise InputError(f"must list at least one objective, all on {objective.space}", "constraint")

    def evaluate(site: Site) -> tuple[Array, Array]:
        expansions = [g._expand(site) for g in constraint]
        return np.array([g.value for g in expansions]), np.array([g.gradient for g in expansions])

    return evaluate


def constrained_steps(
    objective: BaseObjective, start: Any, method: str | None, constraint: Any, rate: Any, tol: Any
) -> Iterator[Step]:
    space = require_objective(objective).space
    if method is None and isinstance(constraint, list | tuple):
        method = "augmented-lagrangian"
    elif method is None:
        method = "spectral" if rate is None else "projected-gradient"
    if method not in METHODS:
        raise InputError(f"must be one of {', '.join(METHODS)} under a constraint, not {method!r}", "method")
    if (rate is not None and method != "projected-gradient") or isinstance(rate, Armijo | Decaying | Guaranteed):
        raise InputError("under a constraint, only projected-gradient takes one: a number or Backtracking", "rate")
    if method in PENALTY_METHODS:
        scale = Scale(objective, expand_at(objective, start, "start"))
        goal = None if tol is None else scale.start.arithmetic.number(exact_positive(tol, "tol"))
        return penalty_steps(PENALTY_METHODS[method], scale, _inequalities(objective, constraint), goal)
    with np.errstate(all="ignore"):
        site = require_set(constraint, space)._nearest(Site.read(space._geometry, "start", start))
    scale = Scale(objective, here := expand_at(objective, site.point, "start"), constraint)
    if method == "spectral" and here.choice is not None:
        return multiplier_steps(scale)
    if method == "spectral":
        first_rate = here.arithmetic.number(scale.rate())
        steps = spectral_steps(objective, constraint, here, first_rate)
    elif rate is None or isinstance(rate, Backtracking):
        steps = backtracking_steps(objective, constraint, here, rate or Backtracking(scale.rate()))
    else:
        steps = constant_steps(objective, constraint, here, rate)
    return with_projected_tolerances(steps, scale)
