"""Conversion between models, products, and sampling."""

import itertools

import numpy as np
import pytest

import horoball as hb
from oracle import mp
from spaces import close, cloud, tolerance


def models(digits):
    return (
        hb.Hyperboloid(2, 3, digits=digits),
        hb.PoincareBall(2, 3, digits=digits),
        hb.Polar(3, digits=digits),
        hb.UpperHalfSpace(2, 3, digits=digits),
    )


@pytest.mark.parametrize("digits", [None, 30])
def test_conversions_are_isometries_that_keep_the_origin(digits):
    for source, target in itertools.product(models(digits), repeat=2):
        points = np.concatenate([cloud(source, 3), [source.origin]])
        images = hb.convert(points, source, target)
        assert close(target.pairwise(images), source.pairwise(points), tolerance(source))
        assert source.dist(hb.convert(images, target, source), points).max() <= tolerance(source)
        assert close(images[-1], target.origin, tolerance(source))


def test_conversion_keeps_directions():
    assert close(hb.convert([np.log(3), np.pi / 2], hb.Polar(), hb.PoincareBall(2)), [0, 0.5], 1e-15)


def test_conversion_between_precisions_and_of_products():
    far = hb.convert([37, 1], hb.Polar(), hb.Hyperboloid(2, digits=40))
    assert close(far[0], mp.sinh(37) * mp.cos(1), 1e-40)
    assert hb.convert(far, hb.Hyperboloid(2, digits=40), hb.Polar()).tolist() == [37, 1]
    source, target = (hb.Product(M, hb.SPD(1)) for M in (hb.PoincareBall(1), hb.Hyperboloid(1)))
    assert close(hb.convert([0.5, 7], source, target), [4 / 3, 5 / 3, 7], 1e-15)


@pytest.mark.parametrize("digits", [None, 30])
def test_pack_and_unpack(digits):
    M = hb.Product(hb.HPD(2, digits=digits), hb.Product(hb.Euclidean(1, digits=digits)))
    matrix = [[2, 1j], [-1j, 3]]
    flat = M.pack(matrix, [[5], [6]])
    assert flat.tolist() == [[2, 0, 0, 3, 0, 1, -1, 0, last] for last in (5, 6)]
    matrices, numbers = M.unpack(flat)
    assert matrices.tolist() == [matrix, matrix]
    assert numbers.tolist() == [[5], [6]]


def test_spaces_compare_and_print_by_their_arguments():
    spaces = [
        *models(None),
        *models(20),
        hb.Polar("0.1"),
        hb.Polar(0.1),
        hb.SPD(2),
        hb.HPD(2),
        hb.Product(hb.SPD(2)),
    ]
    assert len({*spaces, hb.Hyperboloid(2, "3")}) == len(set(map(repr, spaces))) == len(spaces)
    assert repr(hb.PoincareBall(2, 0.5, digits=20)) == "PoincareBall(2, kappa=0.5, digits=20)"


@pytest.mark.parametrize(
    ("M", "radius"),
    [
        (hb.Hyperboloid(1), 2),
        (hb.Polar(), 3),
        (hb.UpperHalfSpace(3, 2), 2),
        (hb.PoincareBall(3, 4), 1),
        (hb.Hyperboloid(5), 1e-3),
        (hb.Hyperboloid(50, 0.1), 20),
    ],
    ids=str,
)
def test_samples_are_uniform_by_volume(M, radius):
    count, centre = 20_000, cloud(M, 1)[0]
    samples = hb.sample_ball(M, radius, count, center=centre, seed=1)
    grid = np.linspace(0, radius, 200_001)
    volume = np.cumsum((np.sinh(np.sqrt(M.kappa) * grid) / np.sinh(np.sqrt(M.kappa) * radius)) ** (M.dim - 1))
    distances = np.sort(M.dist(centre, samples))
    assert distances[-1] <= radius * (1 + 1e-12)
    # Kolmogorov's bound at the level 0.001
    assert abs(np.interp(distances, grid, volume / volume[-1]) - np.arange(count) / count).max() < 1.95 / np.sqrt(count)
    logs = M.log(centre, samples)
    cosines = M.inner(centre, logs, logs[0]) / M.norm(centre, logs) / M.norm(centre, logs[0])
    assert abs(cosines.mean()) < 4 / np.sqrt(count * M.dim)
    assert (cosines**2).mean() == pytest.approx(1 / M.dim, rel=0.05)


def test_sampling_at_many_digits_reaches_past_float64():
    M = hb.Hyperboloid(3, digits=20)
    distances = M.dist(M.origin, hb.sample_ball(M, 1000, 10, seed=0))
    assert 990 < distances.min() < distances.max() < 1000
