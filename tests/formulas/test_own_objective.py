"""Objectives derived from a user's expression, against differences of their definitions."""

import subprocess
import sys
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest
import sympy as sp

import horoball as hb
import horoball_derive as hd
from horoball_derive.report.mathml import mathml
from oracle import exact, mp, number, oracle_for
from spaces import SPACES, close, cloud, every_kind, point, tangent, tolerance

d, e, b = hd.distance("d"), hd.distance("e"), hd.busemann("b")
delta, tau, R, w = sp.symbols("delta tau R w", positive=True)

HUBER = hd.total(w * sp.Piecewise((d**2 / 2, d <= delta), (delta * (d - delta / 2), True)))
SOFTMAX = tau * sp.log(hd.total(sp.exp(d / tau)))
BARRIER = hd.total(-sp.log(R**2 - d**2))
MIXED = sp.cosh(e) * hd.total(sp.log(sp.cosh(d - e / 3) + w)) + sp.exp(b) + sp.pi * sp.sqrt(2 + e**2)
WEIGHTS = [1, 2, 3, 1, 2]
NUMBERS = {delta: "0.875", tau: "0.5", R: 5, w: WEIGHTS}
DEFINITIONS = {
    HUBER: lambda D, E, B: sum(
        k * (t**2 / 2 if t <= 0.875 else 0.875 * (t - 0.4375)) for k, t in zip(WEIGHTS, D, strict=True)
    ),
    SOFTMAX: lambda D, E, B: mp.log(sum(mp.exp(2 * t) for t in D)) / 2,
    BARRIER: lambda D, E, B: -sum(mp.log(25 - t**2) for t in D),
    MIXED: lambda D, E, B: (
        mp.cosh(E) * sum(mp.log(mp.cosh(t - E / 3) + k) for k, t in zip(WEIGHTS, D, strict=True))
        + mp.exp(B)
        + mp.pi * mp.sqrt(2 + E**2)
    ),
}
NAMES = ["huber", "softmax", "barrier", "mixed"]
every_formula = pytest.mark.parametrize("expression", DEFINITIONS, ids=NAMES)


def values_for(expression, M):
    M = M._with_digits(None)
    data = {d: cloud(M, 5), e: cloud(M, 1, seed=7)[0], b: (M.origin, tangent(M, M.origin, np.arange(1, M.dim + 1)))}
    return {symbol: value for symbol, value in (data | NUMBERS).items() if expression.has(symbol)}


def objective(expression, M, **constants):
    return hd.derive(expression).objective(M, values_for(expression, M), **constants)


def place(M):
    M = M._with_digits(None)
    x = cloud(M, 1, seed=5)[0]
    return x, *(tangent(M, x, row) for row in np.random.default_rng(1).standard_normal((3, M.dim)))


@every_formula
@every_kind
def test_derivatives_along_a_geodesic_match_the_definition(expression, make):
    M, oracle, (x, v, *_) = make(digits=60), oracle_for(make(digits=200)), place(make())
    data, step = values_for(MIXED, M), mp.mpf(10) ** -15

    def along(t):
        y = oracle.exp(x, exact(v) * t)
        level = number(M.busemann(*data[b], y)) if expression.has(b) else None
        return DEFINITIONS[expression]([oracle.dist(y, p) for p in data[d]], oracle.dist(y, data[e]), level)

    with mp.workdps(90):
        far_back, back, here, ahead, far_ahead = (along(k * step) for k in range(-2, 3))
        third = (far_ahead - 2 * ahead + 2 * back - far_back) / (2 * step**3)
        expected = [here, (ahead - back) / (2 * step), (ahead - 2 * here + back) / step**2, third]
    for space, allowed in ((make(), 1e-11), (make(digits=20), 1e-14)):
        f = objective(expression, space)
        found = [f.value(x), *(space.inner(x, v, u) for u in (f.gradient(x), f.hessian(x, v))), f.third(x, v, v)]
        assert close(found, expected, allowed)


