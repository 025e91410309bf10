"""Time dist, log and exp on a million pairs of the hyperboloid, against geoopt and geomstats.

Run it with `make bench`. Every library gets the same points, one thread and its public interface,
in a process of its own. Rounds are interleaved, and each figure is the best of its rounds.
"""

import json
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

PAIRS = 1_000_000
DIMENSIONS = (2, 16)
OPERATIONS = ("dist", "log", "exp")
PEERS = ("geoopt", "geomstats")
ROUNDS = 7
TARGET = 1.5

Calls = dict[str, Callable[[], Any]]


def draw(n: int) -> tuple[Any, Any, Any]:
    """Points at radius about 1 and tangent vectors of length about 1, with time last."""
    x, y, v = np.random.default_rng(n).standard_normal((3, PAIRS, n)) / np.sqrt(n)
    x0, y0 = (np.sqrt(1 + (points**2).sum(axis=1)) for points in (x, y))
    return np.column_stack([x, x0]), np.column_stack([y, y0]), np.column_stack([v, (x * v).sum(axis=1) / x0])


def load(library: str, n: int) -> tuple[str, Calls]:
    x, y, v = draw(n)
    if library == "horoball":
        import horoball

        M = horoball.Hyperboloid(n)
        return horoball.__version__, {
            "dist": lambda: M.dist(x, y),
            "log": lambda: M.log(x, y),
            "exp": lambda: M.exp(x, v),
        }
    x, y, v = (np.roll(rows, 1, axis=1) for rows in (x, y, v))  # the peers put time first
    if library == "geoopt":
        import geoopt
        import torch

        torch.set_num_threads(1)
        torch.set_grad_enabled(False)
        L = geoopt.Lorentz(torch.tensor(1.0, dtype=torch.float64))
        x, y, v = map(torch.from_numpy, (x, y, v))
        return geoopt.__version__, {
            "dist": lambda: L.dist(x, y),
            "log": lambda: L.logmap(x, y),
            "exp": lambda: L.expmap(x, v),
        }
    import geomstats
    from geomstats.geometry.hyperboloid import Hyperboloid

    g = Hyperboloid(n).metric
    return geomstats.__version__, {
        "dist": lambda: g.dist(x, y),
        "log": lambda: g.log(y, x),
        "exp": lambda: g.exp(v, x),
    }


def serve(library: str, n: int) -> None:
    """Time each operation that arrives on standard input."""
    version, calls = load(library, n)
    for line in sys.stdin:
        start = time.perf_counter()
        result = calls[line.strip()]()
        seconds = time.perf_counter() - start
        checksum = float(np.abs(np.asarray(result)[:1000]).sum())
        print(json.dumps({"seconds": seconds, "checksum": checksum, "version": version}), flush=True)


def measure(peer_python: str, n: int) -> dict[tuple[str, str], dict[str, Any]]:
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}
    workers = {
        library: subprocess.Popen(
            [python, __file__, "serve", library, str(n)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=environment,
        )
        for library, python in {"horoball": sys.executable, **dict.fromkeys(PEERS, peer_python)}.items()
    }
    best: dict[tuple[str, str], dict[str, Any]] = {}
    for operation in OPERATIONS * ROUNDS:
        for library, worker in workers.items():
            assert worker.stdin and worker.stdout
            print(operation, file=worker.stdin, flush=True)
            answer = json.loads(worker.stdout.readline())
            best[library, operation] = min(best.get((library, operation), answer), answer, key=lambda a: a["seconds"])
    for worker in workers.values():
        worker.communicate()
    return best


def main(peer_python: str) -> int:
    print("| n | operation | horoball, ms | geoopt, ms | geomstats, ms | speed-up |\n|---|---|---|---|---|---|")
    ratios = []
    for n in DIMENSIONS:
        best = measure(peer_python, n)
        for operation in OPERATIONS:
            ours, *theirs = (best[library, operation] for library in ("horoball", *PEERS))
            if any(abs(peer["checksum"] / ours["checksum"] - 1) > 1e-8 for peer in theirs):
                raise SystemExit(f"the libraries disagree on {operation}, so their times do not compare")
            ratios.append(min(peer["seconds"] for peer in theirs) / ours["seconds"])
            times = " | ".join(f"{1000 * answer['seconds']:.0f}" for answer in (ours, *theirs))
            print(f"| {n} | {operation} | {times} | {ratios[-1]:.1f} |", flush=True)
    versions = ", ".join(f"{library} {best[library, 'dist']['version']}" for library in ("horoball", *PEERS))
    print(f"\n{versions}; NumPy {np.__version__} for horoball; {platform.machine()}, one thread")
    print(f"The least speed-up is {min(ratios):.2f}; the target is {TARGET}.")
    return int(min(ratios) < TARGET)


if __name__ == "__main__":
    if sys.argv[1] == "serve":
        serve(sys.argv[2], int(sys.argv[3]))
    else:
        sys.exit(main(sys.argv[1]))
