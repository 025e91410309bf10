"""The hard cases of the accuracy tests and of the accuracy benchmark, with their error measures."""

import itertools
from contextlib import contextmanager
from unittest import mock

import numpy as np

import horoball as hb
import oracle
from oracle import correct_digits, exact, length, mp, oracle_for, rounded

RADII = (0, 1e-3, 1, 5, 10, 15, 20, 30)
SEPARATIONS = (1e-12, 1e-8, 1e-4, 0.3, 1, 5, 20)
ANGLES = {"outward": 0, "inward": mp.pi, "sideways": mp.pi / 2, "oblique": 2.3, "grazing": mp.pi - 1e-7}
HYPERBOLIC_SPACES = [
    space
    for kappa in (1, 0.3, 7)
    for space in (
        *(model(n, kappa) for model in (hb.Hyperboloid, hb.PoincareBall, hb.UpperHalfSpace) for n in (2, 16)),
        hb.Polar(kappa),
    )
]
MATRIX_SPACES = [hb.SPD(3), hb.SPD(8), hb.HPD(3)]
CONDITIONS = (1e2, 1e6, 1e10, 1e14)
OPERATIONS = ("dist", "log", "exp", "transport")


def _frame(generator, n, on_axis):
    u, w = exact(np.eye(n)[:2] if on_axis else generator.standard_normal((2, n)))
    u = u / length(u)
    w = w - u * (w @ u)
    return u, w / length(w)


def hyperbolic_cases(space, seed=0, radii=RADII, separations=SEPARATIONS):
    """(x, y, v, w) in float64: y is about exp_x(v), and w is any vector. Unstorable cases are left out."""
    truth, generator = oracle_for(space), np.random.default_rng(seed)
    for r, d, angle, on_axis in itertools.product(radii, separations, ANGLES.values(), (False, True)):
        u, w = _frame(generator, space.dim, on_axis)
        X = np.append(u * mp.sinh(r), mp.cosh(r)) / truth.k
        outward, sideways = np.append(u * mp.cosh(r), mp.sinh(r)), np.append(w, mp.zero)
        direction = outward * mp.cos(angle) + sideways * mp.sin(angle)
        Y = X * mp.cosh(d) + direction * (mp.sinh(d) / truth.k)
        x, y = rounded(truth.down(X)), rounded(truth.down(Y))
        if (x == y).all() or (isinstance(space, hb.PoincareBall) and truth.k * Y[-1] > mp.cosh(35)):
            continue
        other = np.append(exact(generator.standard_normal(space.dim)), mp.zero)
        other = other + truth.up(x) * (truth.kappa * truth.form(truth.up(x), other) * generator.integers(2))
        other[-1] = truth.up(x)[:-1] @ other[:-1] / truth.up(x)[-1]
        yield x, y, rounded(truth.log(x, y)), rounded(truth.down_vector(x, other))


def vector_digits(space, truth, at, found, expected):
    """On the hyperboloid, rounding a long radial vector leaks sideways, so its coordinates set the scale."""
    scale = length(expected[:-1]) if isinstance(space, hb.Hyperboloid) else truth.norm(at, expected)
    return correct_digits(truth.norm(at, exact(found) - expected), scale)


def point_digits(space, truth, found, expected, step):
    error = exact(found) - expected
    if isinstance(space, hb.UpperHalfSpace):  # the height keeps its own digits, however small it is
        return correct_digits(max(length(error) / length(expected), abs(error[-1] / expected[-1])), 1)
    if isinstance(space, hb.Polar):
        turn = mp.nint(error[1] / (2 * mp.pi)) * 2 * mp.pi
        size = max(1, abs(found[1]) / 8)  # an angle of many turns is rounded more coarsely
        error = np.array([error[0], (error[1] - turn) / size * min(expected[0], 1 / truth.k)])
        expected = expected[:1]
    if isinstance(space, hb.Hyperboloid):
        error, expected = error[:-1], expected[:-1]
    return correct_digits(length(error), max(length(expected), min(step, 1 / truth.k)))


