"""Digits far from the origin, as `horoball.testing` grades them, also once a compiler has fused the exact products."""

from functools import partial

import numpy as np
import pytest
from frameworks import DEVICE, NAMES, framework

import horoball as hb
from horoball._tensors import jacobi
from horoball.testing import grade

pytestmark = pytest.mark.filterwarnings("ignore:`torch.jit.script.* is deprecated")  # in PyTorch's own compiler

TARGETS = {"float32": (8, 6), "float64": (20, 13)}  # the radius and the digits


def graded(which, space, sizes, name, dtype, radius, derivative="gradient", change=lambda function: function):
    function = change(getattr(getattr(framework(which).spaces, space)(*sizes), name))

    def on_the_device(*tensors):
        return function(*(own.to(DEVICE) for own in tensors)).cpu()

    options = {"dtype": dtype, "radius": radius, "derivative": derivative, "autograd": which, "strict": True}
    return grade(on_the_device if which == "torch" else function, getattr(hb, space)(*sizes), name, **options)


@pytest.mark.parametrize("dtype", TARGETS)
@pytest.mark.parametrize("name", ["dist", "log", "exp"])
@pytest.mark.parametrize("which", NAMES)
def test_gradients_on_the_ball(which, name, dtype):
    """Neither dtype holds this kappa, whose rounding would move the rim."""
    radius, digits = TARGETS[dtype]
    graded(which, "PoincareBall", (5, "0.9"), name, dtype, radius).assert_digits(digits)


def test_gradients_on_a_line():
    graded("torch", "PoincareBall", (1, 1), "exp", "float64", 20).assert_digits(13)


@pytest.mark.parametrize("name", ["dist", "log", "exp"])
def test_gradients_on_the_hyperboloid(name):
    graded("torch", "Hyperboloid", (3, 1), name, "float64", 20).assert_digits(13)


@pytest.mark.parametrize("name", ["transport", "geodesic", "busemann", "inner"])
@pytest.mark.parametrize("space", ["Hyperboloid", "PoincareBall"])
def test_values_of_the_other_calls(space, name):
    graded("torch", space, (3, "0.9"), name, "float64", 20, "value").assert_digits(13)


def test_the_exact_products_survive_torch_compile():
    """The exponential has both of them. The benchmark grades the other compiled operations."""
    compiled = partial(framework("torch").xp.compile, fullgraph=True)
    graded("torch", "PoincareBall", (5, "0.9"), "exp", "float64", 20, change=compiled).assert_digits(13)


@pytest.mark.parametrize(("dtype", "tolerance"), [("float32", 5e-7), ("float64", 1e-14)])
def test_a_large_batch_near_the_rim_with_a_finer_kappa(dtype, tolerance):
    own, directions = framework("torch"), np.random.default_rng(0).normal(size=(2, 3, 500, 100))
    norm = np.tanh(TARGETS[dtype][0] / 2) / 0.3**0.5
    x, y = (directions * norm / np.linalg.norm(directions, axis=-1, keepdims=True)).astype(dtype)
    found = own.spaces.PoincareBall(100, own.tensor(0.3)).dist(own.tensor(x, dtype), own.tensor(y, dtype))
    np.testing.assert_allclose(own.numpy(found), hb.PoincareBall(100, 0.3).dist(x, y), rtol=tolerance)


def test_a_compiler_that_takes_kappa_for_a_variable_keeps_its_last_bits():
    own, points = framework("torch"), np.array([[0, 0.9993 / 0.3**0.5], [0, 0]], "float32")
    compiled = own.xp.compile(lambda ball, x, y: ball.dist(x, y), fullgraph=True, dynamic=True, backend="eager")
    found = compiled(own.spaces.PoincareBall(2, 0.3), *own.tensor(points, "float32"))
    assert float(found) == pytest.approx(hb.PoincareBall(2, 0.3).dist(*points), rel=2e-7)


def test_close_matrices_keep_their_digits():
    own, x = framework("torch"), np.array([[2, 1, 0], [1, 3, 0.5], [0, 0.5, 1]])
    y = x + 1e-12 * np.array([[1, 2, 3], [2, -1, 0], [3, 0, 1]])
    for name in ("dist", "log"):
        found = getattr(own.spaces.SPD(3), name)(own.tensor(x), own.tensor(y))
        np.testing.assert_allclose(own.numpy(found), getattr(hb.SPD(3), name)(x, y), rtol=0, atol=1e-26)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 7, 16])
def test_the_rotations_that_replace_the_decomposition_on_a_gpu(n):
    own, generator = framework("torch"), np.random.default_rng(n)
    left, right = np.linalg.qr(generator.normal(size=(2, 4, 20, n, n)))[0]
    spectra = np.array([np.ones(n), np.logspace(0, 8, n), 1 + np.arange(n) % 2, np.linspace(1, 3, n)])[:, None, None]
    matrices = left * spectra @ right
    vectors, values = map(own.numpy, jacobi.left_singular(own.spaces.SPD._framework, own.tensor(matrices)))
    assert abs(vectors.mT @ vectors - np.eye(n)).max() < 1e-14
    turned = vectors.mT @ matrices / values[..., None]
    assert (abs(turned @ turned.mT - np.eye(n)) / spectra.max(axis=-1, keepdims=True)).max() < 1e-14
