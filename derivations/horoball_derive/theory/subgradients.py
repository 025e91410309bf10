"""What convexity, a Lipschitz constant and a minimiser say about values and subgradients."""

from ..finders.lemma import lemma
from ..finders.proof import Proof
from ..logic.axioms import geometry
from ..logic.language import between, equal, forall, implies, reals, strictly_between, zero
from ..logic.manifold import (
    convex,
    differentiable,
    dist,
    exp_map,
    functions,
    geodesic,
    gradient,
    inner,
    lipschitz,
    log_map,
    minimises,
    norm,
    points,
    strongly_convex,
    subgradient,
    tangents,
    transport,
)
from ..logic.reals import derivative_is
from ..logic.terms import VECTOR, function
from .analysis.calculus import slope_from_the_right
from .geodesics import share_of_the_way
from .geometry import length_of_step

p, y = points("p y")
(g, u), (f,) = tangents("g u", p), functions("f")
s, t, c, G = reals("s t c G")
_towards = inner(gradient(f, p), log_map(p, y))


@lemma("subgradients.initial-slope", derivative_is(s, f(geodesic(p, y, s)), _towards, 0), [differentiable(f, p)])
def initial_slope(proof: Proof) -> None:
    start = proof.have(equal(geodesic(p, y, 0), p), geometry.exp_of_zero(x=p))
    proof.have(differentiable(f, geodesic(p, y, 0)), start)
    slope = proof.apply(geometry.gradient_along_a_line(x=p, v=log_map(p, y), t=0))
    still = proof.apply(geometry.transport_along_a_line(x=p, u=log_map(p, y), v=log_map(p, y), s=0, t=0))[1]
    proof.conclude(slope, start, still, proof.have(equal(transport(p, p, log_map(p, y)), log_map(p, y))))


@lemma("subgradients.is-a-subgradient", subgradient(f, p, gradient(f, p)), [convex(f), differentiable(f, p)])
def is_a_subgradient(proof: Proof) -> None:
    proof.introduce(y)
    fall = function(s, -f(geodesic(p, y, s)))
    proof.have(derivative_is(s, fall(s), -_towards, 0), proof.apply(initial_slope))
    with proof.show(forall(t, implies(strictly_between(0, t, 1), fall(0 + t) - fall(0) >= (f(p) - f(y)) * t))):
        proof.conclude(proof[convex(f)](p, y, t), geometry.exp_of_zero(x=p))
    proof.conclude(slope_from_the_right(F=fall, x=0, a=-_towards, c=f(p) - f(y), r=1))


@lemma("subgradients.same", equal(u, g), [inner(u - g, u - g) <= 0])
def same(proof: Proof) -> None:
    gap = proof.have(equal(u - g, 0), proof.have(equal(inner(u - g, u - g), 0)), geometry.metric(x=p, v=u - g))
    proof.conclude(gap)


@lemma("subgradients.only-subgradient", equal(g, gradient(f, p)), [differentiable(f, p), subgradient(f, p, g)])
def only_subgradient(proof: Proof) -> None:
    gap = g - gradient(f, p)
    end = exp_map(p, gap)
    value, slope = function(s, f(geodesic(p, end, s))), inner(gradient(f, p), log_map(p, end))
    proof.apply(initial_slope(y=end))
    with proof.show(forall(t, implies(strictly_between(0, t, 1), value(0 + t) - value(0) >= inner(g, gap) * t))):
        proof.conclude(proof[subgradient(f, p, g)](geodesic(p, end, t)), geometry.exp_of_zero(x=p))
    steep = proof.apply(slope_from_the_right(F=value, x=0, a=slope, c=inner(g, gap), r=1))
    proof.apply(same(u=g, g=gradient(f, p)), steep)


_chord = (1 - t) * f(p) + t * f(y)


@lemma("subgradients.chord", f(geodesic(p, y, t)) <= _chord, [convex(f), between(0, t, 1)])
def chord(proof: Proof) -> None:
    proof.conclude(proof[convex(f)](p, y, t))


