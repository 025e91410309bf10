"""Hard inputs for every space, out to the edge of its range.

A case is (x, y, v, w) in float64: two points, and two tangent vectors at x.
"""

import itertools

import numpy as np

import grids
import horoball as hb
from oracle import exact, mp, oracle_for, rounded

EDGES = {hb.Hyperboloid: 60, hb.PoincareBall: 37, hb.Polar: 150, hb.UpperHalfSpace: 150}  # the stated radii
SPACES = [
    *(hb.Hyperboloid(n, kappa) for n, kappa in ((2, 1), (2, 1e30), (3, 1e-30), (16, 0.3))),
    *(hb.PoincareBall(n, kappa) for n, kappa in ((2, 1), (2, 1e-30), (2, 10**30), (16, 0.3))),
    *map(hb.Polar, (1, 0.3, 1e30, 1e-30)),
    *(hb.UpperHalfSpace(n, kappa) for n, kappa in ((2, 1), (2, 1e30), (3, 1e-30), (16, 0.3))),
    *(hb.SPD(3), hb.HPD(2), hb.LorentzCone(2), hb.LorentzCone(3), hb.LorentzCone(9), hb.Euclidean(3)),
    hb.Product(hb.Hyperboloid(2, 7), hb.Polar(), hb.LorentzCone(3), hb.PoincareBall(2), hb.SPD(2), hb.Euclidean(1)),
]


def _rays(generator, n):
    """Unit vectors: a generic one, one with a dominant coordinate, and one whose multiples float64 can hold."""
    graded = generator.standard_normal(n) * 1e-9 ** np.minimum(np.arange(n), 1)
    return [ray / np.linalg.norm(ray) for ray in (generator.standard_normal(n), graded, np.resize([3.0, 4.0], n))]


def _near_one_ray(space, generator):
    """Points and vectors that are multiples of x, exactly or up to rounding."""
    truth, n, k = oracle_for(space), space.dim, float(np.sqrt(space.kappa))
    edge, is_ball = EDGES[type(space)], isinstance(space, hb.PoincareBall)
    for radius, kind in itertools.product((edge / 3, edge * 0.65, edge * 0.9, edge - 0.7 * is_ball), range(3)):
        x = _rays(generator, n)[kind] * (np.tanh(radius / 2) if is_ball else np.sinh(radius)) / k
        if kind == 2 and not is_ball:
            x = np.resize([3.0, 4.0], n) * 2.0 ** np.floor(np.log2(x[0] / 3))
        unit, sideways = (x * (1 - (k * x) @ (k * x)) / 2, 0) if is_ball else (x, 1 / k)
        if is_ball and truth.kappa * (exact(x) @ exact(x)) > mp.tanh(edge / 2) ** 2:
            continue
        inward = 1 - np.exp(-radius) * np.array([8, 1e5]) if is_ball else (0.375, generator.uniform(0.99, 1))
        for factor in (*inward, -0.75, 1e-7):
            v, w = (
                unit * speed + generator.standard_normal(n) * sideways * aside
                for speed, aside in ((-radius * generator.uniform(0, 1.5), 0), (generator.choice([0.8, -2]), 1))
            )
            if is_ball:
                yield x, x * factor, v, w
            else:
                ends = (rounded(truth.up(np.append(own, 0))) for own in (x, x * factor))
                yield *ends, *(rounded(truth.up_vector(np.append(x, 0), np.append(own, 0))) for own in (v, w))


def _turns_apart(space, generator):
    """Angles that name nearly the same direction, and ones whose difference is too small to square."""
    truth, k = oracle_for(space), float(np.sqrt(space.kappa))
    angles = [2 * np.pi, -6 * np.pi, 2e6 * np.pi, 2 * np.pi + 1e-9, np.pi, generator.uniform(7, 1e4), 1e22, -1e308]
    pairs = [(angle, float(mp.atan2(mp.sin(angle), mp.cos(angle)))) for angle in angles]
    pairs += [(np.pi, -np.pi), (1e308, -1.7e308), (0, 1e-160), (1e-70, 0)]
    for radius, (theta, phi) in itertools.product((2, 70, EDGES[hb.Polar]), pairs):
        x, y = np.array([radius / k, theta]), np.array([(radius - generator.integers(2)) / k, phi])
        x, y = (x, y) if generator.integers(2) else (y, x)
        yield x, y, rounded(truth.log(x, y)), generator.standard_normal(2) / k


