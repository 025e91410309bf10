"""A covariance of data in a subspace is told its rank and what to do. Only a possibly definite one hears of digits."""

from fractions import Fraction

import numpy as np
import pytest
from typer.testing import CliRunner

import horoball as hb
from grids import conditioned_matrix
from horoball_cli.main import app

ROUNDINGS = {
    "float64": lambda signals: np.cov(signals),
    "stored in float32": lambda signals: np.cov(signals).astype(np.float32),
    "computed in float32": lambda signals: np.cov(signals.astype(np.float32), dtype=np.float32),
}


def signals(channels, lost=0, count=24):
    """Trials of mixed sources in volts, against their average, and without the last sources."""
    generator = np.random.default_rng(channels)
    sources = channels - lost - 1 if lost else channels
    mixing = generator.standard_normal((channels, sources)) * np.geomspace(1e-5, 1e-6, sources)
    trials = mixing @ generator.standard_normal((count, sources, 400))
    return trials - trials.mean(axis=1, keepdims=True)


def refusal(M, matrices):
    with pytest.raises(hb.InputError) as caught:
        hb.mean(M, matrices)
    return str(caught.value)


@pytest.mark.parametrize(
    ("channels", "lost", "digits"), [(3, 0, None), (8, 0, 20), (19, 0, None), (64, 0, None), (48, 3, None)]
)
@pytest.mark.parametrize("covariance", ROUNDINGS.values(), ids=ROUNDINGS)
def test_an_average_reference_is_told_its_rank(covariance, channels, lost, digits):
    matrices, rank = np.array(list(map(covariance, signals(channels, lost)))), channels - 1 - lost
    for start in range(0, 12, 2):
        message = refusal(hb.SPD(channels, digits=digits), matrices[start:])
        assert f"numerical rank is {rank} of {channels}" in message
        assert "average reference" in message
        assert "drop a channel" in message
        assert "digits" not in message


@pytest.mark.parametrize("covariance", ROUNDINGS.values(), ids=ROUNDINGS)
def test_each_remedy_works(covariance):
    matrices = np.array(list(map(covariance, signals(8))), dtype=float)
    basis = np.linalg.eigh(matrices.mean(axis=0))[1][:, 1:]
    dropped, projected = matrices[:, 1:, 1:], basis.T @ matrices @ basis
    assert hb.SPD(7).pairwise(dropped) == pytest.approx(hb.SPD(7).pairwise(projected), abs=1e-2)
    assert hb.mean(hb.SPD(8), matrices + np.eye(8) * matrices.max() / 1000).converged


@pytest.mark.parametrize("channels", [8, 64])
@pytest.mark.parametrize("covariance", ROUNDINGS.values(), ids=ROUNDINGS)
def test_the_command_gives_the_rank_too(covariance, channels, tmp_path):
    np.save(path := tmp_path / "trials.npy", list(map(covariance, signals(channels))))
    result = CliRunner().invoke(app, ["solve", "mean", str(path), "--space", "spd"])
    assert result.exit_code == 2
    assert f"numerical rank is {channels - 1} of {channels}" in result.stderr
    assert "drop a channel" in result.stderr
    assert "digits" not in result.stderr


def test_a_definite_matrix_hears_of_digits():
    hilbert = [[Fraction(1, i + j + 1) for i in range(16)] for j in range(16)]
    large = conditioned_matrix(np.random.default_rng(0), hb.SPD(48), 1e14)
    for matrix in (hilbert, [[Fraction(1, i + j + 1) for i in range(44)] for j in range(44)], large):
        with pytest.raises(hb.RangeError, match="give the space `digits`"):
            hb.SPD(len(matrix)).check_point(matrix)
    assert hb.SPD(16, digits=20).dist(hilbert, np.multiply(hilbert, 2)) == pytest.approx(4 * np.log(2), rel=1e-15)


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize(
    "matrix", [[[1, 2], [2, 1]], [[1, 0], [0, -1e-9]], [[1e-300, 1e300], [1e300, 1e-300]]], ids=str
)
def test_an_indefinite_matrix_is_told_its_eigenvalues(matrix, digits):
    assert "its eigenvalues run from -" in refusal(hb.SPD(2, digits=digits), [matrix])
