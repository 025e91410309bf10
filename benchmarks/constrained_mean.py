"""Time gradient projection against the two penalty methods, on the constrained mean in dimensions 2 to 200."""

import sys
import time

from horoball_derive.papers.bergmann.experiments.comparison import (
    COMPARED_DIMENSIONS,
    DIMENSIONS,
    METHODS,
    in_dimension,
    solve,
)


def timed(problem, name):
    start = time.perf_counter()
    run = solve(problem, name)
    return time.perf_counter() - start, run


def main():
    print("| d | " + " | ".join(f"{name}: iterations, ms" for name in METHODS) + " |\n|---|---|---|---|")
    leads, iterations = [], []
    timed(in_dimension(2), "ALM")  # loads SciPy
    for d in DIMENSIONS:
        results = [timed(in_dimension(d), name) for name in METHODS]
        if not all(run.solution.converged for _, run in results):
            raise SystemExit(f"a method did not converge in dimension {d}")
        leads.append(min(seconds for seconds, _ in results[1:]) / results[0][0])
        iterations.append(results[0][1].iterations)
        if d in COMPARED_DIMENSIONS:
            print(
                f"| {d} | " + " | ".join(f"{run.iterations}, {1000 * seconds:.0f}" for seconds, run in results) + " |",
                flush=True,
            )
    print(
        f"\nOver every dimension, PGA took at most {max(iterations)} iterations and was at least {min(leads):.1f} "
        "times as fast."
    )
    return int(min(leads) <= 1 or max(iterations) >= 15)


if __name__ == "__main__":
    sys.exit(main())
