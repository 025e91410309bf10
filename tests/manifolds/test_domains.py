"""The Lorentz cone, the interface of domains, and the alternating proximal methods."""

import numpy as np
import pytest

import horoball as hb
from horoball.manifolds.cones.domains import domain_of
from horoball.manifolds.site import Site
from horoball.objectives import Busemann, Distance, DistancePower, Farthest, Hinge
from horoball.solvers.bundle import Bundle
from horoball.solvers.proximal.block_descent import Alternation, Split
from horoball.solvers.proximal.subproblem import Subproblem
from horoball_derive.papers.gregorio.experiments.runs import (
    distance_to_the_diagonal,
    first_inner_loop,
    problem,
    quietly,
    towards_the_boundary,
)
from oracle import correct_digits, exact, mp, oracle_for, residual
from spaces import close, cloud, point, tangent, tolerance


def product(digits=None):
    return hb.Product(
        *(space(n, digits=digits) for space, n in ((hb.SPD, 2), (hb.LorentzCone, 4), (hb.LorentzCone, 2), (hb.HPD, 1)))
    )


DOMAINS = [hb.SPD(3), hb.HPD(2), hb.LorentzCone(5), product()]
FINE = [hb.SPD(2, digits=30), hb.HPD(2, digits=30), hb.LorentzCone(4, digits=30)]
every_domain = pytest.mark.parametrize("M", DOMAINS, ids=repr)


def as_matrices(x):
    x0, x1, x2, *x3 = np.moveaxis(x, -1, 0)
    corner = x2 + x3[0] * 1j if x3 else x2
    return np.moveaxis(np.array([[x0 + x1, corner], [np.conjugate(corner), x0 - x1]]), (0, 1), (-2, -1))


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize(("n", "matrices"), [(3, hb.SPD), (4, hb.HPD)])
def test_small_cones_are_matrices(n, matrices, digits):
    M, twin = hb.LorentzCone(n, digits=digits), matrices(2, digits=digits)
    points = x, y, z, _ = cloud(M, 4, spread=2)
    images = X, Y, Z, _ = as_matrices(points)
    v, V, error = M.log(x, z), twin.log(X, Z), tolerance(M) / 100
    assert close(M.pairwise(points), twin.pairwise(images), error)
    assert close(M.busemann(x, v, y), twin.busemann(X, V, Y), error)
    for found, expected in (
        (v, V),
        (M.exp(x, -v), twin.exp(X, -V)),
        (M.transport(x, y, v), twin.transport(X, Y, V)),
        (DistancePower(M, points).hessian(x, v), DistancePower(twin, images).hessian(X, V)),
        *((solve(M, points).point, solve(twin, images).point) for solve in (hb.mean, hb.median, hb.enclosing_ball)),
    ):
        assert close(as_matrices(found), expected, error * 10)


@pytest.mark.parametrize("condition", [1e0, 1e4, 1e8, 1e14])
@pytest.mark.parametrize("scale", [1e-200, 1, 1e200])
def test_the_cone_loses_no_more_digits_than_its_condition_number(condition, scale):
    M, generator = hb.LorentzCone(4), np.random.default_rng(0)
    x = np.append(1 + 1 / condition, np.array([2, 3, 6]) * (1 - 1 / condition) / 7) * scale
    for length in (1e-12, 1e-5, 0.4, 1.5):
        y = M.exp(x, tangent(M, x, generator.standard_normal(4) * length / 2))
        if (true := oracle_for(M).dist(x, y)) > 0:
            assert correct_digits(abs(M.dist(x, y) - true), true) >= max(14.5 - np.log10(condition), 5)


