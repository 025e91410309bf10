"""How often the search refutes 0.49 in place of the sharp constant 1/2 of self-concordance, with no hint where."""

import time

from mpmath import sqrt

import horoball as hb
import horoball_derive as hd


def is_refuted(space: hb.Manifold, seed: int) -> bool:
    @hd.claim(space, x=hd.Point(longest=100), v=hd.Tangent("x", 1), u=hd.Tangent("x", 1), seed=seed, expect="refuted")
    def false_twin(M, x, v, u):
        f = hb.objectives.DistancePower(M, [M.origin])
        first, second = (M.inner(x, w, f.hessian(x, w)) for w in (v, u))
        return abs(f.third(x, v, u)), 2 * 0.49 * sqrt(first) * second

    try:
        false_twin()
    except AssertionError:
        return False
    return True


if __name__ == "__main__":
    print("| space | seeds that refute it | seconds a seed |\n|---|---|---|")
    for space in (hb.Polar(), hb.Hyperboloid(2), hb.Hyperboloid(3)):
        start = time.perf_counter()
        count = sum(is_refuted(space, seed) for seed in range(20))
        print(f"| {space} | {count} of 20 | {(time.perf_counter() - start) / 20:.1f} |", flush=True)
