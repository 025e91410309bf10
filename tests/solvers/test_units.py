"""A solver does not care about the unit of length, nor in flat space about where the origin lies."""

import numpy as np
import pytest

import horoball as hb
from grids import compiling
from horoball.objectives import DistancePower, Farthest
from horoball.objectives.base import expand_at
from horoball.solvers.scale import length_of_problem, length_of_space

CLOUD = hb.sample_ball(hb.PoincareBall(3), 2, 9, seed=1)
RUNS = {
    "mean": lambda M, points, unit: hb.mean(M, points),
    "median": lambda M, points, unit: hb.median(M, points),
    "ball": lambda M, points, unit: hb.enclosing_ball(M, points),
    "constrained": lambda M, points, unit: hb.mean(M, points, constraint=hb.sets.Ball(M, points[0], unit / 2)),
    "spectral": lambda M, points, unit: hb.minimize(
        DistancePower(M, points), points[0], constraint=hb.sets.Ball(M, points[0], unit / 2)
    ),
}


@pytest.mark.parametrize("unit", [2.0**-30, 2.0**48])
@pytest.mark.parametrize("name", RUNS)
def test_another_unit_of_length(name, unit):
    usual, scaled = (RUNS[name](hb.PoincareBall(3, u**-2), CLOUD * u, u) for u in (1, unit))
    assert scaled.converged and scaled.iterations <= usual.iterations + 3
    assert np.allclose(scaled.point / unit, usual.point, rtol=0, atol=1e-14)


def first_points(f, start, method, constraint=None):
    points = []
    hb.minimize(f, start, method, constraint, callback=lambda step: points.append(step.point) or len(points) == 4)
    return np.array(points)


@pytest.mark.filterwarnings("ignore::horoball.ConvergenceWarning")
@pytest.mark.parametrize("unit", [2.0**-30, 2.0**30])
@pytest.mark.parametrize("factor", [2.0**-20, 1, 2.0**20])
@pytest.mark.parametrize("method", ["gradient", "safeguarded-newton", "spectral", "projected-gradient"])
def test_the_first_steps_are_the_same_in_another_unit_of_length(method, factor, unit):
    """The objective is nearly linear towards its minimiser, so only the curvature keeps a step short."""

    def path(u):
        M, start = hb.PoincareBall(3, u**-2), np.array([0.6, 0.79, 0]) * u
        f = (DistancePower(M, CLOUD * u, power=1) * u + DistancePower(M, CLOUD * u) / 1024) * factor
        constraint = None if method in ("gradient", "safeguarded-newton") else hb.sets.Ball(M, start, 5 * u)
        return first_points(f, start, method, constraint) / u

    assert path(unit) == pytest.approx(path(1), rel=0, abs=1e-9)


@pytest.mark.parametrize("unit", [2.0**-30, 1, 2.0**30])
def test_only_curvature_limits_the_lengths_that_a_solver_probes(unit):
    start, target = np.array([[0.9, 0, 0], [-0.9, 0, 0]]) * unit
    curved, flat = (
        expand_at(DistancePower(M, [target]), start, "start") for M in (hb.PoincareBall(3, unit**-2), hb.Euclidean(3))
    )
    assert length_of_problem(curved) == length_of_space(curved.site) == unit
    assert length_of_problem(flat) == pytest.approx(1.8 * unit, abs=0)
    assert length_of_space(flat.site) == pytest.approx(max(1, 0.9 * unit))


@pytest.mark.parametrize("unit", [1, 2.0**30])
def test_newtons_step_is_never_cut_short_in_flat_space(unit):
    f = hb.Objective(hb.Euclidean(3), lambda x: x @ x / 2, lambda x: x, lambda x, v: v)
    assert hb.minimize(f, np.array([300, 400, 0]) * unit, tol=unit * 1e-10).iterations == 1


@pytest.mark.parametrize("kappa", [2.0**-8, 1, 2.0**8])
def test_a_mean_has_the_hybrid_guarantee_within_two_units_of_curvature(kappa):
    M = hb.PoincareBall(3, kappa)
    f = DistancePower(M, CLOUD / kappa**0.5 / 100)
    triples = hb.hybrid_proximal_point(f, np.array([0.999, 0, 0]) / kappa**0.5, mu=4).triples
    near = [kappa * M.norm(triple.q, triple.v) ** 2 <= 4 for triple in triples]
    assert [triple.separates for triple in triples] == near and not all(near) and any(near)


def test_a_kink_at_a_large_scale_of_flat_space():
    M, unit = hb.Euclidean(3), 2.0**40
    found = hb.proximal_point(Farthest(M, CLOUD * unit), CLOUD[0] * unit)
    assert found.converged
    assert np.allclose(found.point / unit, hb.enclosing_ball(M, CLOUD).point, rtol=0, atol=1e-13)


def test_a_hessian_by_differences_at_a_large_scale_of_flat_space():
    M, unit, slopes = hb.Euclidean(3), 2.0**40, np.array([1, 30, 900])
    f = hb.Objective(M, lambda x: slopes @ (x - unit) ** 2 / 2, lambda x: slopes * (x - unit))
    found = hb.hybrid_proximal_point(f, CLOUD[0] * unit, sigma=1e-3, mu=1, tol=unit / 100)
    assert found.converged and {triple.inner_iterations for triple in found.triples} == {1}


@pytest.mark.parametrize("unit", [2.0**-30, 1, 2.0**30])
def test_every_route_ends_at_the_same_radius(unit):
    M, far = hb.Hyperboloid(2, unit**-2), np.array([np.sinh(61), 0, np.cosh(61)]) * unit
    near, step = np.array([1, 0, 2**0.5]) * unit, np.array([2**0.5, 0, 1]) * unit
    calls = (M.dist, near, far), (M.log, far, near), (M.log, near, far), (M.exp, near, step * 61), (M.exp, far, 0 * far)
    for operation, *rows in (*calls, (M.dist, far, far + far / 2), (M.log, far, far + far / 2)):
        for arguments in (rows, [row[None] for row in rows]):
            with compiling(), pytest.raises(hb.RangeError, match="beyond radius 60"):
                operation(*arguments)