@pytest.mark.parametrize("scale", [1e-290, 1e-100, 1, 1e100, 1e300])
@pytest.mark.parametrize("gap", [1e-1, 1e-5, 1e-10])
def test_the_scale_costs_the_cone_no_digits(gap, scale):
    """Only the small eigenvalue changes, so the logarithm is tiny against the points."""
    M, fine = hb.LorentzCone(3), hb.LorentzCone(3, digits=50)
    x, y = (np.array([1 + small, 0.6 * (1 - small), 0.8 * (1 - small)]) * scale for small in (gap, 3 * gap))
    v = fine.log(x, y).astype(float)
    for name, arguments, error in (
        ("log", (x, y), 1e-15 / gap),
        ("exp", (x, v), 1e-15),
        ("geodesic", (x, y, 2), 2e-15),
    ):
        found, true = (getattr(space, name)(*arguments) for space in (M, fine))
        assert abs(found - true).max() <= abs(true).max() * error


def test_a_long_step_from_near_the_boundary_keeps_five_digits():
    x = np.array([1 + 6e-11, 1 - 6e-11])
    found, true = (hb.LorentzCone(2, digits=digits).exp(x, x * 300 + 7) for digits in (None, 50))
    assert abs(found / true - 1).max() < 1e-5


def test_the_cone_spans_the_range_of_float64():
    M, fine = hb.LorentzCone(2), hb.LorentzCone(2, digits=30)
    x, y = [3e-300, 1e-300], [2e300, -1e300]
    assert close(M.dist(x, y), fine.dist(x, y), 1e-15)
    assert abs(M.geodesic(x, y, 0.99) / fine.geodesic(x, y, 0.99) - 1).max() < 1e-11
    with pytest.raises(hb.RangeError, match="too large"):
        M.check_point([1.7e308, 1e308])


@pytest.mark.parametrize(
    ("x", "message"),
    [
        ([1, 1, 0], "row 1: is not inside the cone"),
        ([-2, 1, 0], "first coordinate is -2"),
        ([0, 1, 2], "axis comes first"),
        ([np.nan, 0, 0], "NaN"),
        ([1, 1 - 2**-53, 0], "too near its boundary"),
    ],
)
def test_points_outside_the_cone(x, message):
    with pytest.raises(hb.InputError, match=message):
        hb.LorentzCone(3).check_point([[1, 0, 0], x])


def test_digits_reach_nearer_to_the_boundary():
    M = hb.LorentzCone(2, digits=20)
    assert close(M.dist([1, 0], [1, "0." + "9" * 90]), mp.hypot(mp.log(2), 90 * mp.log(10)), 1e-20)


def test_the_command_knows_the_cone(command, tmp_path):
    (tmp_path / "cone.csv").write_text("2,1,0\n2,-1,0\n")
    result = command("solve", "mean", tmp_path / "cone.csv", "--space", "lorentz-cone", "--digits", 20)
    assert "1.7320508075688772935" in result.stdout


@pytest.mark.parametrize("M", [*DOMAINS, product(30)], ids=repr)
def test_the_interface(M):
    domain, arithmetic = domain_of(M._geometry), M._geometry.arithmetic
    with np.errstate(all="ignore"):
        a, u = (Site.at(M._geometry, x[None]) for x in cloud(M, 2))
        logs, c = domain.decompose(a, u)
        w = arithmetic.convert(np.random.default_rng(0).standard_normal(M.dim - domain.rank))
        back, turned = (domain.compose(a, logs, turn).point for turn in (c, domain.turned(c, w)))
    assert close(back, u.point, tolerance(M))
    assert close(M.dist(a.point, [back, turned]), [arithmetic.norm(logs)] * 2, tolerance(M))
    assert M.dist(back, turned) > 0.01
    axes = domain.axes(domain.turned(c, w))
    assert close(axes @ axes.T, np.eye(M.dim), tolerance(M))


@every_domain
@pytest.mark.parametrize("options", [{}, {"epsilon": 0.1}], ids=["EPP", "IPP"])
def test_means_medians_and_the_max_of_distances(M, options):
    *points, start = cloud(M, 6, spread=2)
    for weights, power in ((None, 2), (None, 1), ([9, 1, 1, 1, 1], 1)):
        found = hb.alternating_proximal_point(DistancePower(M, points, weights, power=power), start, **options)
        assert residual(M, found.point, points, weights, power) < 1e-12
    found = hb.alternating_proximal_point(Farthest(M, points), start, **options)
    assert M.dist(found.point, hb.enclosing_ball(M, points).point) < 1e-11


