"""Section 2: Lipschitz gradients."""

from functools import partial
from typing import Any

import horoball as hb
from horoball._internal.objectives import nearest_site

from ...evidence.claim import Erratum, Fault, Origin
from ...evidence.stated import Against
from ...evidence.values.functions import Function
from ...evidence.values.sample import Sample
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import geometry
from ...logic.language import between, define, equal, forall, implies, nonnegatives, reals, symbols
from ...logic.manifold import (
    SET,
    convex_set,
    differentiable,
    dist,
    functions,
    geodesic,
    gradient,
    hessian,
    inner,
    log_map,
    norm,
    points,
    smooth,
    tangents,
    transport,
)
from ...logic.reals import HALF, derivative_is
from ...logic.terms import Term, function
from ...theory.analysis.calculus import monotone
from ...theory.continuity import smooth_is_differentiable
from ...theory.estimates import pairing
from ...theory.geodesics import round_trip, share_of_the_way
from ...theory.geometry import length_of_log
from ..declaring import stated, twin, unproved

(f,), (L,), (C, D) = functions("f"), nonnegatives("L"), symbols("C D", SET)
p, q, x, y = points("p q x y")
(u,), (v, w) = tangents("u", x), tangents("v w", p)
(t,) = reals("t")


def _jump(start: Term, end: Term) -> Term:
    return transport(start, end, gradient(f, start)) - gradient(f, end)


lipschitz_on = define(
    "lipschitz_on",
    r"\mathrm{grad}\, #1 \text{ is } #3\text{-Lipschitz on } #2",
    [f, C, L],
    forall(
        [x, y],
        implies(C(x) & C(y), differentiable(f, x) & differentiable(f, y) & (norm(_jump(x, y)) <= L * dist(x, y))),
    ),
)
hessian_at_most = define(
    "hessian_at_most",
    r"\|\mathrm{Hess}\, #1\| \le #3 \text{ on } #2",
    [f, C, L],
    forall(x, implies(C(x), smooth(f, x) & forall(u, norm(hessian(f, x, u)) <= L * norm(u)))),
)


_d, _here = dist(p, q), geodesic(p, q, t)
_velocity, _slope = transport(p, _here, log_map(p, q)), inner(gradient(f, p), log_map(p, q))


@lemma(
    "bfnz.lemma-4",
    f(q) <= f(p) + _slope + L / 2 * _d**2,
    [convex_set(C), lipschitz_on(f, C, L), C(p), C(q)],
)
def lemma_4(proof: Proof) -> None:
    lipschitz = proof[lipschitz_on(f, C, L)]
    proof.have(differentiable(f, p), lipschitz(p, q))
    room = f(p) + t * _slope + L / 2 * t**2 * _d**2 - f(_here)
    rate = _slope + L * t * _d**2 - inner(gradient(f, _here), _velocity)
    with proof.show(forall(t, implies(between(0, t, 1), derivative_is(t, room, rate) & (rate >= 0))), t):
        proof.have(C(_here), proof[convex_set(C)](p, q, t))
        near = lipschitz(p, _here)
        proof.have(differentiable(f, _here), near)
        changes = proof.have(derivative_is(t, room, rate), geometry.gradient_along_a_line(x=p, v=log_map(p, q), t=t))
        proof.have(norm(_jump(p, _here)) <= L * t * _d, near[2], share_of_the_way(x=p, y=q))
        proof.have(norm(-_velocity) <= _d, length_of_log(x=p, y=q))
        proof.conclude(changes, pairing(x=_here, u=_jump(p, _here), v=-_velocity, a=L * t * _d, b=_d))
    grows = proof.apply(monotone(F=function(t, room), D=function(t, rate), a=0, b=1))
    proof.conclude(grows, geometry.exp_of_zero(x=p), geometry.exp_of_log(x=p, y=q))


@lemma(
    "bfnz.lemma-3-corrected/component",
    inner(gradient(f, q), transport(p, q, w)) - inner(gradient(f, p), w) <= L * _d * norm(w),
    [convex_set(C), hessian_at_most(f, C, L), C(p), C(q)],
)
def component(proof: Proof) -> None:
    bounded, carried = proof[hessian_at_most(f, C, L)], transport(p, _here, w)
    for end in (p, q):
        proof.have(differentiable(f, end), bounded(end)[0], smooth_is_differentiable(x=end))
    room = t * L * _d * norm(w) - inner(gradient(f, _here), carried)
    rate = L * _d * norm(w) - inner(hessian(f, _here, _velocity), carried)
    with proof.show(forall(t, implies(between(0, t, 1), derivative_is(t, room, rate) & (rate >= 0))), t):
        proof.have(C(_here), proof[convex_set(C)](p, q, t))
        proof.have(smooth(f, _here), bounded(_here))
        along = proof.apply(geometry.hessian_along_a_line(x=p, v=log_map(p, q), u=w, t=t))
        changes = proof.have(derivative_is(t, room, rate), along[1])
        speed = proof.have(equal(norm(_velocity), _d), length_of_log(x=p, y=q))
        proof.have(norm(hessian(f, _here, _velocity)) <= L * _d, bounded(_here)[1](_velocity), speed)
        proof.have(norm(carried) <= norm(w))
        proof.conclude(changes, pairing(x=_here, u=hessian(f, _here, _velocity), v=carried, a=L * _d, b=norm(w)))
    grows = proof.apply(monotone(F=function(t, room), D=function(t, rate), a=0, b=1))
    still = proof.apply(geometry.transport_along_a_line(x=p, u=w, v=w, s=0, t=0))[1]
    proof.conclude(grows, still, geometry.exp_of_zero(x=p), geometry.exp_of_log(x=p, y=q))


