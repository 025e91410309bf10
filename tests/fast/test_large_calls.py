"""Large calls take other routes than small ones, and must give the same results and the same errors."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import horoball as hb
from grids import compiling, conditioned_matrix
from horoball._generated.float64 import hyperboloid
from horoball.fast.compiled import functions
from horoball.objectives.distance_power import DistancePower, PowerExpansion
from oracle import exact, mp, oracle_for

MODELS = [hb.Hyperboloid(2, 0.3), hb.PoincareBall(2, 7)]
NUMPY_ALONE = np.inf


def points(M, count, seed=0, radius=2, center=None):
    return hb.sample_ball(M, radius / M.kappa**0.5, count, center=center, seed=seed)


def outcome(call):
    try:
        return call()
    except hb.InputError as error:
        return type(error), str(error)


@pytest.mark.parametrize("threads", ["1", "3"])
@pytest.mark.parametrize("M", MODELS, ids=repr)
def test_compiled_calls_take_any_layout(M, threads, monkeypatch):
    monkeypatch.setenv("HOROBALL_THREADS", threads)
    monkeypatch.setattr("horoball.fast.compiled.batches._ROWS_AT_A_TIME", 20_001)
    X, Y = points(M, 30_000), points(M, 30_000, 1, radius=9)
    Y[::7] = X[::7]
    layouts = (X, Y), (X[0], Y), (X[:150, None], Y[:200]), (np.asfortranarray(X), Y[::-1]), (X.astype("f4"), Y[5])
    for x, y in layouts:
        before, v = (x.copy(), y.copy()), M.log(x, y)
        for operation, *arguments in ((M.dist, x, y), (M.log, x, y), (M.exp, x, v), (M.transport, x, y, v)):
            with compiling(NUMPY_ALONE):
                expected = operation(*(argument.astype(float) for argument in arguments))
            with compiling():
                found = operation(*arguments)
            sizes = expected if operation == M.dist else np.linalg.norm(expected, axis=-1, keepdims=True)
            assert (abs(found - expected) <= 1e-13 * (sizes + (operation == M.exp))).all()
        assert np.array_equal(x, before[0]) and np.array_equal(y, before[1]) and y.flags.writeable


@pytest.mark.parametrize("M", MODELS, ids=repr)
def test_compiled_kernels_take_ordinary_rows_near_and_far(M, monkeypatch):
    X, Y = points(M, 500, radius=15), points(M, 500, 1)
    V = M.log(Y, X)
    monkeypatch.setattr("horoball.manifolds.batches._run", None)
    with compiling():
        assert np.allclose(M.exp(Y, V), X)
        assert np.allclose(M.transport(Y, X, V), -M.log(X, Y))
        assert np.allclose(M.dist(X, Y), M.dist(Y, X))


@pytest.mark.parametrize("M", [*MODELS, hb.Hyperboloid(16)], ids=repr)
def test_quick_kernels_take_rows_near_the_origin(M, monkeypatch):
    X, Y = points(M, 50, radius=0.5), points(M, 50, 1, 0.5)
    for careful in ("hyperboloid.dist", "hyperboloid.log", "hyperboloid.exp", "ball.gap", "ball.exp"):
        monkeypatch.setattr(f"horoball._generated.float64.{careful}", None)
    distances, logs = M.dist(X, Y), M.log(X, Y)
    assert np.allclose(M.exp(X, logs), Y) and np.allclose(M.norm(X, logs), distances)
    monkeypatch.setattr("horoball.manifolds.manifold.evaluate", None)
    assert np.allclose(M.exp(X[0], M.log(X[0], Y[0])), Y[0]) and np.isclose(M.dist(X[0], Y[0]), distances[0])


@pytest.mark.parametrize(("step", "is_trusted"), [(3, True), (-0.5, True), (-3, False)])
def test_the_quick_exponential_declines_a_step_back_through_the_origin(step, is_trusted):
    """From radius 2, the time coordinate of the last end is 25 times smaller than its terms."""
    x, x0 = np.array([[np.sinh(2), 0]]), np.cosh([2])
    v, v0 = step * np.array([[np.cosh(2), 0]]), step * np.sinh([2])
    assert hyperboloid.exp_quick(x, x0, v, v0, np.float64(1))[1].tolist() == [is_trusted]


@pytest.mark.parametrize("factor", [np.nan, np.inf, -1, 0, 1.001, 1 + 7e-5, 1e3, 1e30, 1e200, 1e-200])
@pytest.mark.parametrize("M", [*MODELS, hb.SPD(2), hb.HPD(2)], ids=repr)
def test_every_route_judges_input_alike(M, factor):
    if M in MODELS:
        X, Y = points(M, 300), points(M, 300, 1)
    else:
        generator = np.random.default_rng(0)
        X, Y = np.array([[conditioned_matrix(generator, M, 3) for _ in range(300)] for _ in range(2)])
    V = M.log(X, Y)
    for operation, *given in ((M.dist, X, Y), (M.log, X, Y), (M.exp, X, V), (M.transport, X, Y, V)):
        for argument in range(len(given)):
            for entries in (1, -1, slice(None)):
                arguments = [rows.copy() for rows in given]
                with np.errstate(all="ignore"):
                    arguments[argument][287].reshape(-1)[entries] *= factor
                alone = [rows[287] for rows in arguments]
                expected = outcome(lambda: operation(*(row[None] for row in alone)))  # noqa: B023
                with compiling():
                    found, single = outcome(lambda: operation(*arguments)), outcome(lambda: operation(*alone))  # noqa: B023
                if isinstance(expected, tuple):
                    assert found == (expected[0], expected[1].replace("row 0", "row 287"))
                    assert single[0] is expected[0]
                else:
                    assert np.allclose([found[287], single], expected, rtol=1e-9, atol=0)


@pytest.mark.parametrize("name", ["exp", "sinh", "cosh", "tanh", "asinh"])
def test_the_compiled_elementary_functions(name):
    function, generator = getattr(functions, name), np.random.default_rng(0)
    sizes = [
        0,
        5e-324,
        *generator.uniform(0, 3, 1500),
        *10 ** generator.uniform(-20, 2.5, 500),
        1e150 * (name == "asinh"),
    ]
    for t in np.array(sizes) * generator.choice([-1, 1], len(sizes)):
        expected = getattr(mp, name)(t)
        assert abs(function(t) - expected) <= 3 * np.spacing(abs(float(expected)))
    assert np.isnan([function(t) for t in (np.nan, np.inf, -np.inf, 1e200)]).all()


@pytest.mark.parametrize("least", [1, np.inf])
def test_the_range_ends_at_the_same_radius_in_any_unit(least):
    M = hb.Hyperboloid(2, 1e20)
    with compiling(least), pytest.raises(hb.RangeError):
        M.exp(np.tile(M.origin, (2, 1)), np.tile([65e-10, 0, 0], (2, 1)))


def test_small_calls_never_load_the_compiler_and_large_ones_do_without_it():
    script = """
