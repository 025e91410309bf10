"""Whatever the state of Numba and of its cache, a call gives the right result."""

import os
import subprocess
import sys

import numpy as np
import pytest

from horoball.fast.compiled.jit import compiled

LARGE_CALLS = """
import numpy as np, horoball as hb
sizes = np.linspace(0.1, 0.9, 100_000)
assert np.allclose(hb.PoincareBall(2).dist(sizes[:, None] * [0.6, 0.8], [0, 0]), 2 * np.arctanh(sizes), 1e-13, 0)
matrix = np.array([[2, 1], [1, 3]])
found = hb.filter_field(np.exp(np.linspace(0, 1, 13_000)).reshape(-1, 1, 1, 1, 1) * matrix).field[1:-1, 0, 0]
assert np.allclose(found, np.exp(np.linspace(0, 1, 13_000))[1:-1, None, None] * matrix, 1e-9, 0)
"""


def run_large_calls(before="", **variables):
    subprocess.run([sys.executable, "-W", "error", "-c", before + LARGE_CALLS], env=os.environ | variables, check=True)


def test_a_compiler_that_is_switched_off():
    run_large_calls(NUMBA_DISABLE_JIT="1")
    run_large_calls("import numba, os; os.environ['NUMBA_DISABLE_JIT'] = '1'")


def test_large_calls_on_a_cache_that_was_cut_short(tmp_path):
    run_large_calls(NUMBA_CACHE_DIR=str(tmp_path))
    files = list(tmp_path.rglob("*.nb?"))
    assert {path.name.partition(".")[0] for path in files} == {"fused", "jacobi"}
    for path in files:
        path.write_bytes(path.read_bytes()[:100])
    run_large_calls(NUMBA_CACHE_DIR=str(tmp_path))


def scaled(x):
    return x * 1234.5


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    assert (is_loaded(), is_loaded()) == (False, True)
    return tmp_path


def is_loaded():
    """Whether a new dispatcher, as in a new process, finds its code on disk. Its results must be right anyway."""
    function = compiled(scaled)
    assert (function(2.0), function(4)) == (2469, 4938)
    return not function.stats.cache_misses


def overwritten(data, generator):
    start = generator.integers(len(data))
    return data[:start] + generator.bytes(8) + data[start + 8 :]


DAMAGE = {
    "empty": lambda data, generator: b"",
    "cut": lambda data, generator: data[: generator.integers(len(data))],
    "noise": lambda data, generator: generator.bytes(len(data)),
    "a few bytes": overwritten,
}


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
def test_a_damaged_cache_is_mended(cache, damage, pattern):
    for generator in map(np.random.default_rng, range(3)):
        for path in cache.rglob(pattern):
            path.write_bytes(damage(path.read_bytes(), generator))
        is_loaded()
        assert is_loaded()


def test_changed_machine_code_is_not_run(cache):
    for path in cache.rglob("*.nbc"):
        path.write_bytes(path.read_bytes().replace(np.float64(1234.5).tobytes(), np.float64(1).tobytes()))
    assert not is_loaded()


def test_the_code_of_another_signature_is_not_run(cache):
    for_floats, for_integers = sorted(cache.rglob("*.nbc"))
    for_floats.write_bytes(for_integers.read_bytes())
    assert compiled(scaled)(0.5) == 617.25


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_files_that_can_be_neither_read_nor_written(cache, pattern):
    for path in list(cache.rglob(pattern)):
        path.unlink()
        path.mkdir()  # permissions would not stop root
    assert not is_loaded()


def test_no_folder_that_can_be_written(monkeypatch):
    monkeypatch.setattr("os.makedirs", lambda *_, **__: os.mkdir(os.devnull))
    assert (is_loaded(), is_loaded()) == (False, False)