@lemma("bfnz.lemma-3-corrected", lipschitz_on(f, C, L), [convex_set(C), hessian_at_most(f, C, L)])
def lemma_3_corrected(proof: Proof) -> None:
    with proof.show(lipschitz_on(f, C, L), p, q):
        for end in (p, q):
            proof.have(differentiable(f, end), proof[hessian_at_most(f, C, L)](end)[0], smooth_is_differentiable(x=end))
        jump = _jump(p, q)
        back = transport(q, p, jump)
        moved = proof.have(
            equal(inner(gradient(f, p), back), inner(transport(p, q, gradient(f, p)), jump)),
            geometry.transport_keeps_products(x=p, y=q, u=gradient(f, p), v=back),
            round_trip(x=q, y=p, u=jump),
        )
        squared = proof.have(norm(jump) ** 2 <= L * _d * norm(jump), component(p=q, q=p, w=jump), moved)
        proof.have(L * _d >= 0)
        proof.have(norm(jump) <= L * _d, squared, L * _d >= 0)


def _half_square(sample: Sample) -> Function:
    centre = sample.point()
    return Function(hb.objectives.DistancePower(sample.space, [centre.point]), minimiser=centre)


def _largest_eigenvalue(sample: Sample) -> Any:
    """Of the Hessian of that function, on the unit ball."""
    reach = sample.geometry.dist(sample[f].minimiser.x, sample.site(sample.space.origin).x)[0] + 1
    angle = reach * sample.mp.sqrt(sample.geometry.curvature_bound)
    return angle / sample.mp.tanh(angle) if angle else sample.number(1)


def inside(C: Term) -> Any:
    """A recipe for a point of the set."""
    return lambda sample: nearest_site(sample[C].own, sample.point())


def smooth_on(C: Term) -> dict[Term, Any]:
    """Recipes that meet `lipschitz_on` and `hessian_at_most`."""
    return {f: _half_square, C: ball(1), L: _largest_eigenvalue, x: [inside(C)], y: [inside(C)] * 2}


def on_the_line(place: Any) -> Any:
    """A recipe for the point at this signed distance from the origin, along the first axis."""

    def recipe(sample: Sample) -> Any:
        step = sample.arithmetic.zeros((sample.space.dim,))
        step[0] = sample.number(place)
        return sample.moved(sample.site(sample.space.origin), step)

    return recipe


def ball(radius: int) -> Any:
    """A recipe for a ball about the origin."""
    return lambda sample: hb.sets.Ball(sample.space, sample.space.origin, radius)


def half_square(place: int) -> Any:
    """A recipe for half the squared distance to a point of the first axis."""
    return lambda sample: hb.objectives.DistancePower(sample.space, [on_the_line(place)(sample).point])


LINE = partial(hb.Hyperboloid, 1)
_HALF_SQUARE = "For half a squared distance on a line, 0.999L will not do for L."
_SHARP = {f: half_square(0), L: 1, C: ball(3), p: on_the_line(1), q: on_the_line(2)}
_middle = geodesic(p, q, HALF)

CLAIMS = [
    stated(
        unproved("bfnz.lemma-3", norm(_jump(p, q)) <= L * _d, [hessian_at_most(f, D, L), D(p), D(q)]),
        "On any set, a bounded Hessian makes the gradient Lipschitz",
        "Lemma 3",
        witness=Against(
            "On the line without its origin, the distance to the origin has the Hessian 0. Yet its gradients at s and "
            "−s differ by 2.",
            {
                p: on_the_line(1e-6),
                q: on_the_line(-1e-6),
                L: 1000,
                f: function(y, dist(y, _middle)),
                D: function(y, dist(y, _middle) > 0),
            },
            LINE,
        ),
        note="The jump is 2 however near the two points are, so no constant serves.",
        erratum=Erratum(
            Fault.MINOR,
            "Lemma 3 is stated for any subset D, but a bound on the Hessian says nothing across a gap in D. "
            "The lemma needs the geodesic between any two points of D to stay in D.",
            conclusion_survives=True,
            consequence="The hypothesis is only left unsaid, and no proof in the paper uses the lemma.",
        ),
    ),
    stated(
        lemma_3_corrected,
        "On a convex set, a bounded Hessian makes the gradient Lipschitz",
        "replaces Lemma 3",
        origin=Origin.OURS,
        draw=smooth_on(C),
        note=(
            "This is the direction that fails as printed. The converse is not judged here. The function has three "
            "derivatives here, where the paper asks for two."
        ),
        cross_checks=[twin(lemma_3_corrected, norm(_jump(p, q)) <= 0.999 * L * _d, _HALF_SQUARE, _SHARP, LINE)],
    ),
    stated(
        lemma_4,
        "The quadratic upper bound",
        "Lemma 4",
        draw=smooth_on(C),
        cross_checks=[twin(lemma_4, f(q) <= f(p) + _slope + 0.999 * L / 2 * _d**2, _HALF_SQUARE, _SHARP, LINE)],
    ),
]
