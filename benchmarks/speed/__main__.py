"""horoball against the other libraries, with NumPy alone and with the compiler.

Each library runs in a process of its own, on the same data and the same cores, through its public
interface. Rounds are interleaved, and each time is the best of its rounds.
"""

import argparse
import json
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
from tasks import TASKS, Task, arguments, sampled_windows

import horoball as hb
from horoball.files.atomic import write_all

STORED = Path(__file__).parents[2] / "derivations/horoball_derive/experiments/scores/speed.json"
OURS = ("numpy", "fast")
PEERS = ("geoopt", "geomstats", "pymanopt", "pyriemann")
_OUT_OF_THE_RACE = 3  # a peer that is so many times slower than another gets no further round


class Worker:
    def __init__(self, python: str, library: str, threads: int, **settings: str) -> None:
        limits = dict.fromkeys((f"{pool}_NUM_THREADS" for pool in ("OMP", "OPENBLAS", "MKL")), str(threads))
        command, pipe = [python, Path(__file__).with_name("worker.py"), library], subprocess.PIPE
        environment = os.environ | limits | settings
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment)
        self.version = json.loads(self._process.stdout.readline())

    def run(self, task: Task) -> dict[str, Any] | None:
        print(TASKS.index(task), file=self._process.stdin, flush=True)
        return json.loads(self._process.stdout.readline())


def expected(task: Task, count: int) -> np.ndarray:
    """At 30 digits. For means and medians, it is the float64 answer that is driven down to rounding."""
    make, given = {"hyperboloid": hb.Hyperboloid, "ball": hb.PoincareBall, "spd": hb.SPD}[task.space], arguments(task)
    if task.operation in ("mean", "median", "filter"):
        clouds = sampled_windows(given[0])[:count] if task.operation == "filter" else given
        return np.array([(hb.median if task.operation == "median" else hb.mean)(make(task.n), c).point for c in clouds])
    M = make(task.n, digits=30)
    if task.operation == "pairwise":
        return M.dist(given[0][0], given[0][1 : count + 1]).astype(float)
    return getattr(M, task.operation)(*(rows[None] if task.count == 1 else rows[:count] for rows in given)).astype(
        float
    )


def correct_digits(sample: list[Any], truth: np.ndarray) -> float:
    """The worst of the sampled rows, in coordinates."""
    errors, sizes = (np.linalg.norm(rows.reshape(len(truth), -1), axis=1) for rows in (sample - truth, truth))
    return abs(round(-np.log10(np.clip(np.nan_to_num(errors / sizes, nan=1).max(), 1e-16, 1)), 1))


def measure(task: Task, workers: dict[str, Worker], rounds: int) -> dict[str, Any]:
    running = [name for name in workers if task.count > 1 or name in (*OURS, "geoopt")]
    best: dict[str, Any] = {}
    for _ in range(rounds * (4 if task.operation in ("mean", "median") else 1)):  # they are short, and vary most
        for name in running:
            if found := workers[name].run(task):
                best[name] = min(best.get(name, found), found, key=lambda run: run["seconds"])
        peers = {name: run["seconds"] for name, run in best.items() if name not in (*OURS, "memory")}
        running = [name for name in best if peers.get(name, 0) <= _OUT_OF_THE_RACE * min(peers.values())]
    floor, truth = best.pop("memory", {}).get("seconds"), expected(task, len(best["fast"]["sample"]))
    for run in best.values():
        run |= {"digits": correct_digits(run.pop("sample"), truth), "megabytes": round(run["megabytes"])}
        run["seconds"] = float(f"{run['seconds']:.3g}")
    fastest = min(peers, key=peers.get)
    ratios = [round(peers[fastest] / best[name]["seconds"], 2) for name in OURS]
    summary = {"task": str(task), "count": task.count, "radius": task.radius, "fastest": fastest, "ratios": ratios}
    return summary | {"floor": floor and float(f"{floor:.3g}"), "runs": best}


def as_text(row: dict[str, Any]) -> str:
    runs = [row["runs"][name] for name in (row["fastest"], *OURS)]
    ratios = [f"{ratio:.1f}" for ratio in row["ratios"]]
    cells = [
        *(row["task"], row["fastest"], " / ".join(f"{1000 * run['seconds']:g}" for run in runs), *ratios),
        " / ".join(f"{run['digits']:.0f}" for run in runs),
        " / ".join(str(run["megabytes"]) for run in runs),
        f"{1000 * row['floor']:.2g}" if row["floor"] else "",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser("python benchmarks/speed", description=__doc__)
    parser.add_argument("peers", help="a Python that has " + ", ".join(PEERS))
    parser.add_argument("hyperbolix", nargs="?", help="a Python that has hyperbolix")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--rounds", type=int, default=7)
    parser.add_argument("--only", default="", help="a regular expression for the names of tasks")
    parser.add_argument("--store", action="store_true", help="keep the times for the report")
    options = parser.parse_args()
    if options.store and (options.only or options.threads > 1):
        parser.error("the report shows every task, on one thread")
    import numba

    workers = {
        "numpy": Worker(sys.executable, "horoball", options.threads, HOROBALL_COMPILE="0"),
        "fast": Worker(sys.executable, "horoball", options.threads),
        "memory": Worker(sys.executable, "memory", options.threads),
        **{name: Worker(options.peers, name, options.threads) for name in PEERS},
    }
    if options.hyperbolix:
        workers["hyperbolix"] = Worker(options.hyperbolix, "hyperbolix", options.threads)
    print("| task | fastest peer | ms | NumPy | `fast` | digits | MB | floor, ms |\n" + "|---" * 8 + "|")
    rows = []
    for task in (task for task in TASKS if re.search(options.only, str(task))):
        rows.append(measure(task, workers, options.rounds))
        print(as_text(rows[-1]), flush=True)
    versions = {name: worker.version for name, worker in workers.items() if name not in (*OURS, "memory")}
    processor = re.search(r"model name\s*: (.*)|$", Path("/proc/cpuinfo").read_text())[1]
    versions |= {"numpy": np.__version__, "numba": numba.__version__}
    print(f"\n{processor}, {options.threads} of its threads;", ", ".join(map(" ".join, versions.items())))
    if options.store:
        stored = {"format": 1, "processor": processor, "rounds": options.rounds, "versions": versions, "rows": rows}
        write_all({STORED: json.dumps(stored).replace('{"task"', '\n{"task"') + "\n"})


main()