@contextmanager
def compiling(least=1):
    """Send even small calls to the compiled kernels, or with infinity, none."""
    with mock.patch("horoball.fast.compiled.compiler.LEAST_NUMBERS", least):
        yield


def by_every_route(operation, *arguments):
    """For each case, the results with NumPy alone, for that case alone, and compiled."""
    with compiling(np.inf):
        routes = [operation(*arguments), list(map(operation, *arguments))]
    with compiling():
        return zip(*routes, operation(*arguments), strict=True)


def hyperbolic_digits(space, cases):
    """For each operation, the correct digits in each case, by its worst route."""
    truth = oracle_for(space)
    X, Y, V, W = map(np.array, zip(*cases, strict=True))
    calls = (space.dist, X, Y), (space.log, X, Y), (space.exp, X, V), (space.transport, X, Y, W)
    digits = []
    for x, y, v, w, *results in zip(X, Y, V, W, *(by_every_route(*call) for call in calls), strict=True):
        dists, logs, ends, moved = (np.unique(found, axis=0) for found in results)
        distance, log, end, step = truth.dist(x, y), truth.log(x, y), truth.exp(x, v), truth.norm(x, v)
        carried = truth.transport(x, y, w)
        digits.append(
            (
                min(correct_digits(abs(oracle.number(found) - distance), distance) for found in dists),
                min(vector_digits(space, truth, x, found, log) for found in logs),
                min(point_digits(space, truth, found, end, step) for found in ends),
                min(vector_digits(space, truth, y, found, carried) for found in moved),
            )
        )
    return dict(zip(OPERATIONS, np.transpose(digits), strict=True))


def storable(space, cases):
    """Rounding v can send exp_x(v) past the end of float64's range; those cases test the refusal instead."""
    truth, limit = oracle_for(space), 35 if isinstance(space, hb.PoincareBall) else 60
    for x, y, v, w in cases:
        if truth.k * truth.norm(x, v) < 200 and truth.k * truth.up(truth.exp(x, v))[-1] < mp.cosh(limit):
            yield x, y, v, w


def conditioned_matrix(generator, space, condition):
    n = space.point_shape[0]
    entries = generator.standard_normal((n, n)) + isinstance(space, hb.HPD) * 1j * generator.standard_normal((n, n))
    basis = np.linalg.qr(entries if isinstance(space, hb.HPD) else entries.real)[0]
    matrix = (basis * np.geomspace(1, condition, n)) @ basis.conj().T
    return (matrix + matrix.conj().T) / 2


def matrix_digits(space, condition, separation, scale, seed):
    """Correct digits for a pair at the given distance, or for an independent pair if that is None."""
    truth, generator = oracle_for(space), np.random.default_rng(seed)
    x = conditioned_matrix(generator, space, condition) * scale
    root = truth.roots(x)[0]
    step = exact(conditioned_matrix(generator, space, 10) - 4 * np.eye(len(x)))
    v = rounded(root @ step @ root * ((separation or 1) / length(step)))
    v = (v + v.conj().T) / 2
    y = conditioned_matrix(generator, space, condition) * scale if separation is None else rounded(truth.exp(x, v))
    y = (y + y.conj().T) / 2

    def relative(at, found, expected):
        return correct_digits(truth.norm(at, exact(found) - expected), truth.norm(at, expected) or 1)

    end = truth.exp(x, v)
    return {
        "dist": correct_digits(abs(oracle.number(space.dist(x, y)) - truth.dist(x, y)), truth.dist(x, y) or 1),
        "log": relative(x, space.log(x, y), truth.log(x, y)) if (x != y).any() else 99,
        "exp": relative(end, space.exp(x, v), end),
        "transport": relative(y, space.transport(x, y, v), truth.transport(x, y, v)),
    }


def matrix_runs(space, condition):
    settings = itertools.product((None, 1, 1e-8, 1e-12), (1, 1e-27))
    return [
        matrix_digits(space, condition, separation, scale, seed) for seed, (separation, scale) in enumerate(settings)
    ]
