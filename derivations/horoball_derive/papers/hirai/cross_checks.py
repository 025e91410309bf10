"""The library's own Hessians, constants and Newton steps against the bounds of section 3."""

from itertools import islice
from typing import Any, cast

from horoball._internal.objectives import Expansion, constraint_of, expansion_at, level_of, standard_barrier
from horoball._internal.solvers import newton, newton_step

from .samples import Pairs, Sample


def carried_constant(s: Sample) -> Pairs:
    return s.third_and_bound(s.here, s.sigma)


def _between(low: Any, values: Any, high: Any) -> Pairs:
    return [(low, min(values)), (max(values), high)]


def hessians(s: Sample) -> Pairs:
    mean = s.relative_eigenvalues(s.mean_pulled_back(s.step, 6))
    return [
        *_between((1 - s.reach) ** 2, s.relative_eigenvalues(s.pulled_back(s.step)), (1 - s.reach) ** -2),
        *_between(1 - s.reach + s.reach**2 / 3, mean, 1 / (1 - s.reach)),
    ]


def dual_transport(s: Sample) -> Pairs:
    there, tau = s.end
    back = s.here.whitener.T @ s.here.whitener @ tau.T @ there.hessian_matrix  # the inverse of (3.19)
    ratios = [s.norm(there, v) / s.norm(s.here, back @ v) for v in (*tau, *there.whitener)]
    eigenvalues = s.relative_eigenvalues(s.here.hessian_matrix @ back @ tau)
    return [
        *_between((1 - s.reach) ** 2, eigenvalues, (1 - s.reach) ** -2),
        *_between(1 - s.reach, ratios, 1 / (1 - s.reach)),
    ]


def _nearer(s: Sample) -> Sample:
    """Move on by damped steps until the decrement is at most `reach` / sigma."""
    for step in islice(newton(s.f, s.here, damped=True), 500):
        s.here = cast(Expansion, step.local)
        if s.sigma * step.decrement <= s.reach:
            break
    return s


def quadratic(s: Sample) -> Pairs:
    step, decrement = newton_step(_nearer(s).here, s.here.gradient)
    there = expansion_at(s.f, s.here.site.move(step))
    if there.value == float("inf"):
        return [(1, 0)]
    return [(s.dual_norm(there, there.gradient), s.sigma * decrement**2 / (1 - s.sigma * decrement) ** 2)]


def next_direction(s: Sample) -> Pairs:
    s.reach = s.reach / 8  # keeps the quadrature exact to the working precision
    step, _ = newton_step(_nearer(s).here, s.here.gradient)
    there, tau = s.move(step)
    inverse = s.here.whitener.T @ s.here.whitener
    left = inverse @ tau.T @ there.hessian_matrix @ newton_step(there, there.gradient)[0]
    return list(zip(left, step - inverse @ s.mean_pulled_back(step, 10) @ step, strict=True))


def damped(s: Sample) -> Pairs:
    step, decrement = newton_step(s.here, s.here.gradient)
    scaled = s.sigma * decrement
    fall = s.here.value - expansion_at(s.f, s.here.site.move(step / (1 + scaled))).value
    return [((scaled - s.mp.log1p(scaled)) / s.sigma**2, fall)]


def slope_towards_a_point(s: Sample) -> Pairs:
    barrier, centre = standard_barrier(s.barrier), expansion_at(constraint_of(s.barrier), s.here.site)
    here, radius = expansion_at(barrier, s.here.site), s.mp.sqrt(s.here.arithmetic.number(level_of(s.barrier)))
    middle = s.here.site.move(centre.gradient / -2)
    targets = (
        middle.move(c * (radius * s.reach / s.here.arithmetic.norm(c))) for c in (s.step, centre.gradient) if c.any()
    )
    return [(here.gradient @ here.site.step_to(target), barrier.barrier_parameter) for target in targets]
