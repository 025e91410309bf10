"""The meaning of geometry: each operation is the library's."""

from __future__ import annotations

from typing import Any

import numpy as np

from horoball._internal.spaces import HyperbolicGeometry, Site, horospheres

from ...logic import manifold, minkowski
from ...logic.terms import AMBIENT, POINT, VECTOR, Term
from .sample import DRAWS, MEANINGS, SUGGESTIONS, Sample


def product(a: Any, b: Any) -> Any:
    """Minkowski's, with the time last."""
    return a[:-1] @ b[:-1] - a[-1] * b[-1]


def _busemann(sample: Sample, q: Site, v: Any, x: Site) -> Any:
    return horospheres(sample.geometry, q.x, v[None] * int(v @ v > sample.tie**2), x.x)[0][0]


def _is_hyperbolic(sample: Sample, kappa: Any) -> bool:
    return isinstance(sample.geometry, HyperbolicGeometry) and abs(sample.geometry.kappa - kappa) <= sample.tie


def _curvature(sample: Sample, variable: Term, hypothesis: Term) -> Any:
    if hypothesis.data in (manifold.hyperbolic, manifold.curvature_at_least) and hypothesis.args[0] is variable:
        return sample.number(0) + sample.geometry.curvature_bound or sample.number(1)
    return None


MEANINGS |= {
    manifold.inner: lambda sample, u, v: u @ v,
    manifold.dist: lambda sample, x, y: sample.geometry.dist(x.x, y.x)[0],
    manifold.exp_map: Sample.moved,
    manifold.log_map: lambda sample, x, y: x.step_to(y),
    manifold.transport: lambda sample, x, y, v: x.carry(v, y),
    manifold.busemann: _busemann,
    manifold.hyperbolic: _is_hyperbolic,
    manifold.curvature_at_least: lambda sample, kappa: sample.geometry.curvature_bound <= kappa + sample.tie,
    minkowski.minkowski: lambda sample, a, b: product(a, b),
    minkowski.time_axis.data: lambda sample: np.append(sample.arithmetic.zeros((sample.space.dim,)), sample.number(1)),
    minkowski.position: lambda sample, x: x.point,
    minkowski.arrow: lambda sample, x, v: x.vector(v),
}
DRAWS |= {
    POINT: lambda sample, _: sample.point(),
    VECTOR: lambda sample, _: sample.tangent(),
    AMBIENT: lambda sample, _: sample.array(sample.space.dim + 1) * 2,
}
SUGGESTIONS.append(_curvature)
