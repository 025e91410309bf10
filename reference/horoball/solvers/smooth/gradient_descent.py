"""Gradient descent by the exponential map, or by the retraction of the Poincare ball.

Source: Wilson and Leimeister, Gradient descent in hyperbolic space, Figure 1 and equation (10).
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import count, repeat
from typing import Any

from ..._arrays import Array, column
from ..._errors import InputError, RangeError, require
from ...arithmetic.exact import exact_positive
from ...manifolds.geometry import Points
from ...manifolds.hyperbolic.ball import BallGeometry
from ...manifolds.hyperbolic.base import HyperbolicGeometry
from ...manifolds.site import Site
from ...objectives.base import BaseObjective
from ...objectives.expansions import Expansion
from ..driver import Step
from ..line_search import Move, armijo_search, expand_inside, least_value_noise
from .rates import Armijo, Decaying, Guaranteed

_PULLED_BACK_TO = 1 - Fraction(1, 10**5)  # of the radius of the ball


def retract(geometry: HyperbolicGeometry, x: Points, steps: Array) -> tuple[Array, Array]:
    """Add each step in the ball. Also says which sums left it, and were pulled back as the paper does."""
    arithmetic = geometry.arithmetic
    ball = BallGeometry(geometry.dim, geometry.exact_kappa)
    ball.bind(arithmetic)
    in_ball = isinstance(geometry, BallGeometry)
    start = x if in_ball else ball.prepare(ball.from_hyperboloid(geometry.to_hyperboloid(x)))
    end = start.position + ball.from_frame(start, geometry.to_standard_frame(x, steps))
    left = ~(ball.gap(end) > 0)
    if left.any():
        end[left] *= column(arithmetic.number(_PULLED_BACK_TO) / (ball.k * arithmetic.norm(end[left])))
    return end if in_ball else geometry.from_hyperboloid(ball.to_hyperboloid(ball.prepare(end))), left


def _retract_site(site: Site, step: Array) -> tuple[Site, bool]:
    assert isinstance(site.geometry, HyperbolicGeometry)
    require(site.arithmetic.is_finite(step[None]), "the step overflows", RangeError)
    row, left = retract(site.geometry, site.x, step[None])
    return Site.at(site.geometry, row), bool(left[0])


def _retract_inside(site: Site, step: Array) -> Site:
    end, left = _retract_site(site, step)
    if left:
        raise RangeError("the step leaves the ball")
    return end


def _schedule(objective: BaseObjective, start: Site, rate: Any) -> Iterator[Array]:
    arithmetic = start.arithmetic
    if isinstance(rate, Guaranteed):
        return repeat(1 / objective._smoothness(start))
    if not isinstance(rate, Decaying):
        return repeat(arithmetic.number(exact_positive(rate, "rate")))
    initial, steps = arithmetic.number(exact_positive(rate.initial, "initial")), rate.steps
    if steps is None:
        return (initial / arithmetic.sqrt(arithmetic.number(1 + k)) for k in count())
    return (initial * (steps - k) / steps for k in range(steps))


def _by_schedule(objective: BaseObjective, here: Expansion, rates: Iterator[Array], retraction: bool) -> Iterator[Step]:
    for rate in rates:
        step = here.gradient * -rate
        site, rescaled = _retract_site(here.site, step) if retraction else (here.site.move(step), False)
        here = expand_inside(objective, site)
        yield Step(here, here.tolerance, rate, rescaled)


def _by_backtracking(objective: BaseObjective, here: Expansion, rule: Armijo, move: Move) -> Iterator[Step]:
    rate, shrink, sufficient = (
        here.arithmetic.number(exact_positive(value, "rate")) for value in (rule.initial, rule.shrink, rule.sufficient)
    )
    noise = least_value_noise(here)
    while found := armijo_search(objective, here, -here.gradient, rate, shrink, sufficient, move, noise):
        here, rate = found
        yield Step(here, here.tolerance, rate)
        rate = rate / shrink


def gradient_descent(objective: BaseObjective, here: Expansion, rate: Any, retraction: bool) -> Iterator[Step]:
    """Repeat x <- exp_x(-rate grad f(x)), or the same with `retract` for exp."""
    if retraction and not isinstance(here.site.geometry, HyperbolicGeometry):
        raise InputError("the retraction needs a Hyperboloid, a PoincareBall or another hyperbolic model", "method")
    if retraction and isinstance(rate, Guaranteed):
        raise InputError("the guarantee holds for the exponential map, not for the retraction", "rate")
    if isinstance(rate, Armijo):
        steps = _by_backtracking(objective, here, rate, _retract_inside if retraction else Site.move)
    else:
        steps = _by_schedule(objective, here, _schedule(objective, here.site, rate), retraction)
    yield Step(here, here.tolerance)
    yield from steps
