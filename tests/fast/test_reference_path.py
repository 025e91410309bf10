"""With HOROBALL_FAST=0 the library is whole without its shortcuts, and none of them runs."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import horoball as hb
from grids import compiling
from horoball import _shortcuts

TESTS, LIBRARY = Path(__file__).parents[1], Path(hb.__file__).parent
SOLVER_TESTS = sorted((TESTS / "solvers").glob("test_*.py"))
SUITES = {"laws": [TESTS / "manifolds/test_laws.py"]} | {f"solvers-{i}": SOLVER_TESTS[i::3] for i in range(3)}
# These long runs would add half as much time again. `HOROBALL_FAST=0 pytest tests/solvers` runs them too.
LONG = ["fejer_descent_at_every_step", "no_direction_descends", "path_following_finds_the_same", "the_mammals"]

# The files in which a function runs for the mean of three points of the ball, without the generated formulas.
METHOD = {
    "solvers/centers/centres.py",
    "solvers/driver.py",
    "solvers/centers/refinement.py",
    "solvers/centers/distance_newton.py",
    "solvers/conjugate_gradients.py",
    "solvers/line_search.py",
    "objectives/distance_power.py",
    "objectives/expansions.py",
    "manifolds/site.py",
    "manifolds/geometry.py",
    "manifolds/hyperbolic/base.py",
    "manifolds/hyperbolic/ball.py",
}
INPUT = {
    "_errors.py",
    "_progress.py",
    "arithmetic/containers.py",
    "arithmetic/exact.py",
    "manifolds/manifold.py",
    "objectives/cloud.py",
}
CONSTRUCTORS = {"objectives/base.py", "solvers/apexes.py"}
NUMBERS = {"_arrays.py", "_error_free.py", "arithmetic/base.py", "arithmetic/float64.py"}


def calls_with_shortcuts():
    """The results of calls that between them reach every shortcut."""
    generator, results = np.random.default_rng(0), {}
    for M in (hb.Hyperboloid(16), hb.PoincareBall(16, 0.3), hb.SPD(3)):
        if hb.SPD(3) == M:
            X = M.exp(M.origin, M.to_tangent(M.origin, generator.standard_normal((700, 3, 3)) / 3))
            field = X[:12].reshape(3, 2, 2, 3, 3)
            results |= {f"filter by {kind}": hb.filter_field(field, kind).field for kind in ("mean", "median")}
        else:
            X = hb.sample_ball(M, 1, 300, seed=0)
        for name, x, y in (("one", X[0], X[1]), ("many", X, X[::-1])):
            v = M.log(x, y)
            found = M.dist(x, y), v, M.exp(x, v / 2), M.transport(x, y, v)
            results |= {f"{M}: {name}, {index}": result for index, result in enumerate(found)}
        results |= {f"{M}: table": M.pairwise(X[:9]), f"{M}: mean": hb.mean(M, X).point}
    results["groups"] = hb.group_centers(hb.Euclidean(2), generator.random((12, 2)), np.arange(12) % 3, "median").points
    results["mean to digits"] = hb.mean(hb.PoincareBall(2, digits=30), [[0.1, 0.2], [-0.5, 0.1], [0.3, -0.6]]).point
    results["ball to digits"] = hb.enclosing_ball(hb.PoincareBall(2, digits=30), [[0.1, 0.2], [-0.5, 0.1]]).point
    disc = hb.sets.Ball(hb.PoincareBall(2, digits=30), [0.5, 0.5], 1)
    results["mean in a set to digits"] = hb.mean(disc.space, [[0.1, 0.2], [-0.5, 0.1]], constraint=disc).point
    results["eigenvalues to digits"] = hb.objectives.DistancePower(hb.SPD(4, digits=30), [np.eye(4) + 1]).value(
        np.eye(4)
    )
    results["dist to digits"] = hb.SPD(4, digits=30).dist(np.eye(4), np.diag([1, 2, 3, 4]) + 0.5)
    return results


def without_shortcuts(*arguments):
    environment = os.environ | {"HOROBALL_FAST": "0"}
    ended = subprocess.run([sys.executable, *map(str, arguments)], env=environment, capture_output=True, cwd=TESTS)
    assert ended.returncode == 0, (ended.stdout + ended.stderr).decode()[-5000:]
    return ended.stdout


def test_every_marked_function_has_its_shortcut_in_the_table():
    marks = sum(path.read_text("utf-8").count("@has_shortcut") for path in LIBRARY.rglob("*.py"))
    assert marks == len(_shortcuts.INSTALLED)
    assert all(function.__code__.co_name == "shortcut_first" for function in _shortcuts.INSTALLED)


def test_the_same_results_while_no_shortcut_is_even_loaded(monkeypatch):
    taken = set()

    def watched(function, shortcut):
        def attempt(*arguments, **named):
            if (found := shortcut(*arguments, **named)) is not None:
                taken.add(function)
            return found

        return attempt

    for function, shortcut in _shortcuts.INSTALLED.items():
        monkeypatch.setitem(_shortcuts.INSTALLED, function, watched(function, shortcut))
    with compiling():
        hb.PoincareBall(2, 7).dist([[0, 0]], [[0.1, 0]])
    expected = calls_with_shortcuts()
    assert taken == set(_shortcuts.INSTALLED)

    script = """
