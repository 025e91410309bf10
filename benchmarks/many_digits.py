"""CPU times at 50 digits. Name the tables to print, or none for all:

batches     hyperbolic `dist` against a plain python-flint loop
operations  the cost of a row in each operation
centres     the mean, median and enclosing ball of matrices; those of the EMG file if HOROBALL_DATA names its folder
mean        a mean in H^16 against tuned gradient descent in plain mpmath, and how its cost grows with the points
"""

import os
import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import mpmath
import numpy as np
from flint import arb, ctx

import horoball as hb

DIGITS, DIMENSION, ROUNDS = 50, 16, 5


def draw(count: int) -> np.ndarray:
    space = np.random.default_rng(0).standard_normal((count, DIMENSION)) / np.sqrt(DIMENSION)
    return np.column_stack([space, np.sqrt(1 + (space**2).sum(axis=1))])


def plain_descent(points: np.ndarray, rate: float) -> tuple[list[mpmath.mpf], int]:
    """Lists and `fdot`, which is the quickest that mpmath gets, from the normalised centroid."""
    with mpmath.workdps(DIGITS + 5):
        rows = [[mpmath.mpf(entry) for entry in row[:-1]] for row in points.tolist()]
        rows = [[*row, mpmath.sqrt(1 + mpmath.fdot(row, row))] for row in rows]
        columns, x = list(zip(*rows, strict=True)), [mpmath.mpf(entry) for entry in points.mean(axis=0)]
        for passes in range(1, 500):
            size = mpmath.sqrt(x[-1] ** 2 - mpmath.fdot(x[:-1], x[:-1]))
            x = [entry / size for entry in x]
            mirrored = [-entry for entry in x[:-1]] + x[-1:]
            coshes = [mpmath.fdot(row, mirrored) for row in rows]
            factors = [mpmath.acosh(c) / mpmath.sqrt(c * c - 1) for c in coshes]
            back = mpmath.fdot(factors, coshes)
            pull = [
                (mpmath.fdot(factors, own) - back * entry) / len(rows) for own, entry in zip(columns, x, strict=True)
            ]
            if mpmath.fdot(pull[:-1], pull[:-1]) < mpmath.mpf(10) ** (-2 * DIGITS):
                return x, passes
            x = [entry + step * rate for entry, step in zip(x, pull, strict=True)]
    raise RuntimeError("no convergence")


def tuned_rate(points: np.ndarray) -> float:
    """The best constant rate, from the extreme eigenvalues of the Hessian at the answer."""
    M = hb.Hyperboloid(DIMENSION)
    found = hb.mean(M, points)
    frame = M.transport(M.origin, found.point, np.eye(DIMENSION + 1)[:-1])
    spectrum = np.linalg.eigvalsh([M.inner(found.point, frame, found.objective.hessian(found.point, v)) for v in frame])
    return 2 / (spectrum[0] + spectrum[-1])


