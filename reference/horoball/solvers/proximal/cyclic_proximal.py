"""The cyclic proximal point method, which takes the terms of a sum one at a time.

Source: Bacak, Computing medians and means in Hadamard spaces, Theorem 3.4.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import count
from typing import Any, cast

import numpy as np

from ..._arrays import Array
from ...arithmetic.exact import exact_positive
from ...manifolds.site import Site
from ...objectives.base import BaseObjective, Constant, Sum, expand_at
from ...objectives.distance_power import DistancePower
from ...objectives.expansions import Expansion
from ..apexes import stationary_apex
from ..bundle import Bundle
from ..driver import UNREACHABLE, Callback, Halt, Step, drive
from ..scale import DefaultFloat, DefaultInt, Scale
from ..solution import Solution
from .error_rule import retest_if_stalled, solve_subproblem
from .subproblem import Subproblem

Resolvent = Callable[[Site, Array], Site]
_MOST_INNER_STEPS = 200
_MU, _TOL = DefaultInt(1), DefaultFloat(1e-3)
_BAND = 2  # mu follows the objective's size this closely, as the error falls like k^(-c / mu) at curvature c < mu


def _towards(point: Site, weight: Array, power: Fraction, site: Site, mu: Array) -> Site:
    """The proximal point of weight d(., point)^power / power from a site, for the powers 1 and 2."""
    arithmetic, step = site.arithmetic, site.step_to(point)
    if (distance := arithmetic.norm(step)) == 0:
        return point
    kernels = arithmetic.kernels("profiles")
    share = kernels.towards_square(weight, mu) if power == 2 else kernels.towards_distance(weight, mu, distance)
    return point if share >= 1 else site.move(step * share)


def _by_inner_solver(term: BaseObjective, site: Site, mu: Array) -> Site:
    start = Bundle(term._expand(site))
    found = solve_subproblem(Subproblem(term, site, mu), start, _MOST_INNER_STEPS)
    attempt, failure = retest_if_stalled(*found, 0, Scale(term, start.local))
    if failure is not None:
        raise Halt(failure)
    return attempt.site


def _resolvents(objective: BaseObjective) -> Iterator[Resolvent]:
    """For each term of the sum, the map from a site and a penalty mu to its proximal point."""
    geometry = objective.space._geometry
    for factor, term in objective._terms if isinstance(objective, Sum) else [(Fraction(1), objective)]:
        if isinstance(term, DistancePower) and term._power in (1, 2):
            for row, weight in enumerate(term._data(geometry)[1] * geometry.arithmetic.number(factor)):
                yield partial(_towards, term._site(geometry, row), weight, term._power)
        elif not isinstance(term, Constant):
            yield partial(_by_inner_solver, term * factor)


def _cycles(objective: BaseObjective, here: Expansion, mu: Any) -> Iterator[Step]:
    resolvents = list(_resolvents(objective))
    yield Step(here, here.tolerance)
    for k in count():
        site = here.site
        penalty = here.arithmetic.number(exact_positive(mu(k), "mu") if callable(mu) else mu * (k + 1))
        for resolvent in resolvents:
            site = resolvent(site, penalty)
        here = objective._expand(site)
        here = stationary_apex(objective, here) or here  # the cycles would only circle around it
        yield Step(here, here.tolerance, 1 / penalty)


def _with_loose_tolerances(steps: Iterator[Step], scale: Scale, unit: Array) -> Iterator[Step]:
    """Give each step the default `tol` times the objective's size, or times its slope where that is much smaller."""
    for step in steps:
        here, tolerance = cast(Expansion, step.local), unit * _TOL
        if here.residual <= tolerance:
            tolerance = UNREACHABLE if scale.has_underflowed(here) else min(unit, scale.slope(here) * _BAND) * _TOL
        yield replace(step, tolerance=tolerance)


def cyclic_proximal_point(
    objective: BaseObjective,
    start: Any,
    *,
    mu: Any = _MU,
    tol: Any = _TOL,
    max_iterations: int = 5000,
    callback: Callback | None = None,
) -> Solution:
    """Minimise a sum by a proximal step on each of its terms in turn.

    The penalty of cycle k = 0, 1, ... is mu (k + 1).

    Each point of a mean or a median is a term. For convex terms that are Lipschitz along the run,
    it converges to a minimiser, but the error falls no faster than 1 / k: hence the loose `tol` on
    the norm of the gradient. `mu` may also be a function that gives the penalty of cycle k.
    Unless they are given, `mu` and `tol` are scaled to a small or large objective.

    >>> import horoball as hb
    >>> total = hb.objectives.DistancePower(hb.Euclidean(1), [[0], [1], [8]], power=1)
    >>> cyclic_proximal_point(total, [2]).point
    array([1.])
    """
    scale = Scale(objective, here := expand_at(objective, start, "start"))
    with np.errstate(all="ignore"):
        unit = scale.unit(_BAND)
    if mu is _MU and unit != 1:
        mu = unit / _BAND
    steps = _cycles(objective, here, mu if callable(mu) else exact_positive(mu, "mu"))
    if tol is _TOL:
        return drive(objective, _with_loose_tolerances(steps, scale, unit), None, max_iterations, callback)
    return drive(objective, scale.with_tolerances(steps), tol, max_iterations, callback)
