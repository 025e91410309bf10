"""A computable test for the epsilon-subdifferential.

Source: Gregorio, A nonsmooth optimization technique in domains of positivity, (12).
"""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._arrays import Array
from ...manifolds.site import Site, read_one
from ...objectives.base import BaseObjective, expand_at
from ...objectives.expansions import NOISE_BAND, Expansion
from ...objectives.linear import Linear
from ...objectives.tangent_model import tangent_model
from ..bundle import Bundle
from .error_rule import solve_subproblem
from .subproblem import Subproblem

_MOST_INNER_STEPS = 50
_SHRINK = 2**10  # of the penalty, from one proximal step to the next


def epsilon_of_tangent_model(objective: BaseObjective, here: Expansion, s: Array, enough: Array = np.inf) -> Array:
    """Return f(x) - min (model(v) - <s, v>), or infinity if no minimum is found or the result exceeds `enough`."""
    model, arithmetic = tangent_model(objective, here.site), here.arithmetic
    tilted = model + Linear(model.space, -s)
    bundle = Bundle(tilted._expand(Site.at(model.space._geometry, (s * 0)[None])))
    mu, floor = bundle.residual, arithmetic.norm(s) * arithmetic.eps * NOISE_BAND
    for _ in range(arithmetic.bits // 10 + 8):
        epsilon = max(here.value - bundle.value, 0) + here.value_noise + bundle.noise(bundle.local)
        if epsilon > enough:
            break
        if bundle.residual <= bundle.tolerance + floor:
            return epsilon
        attempt, _ = solve_subproblem(Subproblem(tilted, bundle.site, mu), bundle, _MOST_INNER_STEPS)
        bundle, mu = attempt.candidate.bundle, mu / _SHRINK
    return np.inf


def subgradient_epsilon(objective: BaseObjective, x: Any, s: Any) -> Array:
    """An eps for which s is an eps-subgradient at x, or infinity if none is found.

    That is, f(y) >= f(x) + <s, log_x y> - eps for all y, up to rounding.

    Each term must be convex. For a mean with gradient g, the result is |s - g|^2 / 2. For sums and
    maxima of distances, it comes from a small problem on the tangent space. Other objectives get a
    finite result only where s is their gradient.

    >>> import horoball as hb
    >>> half_square = hb.objectives.DistancePower(hb.Euclidean(1), [[0]])
    >>> float(subgradient_epsilon(half_square, [1], [4]).round(12))
    4.5
    """
    here = expand_at(objective, x, "x")
    with np.errstate(all="ignore"):
        return epsilon_of_tangent_model(
            objective, here, here.site.frame_coordinates(read_one(here.site.geometry, "s", s), "s")
        )
