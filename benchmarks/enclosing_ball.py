"""Time the enclosing ball of many points in H^10, in units of one batched distance over those points."""

import os
import time
import tracemalloc

import horoball as hb

os.environ["HOROBALL_COMPILE"] = "0"  # the solver's passes run in NumPy, and so does the unit
M = hb.Hyperboloid(10)
POINTS, RADII, ROUNDS = 100_000, (1, 5, 15), 7


def seconds(call, *arguments):
    start = time.perf_counter()
    call(*arguments)
    return time.perf_counter() - start


def peak_bytes_a_point(count):
    points = hb.sample_ball(M, 5, count, seed=0)
    tracemalloc.start()
    hb.enclosing_ball(M, points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / count


def main():
    print("| radius of the cloud | ball, ms | one distance, ms | ratio | passes | radius − lower bound |")
    print("|---|---|---|---|---|---|")
    for radius in RADII:
        points = hb.sample_ball(M, radius, POINTS, seed=radius)
        ball = hb.enclosing_ball(M, points)
        rounds = [(seconds(hb.enclosing_ball, M, points), seconds(M.dist, ball.center, points)) for _ in range(ROUNDS)]
        whole, unit = map(min, zip(*rounds, strict=True))
        gap = ball.radius - ball.lower_bound
        print(
            f"| {radius} | {1000 * whole:.0f} | {1000 * unit:.1f} | {whole / unit:.1f} | {ball.iterations + 1} | "
            f"{gap:.0e} |"
        )
        assert ball.converged and gap <= 1e-12, "the ball is not the smallest"
    peaks = {count: peak_bytes_a_point(count) for count in (POINTS, 10 * POINTS)}
    print("\nPeak memory, in bytes a point: " + ", ".join(f"{peak:.0f} for {count}" for count, peak in peaks.items()))


if __name__ == "__main__":
    main()
