"""The runs of the library, written in the variables of the theorems, so that their hypotheses can be evaluated."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import Any, cast

import horoball as hb
from horoball._internal.objectives import expansion_at
from horoball._internal.solvers import Projected, spectral_steps
from horoball._internal.spaces import Site, geometry_of
from horoball.objectives import DistancePower

from ....evidence.runs import Run
from ....evidence.values.sample import Sample
from ....logic.terms import Term, as_term, function
from ....theory.analysis.powers import phi, sigma
from ....theory.means import data, i, m, mu
from ..backtracking import Alpha, Ell, Theta, Z, beta, largest, rho
from ..cluster_points import point
from ..descent import C, P, alpha, lowest
from ..lipschitz import L, f
from ..nearby import smallest
from .runs import RULE, TOLERANCE, Case, runs


def power(sample: Sample) -> Any:
    """A recipe for phi."""
    return lambda length: length ** sample[sigma]


def _problem(case: Case, points: list[Any]) -> dict[Term, Any]:
    """On the set, neither objective falls as low as minus its Lipschitz constant."""
    return {f: case.objective, C: case.constraint, P: points, point: points[-1], lowest: -case.lipschitz}


def constant() -> Iterator[Run]:
    for case, run in runs(False):
        values = _problem(case, [step.point for step in run.history]) | {alpha: run.history[1].rate, L: case.lipschitz}
        yield Run(case.objective.space, run.iterations, values)


def _searches(first_tries: list[Any], shares: list[Any], shrink: Any) -> dict[Term, Any]:
    """The solver records only the share that passed. That tells how many trials failed before it."""
    log = shares[0].context.log
    failures = [round(log(share / first) / log(shrink)) for first, share in zip(first_tries, shares, strict=False)]
    return {Theta: first_tries, Ell: failures, beta: shrink}


def _backtracking(case: Case, run: hb.Solution, rule: hb.Backtracking) -> Run:
    M, points, shares = case.objective.space, [own.point for own in run.history], [own.rate for own in run.history[1:]]
    first_tries = [rule.theta, *(min(own / rule.beta, 1) if rule.growth == "capped" else own for own in shares)]
    targets = [case.constraint.project(M.exp(p, case.objective.gradient(p) * -rule.alpha)) for p in points[:-1]]
    rates = {Alpha: [rule.alpha] * len(shares), smallest: rule.alpha, largest: rule.alpha}
    values = _problem(case, points) | _searches(first_tries, shares, rule.beta) | rates | {Z: targets, rho: rule.rho}
    return Run(M, len(shares), values)


def _spectral(case: Case) -> Run:
    """A solution does not keep the spectral rates, so they are read from the method's own steps."""
    M = case.objective.space
    start = expansion_at(case.objective, Site.read(geometry_of(M), "x", case.start))
    steps = [
        *takewhile(lambda own: own.local.residual > TOLERANCE, spectral_steps(case.objective, case.constraint, start))
    ]
    readings = [cast(Projected, own.local) for own in steps]
    shares = [after.rate / before.alpha for before, after in zip(readings, steps[1:], strict=False)]
    rates = [own.alpha for own in readings]
    values = _problem(case, [own.site.point for own in readings]) | _searches([1] * len(steps), shares, 0.5)
    values |= {Alpha: rates, smallest: min(rates), largest: max(rates), Z: [own.z.point for own in readings], rho: 1e-4}
    return Run(M, len(shares), values)


def _solved(case: Case, rule: hb.Backtracking) -> Run:
    run = hb.minimize(case.objective, case.start, None, case.constraint, rate=rule, tol=TOLERANCE)
    return _backtracking(case, run, rule)


def backtracking() -> Iterator[Run]:
    """All runs with theta capped; and on the ball, with a theta that never grows and with spectral rates."""
    yield from (_backtracking(case, run, RULE) for case, run in runs(True))
    for case, _ in runs(True)[:2]:
        yield from (_solved(case, replace(RULE, growth="never")), _spectral(case))


def centres_of_mass() -> Iterator[Run]:
    """The three means, and on the ball the power 3 as well."""
    found = [(case, _backtracking(case, run, RULE), 2) for case, run in runs(True)[::2]]
    ball = found[0][0]
    cubes = replace(
        ball, objective=DistancePower(ball.objective.space, cast(DistancePower, ball.objective).points, power=3)
    )
    for case, run, exponent in (*found, (cubes, _solved(cubes, RULE), 3)):
        points = [*cast(DistancePower, case.objective).points]
        weight = function(i, as_term(1) / (exponent * len(points)))
        yield replace(run, values={**run.values, data: points, m: len(points), mu: weight, sigma: exponent, phi: power})