@pytest.mark.parametrize("name", ["hyperboloid", "hpd"])
def test_the_third_derivative_is_that_of_the_hessian_in_any_direction(name):
    M, step = SPACES[name](digits=40), mp.mpf(10) ** -12
    f, (x, v, u, other) = objective(MIXED, M), place(M)

    def form(t):
        y = M.exp(x, exact(v) * t)
        return number(M.inner(y, f.hessian(y, M.transport(x, y, u)), M.transport(x, y, other)))

    assert close([f.third(x, v, u, other)], [(form(step) - form(-step)) / (2 * step)], 1e-20)


@pytest.mark.parametrize(
    "profile", [sp.cosh(d), sp.sinh(d) / d, sp.log(sp.cosh(d)), d * sp.coth(d), sp.sqrt(1 + d**2) - 1], ids=str
)
@pytest.mark.parametrize("digits", [None, 25])
def test_removable_singularities_keep_their_digits(profile, digits):
    """These are even, so their series are polynomials in d^2."""
    M, fine, v = hb.PoincareBall(2, digits=digits), hb.PoincareBall(2, digits=60), [0.25, 0.5]
    series = sp.series(profile, d, 0, 14).removeO()
    f, truth = (hd.derive(expr).objective(space, {d: [0, 0]}) for expr, space in ((profile, M), (series, fine)))
    for x in ([0, 0], [1e-100, 0], [1e-9, 0], [3e-4, 4e-4]):
        for part, vectors in (("value", ()), ("gradient", ()), ("hessian", (v,)), ("third", (v, [1, -0.25]))):
            found, expected = (exact(np.ravel(getattr(g, part)(x, *vectors))) for g in (f, truth))
            assert max(abs(found - expected)) <= max(abs(expected)) * 10.0 ** -(digits or 13)


def test_the_library_and_the_derived_median_agree_at_a_data_point():
    M = hb.SPD(2)
    points, weights = cloud(M, 4), np.array([1, 2, 9, 4]) / 16
    f = hd.derive(hd.total(w * d)).objective(M, {d: points, w: weights})
    for x in points:
        assert close(f.gradient(x), hb.objectives.DistancePower(M, points, weights, power=1).gradient(x), 1e-14)
    assert close(hb.minimize(f, M.origin).point, points[2], 1e-15)


@pytest.mark.parametrize(
    ("expression", "bend"),
    [(d * e, 2), ((d + e) ** 2, 8), (hd.total(d) ** 2, 2), (e * hd.total(d), 2), (sp.cosh(e + 2 * hd.total(d)), 9)],
    ids=str,
)
def test_kinks_that_multiply_have_a_hessian(expression, bend):
    M = hb.Hyperboloid(2)
    f = hd.derive(expression).objective(M, dict.fromkeys(expression.free_symbols, M.origin))
    assert f.hessian(M.origin, [1, 2, 0]) == pytest.approx([bend, 2 * bend, 0])


def test_distances_that_vanish_together_have_one_kink():
    M = hb.Euclidean(1)
    f = hd.derive(sp.sqrt(d**2 + e**2) + 2 * b).objective(M, {d: [0], e: [0], b: ([0], [1])})
    assert abs(f.gradient([0])) == pytest.approx([2 - 2**0.5])
    with pytest.raises(hb.InputError, match="no third derivative"):
        hd.derive(hd.total(d) ** 2).objective(M, {d: [0]}).third([0], [1], [1])


@pytest.mark.parametrize("power", [1.5, 2, 3])
def test_a_power_may_be_a_parameter(power):
    M = hb.Hyperboloid(2)
    points, v = cloud(M, 4), tangent(M, cloud(M, 4)[0], [1, 2])
    f = hd.derive(hd.total(d**tau) / (4 * tau)).objective(M, {d: points, tau: power})
    assert close(
        f.hessian(points[0], v), hb.objectives.DistancePower(M, points, power=power).hessian(points[0], v), 1e-13
    )


SOLVERS = {
    **{
        method: lambda f, x, method=method: hb.minimize(f, x, method)
        for method in (
            None,
            "gradient",
            "retraction",
            "newton",
            "damped-newton",
            "proximal-point",
            "hybrid-proximal-point",
        )
    },
    **{
        method: lambda f, x, method=method: hb.minimize(f, x, method, hb.sets.Ball(f.space, x, 3))
        for method in ("spectral", "projected-gradient", "augmented-lagrangian")
    },
    "analytic centre": hb.analytic_center,
}


