"""Steps whose faults a solver would hide, by falling back on another or by taking longer."""

import numpy as np
import pytest

import horoball as hb
from horoball.manifolds.site import Site
from horoball.objectives import DistancePower
from horoball.solvers import distance_newton, sweeps
from horoball.solvers.bundle import Bundle
from horoball.solvers.enclosing_ball import printed_weight
from spaces import cloud

H = hb.Hyperboloid(2)


@pytest.mark.parametrize("solve", [hb.mean, hb.median])
def test_weiszfelds_step_alone_converges(solve, monkeypatch):
    points = cloud(H, 7)
    expected = solve(H, points).point
    monkeypatch.setattr(distance_newton, "newton_direction", lambda *_: None)
    assert H.dist(solve(H, points, tol=1e-10).point, expected) < 1e-8


@np.errstate(all="ignore")
def test_newtons_step_leads_out_of_a_data_point():
    f = DistancePower(H, cloud(H, 7), power=1)
    kinks = [here for index in range(7) if (here := distance_newton._datum(f, H._geometry, index)).residual > 0]
    assert len(kinks) >= 6
    for here in kinks:
        assert f._expand(here.site.move(distance_newton._newton_step(f, here) / 8)).value < here.value


def test_the_weight_of_hirais_equation_4_4():
    assert printed_weight(H._geometry.arithmetic, 3) == pytest.approx(16 / 2**0.5 + 9 / 4)


@pytest.mark.parametrize("sweep", ["plain", "scaled"])
def test_a_turn_follows_the_true_gradient(sweep, monkeypatch):
    M, errors, backtrack = hb.SPD(3), [], sweeps.backtrack

    def checking(block, here, *others):
        steps = np.eye(3) * 1e-5
        slopes = [(block.value(step) - block.value(-step)) / 2e-5 for step in steps]
        errors.append(abs(slopes - here.gradient).max())
        return backtrack(block, here, *others)

    monkeypatch.setattr(sweeps, "backtrack", checking)
    *points, start = cloud(M, 4)
    with pytest.warns(hb.ConvergenceWarning):
        hb.alternating_proximal_point(DistancePower(M, points), start, sweep=sweep, max_iterations=1)
    assert errors and max(errors) < 1e-6


def test_estimates_of_rounding_know_the_curvature():
    assert hb.Hyperboloid(2, 4)._geometry.stiffness(np.array([3.0]))[0] == pytest.approx(6 / np.tanh(6))
    M, offset = hb.Euclidean(2), 2.0**40
    local = hb.objectives.Farthest(M, np.eye(2) + offset)._expand(Site.at(M._geometry, np.full((1, 2), offset)))
    assert Bundle(local).noise(local) >= local.residual * np.spacing(offset)