@pytest.mark.parametrize(("M", "options"), list(zip(FINE, [{}, {"epsilon": 0.1}, {}], strict=True)), ids=repr)
def test_at_30_digits(M, options):
    *points, start = cloud(M, 4)
    found = hb.alternating_proximal_point(DistancePower(M, points), start, theta=0.01, epsilon_decay=1e-4, **options)
    assert residual(M, found.point, points) < 1e-30


def test_a_kink_at_30_digits():
    M = hb.LorentzCone(3, digits=30)
    *points, start = cloud(M, 4)
    found = hb.alternating_proximal_point(Farthest(M, points), start, theta=1e-4, max_sweeps=1)
    assert M.dist(found.point, hb.enclosing_ball(M, points).point) < 1e-30


@every_domain
@pytest.mark.parametrize("inner_start", ["model", "gradient"])
def test_on_a_smooth_problem_the_sweeps_alone_find_the_proximal_point(M, inner_start):
    *points, start = cloud(M, 5)
    f = DistancePower(M, points)
    found = quietly(f, start, inner_start=inner_start, fallback=False, inner_tol=1e-12, max_sweeps=30, max_iterations=1)
    assert found.inner[0].status == "converged"
    assert 0 < found.inner[0].sweeps < 15
    assert M.dist(found.point, hb.mean(M, [*points, start], [1, 1, 1, 1, 4]).point) < 1e-11


def test_a_partial_tie_is_a_stall():
    y = np.array([[np.cosh(0.2), np.sinh(0.2), 0], [np.sinh(0.2), np.cosh(0.2), 0], [0, 0, np.exp(4)]])
    loop, distance = first_inner_loop(y, None, inner_start="identity")
    assert (loop.status, loop.fell_back) == ("inner_stalled", False)
    assert close(loop.point, np.diag([1, 1, np.exp(2)]), 1e-12)
    assert distance == pytest.approx(0.1 * np.sqrt(2))
    assert first_inner_loop(y, None)[1] < 1e-14


def test_a_stall_is_reported_or_repaired():
    M = hb.SPD(2)
    f = DistancePower(M, [[[1.25, 0.75], [0.75, 1.25]]])
    with pytest.warns(hb.ConvergenceWarning, match="inner_stalled"):
        assert hb.alternating_proximal_point(f, M.origin, inner_start="identity", fallback=False).iterations == 0
    repaired = hb.alternating_proximal_point(f, M.origin, inner_start="identity")
    assert (repaired.inner[0].status, repaired.inner[0].fell_back) == ("inner_stalled", True)
    assert close(repaired.point, f.points[0], 1e-14)


def test_neither_block_leaves_the_stall_at_a_kink():
    M, f, a = hb.SPD(2), distance_to_the_diagonal(), np.array([[2.0, 1], [1, 2]])
    with np.errstate(all="ignore"):
        anchor, u = (Site.at(M._geometry, x[None]) for x in (a, np.diag([3.0, 1])))
        alternation = Alternation(Subproblem(f, anchor, 0.25), domain_of(M._geometry))
        at = alternation.best_eigenvalues(Split(*alternation.domain.decompose(anchor, u)))
        assert alternation.value(alternation.better_turn(at, scaled=True)) == pytest.approx(
            0.158151554226979, abs=1e-13
        )
        assert np.linalg.norm(alternation.candidate(at, Bundle(f._expand(u))).error) > 0.1
    assert close(quietly(f, a, beta=0.25, max_iterations=1).point, np.sqrt(3) * np.eye(2), 1e-7)


