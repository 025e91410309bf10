"""Steps whose faults a solver would hide, by falling back on another or by taking longer."""

from fractions import Fraction
from itertools import islice

import numpy as np
import pytest

import horoball as hb
from horoball.arithmetic import FLOAT64
from horoball.manifolds.site import Site
from horoball.objectives import DistancePower
from horoball.objectives.base import expand_at
from horoball.solvers import conjugate_gradients
from horoball.solvers.bundle import Bundle
from horoball.solvers.centers import distance_newton
from horoball.solvers.centers.enclosing_ball import interior_steps, printed_weight
from horoball.solvers.centers.step_span import whitener_on_span
from horoball.solvers.constrained import projected_gradient
from horoball.solvers.constrained.penalty_methods import _Penalised
from horoball.solvers.proximal import block_descent
from horoball.solvers.scale import Scale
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
    kinks = [here for index in range(7) if (here := distance_newton._at_data_point(f, H._geometry, index)).residual > 0]
    assert len(kinks) >= 6
    for here in kinks:
        assert f._expand(here.site.move(distance_newton._newton_step(f, here) / 8)).value < here.value


def test_the_weight_of_hirais_equation_4_4():
    assert printed_weight(H._geometry.arithmetic, 3) == pytest.approx(16 / 2**0.5 + 9 / 4)


@pytest.mark.parametrize("sweep", ["plain", "scaled"])
def test_a_turn_follows_the_true_gradient(sweep, monkeypatch):
    M, errors, search = hb.SPD(3), [], block_descent.armijo_search

    def checking(block, here, *others):
        steps = np.eye(3) * 1e-5
        slopes = [(block.value(step) - block.value(-step)) / 2e-5 for step in steps]
        errors.append(abs(slopes - here.gradient).max())
        return search(block, here, *others)

    monkeypatch.setattr(block_descent, "armijo_search", checking)
    *points, start = cloud(M, 4)
    with pytest.warns(hb.ConvergenceWarning):
        hb.alternating_proximal_point(DistancePower(M, points), start, sweep=sweep, max_iterations=1)
    assert errors and max(errors) < 1e-6


def test_estimates_of_rounding_know_the_curvature():
    assert hb.Hyperboloid(2, 4)._geometry.stiffness(np.array([3.0]))[0] == pytest.approx(6 / np.tanh(6))
    M, offset = hb.Euclidean(2), 2.0**40
    local = hb.objectives.Farthest(M, np.eye(2) + offset)._expand(Site.at(M._geometry, np.full((1, 2), offset)))
    assert Bundle(local).noise(local) >= local.residual * np.spacing(offset)


@pytest.mark.parametrize("slope", [0, 1, 2**20])
@pytest.mark.parametrize("g", [-(2**20), -1, 0, 1, 2**20])
def test_the_noise_of_a_penalty_covers_the_rounding_of_its_constraint(g, slope):
    M = hb.Euclidean(2)
    f, site = DistancePower(M, np.eye(2)), Site.at(M._geometry, np.zeros((1, 2)))

    def penalised(value):
        constraints = np.array([value], dtype=float), np.ones((1, 2))
        return _Penalised(f, lambda _: constraints, lambda g: (g * slope, g * 0 + slope), 1)._expand(site)

    here, rounded = penalised(g), penalised(g + np.spacing(max(abs(g), 1.0)))
    assert abs(rounded.value - here.value) < here.value_noise < 1e-12 * (1 + slope * (1 + abs(g)))


@pytest.mark.filterwarnings("ignore::horoball.ConvergenceWarning")
@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
@pytest.mark.parametrize("is_projected", [False, True])
def test_backtracking_by_slopes_takes_the_rates_that_values_would(is_projected, share):
    """For a quadratic the two tests agree. A large constant hides the values."""
    M, weights = hb.Euclidean(2), np.array([1, 7])
    rule = hb.Backtracking(1, 0.8, share) if is_projected else hb.Armijo(1, 0.8, share)
    method, ball = ("projected-gradient", hb.sets.Ball(M, [0, 0], 100)) if is_projected else ("gradient", None)

    def rates(constant):
        f = hb.Objective(M, lambda x: weights @ x**2 / 2 + constant, lambda x: weights * x)
        return [step.rate for step in hb.minimize(f, [3, 1], method, ball, rate=rule, max_iterations=6).history[1:]]

    assert rates(1e20) == rates(0) and len(rates(0)) == 6


