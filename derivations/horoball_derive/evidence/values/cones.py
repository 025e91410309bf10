"""The meaning of the point on a ray, and of the positive part of a vector."""

from __future__ import annotations

from typing import Any

import numpy as np

from horoball._internal.spaces import Site

from ...logic.axioms.cones import normalised, positive_part
from .sample import MEANINGS, Sample, Undefined
from .spaces import product


def _normalised(sample: Sample, a: Any) -> Site:
    if not (product(a, a) < 0 < a[-1]):
        raise Undefined("the ray misses the hyperboloid")
    return sample.site(a / sample.mp.sqrt(-product(a, a) * sample.geometry.kappa))


MEANINGS[normalised] = _normalised
MEANINGS[positive_part] = lambda sample, a: np.where(a > 0, a, sample.number(0))
