"""The default inner solver of the proximal methods: Newton's method, and on maxima sequential quadratic programming."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._arrays import Array
from ..._errors import RangeError
from ...manifolds.site import Site
from ...objectives.combinations import SumExpansion
from ...objectives.expansions import Choice, Expansion
from ..apexes import ApexJumps
from ..bundle import Bundle
from ..conjugate_gradients import newton_direction
from ..line_search import backtrack, expand_inside, least_value_noise, same_point
from ..simplex import maximise_on_simplex
from .subproblem import Candidate, Subproblem

_MOST_NEW_BRANCHES = 200  # in one step
_LONGEST_STEP = 4  # in units of the curvature, and beyond the way already gone
_MOST_IDLE_STEPS = 4


def _hessian_by_differences(problem: Subproblem, here: Expansion, choice: Choice) -> Array:
    """The Hessian of one branch of an objective that has none, from forward differences of its gradient."""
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
    """The Hessian of the proximal term, plus that of each branch times its weight."""
    bundle, total = here.bundle, here.proximal_term.hessian_matrix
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
    whole = SumExpansion(bundle.site, [1, 1], [bundle.local, here.proximal_term])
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
    """The subproblem at another site, with the branches that are known here."""
    local, proximal_term = expand_inside(problem.objective, site), problem.proximal_term(site)
    return Candidate(here.bundle.carried_to(local, proximal_term.geodesics.distances[0]), proximal_term)


def _second_order_correction(problem: Subproblem, here: Candidate) -> Candidate:
    """Take the shortest step that makes the weighted branches equal to first order, if the value does not rise.

    A step along a curved kink leaves the kink, and its value alone would refuse the best steps (the Maratos effect).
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


class _Trial(NamedTuple):
    candidate: Candidate
    is_low_enough: bool
    branch: Choice  # the largest at the end of the step, before the correction


def _trial(problem: Subproblem, here: Candidate, step: Array, decrease: Array, noise: Array, rate: Array) -> _Trial:
    """Take the share `rate` of the step, and make Armijo's test against the `decrease` that the model predicts."""
    there = _visit(problem, here, here.bundle.site.move(step * rate))
    corrected = _second_order_correction(problem, there)
    return _Trial(corrected, corrected.value <= here.value - rate * decrease / 8 + noise, there.bundle.local.choice)


def _advance(problem: Subproblem, here: Candidate, noise: Array, jumps: ApexJumps) -> Candidate | None:
    """Jump to an apex within reach of the model's step if that is no worse, and otherwise backtrack along the step.

    If a trial fails on a branch that the model lacks, the branch joins it, and the search goes on along the new step.
    """
    bundle, arithmetic = here.bundle, here.bundle.arithmetic
    k, one = arithmetic.sqrt(bundle.site.geometry.curvature_bound), arithmetic.number(1)
    (step, decrease), rate = _model_step(problem, here), one
    for distance, apex in sorted(bundle.local.apexes, key=lambda apex: apex[0])[:2]:
        is_in_reach = 0 < distance <= 2 * arithmetic.norm(step)
        if is_in_reach and (there := jumps.jump(apex, partial(_visit, problem, here), here.value + noise)):
            return there

    def ends_search(trial: _Trial, _: Array) -> bool:
        return trial.is_low_enough or trial.branch not in bundle.choices

    for _ in range(_MOST_NEW_BRANCHES):
        if not (length := arithmetic.norm(step)) > 0:
            return None
        if k > 0:
            rate = min(rate, (_LONGEST_STEP / k + here.proximal_term.geodesics.distances[0]) / length)
        found = backtrack(partial(_trial, problem, here, step, decrease, noise), ends_search, rate, one / 2)
        if found is None:
            return None
        trial, rate = found
        if trial.is_low_enough:
            return None if same_point(trial.candidate.bundle.site, bundle.site) else trial.candidate
        bundle.add_branch(trial.branch)
        step, decrease = _model_step(problem, here)
    return None


def inner_newton_steps(problem: Subproblem, start: Bundle) -> Iterator[Candidate]:
    """Yield iterates from the start on, until no step is found or several lower neither the value nor the error."""
    jumps = ApexJumps()
    here, least_error, idle = Candidate(start, problem.proximal_term(start.site)), np.inf, 0
    while idle < _MOST_IDLE_STEPS:
        yield here
        noise = (
            max(here.bundle.noise(here.bundle.local), least_value_noise(start.local)) + here.proximal_term.value_noise
        )
        known, there = len(here.bundle.choices), _advance(problem, here, noise, jumps)
        if there is None and len(here.bundle.choices) == known:
            return
        value, here = here.value, there or here  # a new branch alone may show that this point will do
        if here.value >= value - noise:
            error = start.arithmetic.norm(here.error)
            least_error, idle = min(error, least_error), 0 if error < least_error * 0.9 else idle + 1
