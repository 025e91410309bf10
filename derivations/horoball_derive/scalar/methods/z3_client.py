"""Questions to `z3_server`, which is started when it is first needed, and again after it has been ended."""

from __future__ import annotations

import atexit
import json
import os
import subprocess
import sys
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from ..budget import Budget

_STEPS_A_UNIT, _SECONDS_A_UNIT, _UNITS_TO_START = 1000, 0.003, 100
_servers: dict[int, subprocess.Popen[str]] = {}  # by the process that asks, since a fork must not share one


@atexit.register
def close() -> None:
    if server := _servers.pop(os.getpid(), None):
        with suppress(OSError), server:
            server.kill()


def solve(unknowns: int, constraints: list[str], units: int, budget: Budget) -> tuple[str, list[Fraction]]:
    """The word sat, unsat, unknown or ended, and a solution. The constraints are in SMT-LIB, on reals g0, g1, ..."""
    budget.spend(10)
    if os.getpid() not in _servers:
        command = [sys.executable, "-P", str(Path(__file__).with_name("z3_server.py"))]
        pipe = subprocess.PIPE
        _servers[os.getpid()] = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True)
    server, reply = _servers[os.getpid()], ""
    assert server.stdin and server.stdout
    limits = {"steps": units * _STEPS_A_UNIT, "seconds": units * _SECONDS_A_UNIT}
    try:
        with suppress(OSError):
            print(
                json.dumps({"unknowns": unknowns, "constraints": constraints, **limits}), file=server.stdin, flush=True
            )
            reply = server.stdout.readline()
    finally:
        if not reply.endswith("\n"):  # a late reply must not be taken for the next
            close()
    word, values = json.loads(reply) if reply.endswith("\n") else ("ended", [])
    budget.spend({"unknown": units, "ended": 3 * units + _UNITS_TO_START}.get(word, 0))
    return word, [*map(Fraction, values)]
