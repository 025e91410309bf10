"""Each refusal names its argument, its row and its cause."""

import pickle

import numpy as np
import pytest

import horoball as hb
from spaces import cloud, every_space

H, B, S = hb.Hyperboloid(2), hb.PoincareBall(2), hb.SPD(2)
BAD_POINTS = [
    (hb.Hyperboloid, [0, 0.75, 1.3], "not on the hyperboloid"),
    (hb.Hyperboloid, [0, 0.75, -1.25], "lower sheet"),
    (hb.Hyperboloid, [1.25, 0.75, 0], "time coordinate first"),
    (hb.PoincareBall, [1, 0], "not inside the ball"),
    (hb.PoincareBall, ["0.6", "0.8"], "not inside the ball"),
    (hb.PoincareBall, [1e200, 0], "not inside the ball"),
    (hb.PoincareBall, [0.1j, 0], "complex"),
    (hb.PoincareBall, ["0.1", "x"], "not a number"),
    (hb.PoincareBall, [0, None], "not a number"),
    (hb.PoincareBall, [0, "1e-999999999"], "limit"),
    (hb.SPD, [[1, 0.5], [0.4, 1]], "not symmetric"),
    (hb.SPD, [[1, 2], [2, 1]], "not positive definite"),
    (hb.SPD, [[0, 0], [0, 0]], "not positive definite"),
    (hb.SPD, [["0.1", "0.3"], ["0.3", "0.9"]], "not positive definite"),
    (hb.HPD, [[1, 0.5j], [0.5j, 1]], "not Hermitian"),
    (hb.HPD, [[1, "1j"], ["-1j", 1]], "not positive definite"),
]


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(("kind", "bad", "reason"), BAD_POINTS, ids=str)
def test_a_bad_point(kind, bad, reason, digits):
    M = kind(2, digits=digits)
    points = [M.origin.tolist(), M.origin.tolist(), bad]
    for argument, call in (
        ("y", lambda: M.dist(M.origin, points)),
        ("points", lambda: hb.mean(M, points, [1, 1, 0])),
    ):
        with pytest.raises(hb.InputError, match=f"{argument}, row 2: .*{reason}") as refusal:
            call()
        assert not isinstance(refusal.value, hb.RangeError)


@every_space
@pytest.mark.parametrize("bad", [np.nan, np.inf])
def test_a_value_that_is_not_finite_in_any_place(M, bad):
    good = cloud(M, 3).astype(complex if isinstance(M, hb.HPD) else float)
    for place in np.ndindex(M.point_shape):
        points, vectors = good.copy(), good * 0
        points[1][place] = vectors[2][place] = bad
        with pytest.raises(hb.InputError, match=r"x, row 1: .*NaN or infinite"):
            M.check_point(points)
        with pytest.raises(hb.InputError, match=r"v, row 2: .*NaN or infinite"):
            M.exp(good, vectors)


def test_rows_are_counted_in_the_argument_across_chunks_and_broadcasts():
    points = np.zeros((5, 20_000, 2))
    points[3, 17_000] = 2
    for call, row in (
        (lambda: B.dist(points, [0, 0]), (3, 17_000)),
        (lambda: B.dist(np.zeros((4, 1, 2)), points[3]), 17_000),
        (lambda: B.pairwise(points[3], points[0, :3]), 17_000),
    ):
        with pytest.raises(hb.InputError) as refusal:
            call()
        assert refusal.value.row == row


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hb.Hyperboloid(0), "n: must be a whole number"),
        (lambda: hb.SPD(2.5), "n: must be a whole number"),
        (lambda: hb.Hyperboloid(2, -1), "the curvature is -kappa"),
        (lambda: hb.Hyperboloid(2, np.nan), "kappa"),
        (lambda: hb.Hyperboloid(2, 1e-100), "digits"),
        (lambda: hb.Euclidean(2, digits=0), "digits"),
        (lambda: hb.Euclidean(2, digits=10**9), "limit"),
        (lambda: hb.Product(H, hb.SPD(2, digits=20)), "same `digits`"),
        (lambda: hb.Polar().check_point([-1, 0]), "negative radius"),
        (lambda: hb.Polar().riemannian_gradient([0, 0], [1, 1]), "r = 0"),
        (lambda: hb.Product(B, S).check_point([0, 0, 1, 2, 2, 1]), "in factor 1: is not positive definite"),
        (lambda: H.dist([0, 1], [0, 1]), r"last axes must be \(3,\)"),
        (lambda: B.dist([[0, 0], [0]], [0, 0]), "differ in length"),
        (lambda: B.dist(np.zeros((2, 2)), np.zeros((3, 2))), "do not broadcast"),
        (lambda: B.dist(np.ma.masked_equal([0.5, 0.1], 0.1), [0, 0]), "masked"),
        (lambda: B.geodesic([0, 0], [0.5, 0], np.nan), "t: .*NaN"),
        (lambda: H.exp(H.origin, [1, 0, 1]), "not tangent"),
        (lambda: S.exp(S.origin, [[0, 1], [0, 0]]), "not symmetric"),
        (lambda: hb.convert([0, 0], B, hb.Hyperboloid(2, 2)), "not models of one space"),
        (lambda: hb.mean(B, [0, 0]), "at least one point"),
        (lambda: hb.mean(B, np.zeros((0, 2))), "at least one point"),
        (lambda: hb.mean(B, [[0, 0]] * 2, [1, -1]), "weights, row 1: is negative"),
        (lambda: hb.mean(B, [[0, 0]] * 2, [np.nan, 1]), "weights, row 0: .*NaN"),
        (lambda: hb.mean(B, [[0, 0]] * 2, [0, 0]), "all zero"),
        (lambda: hb.mean(B, [[0, 0]] * 2, [1]), "there are 2 points"),
        (lambda: hb.mean([[0, 0]], B), "must be a space"),
        (lambda: hb.mean(B, [[0, 0]], tol=-1), "tol"),
        (lambda: hb.Objective(B, sum, abs, 0), "hessian: must be a function"),
        (lambda: hb.Objective(B, sum, abs, third=np.zeros(2)), "third: must be a function"),
        (lambda: hb.filter_field(np.ones((2, 1, 1, 1, 1)), progress=True), "progress: must be a function"),
        (lambda: hb.sample_ball(S, 1, 1), "space"),
        (lambda: hb.sample_ball(H, 1000, 1), "digits"),
    ],
)
def test_other_refusals(call, message):
    with pytest.raises(hb.InputError, match=message):
        call()


def test_single_precision_data_pass_the_loose_checks():
    for M in (hb.Hyperboloid(5), hb.SPD(4)):
        points = cloud(M, 20, spread=2)
        assert M.dist(points.astype(np.float32), points).max() < 1e-4


def test_an_error_with_a_remedy_crosses_processes():
    with pytest.raises(hb.RangeError) as caught:
        hb.Polar().check_point([[1, 0], [400, 0]])
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (str(copy), copy.row, copy.reason.remedy) == (str(caught.value), 1, caught.value.reason.remedy)