@lemma(
    "subgradients.strong-chord",
    f(geodesic(p, y, t)) <= _chord - c / 2 * t * (1 - t) * dist(p, y) ** 2,
    [strongly_convex(f, c), between(0, t, 1)],
)
def strong_chord(proof: Proof) -> None:
    proof.conclude(proof[strongly_convex(f, c)](p, y, t))


@lemma("subgradients.weakly", strongly_convex(f, 0), [convex(f)])
def weakly(proof: Proof) -> None:
    proof.introduce(p, y, t)
    proof.conclude(chord)


@lemma("subgradients.support", f(y) >= f(p) + inner(g, log_map(p, y)), [subgradient(f, p, g)])
def support(proof: Proof) -> None:
    proof.conclude(proof[subgradient(f, p, g)](y))


_gap, _bend = f(y) - f(p) - inner(g, log_map(p, y)), c / 2 * dist(p, y) ** 2


@lemma(
    "subgradients.strong-support",
    f(y) >= f(p) + inner(g, log_map(p, y)) + _bend,
    [strongly_convex(f, c), subgradient(f, p, g)],
)
def strong_support(proof: Proof) -> None:
    """Otherwise the chord would pass below the support, close to p."""
    denial = proof.by_contradiction()
    proof.have(_gap >= 0, support)
    proof.have(_gap < _bend, denial)
    proof.have(_bend > 0, _gap >= 0, _gap < _bend)
    proof.have(strictly_between(0, early := (_bend - _gap) / (2 * _bend), 1), _gap >= 0, _gap < _bend)
    both = proof.have(
        early * _gap >= early * (1 - early) * _bend, strong_chord(t=early), support(y=geodesic(p, y, early))
    )
    proof.conclude(proof.have(_gap >= (1 - early) * _bend, both * (1 / early)))


@lemma("subgradients.of-a-minimiser", subgradient(f, p, zero(VECTOR)), [minimises(f, p)])
def of_a_minimiser(proof: Proof) -> None:
    proof.introduce(y)
    proof.conclude(proof[minimises(f, p)](y))


@lemma("subgradients.lipschitz", f(p) - f(y) <= G * dist(p, y), [lipschitz(f, G)])
def lipschitz_values(proof: Proof) -> None:
    proof.conclude(proof[lipschitz(f, G)](p, y))


@lemma("subgradients.short", inner(g, g) <= G**2, [inner(g, g) <= G * norm(g)])
def short(proof: Proof) -> None:
    proof.conclude(inner(g, g) <= G * norm(g), proof.have((G - norm(g)) ** 2 >= 0))


@lemma("subgradients.bounded", inner(g, g) <= G**2, [lipschitz(f, G), subgradient(f, p, g)])
def bounded_subgradient(proof: Proof) -> None:
    end = exp_map(p, g)
    proof.have(inner(g, g) <= G * norm(g), support(y=end), lipschitz_values(p=end, y=p), length_of_step(x=p, v=g))
    proof.conclude(short)


_slope = gradient(f, p)


@lemma("subgradients.bounded-gradient", inner(_slope, _slope) <= G**2, [lipschitz(f, G), differentiable(f, p)])
def bounded_gradient(proof: Proof) -> None:
    end = exp_map(p, _slope)
    fall, steepest = function(s, -f(geodesic(p, end, s))), G * dist(p, end)
    proof.have(derivative_is(s, fall(s), -inner(_slope, log_map(p, end)), 0), proof.apply(initial_slope(y=end)))
    with proof.show(forall(t, implies(strictly_between(0, t, 1), fall(0 + t) - fall(0) >= -steepest * t))):
        rise = lipschitz_values(p=geodesic(p, end, t), y=p)
        proof.conclude(rise, share_of_the_way(x=p, y=end), geometry.exp_of_zero(x=p))
    slope = proof.apply(slope_from_the_right(F=fall, x=0, a=-inner(_slope, log_map(p, end)), c=-steepest, r=1))
    proof.have(inner(_slope, _slope) <= G * norm(_slope), slope, length_of_step(x=p, v=_slope))
    proof.conclude(short(g=_slope))
