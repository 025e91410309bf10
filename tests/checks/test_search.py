"""What the search finds, what it says of its smallest margin, and its lists, integers and matrices."""

import importlib
import json
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest

import horoball as hb
import horoball_derive as hd
from horoball.manifolds.slices import SliceKind, draw_slice
from horoball_derive.evidence.claim import check

H2 = hb.Hyperboloid(2)
TRIANGLE = {name: hd.Point(longest=4) for name in "xyz"}


def finding(test):
    (record,) = check([test._horoball_claim])
    return record.findings[0]


@pytest.mark.parametrize(
    ("module", "name", "index"),
    [
        ("geometry", "hessian_above", 0),
        ("geometry", "cosine_bound", 0),
        ("geometry", "cosine_bound", 1),
        ("geometry", "cosine_bound", 2),
        ("geometry", "four_points", 0),
        ("geometry", "obtuse_angle", 0),
        ("geometry", "relaxed_triangle", 0),
        ("geometry", "jung", 0),
        ("matrices", "largest_eigenvalue", 0),
        ("matrices", "specht", 0),
    ],
)
def test_twins_of_the_benchmark_are_refuted(monkeypatch, module, name, index):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks" / "search")
    lemma = getattr(importlib.import_module(module), name)
    assert lemma.finding(lemma.spaces[index], 99, 0).verdict == "refuted"


@pytest.mark.parametrize(("square", "verdict"), [(0.495, "refuted"), (0.5, "tested")])
def test_the_least_curvature_of_large_matrices(square, verdict):
    @hd.claim(hb.SPD(10), p=hd.Point(longest=5), v=hd.Tangent(), samples=400)
    def hessian(M, p, v):
        t, x = M.dist(M.origin, p) * mpmath.sqrt(square), M.origin
        form = M.inner(x, v, hb.objectives.DistancePower(M, [p]).hessian(x, v))
        return form, (t / mpmath.tanh(t) if t else 1) * M.inner(x, v, v)

    assert finding(hessian).verdict == verdict


@pytest.mark.parametrize("M", [hb.SPD(6), hb.HPD(3), hb.LorentzCone(5), hb.Product(hb.SPD(3))], ids=str)
def test_slices_have_extreme_curvature(M):
    geometry, generator = M._geometry, np.random.default_rng(0)
    for kind, wanted in [(SliceKind.PLANE, 2**0.5 * np.arccosh(np.cosh(0.5**0.5) ** 2)), (SliceKind.FLAT, 2**0.5)] * 4:
        axes = draw_slice(geometry, kind, generator)
        ends = M.exp(M.origin, geometry.from_frame(geometry.prepare(geometry.origin()), axes[:2]))
        assert M.dist(*ends) == pytest.approx(wanted)
    for kind in [*SliceKind] * 4:
        axes = draw_slice(geometry, kind, generator)
        np.testing.assert_allclose(axes @ axes.T, np.eye(len(axes)), atol=1e-14)


@pytest.mark.parametrize(
    "M", [hb.SPD(1), hb.SPD(17), hb.Euclidean(1), hb.LorentzCone(2), hb.PoincareBall(200)], ids=str
)
def test_spaces_of_every_size(M):
    variables = {"x": hd.Point(longest=0), "v": hd.Tangent("x", 1, 1), "t": hd.Real(2, 2), "k": hd.Integer(3, 3)}
    test = hd.claim(M, samples=40, **variables)(lambda M, x, v, t, k: (M.norm(x, v) * t, k))
    assert finding(test).facts["smallest_margin"] == "3.3e-01"


@pytest.mark.parametrize(
    ("sides", "reason"),
    [
        (lambda M, x, y, z: (M.dist(x, y) + 1, M.dist(x, y) * 2 + 1), "d(x, y) is about 0"),
        (lambda M, x, y, z: (M.dist(x, z), M.dist(x, y) + M.dist(y, z) + 1), "all lies along one geodesic"),
    ],
)
def test_a_degenerate_case_is_named(sides, reason):
    facts = finding(hd.claim(H2, samples=400, **TRIANGLE)(sides)).facts
    assert (facts["degenerate"], reason in facts["degenerate_because"]) == (True, True)


def test_a_flat_is_named():
    @hd.claim(hb.SPD(3), u=hd.Tangent(None, 1, 1), v=hd.Tangent(None, 1, 1), samples=200)
    def spreading(M, u, v):
        x = M.origin
        return None if abs(M.inner(x, u, v)) > 0.5 else (M.norm(x, u - v), M.dist(M.exp(x, u), M.exp(x, v)))

    facts = finding(spreading).facts
    assert (facts["smallest_margin"], facts["degenerate_because"]) == ("0", ["all lies in one flat"])