import sys, numpy as np, horoball as hb
M, X = hb.PoincareBall(2), np.full((200_000, 2), 0.5)
M.dist(X[:1000], 0 * X[0]), hb.mean(hb.SPD(2), np.eye(2) * np.arange(1, 2000)[:, None, None])
assert not {"numba", "scipy", "sympy", "flint"} & set(sys.modules)
sys.modules["numba"] = None
assert np.allclose(M.dist(X, [0, 0]), 2 * np.arctanh(0.5**0.5))
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_bad_number_of_threads(monkeypatch):
    monkeypatch.setenv("HOROBALL_THREADS", "many")
    with compiling(), pytest.raises(hb.InputError, match="HOROBALL_THREADS"):
        MODELS[1].dist([[0, 0]], [[0.1, 0]])


@pytest.mark.parametrize("least", [1, NUMPY_ALONE])
def test_memory_does_not_grow_with_the_batch(least):
    M, X = hb.PoincareBall(2), np.random.default_rng(0).random((5_000_000, 2), dtype="f4") / 2
    with compiling(least):
        M.dist(X[:9], X[9:18])
        for call in (lambda: M.dist(X, X[::-1]), lambda: M.pairwise(X[:2100] / 1e3, X[:2100] / 1e3)):
            tracemalloc.start()
            size, peak = call().nbytes, tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            assert peak - size < 64e6


def test_pairwise_across_tiles_and_its_errors():
    M = hb.Hyperboloid(2)
    X, Y = points(M, 2100), points(M, 40, 1)
    for first, second in ((X, Y), (Y, X)):
        assert np.allclose(M.pairwise(first, second), M.dist(first[:, None], second), rtol=1e-13, atol=0)
    assert M.pairwise(X[:0], Y).shape == (0, 40)
    X[2070, 0] += 1
    with pytest.raises(hb.InputError, match=r"Y.*2070"):
        M.pairwise(Y, X)


def clouds():
    generator = np.random.default_rng(0)
    for M, count in ((hb.SPD(3), 700), (hb.SPD(8), 120), (hb.HPD(6), 120)):
        scale = conditioned_matrix(generator, M, 2)
        yield M, scale @ np.array([conditioned_matrix(generator, M, 6) * (1 + i % 3) for i in range(count)]) @ scale
    for M in (hb.Hyperboloid(8, 3), hb.PoincareBall(8, 0.3)):
        yield M, np.concatenate([points(M, 400), points(M, 120, 1, 0.5, points(M, 1, 2, 3)[0])])


@pytest.mark.parametrize("least", [1, NUMPY_ALONE])
@pytest.mark.parametrize("solve", [hb.mean, hb.median])
@pytest.mark.parametrize(("M", "cloud"), list(clouds()), ids=lambda value: repr(value)[:12])
def test_large_means_and_medians(M, cloud, solve, least, monkeypatch):
    weights, power = np.linspace(1, 3, len(cloud)), 2 if solve is hb.mean else 1
    objective, given = hb.objectives.DistancePower(M, cloud, weights, power=power), cloud.copy()
    with compiling(least):
        best = solve(M, cloud, weights)
        with monkeypatch.context() as patch:
            if solve is hb.mean or not hasattr(M, "kappa"):
                patch.setattr(PowerExpansion, "__init__", None)  # the careful solver is not needed
            rough = solve(M, cloud, weights, tol=1e-10)
    for found, goal in ((best, 2e-14), (rough, 1e-10)):
        assert found.converged and found.iterations <= 7
        assert M.norm(found.point, objective.gradient(found.point)) <= min(goal, found.residual + 1e-15)
        assert found.value == pytest.approx(objective.value(found.point), rel=1e-13)
    assert np.array_equal(cloud, given)


