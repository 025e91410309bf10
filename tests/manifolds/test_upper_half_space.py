"""What the shared suites do not reach: extreme heights, the line, the errors, and the command."""

import itertools
import json

import numpy as np
import pytest

import grids
import horoball as hb
from oracle import correct_digits, exact, mp, number, oracle_for, residual, rounded
from spaces import close, cloud

PLANE = hb.UpperHalfSpace(2)
POINTS = [[0, 1e-300], [1e-290, 3e-295], [-1, 1e-200], [0.3, 2], [3e250, 1e100], [1e300, 1e-300], [-1e299, 1e300]]


def test_distances_by_the_textbook():
    M, x, y = hb.UpperHalfSpace(3, 4, 30), [1, 2, 3], [-1, 0, 5]
    assert close(M.dist(x, y), mp.acosh(1 + mp.mpf(12) / 30) / 2, 1e-30)
    assert close(M.norm(x, [2, 3, 6]), mp.mpf(7) / 6, 1e-30)


@pytest.mark.parametrize("M", [hb.UpperHalfSpace(2, 7), hb.UpperHalfSpace(2, digits=20)], ids=repr)
def test_tiny_and_huge_heights_keep_their_digits(M):
    with mp.workdps(3000):  # the oracle's products cancel 2400
        truth, wanted = oracle_for(M), M.digits or 13
        for x, y in itertools.permutations(POINTS, 2):
            x, y = np.array(x), np.array(y)
            distance, log, v = truth.dist(x, y), truth.log(x, y), x[-1] * np.array([0.6, -2])
            value = truth.busemann(x, v, y)
            digits = [
                correct_digits(abs(number(M.dist(x, y)) - distance), distance),
                correct_digits(abs(number(M.pairwise([x], [y])[0, 0]) - distance), distance),
                correct_digits(abs(number(M.busemann(x, v, y)) - value), abs(value)),
                grids.vector_digits(M, truth, x, M.log(x, y), log),
                grids.vector_digits(M, truth, y, M.transport(x, y, v), truth.transport(x, y, v)),
                grids.point_digits(M, truth, M.geodesic(x, y, 0.75), truth.exp(x, log * mp.mpf(0.75)), 0),
            ]
            if 1e-300 < (end := truth.exp(x, step := rounded(log / 3)))[-1] < 1e300:
                digits.append(grids.point_digits(M, truth, M.exp(x, step), end, 0))
            assert min(digits) >= wanted, (x, y, digits)


@pytest.mark.parametrize("scale", [2.0**-900, 2.0**900])
def test_the_scale_of_the_coordinates_changes_nothing(scale):
    M = hb.UpperHalfSpace(3, 0.3)
    X, Y = cloud(M, 5), cloud(M, 5, seed=1)
    V = M.log(X, Y)
    for y in (Y, X + V * 1e-12):
        assert (M.dist(X * scale, y * scale) == M.dist(X, y)).all()
        assert (M.log(X * scale, y * scale) == M.log(X, y) * scale).all()
    assert (M.exp(X * scale, V * scale) == M.exp(X, V) * scale).all()
    assert (M.riemannian_gradient(X * scale, V / scale) == M.riemannian_gradient(X, V) * scale).all()
    for solve in (hb.mean, hb.median, hb.enclosing_ball):
        found = solve(M, X * scale)
        assert close(found.point / scale, solve(M, X).point, 1e-12)
        assert hb.certify(found).error_bound < 1e-12


@pytest.mark.parametrize("digits", [None, 20])
def test_a_step_that_cancels_the_horizontal_part(digits):
    M = hb.UpperHalfSpace(2, digits=digits)
    for length in (5, 20, 100):
        expected = np.array([2 / (mp.exp(2 * length) + 1), mp.sech(length)])
        assert grids.point_digits(M, oracle_for(M), M.exp([1, 1], [-length, 0]), expected, 0) >= (digits or 14)
    assert M.geodesic([1, 1], [0, 1e-300], [0, 1]).tolist() == [[1, 1], [0, 1e-300]]


def test_the_mean_of_the_lowest_and_the_highest_point():
    found = hb.mean(PLANE, [[0, 1e-300], [0, 1e300]])
    assert found.converged
    assert close(found.point, [0, 1], 1e-12)


@pytest.mark.parametrize("digits", [None, 20])
def test_the_line_is_the_logarithm_of_the_height(digits):
    M = hb.UpperHalfSpace(1, 4, digits)
    assert close(M.dist([2], [16]), mp.log(8) / 2, 1e-15)
    assert close(M.transport([2], [16], [3]), [24], 1e-15)
    assert close(hb.convert([3], M, hb.PoincareBall(1, 4)), [0.25], 1e-15)
    found = hb.mean(M, [[2], [8]])
    assert close(found.point, [4], 1e-15)
    assert hb.certify(found).error_bound < 1e-14


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("height", [0, -1, "-1e-400"])
def test_a_height_must_be_positive(digits, height):
    with pytest.raises(hb.InputError, match="height, the last coordinate, must be positive") as caught:
        hb.UpperHalfSpace(2, digits=digits).dist([0, 1], [[0, 2], [1, height]])
    assert (type(caught.value), caught.value.argument, caught.value.row) == (hb.InputError, "y", 1)


@pytest.mark.parametrize(
    "call",
    [
        lambda M: M.check_point([0, 0.99e-300]),
        lambda M: M.check_point([1, "1e-400"]),
        lambda M: M.check_point([0, 1.01e300]),
        lambda M: M.check_point([-1.01e300, 1]),
        lambda M: M.exp([0, 1], [0, 700]),
        lambda M: M.exp([0, 1], [5000, 0]),
        lambda M: M.geodesic([0, 1], [0, 2], -1000),
        lambda M: hb.convert([0, 1e-70], M, hb.Polar(digits=M.digits)),
        lambda M: hb.sets.HalfSpace(M, [0, 1, 0]).project([0, 1e-70]),
        lambda M: hb.sets.ConvexHull(M, [[0, 1], [1, 1], [0, 1e70]]).project([3, 1]),
    ],
)
def test_past_the_range_of_float64_digits_help(call):
    with pytest.raises(hb.RangeError, match="digits"):
        call(PLANE)
    assert call(hb.UpperHalfSpace(2, digits=20))[0] is not None


def test_few_points_in_many_dimensions_are_certified():
    M = hb.UpperHalfSpace(100, 2)
    assert hb.certify(hb.enclosing_ball(M, cloud(M, 3))).error_bound < 1e-12


@pytest.mark.parametrize("options", [["mean", "--digits", 20], ["ball"], ["mean", "--half-space", "1,0,-0.5"]], ids=str)
def test_the_command_solves_plots_and_verifies(command, tmp_path, options):
    points = [[0, 1], [2, 0.5], [-1, 3]]
    (file := tmp_path / "points.csv").write_text("\n".join(f"{x},{height}" for x, height in points))
    outputs = "--record", tmp_path / "run.json", "--plot", tmp_path / "run.svg"
    result = command(
        "solve", options[0], file, "--space", "upper-half-space", "--no-header", "--json", *options[1:], *outputs
    )
    record = json.loads(result.stdout)
    assert float(record["error_bound"]) < 1e-12
    assert "--digits" not in options or residual(PLANE, exact(record["point"]), points) < 1e-20
    assert "disc" in (tmp_path / "run.svg").read_text("utf-8")
    assert command("verify", tmp_path / "run.json").exit_code == 0