def test_the_max_of_distances_needs_the_fallback():
    f, start, minimiser = problem("SPD(3)", "max of distances")
    found = quietly(f, start, fallback=False)
    assert found.status in ("inner_stalled", "inner_capped")
    assert f.space.dist(found.point, minimiser) > 0.1


@pytest.mark.parametrize("M", [hb.SPD(2), hb.LorentzCone(3), hb.SPD(2, digits=20)], ids=repr)
def test_the_search_by_differences(M):
    *points, start = cloud(M, 4)
    options = {"sweep": "differences", "inner_start": "identity", "fallback": False, "epsilon": 0.01, "tol": 1e-2}
    found = hb.alternating_proximal_point(DistancePower(M, points), start, **options)
    assert residual(M, found.point, points) <= 1e-2
    assert sum(loop.sweeps for loop in found.inner) > 0


def test_a_minimiser_on_the_boundary():
    found = hb.alternating_proximal_point(towards_the_boundary(), [[3, 1], [1, 2]], tol=1e-8)
    assert close(found.point, np.diag([2.5, 0]), 1e-3)
    assert 0 < found.value <= 1e-8
    assert found.history[-1].rate * found.residual > 0.5  # the steps do not shrink
    cone = hb.LorentzCone(3)
    tip = hb.alternating_proximal_point(
        hb.Objective(cone, lambda x: x[0], lambda x: [1, 0, 0], ambient=True), [3, 1, 2]
    )
    assert 0 < tip.value < 1e-9


@pytest.mark.parametrize("M", [*DOMAINS[:3], hb.PoincareBall(2)], ids=repr)
def test_epsilon_is_valid_and_near_the_best(M):
    *points, x = cloud(M, 5)
    for f in (
        DistancePower(M, points),
        DistancePower(M, points, power=1),
        Farthest(M, points),
        Hinge(Distance(M, points[0]), 0.1) * 2,
    ):
        s = f.gradient(x) * 0.8 + tangent(M, x, np.full(M.dim, 0.02))
        epsilon, steps = hb.subgradient_epsilon(f, x, s), np.random.default_rng(0).standard_normal((20, M.dim))
        trials = [
            *points,
            *(point(M, step) for step in steps),
            *M.geodesic(x, hb.minimize(f, x).point, np.linspace(0, 1, 11)),
        ]
        needed = max(f.value(x) + M.inner(x, s, M.log(x, y)) - f.value(y) for y in trials)
        assert needed <= epsilon <= 10 * needed


@pytest.mark.parametrize("digits", [None, 30])
def test_epsilon_in_closed_form(digits):
    M = hb.SPD(2, digits=digits)
    *points, x = cloud(M, 4)
    f, s = DistancePower(M, points), tangent(M, x, [2, 0, 1])
    assert close(hb.subgradient_epsilon(f, x, s), exact(M.norm(x, s - f.gradient(x))) ** 2 / 2, tolerance(M))
    assert hb.subgradient_epsilon(DistancePower(M, points, power=1), x, s) == np.inf
    linear = Busemann(M, x, s)
    assert hb.subgradient_epsilon(linear, x, linear.gradient(x)) < tolerance(M)
    assert hb.subgradient_epsilon(linear, x, linear.gradient(x) / 2) == np.inf


@pytest.mark.parametrize(
    "options",
    [
        {"beta": 0},
        {"theta": 2},
        {"epsilon": -1},
        {"epsilon_decay": 0.5, "epsilon": 1},
        {"sweep": "qr"},
        {"inner_start": None},
        {"inner_tol": 1},
        {"max_sweeps": -1},
    ],
    ids=str,
)
def test_bad_options(options):
    with pytest.raises(hb.InputError, match=f"^{next(iter(options))}:"):
        hb.alternating_proximal_point(*problem("SPD(3)", "mean")[:2], **options)


def test_other_spaces_are_refused():
    with pytest.raises(hb.InputError, match="domain of positivity"):
        hb.alternating_proximal_point(Distance(hb.PoincareBall(2), [0, 0]), [0.5, 0])
