"""A run of a solver is held to the hypotheses of a theorem, and one that breaks them is caught."""

from dataclasses import replace

import numpy as np
import pytest

import horoball as hb
from horoball_derive.evidence.runs import Run, Runs
from horoball_derive.experiments.clouds import from_origin
from horoball_derive.logic.language import equal, forall, naturals, sequences
from horoball_derive.logic.limits import bounded, unsummable
from horoball_derive.logic.manifold import convex, exp_map, functions, gradient, subgradient
from horoball_derive.logic.statement import Statement
from horoball_derive.logic.terms import POINT, VECTOR
from horoball_derive.papers.catalogue import CLAIMS

(k,), (f,), (p,), (t,) = naturals("k"), functions("f"), sequences("p", POINT), sequences("t")
(v,) = sequences("v", VECTOR, p)
STEP = (t(k) > 0) & equal(v(k), gradient(f, p(k))) & equal(p(k + 1), exp_map(p(k), -t(k) * v(k)))
DESCENT = Statement.of(bounded(p), [convex(f), forall(k, STEP), unsummable(t)])


def descent(M, steps=12):
    centre, *points = from_origin(M, np.random.default_rng(0).standard_normal((2, M.dim)))
    objective, slopes = hb.objectives.DistancePower(M, [centre]), []
    for _ in range(steps):
        slopes.append(objective.gradient(points[-1]))
        points.append(M.exp(points[-1], -0.25 * slopes[-1]))
    return Run(M, steps, {f: objective, p: points, v: slopes, t: [0.25] * steps})


def examined(*runs, statement=DESCENT):
    return Runs("", statement, lambda: runs).examine()


def test_true_runs_pass_and_the_series_is_left_out():
    found = examined(descent(hb.Hyperboloid(2)), descent(hb.HPD(2)))
    assert (found.verdict, found.facts["steps"]) == ("tested", 24)
    assert repr(unsummable(t)) in found.facts["left_out"]


@pytest.mark.parametrize("step", [0, 7, 11])
def test_one_wrong_step_is_caught(step):
    run = descent(hb.Hyperboloid(2))
    run.values[t][step] *= 1.001
    found = examined(descent(hb.SPD(2)), run)
    assert found.verdict == "undecided"
    assert found.facts["why"].startswith("in run 2") and found.facts["why"].endswith(f"at step {step}")


def test_a_run_must_give_every_value_and_enough_steps():
    run = descent(hb.Hyperboloid(2))
    without_lengths = Run(run.space, run.steps, {own: run.values[own] for own in (f, p, v)})
    for own in (without_lengths, Run(run.space, run.steps + 1, run.values), Run(run.space, 3, run.values)):
        assert examined(own).verdict == "undecided"
    assert examined(run, statement=Statement.of(bounded(p), [convex(f), unsummable(t)])).verdict == "undecided"


THEOREMS = [
    "bfnz.thm-18",
    "bfnz.thm-21",
    "bfnz.thm-26",
    "bhpp.theorem-21-convergence",
    "greg.theorem-4",
    "greg.theorem-5",
]


@pytest.mark.parametrize("name", THEOREMS)
def test_a_convergence_theorem_accepts_its_solver_and_no_other(name):
    """With its last iterate moved, a real run meets the hypotheses in every step but the last."""
    (claim,) = (claim for claim in CLAIMS if claim.id == name)
    (evidence,) = (part for part in claim.checks if isinstance(part, Runs))
    assert claim.expected == "proved" and evidence.statement == claim.statement.lemma.statement

    run = next(iter(evidence.runs()))
    (iterates,) = (own for own in run.values if own.sort == p.sort and own.data.name in ("p", "a"))
    points = [*run.values[iterates]]
    points[run.steps] = run.space.geodesic(points[run.steps], points[0], "1/100")
    wrong = replace(run, values={**run.values, iterates: points})
    found = replace(evidence, runs=lambda: [wrong]).examine()
    assert found.verdict == "undecided"
    assert found.facts["why"].endswith(f"fails at step {run.steps - 1}")


def test_a_kink_of_a_maximum_has_the_subgradients_between_its_slopes():
    M = hb.Hyperboloid(2)
    objective = hb.objectives.Farthest(M, from_origin(M, np.array([[1.0, 0], [-1, 0]])))
    statement = Statement.of(bounded(p), [forall(k, subgradient(f, p(k), v(k)))])
    for slope, verdict in (([0.3, 0, 0], "tested"), ([1.001, 0, 0], "undecided"), ([0.3, 0.001, 0], "undecided")):
        run = Run(M, 10, {f: objective, p: [M.origin] * 10, v: [np.array(slope)] * 10})
        assert examined(run, statement=statement).verdict == verdict
