"""The promise of `digits=N`."""

import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import horoball as hb
from oracle import correct_digits, exact, length, mp, oracle_for
from spaces import SPACES, cloud, every_kind


def agree(first, second, digits):
    return correct_digits(length(exact(first) - exact(second)), length(exact(second))) >= digits


def everything(M, x, y, z):
    v = M.log(x, z)
    return [
        M.dist(x, y),
        v,
        M.exp(x, -v),
        M.geodesic(x, y, "0.3"),
        M.transport(x, y, v),
        M.inner(x, v, M.log(x, y)),
    ]


@every_kind
@pytest.mark.parametrize("digits", [1, 20, 60])
def test_n_digits_agree_with_2n(make, digits):
    points = cloud(make(), 3, spread=2)
    for coarse, fine in zip(
        everything(make(digits=digits), *points), everything(make(digits=2 * digits), *points), strict=True
    ):
        assert agree(coarse, fine, digits)


@pytest.mark.parametrize(
    ("make", "x", "y"),
    [
        (
            lambda digits: hb.Hyperboloid(2, digits=digits),
            ["3e87", "4e87", "5e87"],
            ["3.3e87", "4.4e87", "5.5e87"],
        ),
        (
            lambda digits: hb.PoincareBall(2, digits=digits),
            ["0.6", "0.7" + "9" * 70],
            ["0.6", "0.7" + "9" * 71],
        ),
        (lambda digits: hb.PoincareBall(1, digits=digits), ["0.1"], ["0.1" + "0" * 150 + "1"]),
        (lambda digits: hb.Polar(digits=digits), ["200", "0.1"], ["200.1", "0.1" + "0" * 85 + "1"]),
        (
            lambda digits: hb.SPD(2, digits=digits),
            [["1", "1"], ["1", "1." + "0" * 80 + "1"]],
            [["0.3", "0"], ["0", "1e-50"]],
        ),
    ],
)
def test_decimal_text_counts_exactly_however_much_cancels(make, x, y):
    M = make(20)
    assert agree(M.dist(x, y), oracle_for(M).dist(x, y), 20)


def test_a_float_is_its_exact_value_and_text_is_not_a_float():
    M = hb.Euclidean(1, digits=40)
    assert agree(M.dist([0.1], ["0.1"]), mp.mpf(0.1) - mp.mpf("0.1"), 40)
    assert M.dist([Fraction(1, 3)], ["1/3"]) == 0
    assert M.dist([2**70 + 1], [2.0**70]) == 1
    assert agree(hb.Hyperboloid(2, "0.1", digits=40).origin[-1], mp.sqrt(10), 40)


def test_results_that_are_zero_settle():
    M = hb.PoincareBall(2, digits=20)
    assert abs(M.geodesic(["0.3", "0.1"], ["-0.3", "-0.1"], "0.5")).max() < 1e-60


@pytest.mark.parametrize(
    ("make", "call"),
    [
        (lambda **k: hb.Hyperboloid(2, **k), lambda M: M.dist(M.origin, [1e87, 0, 1e87])),
        (lambda **k: hb.Hyperboloid(2, **k), lambda M: M.dist(M.origin, [1e300, 0, 1e300])),
        (lambda **k: hb.Hyperboloid(2, **k), lambda M: M.dist(M.origin, ["1e400", 0, "1e400"])),
        (lambda **k: hb.Hyperboloid(2, **k), lambda M: M.exp(M.origin, [1000, 0, 0])),
        (lambda **k: hb.PoincareBall(2, **k), lambda M: M.exp(M.origin, [30, 0])),
        (
            lambda **k: hb.PoincareBall(2, **k),
            lambda M: M.exp(M.origin, [[50 * np.cos(a), 50 * np.sin(a)] for a in [0.7]]),
        ),
        (lambda **k: hb.PoincareBall(1, **k), lambda M: M.dist([0], ["0.99999999999999999999"])),
        (lambda **k: hb.PoincareBall(2, **k), lambda M: hb.convert([45, 0.7], hb.Polar(), M)),
        (lambda **k: hb.Polar(**k), lambda M: M.dist([400, 0], [400, 1])),
        (lambda **k: hb.SPD(2, **k), lambda M: M.exp(M.origin, [[1000, 0], [0, 1]])),
        (lambda **k: hb.SPD(2, **k), lambda M: M.exp(M.origin, [[0, 50], [50, 0]])),
        (lambda **k: hb.SPD(2, **k), lambda M: M.dist(M.origin, [[1, 1], [1, "1.00000000000000000001"]])),
        (lambda **k: hb.Euclidean(1, **k), lambda M: M.dist([-1e308], [1e308])),
    ],
)
def test_beyond_float64_the_error_points_to_digits_and_digits_work(make, call):
    with pytest.raises(hb.RangeError, match="digits"):
        call(make())
    assert length(exact(call(make(digits=20)))) > 0.9


def test_no_direction_is_rounded_back_into_the_ball():
    M = hb.PoincareBall(2)
    for angle in np.linspace(0, 1.5, 100):
        with pytest.raises(hb.RangeError):
            M.exp(M.origin, [30 * np.cos(angle), 30 * np.sin(angle)])


def test_threads_at_different_precisions_do_not_disturb_each_other():
    jobs = [(name, digits) for name in ("hyperboloid", "spd", "polar") for digits in (15, 40, 90)]
    points = {name: cloud(SPACES[name](), 3) for name, _ in jobs}

    def work(job):
        M = SPACES[job[0]](digits=job[1])
        return [
            np.ravel(result).tolist() for result in [*everything(M, *points[job[0]]), hb.mean(M, points[job[0]]).point]
        ]

    alone, interval = list(map(work, jobs)), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(6) as pool:
            assert list(pool.map(work, jobs * 3)) == alone * 3
    finally:
        sys.setswitchinterval(interval)


@every_kind
def test_the_global_precision_is_neither_used_nor_changed(make):
    M, points = make(digits=40), cloud(make(), 3)
    expected, seen = hb.mean(M, points).point, []
    with mpmath.workprec(12):
        found = hb.mean(M, points, callback=lambda _: seen.append(mpmath.mp.prec)).point
        assert {*seen, mpmath.mp.prec} == {12}
    assert (found == expected).all()


def test_results_are_mpmath_numbers_that_pickle_and_format():
    M = hb.HPD(1, digits=30)
    distance, log = M.dist([[1]], [[2]]), M.log([[1]], [[2]])
    assert isinstance(distance, mpmath.mpf)
    assert isinstance(log[0, 0], mpmath.mpc)
    assert f"{distance:.25f}" == "0.6931471805599453094172321"
    copies = pickle.loads(pickle.dumps((M, distance, log)))
    assert copies[:2] == (M, distance)
    assert agree(copies[1] / 3, mp.log(2) / 3, 30)


def test_the_library_loads_neither_sympy_nor_mpmath_for_float64():
    code = (
        "import sys, horoball as hb; hb.mean(hb.SPD(1), [[[1]], [[4]]]); print({'sympy', 'mpmath'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "set()\n"


def test_a_huge_result_prints_without_gmpy():
    script = """
import horoball as hb
M = hb.Euclidean(1, digits=5)
for number in (M.dist(["1e5000"], [0]), M.exp(["1e5000"], [1])[0], hb.HPD(1, digits=5).check_point([["1e5000"]])[0, 0]):
    assert all("e+5000" in text or "e+4999" in text for text in (str(number), repr(number), f"{number:.5e}"))
"""
    subprocess.run([sys.executable, "-c", script], env=os.environ | {"MPMATH_NOGMPY": "1"}, check=True)
