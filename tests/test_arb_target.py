"""The Arb evaluators enclose the truth, tightly."""

import inspect
from importlib import import_module

import numpy as np
import pytest
from flint import arb

import horoball as hb
from horoball.arithmetic import arithmetic_for
from horoball.arithmetic.balls import balls, kernels, precision
from horoball_derive.calculus.kernel import Kernel, name_of
from horoball_derive.calculus.vectors import Vector
from horoball_derive.formulas.subjects import SUBJECTS
from oracle import oracle_for

FINE = arithmetic_for(150)
REGULAR = [name for name, _ in inspect.getmembers(import_module("horoball._generated.arb.regular"), inspect.isfunction)]


def encloses(ball, value):
    with precision(2000):
        return ball.is_finite() and (ball + arb(0, "1e-140")).contains(balls(np.array([value], dtype=object))[0])


@pytest.mark.parametrize(("subject", "build"), [(s.name, build) for s in SUBJECTS for build in s.kernels])
def test_every_kernel_encloses_its_value_at_many_digits(subject, build):
    kernel, generator = build(), np.random.default_rng(0)
    if not isinstance(kernel, Kernel):
        inputs = [generator.standard_normal((2, 2)) for _ in kernel.inputs]
    elif kernel.trusted is None:
        inputs = [generator.uniform(0.1, 0.4, 3 if isinstance(value, Vector) else ()) for value in kernel.inputs]
        large = {"on_ray": "w0", "cone_radius": "alpha", "split": "x0"}.get(
            kernel.name, "n"
        )  # their domains ask for it
        inputs = [np.array(3.0) if name_of(v).name == large else a for v, a in zip(kernel.inputs, inputs, strict=True)]
        inputs[0] = np.asarray(inputs[0] - 20 * (kernel.name == "log_from_product"))
    else:
        assert not hasattr(kernels(subject), kernel.name)
        return
    expected = getattr(FINE.kernels(subject), kernel.name)(*(FINE.convert(value[None]) for value in inputs))
    with precision(200):
        found = getattr(kernels(subject), kernel.name)(*(balls(value[None]) for value in inputs))
    for ball_rows, rows in zip(
        *([part] if not isinstance(part, tuple) else part for part in (found, expected)), strict=True
    ):
        for ball, value in zip(ball_rows.flat, rows.flat, strict=True):
            assert encloses(ball, value)
            assert ball.rad() < 1e-40


@pytest.mark.parametrize("name", REGULAR)
@pytest.mark.parametrize(
    ("middle", "radius"), [(0, 0), (0, 1e-30), (0.05, 0.15), (1e-9, 1e-12), (0.24, 1e-3), (3, 1e-9)]
)
def test_removable_singularities_over_whole_balls(name, middle, radius):
    with precision(200):
        ball = getattr(kernels("regular"), name)(arb(middle, radius))
    for share in (-1, -0.3, 0, 1):
        t = FINE.number(middle) + FINE.number(radius) * share
        assert encloses(ball, getattr(FINE.kernels("regular"), name)(t))
    assert ball.rad() <= 2 * radius + 1e-5 * (middle > 0.01) + 1e-50


def test_a_distance_from_inexact_input_and_one_of_zero():
    x, y = np.array([0.5, 0.25]), np.array([-0.75, 0.125])
    with precision(100):
        ball, kappa = kernels("ball"), arb(1)
        points = [(point, ball.gap(point, kappa)) for point in (balls(x) + arb(0, 1e-20), balls(y))]
        distance, zero = (ball.dist(*points[0], *other, kappa)[()] for other in points[::-1])
    assert encloses(distance, oracle_for(hb.PoincareBall(2)).dist(x, y))
    assert distance.rad() < 1e-17
    assert encloses(zero, 0)