import pickle, runpy, sys, numpy as np, horoball as hb
results = runpy.run_path("fast/test_reference_path.py")["calls_with_shortcuts"]()
hb.PoincareBall(2).dist(np.full((100_000, 2), 0.5), [0, 0])
pickle.dump((results, list(sys.modules)), sys.stdout.buffer)
"""
    found, modules = pickle.loads(without_shortcuts("-c", script))
    unwanted = ("horoball.fast", "horoball._generated.single", "horoball._generated.compiled", "numba")
    assert not [name for name in modules if name.startswith(unwanted)]
    for name, result in expected.items():
        tolerance = 1e-29 if "digits" in name else 1e-9 if "filter" in name else 1e-13
        assert np.max(abs(found[name] - result)) <= tolerance * np.max(abs(result)), name


@pytest.mark.parametrize("suite", SUITES)
def test_the_laws_and_the_solvers_without_shortcuts(suite):
    if suite != "laws" and not os.environ.get("HOROBALL_ALL_TESTS"):
        pytest.skip("set HOROBALL_ALL_TESTS=1 to run the solvers' tests a second time, without shortcuts")
    files = SUITES[suite]
    without_shortcuts("-m", "pytest", "-q", "-p", "no:cacheprovider", "-k", f"not ({' or '.join(LONG)})", *files)


def test_a_mean_passes_through_no_more_files_than_these():
    script = """
import sys, horoball as hb
M, points, files = hb.PoincareBall(2), [[0.1, 0.2], [-0.5, 0.1], [0.3, -0.6]], set()
sys.setprofile(lambda frame, event, _: files.add(frame.f_code.co_filename))
hb.mean(M, points)
sys.setprofile(None)
print(*files, sep="\\n")
"""
    paths = map(Path, without_shortcuts("-c", script).decode().splitlines())
    own = {path.relative_to(LIBRARY).as_posix() for path in paths if path.is_relative_to(LIBRARY)}
    assert METHOD <= {name for name in own if "_generated" not in name} <= METHOD | INPUT | CONSTRUCTORS | NUMBERS


@pytest.mark.parametrize("switch", ["0", "1"])
def test_geodesics_from_a_point_whose_square_is_subnormal(switch):
    script = """
import numpy as np, horoball as hb
M, x, y = hb.Hyperboloid(2), [1e-157, 2e-157, 1], [np.sinh(2), 0, np.cosh(2)]
assert np.allclose([M.geodesic(x, y, 0.5), M.exp(x, [1, 0, 1e-157])], [np.sinh(1), 0, np.cosh(1)], 0, 1e-14)
assert np.allclose(M.exp(x, [1e-157, 0, 0]), [2e-157, 2e-157, 1], 1e-14, 0)
"""
    subprocess.run([sys.executable, "-c", script], env=os.environ | {"HOROBALL_FAST": switch}, check=True)
