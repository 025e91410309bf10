"""CPU seconds to solve and to certify objectives; on real data too, if HOROBALL_DATA names their folder."""

import os
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import sympy as sp

import horoball as hb
import horoball_derive as hd

if DATA := os.environ.get("HOROBALL_DATA"):
    MAMMALS = np.loadtxt(Path(DATA, "mammals_gensim_10d.txt"), skiprows=1, usecols=range(1, 11), comments=None)
    EMG = np.loadtxt(Path(DATA, "emg_cov_8x8.csv"), skiprows=1, usecols=range(1, 65), delimiter=",").reshape(-1, 8, 8)


def huber_centre(digits: int | None) -> hb.Solution:
    space, d = hb.PoincareBall(10, digits=digits), hd.distance()
    huber = hd.derive(hd.total(sp.Piecewise((d**2 / 2, d <= 3), (3 * (d - sp.Rational(3, 2)), True))))
    return hb.minimize(huber.objective(space, {d: MAMMALS}), space.origin)


def log_det_centre(digits: int | None) -> hb.Solution:
    space, X = hb.SPD(8, digits=digits), hd.matrix("X")
    A = sp.MatrixSymbol("A", X.rows, X.rows)
    mean, *ends = (sp.log(sp.Determinant(own)) for own in ((X + A) / 2, X, A))
    divergence = hd.derive(hd.total(mean - sum(ends) / 2))
    return hb.minimize(divergence.objective(space, {A: EMG}), space.origin)


def in_a_ball(solver: Callable[..., hb.Solution], space: hb.Manifold, points: np.ndarray) -> hb.Solution:
    found = solver(space, points, constraint=hb.sets.Ball(space, points[-1], 1))
    assert space.dist(found.point, points[-1]) > 0.999, "the ball is not active"
    return found


TASKS: dict[str, Callable[[int | None], hb.Solution]] = {
    "Huber centre, mammals": huber_centre,
    "log-det centre, EMG": log_det_centre,
    "median in a ball, mammals": lambda digits: in_a_ball(hb.median, hb.PoincareBall(10, digits=digits), MAMMALS),
    "median in a ball, EMG": lambda digits: in_a_ball(hb.median, hb.SPD(8, digits=digits), EMG),
    "mean in a ball, EMG": lambda digits: in_a_ball(hb.mean, hb.SPD(8, digits=digits), EMG),
}


def on_real_data() -> None:
    print("| Task | digits | solve, s | certify, s | error at least | at most | scope |\n" + "|---" * 7 + "|")
    for name, solve in TASKS.items():
        for digits in (None, 50):
            start = time.process_time()
            found, solved = solve(digits), time.process_time()
            proved = hb.certify(found)
            times = f"{solved - start:.1f} | {time.process_time() - solved:.1f}"
            bounds = f"{float(proved.error_at_least):.3e} | {float(proved.error_bound):.3e}"
            print(f"| {name} | {digits or 'float64'} | {times} | {bounds} | {proved.scope} |", flush=True)


def by_dimension() -> None:
    for space in (hb.PoincareBall(100), hb.PoincareBall(300), hb.SPD(16)):
        steps = np.random.default_rng(0).standard_normal((10, space.dim)) / np.sqrt(space.dim)
        points = space.exp(space.origin, space.from_features(space.origin, steps))
        found, start = hb.center_of_mass(space, points, power=3), time.process_time()
        bound = hb.certify(found).error_bound
        print(f"ten points of {space}: {bound:.1e} in {time.process_time() - start:.1f} s", flush=True)


if __name__ == "__main__":
    if DATA:
        on_real_data()
    by_dimension()
