"""Flat space, where the comparison inequality is an equation and gradients are cocoercive."""

from ..finders.hints import times
from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import geometry
from ..logic.axioms.busemann import hinge_comparison
from ..logic.language import equal, nonnegatives, reals
from ..logic.manifold import (
    curvature_at_least,
    dist,
    exp_map,
    functions,
    gradient,
    inner,
    lipschitz_gradient,
    log_map,
    points,
    strongly_convex,
)
from ..logic.terms import Term
from .geometry import same_point, strongly_convex_is_convex
from .smoothness import is_differentiable, upper_bound
from .subgradients import is_a_subgradient, strong_support

x, y, z, w = points("x y z w")
(f,), (mu,), (L, c) = functions("f"), nonnegatives("mu"), reals("L c")
_flat = curvature_at_least(0)


@lemma(
    "flat.cosines",
    equal(dist(y, z) ** 2, dist(x, y) ** 2 + dist(x, z) ** 2 - 2 * inner(log_map(x, y), log_map(x, z))),
    [_flat],
)
def cosines(p: Proof) -> None:
    p.conclude(geometry.comparison, p.apply(hinge_comparison(q=x, p=y, y=z, kappa=1))[1])


def _seen(end: Term) -> Term:
    """The vector from y to the end, as it is seen from x."""
    return log_map(x, end) - log_map(x, y)


@lemma("flat.chart", equal(inner(log_map(y, w), log_map(y, z)), inner(_seen(w), _seen(z))), [_flat])
def chart(p: Proof) -> None:
    at_x = (cosines(y=first, z=second) for first, second in ((w, z), (w, y), (y, z)))
    p.conclude(cosines(x=y, y=w), *at_x)


# The gradient at y points along log_y w, which lets x see it.
_jump = gradient(f, x) - c * _seen(w) + mu * log_map(x, y)
_gap = f(x) - f(y) - inner(gradient(f, y), log_map(y, x)) - mu / 2 * dist(x, y) ** 2


@lemma(
    "flat.interpolation",
    2 * (L - mu) * _gap >= inner(_jump, _jump),
    [_flat, lipschitz_gradient(f, L), strongly_convex(f, mu), mu < L, equal(gradient(f, y), c * log_map(y, w))],
)
def interpolation(p: Proof) -> None:
    """The bound above from x and the bound below from y, where they come closest."""
    for own in (x, y):
        p.apply(is_differentiable(x=own))
    p.apply(strongly_convex_is_convex(c=mu))
    p.apply(is_a_subgradient(p=y))
    along, there = p[equal(gradient(f, y), c * log_map(y, w))], exp_map(x, -_jump / (L - mu))
    step = log_map(x, there)
    below = p.have(
        f(there) >= f(y) + c * inner(_seen(w), _seen(there)) + mu / 2 * inner(_seen(there), _seen(there)),
        strong_support(p=y, y=there, g=gradient(f, y), c=mu),
        along,
        chart(z=there),
        times(cosines(z=there), mu),
        times(p.apply(geometry.distance(y=there))[1], mu),
    )
    above = p.have(
        f(there) <= f(x) + inner(gradient(f, x), step) + L / 2 * inner(step, step),
        upper_bound(y=there),
        times(p.apply(geometry.distance(y=there))[1], L),
    )
    back = p.have(
        equal(inner(gradient(f, y), log_map(y, x)), -c * inner(_seen(w), log_map(x, y))), along, chart(z=x), same_point
    )
    p.conclude(below * (L - mu), above * (L - mu), back)