def _nearly_vertical(space, generator):
    """Pairs and steps that are vertical, nearly so or level, at tiny and huge heights."""
    truth, n = oracle_for(space), space.dim
    for height, ratio, aside in itertools.product((1e-50, 1, 1e40), (1e-12, 1, 1 + 1e-9, 1e11), (0, 1e-9, 1e5)):
        x = np.append(generator.standard_normal(n - 1) * generator.choice([0, 1, 1e4]), 1) * height
        y = np.append(x[:-1] + generator.standard_normal(n - 1) * aside * height, height * ratio)
        yield x, y, rounded(truth.log(x, y)), generator.standard_normal(n) * height


def _hyperbolic(space, generator):
    edge, k = EDGES[type(space)], float(np.sqrt(space.kappa))
    radii, separations = (1e-3, 3, edge / 2, edge - 2.1), (1e-9, 2)
    cases = list(grids.hyperbolic_cases(space, generator.integers(99), radii, separations))
    yield from (cases[index] for index in generator.permutation(len(cases))[:24])
    special = {hb.Polar: _turns_apart, hb.UpperHalfSpace: _nearly_vertical}.get(type(space), _near_one_ray)
    yield from special(space, generator)
    if not isinstance(space, hb.Polar):  # squares underflow
        for size in (1e-145, 1e-160):
            y = space.origin + np.eye(len(space.origin))[0] * size * max(1, 1e-15 / k)
            yield space.origin, y, y - space.origin, np.eye(len(y))[:2].sum(axis=0) / k


def cone_point(generator, space, condition):
    ray = _rays(generator, space.dim - 1)[generator.integers(3)]
    return np.append(1 + 1 / condition, ray * (1 - 1 / condition))


def _positive(space, generator):
    """Independent, near and parallel points, and vectors that are generic in the metric or in the coordinates."""
    truth, is_cone = oracle_for(space), isinstance(space, hb.LorentzCone)
    draw = cone_point if is_cone else grids.conditioned_matrix
    conditions = (1.5, 1e3, 1e7, 1e11, 1e14, 1e15)[: 5 + is_cone]
    for condition, separation in itertools.product(conditions, (None, 0, 1e-9, 0.4, 1)):
        scale = generator.choice([1, 1e-27, 1e60])
        x, other = (draw(generator, space, condition) * scale for _ in range(2))
        step = exact(draw(generator, space, 10) - draw(generator, space, 3))
        v = truth.transport(exact(space.origin), x, step / truth.norm(space.origin, step))
        v = rounded(truth.to_tangent(x, v))
        y = other if separation is None else truth.exp(x, v * separation) if separation else x * 0.7
        yield x, rounded(truth.to_tangent(x, y)), v, [x * 0.3, other, v * 0.3][generator.integers(3)]


def _flat(space, generator):
    for scale, separation in itertools.product((1e-150, 1, 1e150), (1e-15, 1e-6, 1)):
        x, v, w = generator.standard_normal((3, space.dim)) * scale
        yield x, x + (v + np.sign(v) * scale) * separation, w * separation, w + v * 1e-9


def _product(space, generator):
    own = [cases(factor, generator) for factor in space.factors]
    for _ in range(24):
        chosen = [listed[generator.integers(len(listed))] for listed in own]
        yield tuple(space.pack(*pieces) for pieces in zip(*chosen, strict=True))


def cases(space, generator):
    makers = {hb.Euclidean: _flat, hb.Product: _product} | dict.fromkeys(EDGES, _hyperbolic)
    return [case for case in makers.get(type(space), _positive)(space, generator) if (case[0] != case[1]).any()]
