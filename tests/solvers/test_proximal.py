"""The proximal point method, the hybrid method and the cyclic method."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import horoball as hb
from horoball.manifolds.site import Site
from horoball.objectives import Busemann, Distance, DistancePower, Farthest, Hinge, LogSumExp, Maximum
from horoball.solvers.bundle import Bundle
from horoball.solvers.proximal.proximal_point import run_proximal
from horoball.solvers.proximal.subproblem import Candidate
from horoball_derive.papers.diaz_millan.experiments.edge import edge_run, error_ratio, fejer_sides, with_minimiser
from horoball_derive.papers.diaz_millan.experiments.runs import problem, run
from oracle import agrees, exact, mp, oracle_for, residual
from spaces import close, cloud, every_kind, every_space, point, tangent, tolerance

SOLVERS = {
    "proximal": hb.proximal_point,
    "hybrid": hb.hybrid_proximal_point,
    "safeguarded": partial(hb.hybrid_proximal_point, sigma=0.9, safeguard=True),
}
every_solver = pytest.mark.parametrize("solve", SOLVERS.values(), ids=SOLVERS)


def lift(*rows):
    return np.array([[x, y, np.sqrt(1 + x * x + y * y)] for x, y in rows])


@every_kind
@every_solver
def test_means_medians_and_balls(make, solve):
    M = make()
    *points, start = cloud(M, 6, spread=2)
    for weights, power in ((None, 2), (None, 1), ([9, 1, 1, 1, 1], 1), (None, 1.5)):
        found = solve(DistancePower(M, points, weights, power=power), start)
        assert residual(M, found.point, points, weights, power) < 1e-12
    assert M.dist(solve(Farthest(M, points), start).point, hb.enclosing_ball(M, points).point) < 1e-12


@every_kind
def test_no_direction_descends_from_the_minimiser_of_a_kinked_objective(make):
    M, generator = make(), np.random.default_rng(0)
    *points, start = cloud(M, 6, seed=1, spread=2)
    distances = [Distance(M, p) for p in points]
    margins = [Busemann(M, M.origin, tangent(M, M.origin, u)) for u in generator.standard_normal((4, M.dim))]
    for f in (
        Farthest(M, points, generator.random(5)),
        sum(Hinge(d, 1) for d in distances),
        sum(Hinge(B, -1) for B in margins) + Distance(M, M.origin, power=2) / 10,
        Maximum([*margins, distances[0] - 3]),
        Farthest(M, points[:3]) + distances[4] * 0.9,
    ):
        found = hb.minimize(f, start)
        assert isinstance(found, hb.ProximalSolution)
        nearby = M.exp(found.point, [tangent(M, found.point, u) for u in generator.standard_normal((12, M.dim)) / 1e5])
        assert min(map(f.value, nearby)) >= found.value - 1e-13
        assert hb.minimize(f, points[2], "hybrid-proximal-point").value == pytest.approx(found.value, abs=1e-12)


def test_a_kink_that_is_met_only_at_the_minimiser():
    M, generator = hb.Euclidean(2), np.random.default_rng(10)
    normals = generator.standard_normal((3, 2))
    shifted = zip(normals - normals.mean(axis=0), generator.random(3), strict=True)
    f = sum(Hinge(Busemann(M, [0, 0], u) + shift, -1) for u, shift in shifted) + Distance(M, [0, 0], power=2) * 0.1
    assert hb.proximal_point(f, cloud(M, 1, 110, 3)[0]).residual < 1e-15


@pytest.mark.parametrize("digits", [None, 30])
def test_an_objective_without_a_hessian(digits):
    M = hb.PoincareBall(2, digits=digits)
    *points, start = cloud(M, 4)
    f = DistancePower(M, points)
    found = hb.hybrid_proximal_point(hb.Objective(M, f.value, f.gradient), start)
    assert residual(M, found.point, points) < (1e-10 if digits is None else 1e-30)
    assert found.guarantee == "none"


@every_space
def test_a_proximal_step_on_a_squared_distance(M):
    a, p = cloud(M, 2)
    with pytest.warns(hb.ConvergenceWarning):
        found = hb.proximal_point(Distance(M, a, power=2), p, mu=6, max_iterations=1)
    assert close(found.point, M.geodesic(p, a, 0.25), tolerance(M))


@pytest.mark.parametrize("M", [hb.Hyperboloid(3, digits=50), hb.SPD(2, digits=50)], ids=repr)
@pytest.mark.parametrize("kind", ["ball", "softmax"])
def test_sigma_zero_gives_the_proximal_iterates_at_50_digits(M, kind):
    *points, start = cloud(M, 5, seed=3, spread=2)
    f = Farthest(M, points, power=2) if kind == "ball" else LogSumExp([Distance(M, p) for p in points], 0.5)
    with pytest.warns(hb.ConvergenceWarning):
        exact_steps = hb.proximal_point(f, start, mu=2, max_iterations=5)
    with pytest.warns(hb.ConvergenceWarning):
        hybrid = hb.hybrid_proximal_point(f, start, sigma=0, mu=2, max_iterations=5)
    assert len(hybrid.history) == 6
    for first, second in zip(exact_steps.history, hybrid.history, strict=True):
        assert oracle_for(M).dist(first.point, second.point) < 1e-50
    assert all(error_ratio(M, triple) < 1e-50 for triple in hybrid.triples)
    assert all(triple.error <= triple.floor < 1e-50 for triple in hybrid.triples)


def test_the_ball_of_200_mammals(real_data):
    M = hb.PoincareBall(10)
    lines = (real_data / "mammals_gensim_10d.txt").read_text().splitlines()[1:201]
    points = np.array([line.split()[1:] for line in lines], dtype=float)
    found = hb.hybrid_proximal_point(Farthest(M, points), points[0])
    assert found.guarantee == "fejer"
    assert abs(found.value - hb.enclosing_ball(M, points).radius) < 1e-12


FEJER_SPACES = [hb.Hyperboloid(2), hb.Hyperboloid(4, 2.5), hb.PoincareBall(3, 0.25), hb.SPD(2), hb.SPD(3), hb.HPD(2)]


@pytest.mark.parametrize("branch", ["slope", "step"])
@pytest.mark.parametrize("M", FEJER_SPACES, ids=repr)
@settings(max_examples=15)
@given(sigma=st.floats(0, 1, exclude_max=True), kind=st.integers(0, 3), seed=st.integers(0, 2**16))
def test_fejer_descent_at_every_step_of_runs_at_the_edge(M, branch, sigma, kind, seed):
    x, start = cloud(M, 2, seed, 2)
    u = tangent(M, x, np.random.default_rng(seed + 1).standard_normal(M.dim))
    found = edge_run(with_minimiser(M, x, u)[kind], start, sigma, branch, 6, seed)
    assert found.status not in ("inner_capped", "inner_stalled")
    assert found.guarantee == "fejer"
    for triple in found.triples:
        promised, fall = fejer_sides(M, triple, sigma, x)
        assert promised <= fall + 1e-13 * (1 + M.dist(triple.p, x) ** 2)
        assert error_ratio(M, triple) == pytest.approx(sigma, abs=1e-7)
        larger = triple.mu * M.dist(triple.q, triple.p) / M.norm(triple.q, triple.v)
        assert (larger - 1) * (1 if branch == "step" else -1) >= -1e-9


@pytest.mark.parametrize("M", [hb.Hyperboloid(2), hb.SPD(2), hb.HPD(2)], ids=repr)
@pytest.mark.parametrize("sigma", [0.3, 0.9])
def test_those_runs_come_close_to_the_constant(M, sigma):
    """With a minimiser on the horosphere, a larger constant would fail."""
    u = tangent(M, M.origin, np.ones(M.dim))
    triples = edge_run(with_minimiser(M, M.origin, u)[0], cloud(M, 1)[0], sigma, "both", 12).triples
    assert len(triples) > 5
    ratios = [np.divide(*fejer_sides(M, triple, sigma, triple.q)) for triple in triples]
    assert 0.8 < max(ratios) <= 1 + 1e-9


@pytest.mark.parametrize("name", ["H³", "SPD(3)", "HPD(2)"])
def test_fejer_descent_with_the_default_inner_solver(name):
    task, found = problem(name, "ball"), run(name, "ball", sigma=0.7)
    certified = [triple for triple in found.triples if triple.separates]
    assert len(certified) > 5
    for triple in certified:
        promised, fall = fejer_sides(task.space, triple, 0.7, task.minimiser)
        assert promised <= fall + 1e-13 * task.space.dist(triple.p, task.minimiser)


def test_which_guarantee_applies():
    assert [run("H³", kind).guarantee for kind in ("softmax", "ball", "median")] == ["fejer", "fejer", "none"]
    assert run("H³", "median", safeguard=True).guarantee == "descent"
    matrices, mean = problem("SPD(3)", "ball"), problem("H³", "mean")
    assert hb.hybrid_proximal_point(Farthest(matrices.space, matrices.points), matrices.start).guarantee == "none"
    assert hb.hybrid_proximal_point(mean.objective, mean.space.origin).guarantee == "fejer"
    assert hb.hybrid_proximal_point(mean.objective, point(mean.space, [9, 0, 0])).guarantee == "none"
    assert hb.proximal_point(problem("H³", "median").objective, mean.start).guarantee == "fejer"


def forced_step(f, p, q, sigma, mu):
    def inner(subproblem, start):
        site = Site.at(f.space._geometry, np.array([q]))
        yield Candidate(Bundle(f._expand(site)), subproblem.proximal_term(site))

    with pytest.warns(hb.ConvergenceWarning):
        return run_proximal(f, p, "hybrid", inner, sigma, mu, None, 1, 1, None)


def test_the_safeguard_takes_the_lower_of_q_and_the_projection():
    f, found = problem("H³", "median").objective, run("H³", "median", 1e-4, safeguard=True, inner="printed")
    fell_back = [f.value(triple.projection) > f.value(triple.q) for triple in found.triples[:-1]]
    assert 0 < sum(fell_back) < len(fell_back)
    for triple, iterate, falls in zip(found.triples, found.history[1:], fell_back, strict=False):
        assert (iterate.point == (triple.q if falls else triple.projection)).all()


@pytest.mark.parametrize("rate", [None, 0.2, hb.Decaying(0.4), hb.Armijo(0.5)], ids=repr)
def test_the_printed_inner_routine_on_a_smooth_problem(rate):
    task, found = problem("H³", "softmax"), run("H³", "softmax", inner="printed", inner_rate=rate)
    assert task.space.dist(found.point, task.minimiser) < 1e-5


def test_the_printed_inner_routine_at_30_digits():
    M = hb.Hyperboloid(2, digits=30)
    *points, start = cloud(M, 4)
    found = hb.hybrid_proximal_point(DistancePower(M, points), start, inner="printed")
    assert residual(M, found.point, points) < 1e-30


def test_an_inner_cap_is_a_failure():
    task = problem("H³", "softmax")
    with pytest.warns(hb.ConvergenceWarning, match="inner_capped"):
        found = hb.hybrid_proximal_point(task.objective, task.start, sigma=0, max_inner_iterations=1)
    assert (found.iterations, found.triples) == (0, ())
    assert (found.point == task.start).all()


@every_solver
def test_an_objective_without_a_minimum_does_not_converge(solve):
    M = hb.PoincareBall(2)
    with pytest.warns(hb.ConvergenceWarning):
        assert not solve(Busemann(M, [0, 0], [1, 1]), [0.5, 0]).converged


def test_a_tolerance_below_rounding_ends_soon():
    task = problem("H³", "softmax")
    with pytest.warns(hb.ConvergenceWarning, match="stalled"):
        assert hb.hybrid_proximal_point(task.objective, task.start, tol=1e-30).iterations < 30


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sigma": 1}, "sigma"),
        ({"sigma": -0.1}, "sigma"),
        ({"mu": 0}, "mu"),
        ({"mu": lambda k: -1}, "mu"),
        ({"inner": "newton"}, "inner"),
        ({"inner_rate": 0.1}, "inner_rate"),
        ({"max_inner_iterations": 0}, "max_inner_iterations"),
    ],
)
def test_bad_options(options, message):
    task = problem("H³", "mean")
    with pytest.raises(hb.InputError, match=f"^{message}"):
        hb.hybrid_proximal_point(task.objective, task.start, **options)


@every_kind
def test_the_cyclic_method(make):
    M = make()
    *points, start = cloud(M, 4)
    assert residual(M, hb.cyclic_proximal_point(DistancePower(M, points), start, tol=0.01).point, points) <= 0.01
    heavy = hb.cyclic_proximal_point(DistancePower(M, points, [1, 5, 1], power=1), start)
    assert M.dist(heavy.point, points[1]) < 1e-14


@pytest.mark.parametrize("digits", [None, 30])
def test_a_cycle_takes_proximal_steps_in_order(digits):
    M = hb.PoincareBall(2, digits=digits)
    a, b, start = cloud(M, 3, spread=3)
    f = Distance(M, a) / 4 + Busemann(M, M.origin, [1, 0]) + Distance(M, b, power=2)
    with pytest.warns(hb.ConvergenceWarning):
        found = hb.cyclic_proximal_point(f, start, mu=2, max_iterations=1)
    first = M.geodesic(start, a, 1 / (8 * M.dist(start, a)))
    second = M.exp(first, Busemann(M, M.origin, [1, 0]).gradient(first) / -2)
    assert close(found.point, M.geodesic(second, b, 0.5), tolerance(M))


def test_t4_one_step():
    M = hb.Hyperboloid(2, digits=35)
    p, q = lift((2, 0), (0.75, 0.125))
    (triple,) = forced_step(DistancePower(M, [M.origin]), p, q, 0.39, 1).triples
    assert agrees(error_ratio(M, triple), "0.389301329641819659540142552402")
    assert agrees(triple.depth, "0.735787942602991703832233297776")
    assert all(
        map(agrees, triple.projection, ["0.769829116782703457445505642722", "-0.0314044088720977958510223117083"])
    )
    assert not forced_step(DistancePower(M, [M.origin]), p, q, 0.389, 1).triples


@pytest.mark.parametrize(
    ("make", "known"),
    [
        (
            Farthest,
            "-0.193136565429532864451994298021 -0.179349694783519854188715108669 1.64967688175043244023155964959",
        ),
        (
            DistancePower,
            "0.0357972464419467362728533014653 -0.101247762385738391833594478816 1.31926253927235501503679681744",
        ),
        (
            partial(DistancePower, power=1),
            "0.140593923119493333420688925830 -0.0407987091445610505636427103844 1.61307607042950009015817502215",
        ),
    ],
    ids=["ball", "mean", "median"],
)
@every_solver
def test_t5_three_points(make, known, solve):
    M, points = hb.Hyperboloid(2, digits=35), lift((2, 0), (-1, 2), (-1, -3))
    found = solve(make(M, points), points[0])
    assert all(map(agrees, [*found.point[:2], found.value], known.split()))


def test_t6_a_mean_of_matrices():
    M, points = hb.SPD(2, digits=35), [[[2, 1], [1, 1]], [[1, 0], [0, 4]], [[3, -1], [-1, 2]]]
    X = hb.hybrid_proximal_point(DistancePower(M, points), M.origin).point
    known = ["1.64446181025786680110275553889", "0.219639900915521825077164633965", "1.67997778083753512056538439308"]
    assert all(map(agrees, X[np.triu_indices(2)], known))
    assert agrees(mp.det(mp.matrix(exact(X).tolist())) ** 3, "20")


DISC, FLAT, AROUND_THE_ORIGIN = hb.PoincareBall(2), hb.Euclidean(2), [[0.5, 0], [-0.5, 0], [0, 0.1]]


@pytest.mark.parametrize(
    ("f", "start", "minimiser", "error"),
    [
        (Farthest(FLAT, [[0, 0], [0.006, 0.008]], power=8), [1, 0], [0.003, 0.004], 1e-15),
        (Farthest(FLAT, [[0, 0], [6e16, 8e16]]), [9e16, 0], [3e16, 4e16], 1e3),
        (Distance(DISC, [0.2, 0], power=4), [0.3, 0.9], [0.2, 0], 1e-12),
        (Distance(DISC, [0, 0], power=4), [0.3, 0.9], [0, 0], 1e-12),
        (Distance(FLAT, [1, 2], power=1.1), [5, 5], [1, 2], 0),
        (Distance(DISC, [0.2, 0], power=1.5), [0.3, 0.9], [0.2, 0], 0),
        (Farthest(DISC, AROUND_THE_ORIGIN) + 1000, [0.3, 0.9], [0, 0], 1e-11),
        (
            hb.objectives.Chain(Hinge(Distance(DISC, [0.5, 0]), 0.3), np.square, lambda t: 2 * t)
            + Distance(DISC, [0.5, 0.01]),
            [-0.5, 0.2],
            [0.5, 0.01],
            0,
        ),
    ],
)
def test_awkward_scales_and_shapes(f, start, minimiser, error):
    assert f.space.dist(hb.proximal_point(f, start).point, minimiser) <= error


@pytest.mark.parametrize(
    "f",
    [
        LogSumExp([Distance(DISC, p) for p in AROUND_THE_ORIGIN], 1e-14),
        LogSumExp([Distance(FLAT, p, power=2) for p in ([0, 0], [6e8, 8e8])]),
        Farthest(DISC, AROUND_THE_ORIGIN) + 1e16,
    ],
    ids=["sharp", "huge", "shifted"],
)
def test_rounding_that_hides_the_minimiser_is_no_convergence(f):
    with pytest.warns(hb.ConvergenceWarning):
        assert not hb.proximal_point(f, [0.3, 0.9]).converged


def test_no_guarantee_without_convexity_or_without_steps():
    line = hb.Euclidean(1)
    wavy = hb.Objective(line, lambda x: 2 * np.cos(3 * x[0]), lambda x: [-6 * np.sin(3 * x[0])])
    assert hb.hybrid_proximal_point(DistancePower(line, [[0.5]]) + wavy, [-0.5]).guarantee == "none"
    with pytest.warns(hb.ConvergenceWarning):
        found = hb.hybrid_proximal_point(DistancePower(DISC, AROUND_THE_ORIGIN, power=1), [0.3, 0.9], max_iterations=0)
    assert found.guarantee == "none"
