"""A run of a solver is held to the hypotheses of a theorem, and one that breaks them is caught."""

import numpy as np
import pytest

import horoball as hb
from horoball_derive.evidence.runs import Run, Runs
from horoball_derive.experiments.clouds import from_origin
from horoball_derive.logic.language import equal, forall, naturals, sequences
from horoball_derive.logic.limits import bounded, unsummable
from horoball_derive.logic.manifold import convex, exp_map, functions, gradient
from horoball_derive.logic.statement import Statement
from horoball_derive.logic.terms import POINT, VECTOR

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
