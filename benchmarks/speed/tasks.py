"""The tasks and their data. It needs NumPy alone, so that every library's Python can import it."""

from dataclasses import dataclass
from itertools import product

import numpy as np

TOLERANCE = 1e-10  # on the gradient of a mean or median
WINDOW_STRIDE = 149  # a peer filters every so many voxels, and its time is scaled up


@dataclass(frozen=True)
class Task:
    operation: str
    space: str
    n: int
    count: int  # of pairs or points; for a field, along one axis
    radius: int = 1

    def __str__(self) -> str:
        return f"{self.operation}, {self.space}({self.n}), {self.count:,}" + f", radius {self.radius}" * (
            self.radius > 1
        )


def _tasks() -> list[Task]:
    pairs = list(product(("hyperboloid", "ball"), (2, 16), ("dist", "log", "exp")))
    return [
        *(Task(o, s, n, 10**6) for s, n, o in pairs),
        *(Task("pairwise", space, n, 2000) for space in ("hyperboloid", "ball") for n in (2, 16)),
        Task("mean", "hyperboloid", 16, 10**5),
        Task("mean", "spd", 32, 200),
        Task("median", "spd", 32, 200),
        Task("mean", "spd", 3, 10**4),
        Task("median", "spd", 3, 10**4),
        Task("filter", "spd", 3, 32),
        *(Task(o, s, n, 10**6, radius=20) for s, n, o in pairs),
        *(Task(o, s, 3, 1) for s in ("hyperboloid", "ball", "spd") for o in ("dist", "log", "exp")),
    ]


TASKS = _tasks()


def _matrices(generator: np.random.Generator, shape: tuple[int, ...], n: int) -> np.ndarray:
    """At a distance of about 1 from the identity."""
    entries = generator.standard_normal((*shape, n, n)) / np.sqrt(2 * n * (n + 1))
    values, vectors = np.linalg.eigh(entries + entries.swapaxes(-1, -2))
    matrices = (vectors * np.exp(values)[..., None, :]) @ vectors.swapaxes(-1, -2)
    return (matrices + matrices.swapaxes(-1, -2)) / 2


def _hyperbolic(generator: np.random.Generator, task: Task) -> list[np.ndarray]:
    """Points x at about the radius, and steps v of about unit length. Far out, y lies about as far from x."""
    x, y, step = generator.standard_normal((3, task.count, task.n)) / np.sqrt(task.n)
    if task.radius > 1:
        x *= np.sinh(task.radius) / np.linalg.norm(x, axis=1, keepdims=True)
    x0 = np.sqrt(1 + (x * x).sum(axis=1, keepdims=True))
    v = step + x * (x * step).sum(axis=1, keepdims=True) / (1 + x0)
    if task.radius > 1:
        length = np.linalg.norm(step, axis=1, keepdims=True)
        y = x * np.cosh(length) + v * np.sinh(length) / length
    y0, v0 = np.sqrt(1 + (y * y).sum(axis=1, keepdims=True)), (x * v).sum(axis=1, keepdims=True) / x0
    if task.space == "ball":
        return [x / (1 + x0), step / (1 + x0) if task.operation == "exp" else y / (1 + y0)]
    return [np.hstack([x, x0]), np.hstack([v, v0] if task.operation == "exp" else [y, y0])]


def arguments(task: Task) -> list[np.ndarray]:
    """In horoball's conventions."""
    generator = np.random.default_rng(task.n)
    if task.operation == "filter":
        return [_matrices(generator, (task.count,) * 3, task.n)]
    if task.space == "spd":
        both = [_matrices(generator, (task.count,), task.n) for _ in range(2)]
    else:
        both = _hyperbolic(generator, task)
    if task.operation in ("pairwise", "mean", "median"):
        return both[:1]
    return [rows[0] for rows in both] if task.count == 1 else both


def sampled_windows(field: np.ndarray) -> list[np.ndarray]:
    centres = list(np.ndindex(field.shape[:3]))[::WINDOW_STRIDE]
    return [field[tuple(slice(max(i - 1, 0), i + 2) for i in centre)].reshape(-1, 3, 3) for centre in centres]