def test_the_place_of_the_smallest_margin_is_shown(command, tmp_path):
    (path := tmp_path / "mine.py").write_text(
        "import horoball as hb, horoball_derive as hd\n"
        "@hd.claim(hb.Hyperboloid(2), x=hd.Point(), t=hd.Real(0, 1), samples=600)\n"
        "def inside(M, x, t):\n    return 1, 2 + (M.dist(M.origin, x) - 3) ** 2 + (t - 0.25) ** 2\n"
        "@hd.claim(hb.Euclidean(1), t=hd.Real(0, 1), samples=100)\n"
        "def end(M, t):\n    return t, 2\n"
    )
    lines = [line.strip() for line in command("check", path).stdout.splitlines()]
    assert lines[1:3] == [
        "smallest margin 5.0e-01 on Hyperboloid(2, kappa=1), at d(origin, x) = 3, t = 0.25",
        "not a degenerate case",
    ]
    assert lines[5] == "a degenerate case: t is about 1"
    page = " ".join(Path(command("report", path, "--out", tmp_path).stdout.strip()).read_text("utf-8").split())
    assert "at t = 1, where the sides are 1.0 and 2.0. That is a degenerate case: t is about 1." in page
    facts = json.loads((tmp_path / "claims.json").read_bytes())["claims"][0]["evidence"][0]["facts"]
    assert H2.dist(H2.origin, facts["smallest_margin_at"]["values"]["x"]) == pytest.approx(3, abs=0.01)


def test_lists_have_their_lengths_and_ranges():
    seen = set()

    @hd.claim(
        hb.HPD(2),
        x=hd.Point(longest=1),
        n=hd.Integer(1, 3),
        p=hd.Points("n", "x", 2, 1),
        w=hd.Weights("n"),
        samples=150,
    )
    def ranges(M, x, n, p, w):
        seen.add((type(n), n, p.shape, w.shape))
        distances, p[:] = M.dist(x, p), 0
        return [*distances, 1, -min(w), w.sum(), 1], [*[2] * n, min(distances), 0, 1, w.sum()]

    assert finding(ranges).verdict == "tested"
    assert seen == {(int, n, (n, 2, 2), (n,)) for n in (1, 2, 3)}


def test_a_witness_with_lists_replays():
    @hd.claim(H2, n=hd.Integer(1, 6), p=hd.Points("n", longest=1), w=hd.Weights("n"))
    def spread(M, n, p, w):
        return w @ (M.pairwise(p) > 0.5) @ w, 0.6

    values = finding(spread).witness["values"]
    w = np.array([*map(Fraction, values["w"])])
    assert (len(values["p"]), len(w), w.sum()) == (int(values["n"]), int(values["n"]), 1)
    assert w @ (H2.pairwise(values["p"]) > 0.5) @ w > 0.6


def test_a_single_integer_is_found():
    test = hd.claim(H2, k=hd.Integer(-1000, 1000))(lambda M, k: (1, (k - 737) ** 2 + 0.5))
    assert finding(test).witness["values"] == {"k": "737"}


def test_bad_lists():
    for declare, words in (
        (lambda: hd.Integer(0, 2.5), "whole number"),
        (lambda: hd.Integer(3, 2), "at least 3"),
        (lambda: hd.Points(0), "at least 1"),
        (lambda: hd.Weights(10**6), "limit"),
        (lambda: hd.claim(H2, p=hd.Points("n"), n=hd.Integer(1, 2))(lambda M, p, n: None), "not an earlier Integer"),
        (lambda: hd.claim(H2, n=hd.Integer(0, 2), w=hd.Weights("n"))(lambda M, n, w: None), "between 1 and"),
        (lambda: hd.claim(H2, p=hd.Points(2), v=hd.Tangent("p"))(lambda M, p, v: None), "not an earlier Point"),
    ):
        with pytest.raises(hb.InputError, match=words):
            declare()


def weighted(M, t):
    """An equality in flat space, with floats for weights. Both sides vanish at t = 0."""
    x, y, z = 5 + t, 8 + t, 6 + 2 * t
    return (z - (2 * x + y) / 3) ** 2, 2 / 3 * (z - x) ** 2 + 1 / 3 * (z - y) ** 2 - 2 / 9 * (x - y) ** 2


@pytest.mark.parametrize("relation", ["<=", ">=", "=="])
@pytest.mark.parametrize(
    ("sides", "high"),
    [
        (weighted, 1e-6),
        (lambda M, t: (t**2 / 3 - t**2 * (1 / 3), 0), 1000),
        (lambda M, t: (t / 3 - t * (1 / 3), t / 5 - t * 0.2), 1),
        (lambda M, t: (mpmath.cosh(t) ** 2 * (1 / 3) * 3 - mpmath.sinh(t) ** 2, 1), 40),
    ],
)
def test_floats_that_cancellation_magnifies_refute_nothing(sides, high, relation):
    assert finding(hd.claim(hb.Euclidean(1), relation, t=hd.Real(0, high), samples=60)(sides)).verdict != "refuted"