def seconds(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def best(call: Callable[[], object]) -> float:
    """The least time of a few runs, or that of one which takes over a second."""
    first = seconds(call)
    return first if first > 1 else min(seconds(call) for _ in range(ROUNDS))


def peak(call: Callable[[], object]) -> int:
    tracemalloc.start()
    call()
    size = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return size


def plain_ball(X: np.ndarray, Y: np.ndarray) -> list[arb]:
    distances = []
    for x, y in zip(X.tolist(), Y.tolist(), strict=True):
        xx = yy = dd = arb(0)
        for a, b in zip(map(arb, x), map(arb, y), strict=True):
            d = a - b
            xx, yy, dd = xx + a * a, yy + b * b, dd + d * d
        distances.append(2 * (dd / ((1 - xx) * (1 - yy))).sqrt().asinh())
    return distances


def plain_hyperboloid(X: np.ndarray, Y: np.ndarray) -> list[arb]:
    distances = []
    for x, y in zip(X[:, :-1].tolist(), Y[:, :-1].tolist(), strict=True):
        xx, yy, xy = arb(1), arb(1), arb(0)
        for a, b in zip(map(arb, x), map(arb, y), strict=True):
            xx, yy, xy = xx + a * a, yy + b * b, xy + a * b
        distances.append(((xx * yy).sqrt() - xy).acosh())
    return distances


def batches() -> None:
    """The plain loops check neither their input nor their balls, and leave their results in Arb."""
    print("| space | input | plain loop, µs a row | horoball | speed over the loop's |\n|---|---|---|---|---|")
    for make, plain in ((hb.PoincareBall, plain_ball), (hb.Hyperboloid, plain_hyperboloid)):
        for n, kind in ((2, float), (16, float), (2, str), (16, str)):
            X, Y = hb.sample_ball(make(n), 2, 4000, seed=0).reshape(2, 2000, -1).astype(kind)
            M = make(n, digits=DIGITS)
            with ctx.workdps(DIGITS + 10):
                theirs = best(partial(plain, X, Y)) / len(X) * 1e6
                assert abs(plain(X[:1], Y[:1])[0] - arb(str(M.dist(X[0], Y[0])))) < 10.0**-DIGITS
            ours, given = best(partial(M.dist, X, Y)) / len(X) * 1e6, "floats" if kind is float else "text"
            print(f"| {make.__name__}({n}) | {given} | {theirs:.1f} | {ours:.1f} | {theirs / ours:.2f} |")


def operations() -> None:
    print("| µs a row | dist | log | exp | geodesic | transport | inner | busemann |\n" + "|---" * 8 + "|")
    spaces = (hb.PoincareBall, 2, 500), (hb.Hyperboloid, 16, 200), (hb.LorentzCone, 5, 200), (hb.SPD, 2, 100)
    for make, n, count in (*spaces, (hb.SPD, 8, 10), (hb.HPD, 8, 5), (hb.SPD, 32, 1)):
        coarse, M = make(n), make(n, digits=DIGITS)
        steps = np.random.default_rng(0).standard_normal((3, count, *M.point_shape)) / np.sqrt(2 * n)
        x, y, z = coarse.exp(coarse.origin, coarse.to_tangent(coarse.origin, steps))
        v = coarse.log(x, z)
        calls = (M.dist, x, y), (M.log, x, y), (M.exp, x, v), (M.geodesic, x, y, 0.3), (M.transport, x, y, v)
        times = (best(partial(*call)) / count * 1e6 for call in (*calls, (M.inner, x, v, v), (M.busemann, x, v, y)))
        print(f"| {make.__name__}({n}) | {' | '.join(f'{own:,.0f}' for own in times)} |", flush=True)


def covariances(count: int, n: int, is_complex: bool = False) -> np.ndarray:
    real, imag = np.random.default_rng(0).standard_normal((2, count, n, 2 * n))
    samples = real + 1j * imag if is_complex else real
    return samples @ samples.conj().swapaxes(1, 2) / (2 * n)


def centres() -> None:
    tasks = {
        "200 of SPD(2)": (hb.SPD(2, digits=DIGITS), covariances(200, 2)),
        "10 of SPD(3)": (hb.SPD(3, digits=DIGITS), covariances(10, 3)),
        "10 of HPD(8)": (hb.HPD(8, digits=DIGITS), covariances(10, 8, is_complex=True)),
        "10 of SPD(4), 300 digits": (hb.SPD(4, digits=300), covariances(10, 4)),
        "200 of H^16": (hb.Hyperboloid(DIMENSION, digits=DIGITS), draw(200)),
    }
    if folder := os.environ.get("HOROBALL_DATA"):
        rows = np.loadtxt(Path(folder) / "emg_cov_8x8.csv", dtype=str, delimiter=",", skiprows=1)[:, 1:]
        tasks["the EMG file, as floats"] = hb.SPD(8, digits=DIGITS), rows.reshape(-1, 8, 8).astype(float)
        tasks["the EMG file, as text"] = hb.SPD(8, digits=DIGITS), rows.reshape(-1, 8, 8)
    tasks["10 of SPD(32)"] = hb.SPD(32, digits=DIGITS), covariances(10, 32)
    print("| seconds | mean | median | enclosing ball |\n|---|---|---|---|")
    for name, task in tasks.items():
        times = (best(partial(solver, *task)) for solver in (hb.mean, hb.median, hb.enclosing_ball))
        print(f"| {name} | {' | '.join(f'{own:.3f}' for own in times)} |", flush=True)


def mean() -> None:
    M, points = hb.Hyperboloid(DIMENSION, digits=DIGITS), draw(200)
    rate = tuned_rate(points)
    (plain, passes), found = plain_descent(points, rate), hb.mean(M, points)
    rounds = [
        (seconds(lambda: hb.mean(M, points)), seconds(lambda: plain_descent(points, rate))) for _ in range(ROUNDS)
    ]
    ours, theirs = np.min(rounds, axis=0)
    print(f"mpmath ({mpmath.libmp.BACKEND}), {passes} passes: {theirs * 1e3:.0f} ms; horoball: {ours * 1e3:.0f} ms")
    print(f"ratio {theirs / ours:.1f}; the answers are {M.dist(plain, found.point):.0e} apart\n")
    print("| points | mean, ms | peak, MB | certificate, ms |\n| --- | --- | --- | --- |")
    for count in (200, 2000, 20_000):
        solution = hb.mean(M, data := draw(count))
        solving = min(seconds(lambda data=data: hb.mean(M, data)) for _ in range(ROUNDS))
        memory, proving = peak(lambda data=data: hb.mean(M, data)), seconds(lambda s=solution: hb.certify(s))
        print(f"| {count} | {solving * 1e3:.0f} | {memory / 1e6:.1f} | {proving * 1e3:.0f} |")


TABLES = {table.__name__: table for table in (batches, operations, centres, mean)}
for name in sys.argv[1:] or TABLES:
    TABLES[name]()
    print()
