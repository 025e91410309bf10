"""A solver does not care about the unit of length, nor in flat space about where the origin lies."""

import numpy as np
import pytest

import horoball as hb
from grids import compiling
from horoball.objectives import DistancePower, Farthest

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


@pytest.mark.parametrize("kappa", [2.0**-40, 2.0**40])
def test_the_quick_refinement_of_a_mean_suffices_at_any_curvature(kappa, monkeypatch):
    M, points = hb.PoincareBall(3, kappa, digits=40), CLOUD / kappa**0.5
    expand = DistancePower._expand
    monkeypatch.setattr(
        DistancePower, "_expand", lambda f, site: expand(f, site) if site.geometry.in_float64 else 1 / 0
    )
    assert hb.certify(hb.mean(M, points)).error_bound < 1e-40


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


@pytest.mark.parametrize("unit", [2.0**-30, 2.0**30])
def test_quick_gradients_in_another_unit_of_length(unit, monkeypatch):
    M = hb.Hyperboloid(16)
    points = hb.sample_ball(M, 1, 300, center=M.exp(M.origin, np.eye(17)[0] / 2), seed=0)
    monkeypatch.setattr(DistancePower, "_expand", None)
    usual, scaled = (hb.mean(hb.Hyperboloid(16, u**-2), points * u) for u in (1, unit))
    assert [step.residual / unit for step in scaled.history] == pytest.approx(
        [step.residual for step in usual.history], rel=1e-6, abs=0
    )


@pytest.mark.parametrize("unit", [2.0**-30, 1, 2.0**30])
def test_every_route_ends_at_the_same_radius(unit):
    M, far = hb.Hyperboloid(2, unit**-2), np.array([np.sinh(61), 0, np.cosh(61)]) * unit
    near, step = np.array([1, 0, 2**0.5]) * unit, np.array([2**0.5, 0, 1]) * unit
    calls = (M.dist, near, far), (M.log, far, near), (M.log, near, far), (M.exp, near, step * 61), (M.exp, far, 0 * far)
    for operation, *rows in (*calls, (M.dist, far, far + far / 2), (M.log, far, far + far / 2)):
        for arguments in (rows, [row[None] for row in rows]):
            with compiling(), pytest.raises(hb.RangeError, match="beyond radius 60"):
                operation(*arguments)