@cache
def centre():
    return hb.minimize(objective(BARRIER, SPACES["ball"](digits=40)), [0, 0, 0]).point


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("solver", SOLVERS)
def test_every_solver_accepts_it(solver, digits):
    M = SPACES["ball"](digits=digits)
    found = SOLVERS[solver](objective(BARRIER, M, self_concordance=4, barrier_parameter=5), M.origin)
    assert found.converged
    assert close(found.point, centre(), 1e-18 if digits else 1e-6)


@pytest.mark.parametrize("digits", [None, 20])
def test_the_solvers_for_sums_domains_and_paths_accept_it(digits):
    M = hb.SPD(2, digits=digits)
    f = objective(HUBER, M)
    best = hb.minimize(f, M.origin).point
    assert close(hb.alternating_proximal_point(f, M.origin).point, best, 1e-7)
    assert close(hb.cyclic_proximal_point(f, M.origin).point, best, 1e-2)
    line = hb.Euclidean(1, digits=digits)
    inside = hd.derive(-sp.log(4 - d**2)).objective(line, {d: [0]}, self_concordance=1, barrier_parameter=1)
    assert close(hb.follow_path(inside, [1], [0], tol=1e-6).point, [-2], 1e-6)


@pytest.mark.parametrize("expression", [HUBER, SOFTMAX], ids=NAMES[:2])
def test_a_minimiser_to_50_digits(expression):
    M, oracle, step = hb.Hyperboloid(2, digits=50), oracle_for(hb.Hyperboloid(2)), mp.mpf(10) ** -40
    points = values_for(expression, M)[d]
    x = hb.minimize(objective(expression, M), points[0]).point
    for direction in np.eye(2):
        ends = (oracle.exp(x, exact(tangent(M, x, direction)) * t) for t in (step, -step))
        ahead, back = (DEFINITIONS[expression]([oracle.dist(y, p) for p in points], 0, 0) for y in ends)
        assert abs(ahead - back) / (2 * step) < 1e-50


def test_maxima_have_branches():
    M, third = hb.Hyperboloid(2), hd.distance("c")
    points = [point(M, step) for step in ([1, 0], [-0.6, 0.9], [-0.5, -1])]
    f = hd.derive(sp.Max(d, e, third)).objective(M, dict(zip((d, e, third), points, strict=True)))
    assert close(hb.minimize(f, points[0]).point, hb.enclosing_ball(M, points).point, tolerance(M))


def test_a_sharp_softmax_passes_through_numbers_beyond_float64():
    M = hb.Hyperboloid(2)
    found = hb.minimize(hd.derive(SOFTMAX).objective(M, {d: cloud(M, 6), tau: 1e-4}), M.origin)
    assert found.converged
    assert 0 < found.value - hb.enclosing_ball(M, cloud(M, 6)).radius < 1e-4 * np.log(6)


def test_a_fit_without_residual_converges():
    M = hb.PoincareBall(2)
    f = hd.derive(hd.total((d - R) ** 2)).objective(M, {d: cloud(M, 4), R: M.dist([0.1, 0.2], cloud(M, 4))})
    assert close(hb.minimize(f, M.origin).point, [0.1, 0.2], 1e-13)


@every_formula
def test_the_module_stands_alone_and_agrees(expression, tmp_path):
    M, namespace = hb.Hyperboloid(3, "0.3", digits=30), {}
    text, f, (x, *vectors) = hd.derive(expression).module(), objective(expression, M), place(M)
    (tmp_path / "mine.py").write_text(text)
    script = "import sys, mine; assert not {'sympy', 'horoball', 'numpy'} & sys.modules.keys()"
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    exec(text, namespace)
    values = {symbol.name: value for symbol, value in values_for(expression, M).items()}
    for part, count in (("value", 0), ("gradient", 0), ("hessian", 1), ("third", 3)):
        found = namespace[part](x, *vectors[:count], values, kappa="0.3", digits=30)
        assert close(np.ravel(found), np.ravel(getattr(f, part)(x, *vectors[:count])), 1e-29)
    if expression in (HUBER, BARRIER):
        x, v = values["d"][1], tangent(M._with_digits(None), values["d"][1], [1, 2, 3])
        assert close(namespace["hessian"](x, v, values, kappa="0.3", digits=30), f.hessian(x, v), 1e-29)


