"""A synthetic slice of diffusion tensors: two regions whose fibres meet at a right angle."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

import horoball as hb

NOISE = 0.3  # the root mean square distance from the truth


class Slice(NamedTuple):
    truth: Any
    noisy: Any
    at_edge: Any


def noisy_slice(side: int = 10, failures: int = 11, seed: int = 0) -> Slice:
    """In a failed fit, the least eigenvalue has the wrong sign."""
    generator, across = np.random.default_rng(seed), np.indices((side, side, 1))[0]
    spectra = np.where((across < side // 2)[..., None], [1.7e-3, 3e-4, 3e-4], [3e-4, 1.7e-3, 3e-4])
    truth, roots = spectra[..., None] * np.eye(3), np.sqrt(spectra)
    steps = generator.standard_normal(truth.shape) * NOISE / np.sqrt(6)
    noisy = hb.SPD(3).exp(truth, (steps + steps.swapaxes(-1, -2)) / 2 * roots[..., None] * roots[..., None, :])
    failed = np.unravel_index(generator.choice(side**2, failures, replace=False), across.shape)
    values, vectors = np.linalg.eigh(noisy[failed])
    noisy[failed] = (vectors * (values * [-1, 1, 1])[:, None, :]) @ vectors.swapaxes(1, 2)
    return Slice(truth, noisy, abs(across - side // 2 + 0.5) < 1)