@pytest.mark.parametrize("keeps_span", [False, True])
def test_a_hessian_is_solved_for_only_if_it_leaves_the_span(keeps_span):
    rng, products = np.random.default_rng(0), []
    vectors = rng.standard_normal((3, 12))
    stretches = vectors if keeps_span else rng.standard_normal((3, 12))
    hessian = np.eye(12) + stretches.T @ stretches
    W = whitener_on_span(FLOAT64, lambda v: products.append(v) or hessian @ v, vectors)
    assert vectors @ W.T @ W == pytest.approx(np.linalg.solve(hessian, vectors.T).T, abs=1e-12)
    assert (len(products) == len(vectors)) == keeps_span


def test_newtons_direction_at_many_digits_is_refined_from_float64(monkeypatch):
    M, arithmetics = hb.Hyperboloid(16, digits=50), []
    here = expand_at(DistancePower(M, hb.sample_ball(hb.Hyperboloid(16), 2, 20, seed=0)), M.origin, "x")
    solve = conjugate_gradients.conjugate_gradients
    monkeypatch.setattr(
        conjugate_gradients, "conjugate_gradients", lambda *a, **k: arithmetics.append(a[0]) or solve(*a, **k)
    )
    direction = conjugate_gradients.newton_direction(here)
    assert set(arithmetics) == {FLOAT64}
    assert abs(here.hessian(direction) + here.gradient).max() < 1e-25


def test_the_lower_bound_of_path_following_is_rounded_down():
    """Of an equilateral triangle, whose radius is more than half its diameter."""
    points = hb.convert([[1, 0], [1, 2.1], [1, 4.2]], hb.Polar(), H)
    with np.errstate(all="ignore"):
        steps = [*islice(interior_steps(hb.mean(H, points).objective._cloud, "long-step"), 25)]
    balls = [step.local for step in steps if step.local.lower_bound > step.local.diameter / 2]
    assert len(balls) > 5
    for ball in balls:
        assert Fraction(ball.lower_bound) ** 2 <= Fraction(ball.on_path.value) - Fraction(ball.on_path.residual)


def test_the_rate_at_an_apex_shrinks_by_half_the_digits(monkeypatch):
    """Below that, rounding would decide whether the objective falls."""
    rates, step = [], projected_gradient._project_gradient_step
    monkeypatch.setattr(projected_gradient, "_project_gradient_step", lambda *a: rates.append(a[-1]) or step(*a))
    M = hb.Euclidean(2)
    f = hb.objectives.Distance(M, [1, 0]) + 2 * hb.objectives.Distance(M, [3, 0])
    with np.errstate(all="ignore"):
        p = projected_gradient.projected(hb.sets.Ball(M, [0, 0], 1), expand_at(f, [1, 0], "x"), 1.0)
    assert not p.towards.any()
    assert 1 <= min(rates) / FLOAT64.eps**0.5 <= 16


@pytest.mark.parametrize("constant", [0, 1e8])
def test_rounding_never_makes_an_epsilon_too_small(constant):
    f = DistancePower(hb.Euclidean(1), [[0]]) + constant
    for x, s in np.random.default_rng(0).standard_normal((20, 2)):
        excess = Fraction(hb.subgradient_epsilon(f, [x], [s])) - (Fraction(s) - Fraction(x)) ** 2 / 2
        assert 0 <= excess < 1e-12 * (1 + constant)


@np.errstate(all="ignore")
def test_a_curvature_within_rounding_does_not_place_a_median():
    f = DistancePower(hb.Euclidean(2), [[-2, 0], [-1, 0], [1, 0], [3, 0]], power=1)
    assert distance_newton._uncertainty(f, expand_at(f, [0.25, 0], "x"), np.zeros(2)) == np.inf


def parabola():
    return hb.Objective(hb.Euclidean(1), lambda x: 1.5 * x[0] ** 2, lambda x: 3 * x)


def test_a_probe_that_a_set_cuts_short_is_scaled_up():
    f = parabola()
    scale = Scale(f, here := expand_at(f, [0], "x"), hb.sets.Ball(f.space, [0], 0.01))
    assert scale._probe(here, 2.0) == pytest.approx(6)


def test_the_way_from_the_start_leaves_its_rounding_in_the_tolerance():
    """The origin itself is stored exactly."""
    f = parabola()
    tolerance = Scale(f, expand_at(f, [0.5], "x")).tolerance(expand_at(f, [0], "x"), 0)
    assert 1.5 * FLOAT64.eps <= tolerance < 1e-13
