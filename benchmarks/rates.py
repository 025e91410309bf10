"""The best constants of three methods: in flat space beside PEPit's worst cases, and then under curvature.

It needs PEPit: pip install PEPit
"""

import math
import time
from fractions import Fraction

from PEPit import PEP
from PEPit.functions import ConvexFunction, ConvexLipschitzFunction, SmoothConvexFunction
from PEPit.primitive_steps import proximal_step

from horoball_derive.evidence.constants import Bracket
from horoball_derive.evidence.unwritten import Means
from horoball_derive.papers.rates import constants

COUNTS = (1, 2, 3, 5)


def by_pepit(kind, count, step, takes_the_least=False, **parameters):
    problem = PEP()
    f = problem.declare_function(kind, **parameters)
    s, x = f.stationary_point(), problem.set_initial_point()
    problem.set_initial_condition((x - s) ** 2 <= 1)
    for _ in range(count):
        if takes_the_least:
            problem.set_performance_metric(f(x) - f(s))
        x = step(f, x)
    problem.set_performance_metric(f(x) - f(s))
    return problem.solve(verbose=0, solver="CLARABEL")


def flat_cases(n):
    h = round(Fraction(1 / math.sqrt(n + 1)), 2)
    yield "proximal point", constants.proximal_point(n), (ConvexFunction, n, lambda f, x: proximal_step(x, f, 1)[0]), {}
    descent = SmoothConvexFunction, n, lambda f, x: x - f.gradient(x)
    yield "gradient descent", constants.gradient_descent(n, 0), descent, {"L": 1}
    method = ConvexLipschitzFunction, n, lambda f, x: x - float(h) * f.subgradient(x), True
    yield f"subgradient, step {float(h)}", constants.subgradient_method(n, h, 0), method, {"M": 1}


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def main():
    print("| Method | N | Refuted | PEPit | Proved | Our seconds | PEPit's |\n|---|---|---|---|---|---|---|")
    for n in COUNTS:
        for name, statement, arguments, options in flat_cases(n):
            ends, ours = timed(lambda own=statement: Bracket(own, constants.c, Means()).ends)
            worst, theirs = timed(lambda own=arguments, named=options: by_pepit(*own, **named))
            proved, refuted = (f"{float(own.value):.6f}" if own else "none" for own in ends)
            print(f"| {name} | {n} | {refuted} | {worst:.6f} | {proved} | {ours:.1f} | {theirs:.2f} |", flush=True)
    print("\nThe report's table, for five steps:", *constants.rows([5]), sep="\n")


if __name__ == "__main__":
    main()