@pytest.mark.parametrize(("radius", "spread"), [(0, 1e-9), (0, 8), (1, 1), (3, 1e-3), (15, 1)])
def test_large_means_of_tight_wide_and_far_clouds(radius, spread):
    M = hb.Hyperboloid(16)
    cloud = points(M, 260, 0, spread, M.exp(M.origin, np.eye(17)[0] * radius))
    found, truth = hb.mean(M, cloud), oracle_for(M)
    assert found.converged
    pull = sum(truth.log(found.point, point) for point in cloud) / len(cloud)
    assert truth.norm(found.point, exact(pull)) <= 5e-15 * max(np.sinh(radius), spread)


def test_a_large_median_at_a_data_point_and_at_many_digits():
    M, cloud = next(clouds())
    weights = np.append(np.ones(len(cloud) - 1), len(cloud))
    assert np.array_equal(hb.median(M, cloud, weights).point, M.check_point(cloud[-1]))
    M, cloud = list(clouds())[-1]
    assert hb.certify(hb.mean(hb.PoincareBall(8, 0.3, digits=30), cloud)).error_bound < 1e-30


@pytest.mark.parametrize("kind", ["mean", "median"])
def test_the_compiled_filter(kind):
    roots = np.random.default_rng(0).standard_normal((9, 8, 7, 3, 3))
    field = roots @ roots.swapaxes(3, 4) + np.eye(3) / 100
    with compiling(NUMPY_ALONE):
        expected = hb.filter_field(field, kind).field
    with compiling():
        assert hb.SPD(3).dist(hb.filter_field(field, kind).field, expected).max() < 2e-10


@pytest.mark.parametrize("power", [2.5, 3])
def test_other_powers_on_large_data(power):
    for M, cloud in list(clouds())[::3]:
        found = hb.center_of_mass(M, cloud, power=power)
        assert M.norm(found.point, found.objective.gradient(found.point)) < 1e-13


@pytest.mark.parametrize("least", [64, np.inf], ids=["quick", "careful"])
@pytest.mark.parametrize("which", [0, 1, 3])
def test_rounding_does_not_pile_up_over_repeated_points(which, least, monkeypatch):
    monkeypatch.setattr("horoball.fast.centers.quick_gradients._LEAST_POINTS", least)
    if least == np.inf:
        monkeypatch.setattr("horoball.fast.centers.quick_newton._takes_group_steps", lambda *_: False)
    M, cloud = list(clouds())[which]
    found, few = hb.mean(M, cloud[:3].repeat(300_000 // M.dim**2, axis=0)), hb.objectives.DistancePower(M, cloud[:3])
    assert found.converged and M.norm(found.point, few.gradient(found.point)) < 5e-15


@pytest.mark.parametrize("kappa", [2.0**-40, 2.0**40])
def test_the_quick_refinement_of_a_mean_suffices_at_any_curvature(kappa, monkeypatch):
    M, points = hb.PoincareBall(3, kappa, digits=40), hb.sample_ball(hb.PoincareBall(3), 2, 9, seed=1) / kappa**0.5
    expand = DistancePower._expand
    monkeypatch.setattr(
        DistancePower, "_expand", lambda f, site: expand(f, site) if site.geometry.in_float64 else 1 / 0
    )
    assert hb.certify(hb.mean(M, points)).error_bound < 1e-40


@pytest.mark.parametrize("unit", [2.0**-30, 2.0**30])
def test_quick_gradients_in_another_unit_of_length(unit, monkeypatch):
    M = hb.Hyperboloid(16)
    points = hb.sample_ball(M, 1, 300, center=M.exp(M.origin, np.eye(17)[0] / 2), seed=0)
    monkeypatch.setattr(DistancePower, "_expand", None)
    usual, scaled = (hb.mean(hb.Hyperboloid(16, u**-2), points * u) for u in (1, unit))
    assert [step.residual / unit for step in scaled.history] == pytest.approx(
        [step.residual for step in usual.history], rel=1e-6, abs=0
    )


def test_the_value_of_a_tight_large_mean():
    M = hb.Hyperboloid(16)
    found = hb.mean(M, points(M, 300, radius=1e-3), tol=1e-10)
    assert found.value == pytest.approx(found.objective.value(found.point), rel=1e-14, abs=0)


def test_one_small_tangent_must_be_symmetric_too():
    with pytest.raises(hb.InputError, match="not symmetric"):
        hb.SPD(2).exp(np.eye(2), np.array([[0, 5e-10], [0, 0]]))
