"""The default inner solver of the proximal methods: Newton's method, and on maxima sequential quadratic programming."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ..._arrays import Array
from ..._errors import RangeError
from ...manifolds.site import Site
from ...objectives.combinations import SumExpansion
from ...objectives.expansions import Expansion
from ..conjugate_gradients import newton_direction
from ..line_search import expand_inside, noise_of_run
from ..simplex import maximise_on_simplex
from .bundle import Bundle
from .subproblem import Candidate, Subproblem

_MOST_TRIALS = 200
_LONGEST_STEP = 4  # in units of the curvature, and beyond the way already gone
_MOST_IDLE_STEPS = 4


def _hessian_by_differences(problem: Subproblem, here: Expansion, choice: Any) -> Array:
    arithmetic, site = here.arithmetic, here.site
    reach = min(here.residual / problem.mu, 1) + site.resolution / arithmetic.eps
    reach = min(reach, 1) if site.geometry.curvature_bound else reach
    length = arithmetic.sqrt(arithmetic.eps) * reach or arithmetic.eps
    rows = []
    for unit in arithmetic.convert(np.eye(site.geometry.dim)):
        there = problem.objective._expand(site.move(unit * length)).branch(choice)
        rows.append((there.site.carry(there.centre, site) - here.centre) / length)
    return (np.array(rows) + np.array(rows).T) / 2


def _lagrangian_hessian(problem: Subproblem, here: Candidate) -> Array:
    bundle, total = here.bundle, here.spring.hessian_matrix
    for weight, choice, piece in zip(bundle.weights, bundle.choices, bundle.pieces, strict=True):
        if weight > 0 and problem.objective._has_hessian:
            total = total + piece.hessian_matrix * weight
        elif weight > 0 and piece.kink == 0:
            total = total + _hessian_by_differences(problem, piece, choice) * weight
    return total


def _model_step(problem: Subproblem, here: Candidate) -> tuple[Array, Array]:
    """The minimiser of the largest linearised branch plus a quadratic, and the decrease that it predicts.

    With one branch, this is Newton's step. With several, it sets the bundle's weights.
    """
    bundle, arithmetic = here.bundle, here.bundle.arithmetic
    whole = SumExpansion(bundle.site, [1, 1], [bundle.local, here.spring])
    if bundle.local.choice is None and whole.kink == 0 and problem.objective._has_hessian:
        step = newton_direction(whole) if whole.residual > 0 else None
        step = whole.gradient / -problem.mu if step is None else step
        return step, -(step @ whole.gradient)
    hessian = _lagrangian_hessian(problem, here)
    if any(bundle.pieces[i].kink > 0 for i in bundle.active):  # only the least subgradient is sure to lead out
        error = here.error
        rate = error @ error / max(error @ hessian @ error, error @ error * problem.mu) if error.any() else 0
        return error * rate, error @ error * rate
    try:
        whitener = arithmetic.whitener(hessian)
    except RangeError:
        whitener = arithmetic.convert(np.eye(len(hessian))) / arithmetic.sqrt(abs(hessian).sum(axis=1).max())
    vectors = (np.array([piece.centre for piece in bundle.pieces]) - here.target) @ whitener.T
    heights = np.array([piece.value for piece in bundle.pieces]) - bundle.value
    if 0 < (scale := arithmetic.norm(vectors).max()) < np.inf:
        heights_to_scale = np.maximum(heights / scale / scale, -4)  # lower ones cannot gain weight either
        for _ in range(2):  # the second pass refines
            bundle.weights = maximise_on_simplex(arithmetic, heights_to_scale, vectors / scale, bundle.weights)
    combined = bundle.weights @ vectors
    return -combined @ whitener, combined @ combined - bundle.weights @ heights


def _visit(problem: Subproblem, here: Candidate, site: Site) -> Candidate:
    local, spring = expand_inside(problem.objective, site), problem.spring(site)
    return Candidate(here.bundle.carried_to(local, spring.spokes.distances[0]), spring)


def _levelled(problem: Subproblem, here: Candidate) -> Candidate:
    """After the shortest step that makes the weighted branches equal to first order, if that is better.

    A step along a curved kink leaves it, and the value alone would then refuse the best steps.
    """
    bundle, arithmetic = here.bundle, here.bundle.arithmetic
    first, *others = (piece for piece, weight in zip(bundle.pieces, bundle.weights, strict=True) if weight > 0)
    if not others:
        return here
    edges = np.array([piece.centre - first.centre for piece in others])
    gaps, gram = np.array([first.value - piece.value for piece in others]), edges @ edges.T
    if abs(gaps).max() <= min(bundle.noise(bundle.local), abs(bundle.value) * arithmetic.eps * 4):
        return here
    gram[np.diag_indices(len(gram))] += gram.trace() * arithmetic.eps * 8
    with suppress(RangeError):
        there = _visit(problem, here, bundle.site.move(arithmetic.solve_positive(gram, gaps) @ edges))
        return there if there.value <= here.value + bundle.noise(bundle.local) else here
    return here


def _better_apex(problem: Subproblem, here: Candidate, reach: Array, noise: Array, tried: set[Any]) -> Candidate | None:
    """Newton's method neither lands on an apex nor gets past one."""
    for distance, site in sorted(here.bundle.local.apexes, key=lambda apex: apex[0])[:2]:
        if 0 < distance <= reach and (key := tuple(site.point.flat)) not in tried:
            with suppress(RangeError):
                if (there := _visit(problem, here, site)).value <= here.value + noise:
                    tried.add(key)
                    return there
    return None


def _advance(problem: Subproblem, here: Candidate, noise: Array, tried: set[Any]) -> Candidate | None:
    """One step with backtracking. A branch that spoils a trial joins the model instead."""
    arithmetic, site = here.bundle.arithmetic, here.bundle.site
    k, rate = arithmetic.sqrt(site.geometry.curvature_bound), arithmetic.number(1)
    step, decrease = _model_step(problem, here)
    if apex := _better_apex(problem, here, 2 * arithmetic.norm(step), noise, tried):
        return apex
    for _ in range(_MOST_TRIALS):
        if not (length := arithmetic.norm(step)) > 0:
            return None
        if k > 0:
            rate = min(rate, (_LONGEST_STEP / k + here.spring.spokes.distances[0]) / length)
        with suppress(RangeError):
            there = _visit(problem, here, site.move(step * rate))
            met = there.bundle.local.choice
            if (there := _levelled(problem, there)).value <= here.value - rate * decrease / 8 + noise:
                return None if (there.bundle.site.point == site.point).all() else there
            if here.bundle.learn(met):
                step, decrease = _model_step(problem, here)
                continue
        rate = rate / 2
    return None


def second_order_steps(problem: Subproblem, start: Bundle) -> Iterator[Candidate]:
    tried: set[Any] = set()
    here, least_error, idle = Candidate(start, problem.spring(start.site)), np.inf, 0
    while idle < _MOST_IDLE_STEPS:
        yield here
        noise = max(here.bundle.noise(here.bundle.local), noise_of_run(start.local)) + here.spring.value_noise
        known, there = len(here.bundle.choices), _advance(problem, here, noise, tried)
        if there is None and len(here.bundle.choices) == known:
            return
        value, here = here.value, there or here  # a new branch alone may show that this point will do
        if here.value >= value - noise:
            error = start.arithmetic.norm(here.error)
            least_error, idle = min(error, least_error), 0 if error < least_error * 0.9 else idle + 1
