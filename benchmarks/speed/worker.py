"""Time one library: each line of input names a task by its index, and gets a line of JSON back. It needs Linux."""

import gc
import json
import os
import re
import sys
import time
import warnings
from importlib.metadata import version
from pathlib import Path
from typing import Any

import libraries
import numpy as np
from tasks import TASKS, WINDOW_STRIDE, Task, arguments

SAMPLE = 40  # rows whose digits are counted


def _megabytes(field: str) -> float:
    return int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def _sample(task: Task, result: Any, rolled: bool) -> list[Any]:
    found = np.asarray(result)
    if task.operation == "pairwise":
        found = found[0, 1 : SAMPLE + 1]
    elif task.operation == "filter":
        found = (found.reshape(-1, 3, 3)[::WINDOW_STRIDE] if found.ndim == 5 else found)[:SAMPLE]
    else:
        found = found[None] if task.count == 1 or task.operation in ("mean", "median") else found[:SAMPLE]
    return (np.roll(found, -1, axis=1) if rolled and found.ndim == 2 else found).tolist()


class Timer:
    def __init__(self, library: str, task: Task) -> None:
        self.task, (self._call, convert, time_first) = task, getattr(libraries, library)(task)
        if self._call is not None:
            self._rolled = time_first and task.space == "hyperboloid"
            self._arrays = [convert(np.roll(rows, self._rolled, axis=-1)) for rows in arguments(task)]
            try:
                self._call(*self._arrays)  # any compiler runs now
            except ValueError as error:
                if library == "horoball":
                    raise
                print(f"{library} refuses {task}: {error}", file=sys.stderr)
                self._call = None

    def run(self) -> dict[str, Any] | None:
        if self._call is None:
            return None
        repeats = 300 if self.task.count == 1 else 1
        Path("/proc/self/clear_refs").write_text("5")
        before, start = _megabytes("VmRSS"), time.perf_counter()
        for _ in range(repeats):
            result = self._call(*self._arrays)
        seconds = (time.perf_counter() - start) / repeats
        if isinstance(result, list):
            seconds *= self.task.count**3 / len(result)
        peak = _megabytes("VmHWM") - before
        return {"seconds": seconds, "megabytes": peak, "sample": _sample(self.task, result, self._rolled)}


def main(library: str) -> None:
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-int(os.environ["OMP_NUM_THREADS"]) :])
    warnings.simplefilter("ignore")
    print(json.dumps(version("numpy" if library == "memory" else library)), flush=True)
    timer = None
    for line in sys.stdin:
        if timer is None or timer.task != TASKS[int(line)]:
            timer = None
            gc.collect()
            timer = Timer(library, TASKS[int(line)])
        print(json.dumps(timer.run()), flush=True)


main(sys.argv[1])
