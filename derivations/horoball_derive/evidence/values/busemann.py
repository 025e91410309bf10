"""The meaning of B-subgradients."""

from __future__ import annotations

from typing import Any

import horoball as hb
from horoball._internal.spaces import Site

from ...logic import manifold
from ...logic.axioms.busemann import b_subgradient
from ...logic.terms import VECTOR
from .functions import Function
from .sample import MEANINGS, Sample


def _b_subgradient(sample: Sample, f: Any, q: Site, s: Any) -> bool | None:
    """By the library's rules. At a kink they vouch only for one distance, and otherwise the definition decides."""
    if not isinstance(f, Function):
        return None
    is_gradient = sample.gap(MEANINGS[manifold.gradient](sample, f, q), s, VECTOR) <= sample.tie
    is_smooth = is_gradient and MEANINGS[manifold.differentiable](sample, f, q)
    is_plain = is_smooth or isinstance(f.objective, hb.objectives.Distance)
    is_candidate = f.objective.b_subdifferentiable and MEANINGS[manifold.subgradient](sample, f, q, s)
    return None if is_candidate and not is_plain else bool(is_candidate)


MEANINGS[b_subgradient] = _b_subgradient
