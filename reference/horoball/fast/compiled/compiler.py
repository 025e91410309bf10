"""Whether a call uses compiled code, and the threads that it runs on."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import TypeVar

from ..._errors import InputError

Task = TypeVar("Task")

LEAST_NUMBERS = 200_000  # in one argument. A smaller call never waits for the compiler.


@cache
def _numba() -> ModuleType | None:
    try:
        return import_module("numba")
    except (ImportError, OSError):  # OSError, if its LLVM library does not load
        return None


def may_compile(numbers: int) -> bool:
    """Whether Numba is installed and allowed, and a call with so many numbers is large enough."""
    if numbers < LEAST_NUMBERS or os.environ.get("HOROBALL_COMPILE") == "0" or (numba := _numba()) is None:
        return False
    numba.config.reload_config()  # Numba reads its variables again before it compiles
    return not numba.config.DISABLE_JIT


def thread_count() -> int:
    if (stated := os.environ.get("HOROBALL_THREADS")) is None:
        shared = os.environ.get("OMP_NUM_THREADS", "")  # process pools set it, to share the cores
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return min(int(shared) if shared.isdecimal() and int(shared) else cores, 8)
    if not (stated.isdecimal() and 1 <= int(stated) <= 256):
        raise InputError(f"must be a whole number from 1 to 256, not {stated!r}", "HOROBALL_THREADS")
    return int(stated)


def share(work: Callable[[Sequence[Task]], None], tasks: Sequence[Task]) -> None:
    """Give each thread a run of the tasks. The error of the earliest run is the one raised."""
    count = min(thread_count(), len(tasks))
    if count <= 1:
        return work(tasks)
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(count) as pool:
        list(pool.map(work, (tasks[len(tasks) * i // count : len(tasks) * (i + 1) // count] for i in range(count))))
    return None
