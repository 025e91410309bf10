"""Z3 in a process of its own. Run as a script, this answers each line of JSON with one.

Z3 counts its work, but some of its steps neither count nor can be interrupted. So a timer of processor time, which
the machine's load does not affect, stands behind the count and ends this process.
"""

import json
import signal
import sys
from typing import Any

import z3

_HAS_TIMER = hasattr(signal, "setitimer")


def _answer(unknowns: int, constraints: list[str], steps: int, seconds: float) -> list[Any]:
    """Z3's word, and the values of a solution to 40 decimals."""
    solver = z3.Tactic("qfnra-nlsat", z3.Context()).solver()
    solver.set(rlimit=steps)
    if _HAS_TIMER:
        signal.setitimer(signal.ITIMER_PROF, seconds)
    else:
        solver.set(timeout=round(1000 * seconds))
    names = [f"g{index}" for index in range(unknowns)]
    solver.from_string(
        "".join([*(f"(declare-const {name} Real)" for name in names), *(f"(assert {own})" for own in constraints)])
    )
    if (word := str(solver.check())) != "sat":
        return [word, []]
    values = (solver.model().eval(z3.Real(name, solver.ctx), model_completion=True) for name in names)
    return [word, [str((own.approx(40) if z3.is_algebraic_value(own) else own).as_fraction()) for own in values]]


if __name__ == "__main__":
    for line in sys.stdin:
        answer = _answer(**json.loads(line))
        if _HAS_TIMER:
            signal.setitimer(signal.ITIMER_PROF, 0)
        print(json.dumps(answer), flush=True)