def test_latex():
    lines = hd.derive(sp.cosh(d)).latex()
    assert r"Df(w) = - \frac{\sinh{\left(d \right)} \langle \ell_{d}, w \rangle}{d}" in lines
    assert r"\nabla^2 f(u, w) = \langle u, w \rangle \quad \text{where } d = 0" in lines
    for line in hd.derive(HUBER + sp.exp(b)).latex():
        ElementTree.fromstring(mathml(line))


def test_latex_keeps_symbols_apart_from_its_own():
    head, _, value, slope, *_ = hd.derive(w * sp.Symbol("kappa") * d**2).latex()
    assert all(r"\tilde{w}" in line and r"\tilde{\kappa}" in line for line in (head, value, slope))


def test_the_estimate_of_self_concordance_replays():
    for M, radius, low, high in ((hb.Hyperboloid(5), 10, 0.45, 0.4507), (hb.Euclidean(2), 3, 0, 0)):
        f = hd.derive(d**2 / 2).objective(M, {d: M.origin})
        worst = hd.estimate_self_concordance(f, M.origin, radius, samples=40)
        x, v, u = worst.point, worst.v, worst.u
        ratio = abs(f.third(x, v, u)) / (2 * np.sqrt(M.inner(x, v, f.hessian(x, v))) * M.inner(x, u, f.hessian(x, u)))
        assert low <= worst.constant <= high
        assert ratio == pytest.approx(worst.constant, rel=1e-6)
    bumpy = hd.derive(sp.log(1 + d**2)).objective(hb.Euclidean(1), {d: [0]})
    worst = hd.estimate_self_concordance(bumpy, [0])
    assert (worst.constant, bumpy.hessian(worst.point, [1])[0] < 0) == (np.inf, True)


@pytest.mark.parametrize(
    ("expression", "values", "words"),
    [
        ("d**2", {}, "SymPy expression"),
        (tau**2, {}, "does not depend on x"),
        (sp.gamma(d), {}, "gamma"),
        (d + sp.Symbol("d"), {}, "two different symbols"),
        (d * tau, {d: [0, 0]}, "tau: has no value"),
        (d, {d: [0, 0], "tau": 1}, "not one of the symbols"),
        (d * tau, {d: [0, 0], tau: -1}, "tau.*must be positive"),
        (hd.total(d * tau), {d: [0, 0], tau: [1, np.nan]}, "tau, row 1"),
        (hd.total(d), {d: [[0, 0], [2, 0]]}, "d, row 1.*not inside"),
        (d, {d: [[0, 0], [0.5, 0]]}, "inside `total`"),
        (hd.total(d * tau), {d: [[0, 0], [0.5, 0]], tau: [1, 2, 3]}, "tau: has 3 rows, but d"),
        (b, {b: ([0, 0], [0, 0])}, "direction is zero"),
        (-sp.log(1 - d), {d: [0.9, 0]}, "outside the domain"),
        (-d, {d: [0, 0]}, "peak"),
        (sp.sqrt(b), {b: ([0, 0], [1, 0])}, "no finite derivative"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input(expression, values, words):
    with pytest.raises(hb.InputError, match=words):
        hd.derive(expression).objective(hb.PoincareBall(2), values).gradient([0, 0])


def test_names_never_reach_the_code():
    odd = hd.distance('x"); raise SystemExit #\n')
    formula, namespace = hd.derive(odd**2), {}
    assert formula.objective(hb.Euclidean(1), {odd: [1]}).value([4]) == 9
    exec(formula.module(), namespace)
    assert namespace["value"]([0, 1], {odd.name: [0, 1]}) == 0