def test_far_vectors_get_the_digits_that_they_need():
    def test(bound):
        variables = {"x": hd.Point(None, 300, 250), "v": hd.Tangent("x", 1, 1)}
        return finding(hd.claim(H2, samples=20, **variables)(lambda M, x, v: (M.norm(x, v), bound))).verdict

    assert (test(1), test(0.99)) == ("tested", "refuted")


@pytest.mark.parametrize("digits", [None, 50])
@pytest.mark.parametrize("space", [hb.SPD, hb.HPD])
@pytest.mark.parametrize("n", [1, 2, 5])
def test_linear_algebra_against_mpmath(space, n, digits):
    M, context, generator = space(n, digits=digits), mpmath.MPContext(), np.random.default_rng(n)
    noise = generator.standard_normal((2, n, n)) + (1j * generator.standard_normal((2, n, n)) if space is hb.HPD else 0)
    A, B = M.exp(M.origin, M.to_tangent(M.origin, noise))
    context.dps = 80

    def spectrum(matrix):
        values = context.eig(context.matrix(matrix.tolist()), left=True)[0]
        return np.array(sorted(value.real for value in values))

    left, right = hd.loewner(A, B)
    for found, wanted in (
        (hd.eigenvalues(A), spectrum(A)),
        (hd.eigenvalues(A @ B), spectrum(A @ B)),
        (right - left, spectrum(B - A)),
        (np.array([hd.det(A)]), np.array([spectrum(A).prod()])),
    ):
        assert all(isinstance(value, mpmath.mpf if digits else float) for value in found)
        assert max(abs(wanted - found)) < max(abs(wanted)) * 10.0 ** -(digits or 12)


def test_constant_matrices_follow_the_precision_of_mpmath():
    with mpmath.workdps(60):
        assert abs(hd.eigenvalues(np.array([[0.0, 1], [1, 1]]))[1] - mpmath.phi) < 1e-55
        assert abs(hd.det([["1e-200", 0], [0, "1/3"]]) * mpmath.mpf("3e200") - 1) < 1e-55
        assert hd.det([[1, 2], [2, 4]]) == 0
        assert abs(hd.eigenvalues([[0, -1], [1, 0]]).prod() - 1) < 1e-55


def test_bad_matrices():
    for call, words in (
        (lambda: hd.det([1, 2]), "square"),
        (lambda: hd.eigenvalues([[np.nan]]), "NaN"),
        (lambda: hd.loewner(np.eye(2), np.eye(3)), "shape"),
        (lambda: hd.loewner(np.eye(2), [[1, 1], [0, 1]]), "B: is not Hermitian"),
    ):
        with pytest.raises(hb.InputError, match=words):
            call()


@pytest.mark.parametrize("M", [hb.SPD(3), hb.HPD(2)], ids=str)
def test_the_loewner_order_in_claims(M):
    def verdict(sides, relation="<="):
        return finding(hd.claim(M, relation, A=hd.Point(longest=2), B=hd.Point(longest=2), samples=120)(sides)).verdict

    assert verdict(lambda M, A, B: hd.loewner(M.geodesic(A, B, 0.5), (A + B) / 2)) == "tested"
    assert verdict(lambda M, A, B: hd.loewner((A + B) @ (A + B), A @ A), ">=") == "refuted"
    assert verdict(lambda M, A, B: (np.trace(A @ B), np.trace(A) * np.trace(B))) == "tested"
    assert verdict(lambda M, A, B: (A @ B, B @ A), "==") == "refuted"


def test_only_degenerate_refusals_are_passed_over():
    declare = hd.claim(H2, x=hd.Point(longest=1), y=hd.Point("x", 1), samples=200)

    def barrier(excess):
        return finding(declare(lambda M, x, y: (hb.objectives.BallBarrier(M, x, M.dist(x, y) + excess).value(x), 999)))

    found = barrier(0)
    assert (found.verdict, found.facts["passed_over_as_undefined"] > 0) == ("tested", True)
    with pytest.raises(hb.InputError, match="radius"):
        barrier(-0.5)


@pytest.mark.parametrize("seed", range(5))
def test_a_witness_at_the_end_of_a_range_is_shortened(monkeypatch, seed):
    """Rounding decides whether its text is in range, and decides differently at each precision."""
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "benchmarks" / "search")
    assert importlib.import_module("geometry").relaxed_triangle.finding(hb.Polar(), 99, seed).verdict == "refuted"
