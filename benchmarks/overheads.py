"""The time of the import, and how the time and the memory of a batch grow. One thread, and the best of 7 rounds."""

import os
import subprocess
import sys
import time
import tracemalloc

os.environ |= dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

import numpy as np

import horoball as hb

ROUNDS = 7


def import_seconds(name: str) -> float:
    script = f"import time; start = time.perf_counter(); import {name}; print(time.perf_counter() - start)"
    return float(subprocess.check_output([sys.executable, "-c", script]))


def growth(M: hb.Manifold, points: np.ndarray) -> str:
    X, Y = np.split(points, 2)
    best = {}
    for count in [len(X) // 10, len(X)] * ROUNDS:
        start = time.perf_counter()
        M.log(X[:count], Y[:count])
        best[count] = min(best.get(count, np.inf), time.perf_counter() - start)
    tracemalloc.start()
    size, peak = M.log(X, Y).nbytes, tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{best[len(X)] / best[len(X) // 10]:.1f} times, {(peak - size) / 1e6:.0f} MB"


def main() -> None:
    ours, numpy = np.min([[import_seconds(name) for name in ("horoball", "numpy")] for _ in range(ROUNDS)], axis=0)
    print(f"import: {1000 * ours:.0f} ms, against {1000 * numpy:.0f} ms for NumPy: {ours / numpy:.1f} times\n")
    print("| `log`, against a tenth of the pairs | NumPy | `fast` |\n|---|---|---|")
    roots = np.random.default_rng(0).standard_normal((400_000, 3, 3))
    cases = [
        (M, np.tile(hb.sample_ball(M, 1, 10**5 + 1, seed=0), (copies, 1)))
        for M, copies in ((hb.PoincareBall(2), 400), (hb.Hyperboloid(16), 60))
    ]
    for M, points in (*cases, (hb.SPD(3), roots @ roots.swapaxes(1, 2) + np.eye(3))):
        points, cells = points[:-2] if points.ndim == 2 else points, []
        for allowed in "01":
            os.environ["HOROBALL_COMPILE"] = allowed
            cells.append(growth(M, points))
        print(f"| {M}, {len(points) // 2:.0e} pairs | {' | '.join(cells)} |", flush=True)


main()
