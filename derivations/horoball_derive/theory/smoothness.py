"""Functions with a Lipschitz gradient."""

from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import geometry
from ..logic.language import between, equal, forall, implies, reals
from ..logic.manifold import (
    differentiable,
    dist,
    exp_map,
    functions,
    geodesic,
    gradient,
    inner,
    lipschitz_gradient,
    log_map,
    minimises,
    norm,
    points,
    transport,
)
from ..logic.reals import derivative_is
from ..logic.terms import Term, function
from .analysis.calculus import monotone
from .estimates import pairing
from .geodesics import share_of_the_way
from .geometry import length_of_log, length_of_step

x, y = points("x y")
(f,), (L, t, h) = functions("f"), reals("L t h")
_smooth, _g, _d = lipschitz_gradient(f, L), gradient(f, x), dist(x, y)


def _jump(end: Term) -> Term:
    return transport(x, end, _g) - gradient(f, end)


@lemma("smoothness.differentiable", differentiable(f, x), [_smooth])
def is_differentiable(p: Proof) -> None:
    p.conclude(p[_smooth][0](x))


@lemma("smoothness.jump", inner(_jump(y), _jump(y)) <= L**2 * _d**2, [_smooth])
def jump(p: Proof) -> None:
    p.have(p[_smooth][0].formula, p[_smooth][0])
    bound = p[_smooth][1](x, y)
    p.conclude(bound * bound, bound * norm(_jump(y)))


_slope, _here = inner(_g, log_map(x, y)), geodesic(x, y, t)
_velocity = transport(x, _here, log_map(x, y))


def _remainder(p: Proof, side: int) -> None:
    """The room that is left under the bound grows along the geodesic."""
    p.have(p[_smooth][0].formula, p[_smooth][0])
    room = side * (f(x) + t * _slope - f(_here)) + L / 2 * t**2 * _d**2
    rate = side * (_slope - inner(gradient(f, _here), _velocity)) + L * t * _d**2
    with p.show(forall(t, implies(between(0, t, 1), derivative_is(t, room, rate) & (rate >= 0))), t):
        changes = p.have(derivative_is(t, room, rate), geometry.gradient_along_a_line(v=log_map(x, y)))
        p.have(norm(_jump(_here)) <= L * t * _d, p[_smooth][1](x, _here), share_of_the_way)
        p.have(norm(_velocity) <= _d, length_of_log)
        p.conclude(changes, pairing(x=_here, u=_jump(_here), v=_velocity, a=L * t * _d, b=_d))
    grows = p.apply(monotone(F=function(t, room), D=function(t, rate), a=0, b=1))
    p.conclude(grows, geometry.exp_of_zero, geometry.exp_of_log)


@lemma("smoothness.upper-bound", f(y) <= f(x) + _slope + L / 2 * _d**2, [_smooth])
def upper_bound(p: Proof) -> None:
    _remainder(p, 1)


@lemma("smoothness.lower-bound", f(y) >= f(x) + _slope - L / 2 * _d**2, [_smooth])
def lower_bound(p: Proof) -> None:
    _remainder(p, -1)


_after = exp_map(x, -h * _g)


@lemma("smoothness.descent", f(_after) <= f(x) - h * (1 - L * h / 2) * inner(_g, _g), [_smooth])
def descent(p: Proof) -> None:
    p.apply(is_differentiable)
    p.conclude(
        upper_bound(y=_after), p.have(equal(dist(x, _after) ** 2, h**2 * inner(_g, _g)), length_of_step(v=-h * _g)) * L
    )


@lemma("smoothness.gap", inner(_g, _g) <= 2 * L * (f(x) - f(y)), [_smooth, minimises(f, y), L > 0])
def gap(p: Proof) -> None:
    p.apply(is_differentiable)
    p.conclude(p.apply(descent(h=1 / L)) * L, p[minimises(f, y)](exp_map(x, -(1 / L) * _g)) * L)
