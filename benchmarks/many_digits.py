"""A 50-digit mean in H^16 against tuned gradient descent in plain mpmath, and how its cost grows with the points."""

import time
import tracemalloc
from collections.abc import Callable

import mpmath
import numpy as np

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
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def peak(call: Callable[[], object]) -> int:
    tracemalloc.start()
    call()
    size = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return size


def main() -> None:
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


main()
