"""The two projections that are no closed form: onto a segment, and onto a cone that is known by its projector."""

import horoball as hb
from horoball._internal.spaces import with_digits

from ...evidence.claim import Origin
from ...evidence.experiment import Experiment, Outcome
from ...evidence.trials import Outcome as Trial
from ...evidence.trials import outcome_of
from ...evidence.values.sample import Recipes
from ...finders.hints import square, times
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas import projections
from ...formulas.spaces import hyperbolic
from ...logic.axioms import eigenvalues, geometry, hyperboloid
from ...logic.axioms.analysis import increasing
from ...logic.axioms.cones import normalised, timelike
from ...logic.language import all_of, between, equal, forall, implies, positives, reals, strictly_between, unequal
from ...logic.manifold import dist, exp_map, inner, log_map, points, tangents, transport
from ...logic.minkowski import arrow, derived, flipped, minkowski, position, spatial_part, time_axis, time_part
from ...logic.reals import atanh, sinh, sqrt
from ...logic.terms import Term
from ...theory.geometry import log_along_a_line
from ...theory.hyperbolic import curved, k, kappa, unit_speed
from ..bergmann.projections import rays
from ..bergmann.projections.cones import item_iv
from ..bergmann.projections.intrinsic import P
from ..bergmann.projections.intrinsic import p as outside
from ..bergmann.projections.lorentz import thm_13
from ..bergmann.projections.nearest import closure
from ..declaring import stated
from .certified import DIGITS, PLANE, on_the_plane, sample_of, site_of

a, x = points("a x")
v, unscaled = tangents("v w", a)
r, s, t = reals("r s t")
(L,) = positives("L")


def line(time: Term) -> Term:
    return exp_map(a, time * v)


def away(time: Term) -> Term:
    return dist(x, line(time))


_in_between = between(s, r, t) | between(t, r, s)


@lemma("lib.segment/beyond", away(r) <= away(t), [away(s) <= away(r), away(s) <= away(t), _in_between])
def rises_beyond(p: Proof) -> None:
    """The squared distance lies above its tangent at r. That does not rise towards s, so it does not fall towards t."""
    velocity = transport(a, line(r), v)
    slope = inner(velocity, log_map(line(r), x))
    tangents_below = []
    for other in (s, t):
        log = p.apply(log_along_a_line(x=a, v=v, s=r, t=other))
        tangents_below.append(
            p.have(
                away(other) ** 2 >= away(r) ** 2 - 2 * (other - r) * slope,
                geometry.comparison(x=line(r), y=x, z=line(other)),
                log,
                square(dist(line(r), line(other))),
            )
        )
    falls = p.have((s - r) * slope >= 0, tangents_below[0], p.have(away(s) ** 2 <= away(r) ** 2, away(s) <= away(r)))
    with p.case(equal(s, r)) as same:
        p.conclude(equal(s, r), away(s) <= away(t))
    cases = [same]
    for side, sign in ((s < r, 1), (s > r, -1)):
        with p.case(side) as case:
            ahead, down = p.have(sign * (t - r) >= 0, _in_between, side), p.have(sign * slope <= 0, falls, side)
            p.conclude(p.have(away(r) ** 2 <= away(t) ** 2, tangents_below[1], times(ahead, down)))
        cases.append(case)
    p.conclude(*cases)


def seen(time: Term) -> Term:
    """The part of a point that is tangent at a: its spatial part, once a boost has taken a to the origin."""
    return derived(hyperbolic.projection, x=position(a), z=position(line(time)), kappa=kappa)


_unit = equal(inner(v, v), 1)
_along, _whole = minkowski(seen(s), seen(L)), minkowski(seen(L), seen(L))


@lemma("lib.segment/product", equal(kappa * _along, sinh(k * s) * sinh(k * L)), [curved, _unit])
def product(p: Proof) -> None:
    p.have(k > 0)
    ends = [p.apply(unit_speed(x=a, u=v, t=time)) for time in (s, L)]
    frame = p.apply(hyperboloid.tangent_space(x=a, u=v, v=v))
    p.conclude(*ends, frame[0], frame[1], p.apply(hyperboloid.sheet(x=a, y=a))[0], _unit)


_least = forall(r, away(s) <= away(r))


@lemma(
    "lib.segment",
    all_of(
        implies(_along <= 0, dist(x, a) <= away(t)),
        implies(_along >= _whole, away(L) <= away(t)),
        implies(strictly_between(0, _along, _whole), between(0, s, L)),
    ),
    [curved, _unit, _least, between(0, t, L)],
)
def segment(p: Proof) -> None:
    p.have(k > 0)
    along, whole = p.apply(product), p.apply(product(s=L))
    zero = p.apply(eigenvalues.values_at_zero)[1]
    long = p.have(sinh(k * L) > 0, p.apply(increasing(x=0, y=k * L))[1], zero)
    orders = []
    for condition, order, low, high in (
        (s > 0, _along > 0, 0, k * s),
        (s < 0, _along < 0, k * s, 0),
        (s > L, _along > _whole, k * L, k * s),
        (s < L, _along < _whole, k * s, k * L),
    ):
        with p.show(implies(condition, order)) as keeps_order:
            p.have(high > low, condition, k > 0)
            p.conclude(times(p.apply(increasing(x=low, y=high))[1], long), along, whole, zero)
        orders.append(keeps_order)
    with p.show(implies(_along <= 0, dist(x, a) <= away(t))):
        p.have(s <= 0, orders[0])
        p.conclude(rises_beyond(r=0), p[_least](0), p[_least](t), geometry.exp_of_zero(x=a))
    with p.show(implies(_along >= _whole, away(L) <= away(t))):
        p.have(s >= L, orders[3])
        p.conclude(p.apply(rises_beyond(r=L), p[_least](L), p[_least](t)))
    p.conclude(*orders)


u, _closed = rays.u, closure(rays.K_C)
_step = derived(projections.gradient_step, x=spatial_part(P), x0=time_part(P), t=t)


@lemma(
    "lib.cone-equation",
    timelike(u) & equal(rays.foot, normalised(u)),
    [curved, rays.nearest(_closed, _step, u), equal(time_part(u), t), t > 0],
)
def cone_equation(p: Proof) -> None:
    p.have(timelike(P), p.apply(hyperboloid.sheet(x=outside, y=outside)))
    natural = p.apply(item_iv(x=P, u=u))[0]
    p.have(rays.nearest(_closed, flipped(P) + 2 * time_part(u) * time_axis, u), equal(t, time_part(u)))
    solves = p.have(rays.lorentz(rays.K_C, P, u), natural[1]())
    with p.show(unequal(u, 0)):
        p.conclude(p.by_contradiction(), t > 0)
    p.apply(rays.interior, solves[0])
    p.conclude(thm_13)


_X, _A, _V = position(x), position(a), arrow(a, v)
_ON_THE_LINE: Recipes = {s: atanh(-minkowski(_X, _V) / (k * minkowski(_X, _A))) / k}


def _clamped_by_the_library() -> Outcome:
    end, projected = points("b y")
    ends, outside = on_the_plane([0.25, 0], [1, 0.5]), on_the_plane([-1, 0.25], [0.25, 1], [3, 1])
    fine = hb.sets.Segment(with_digits(PLANE, DIGITS), *ends)
    given = _ON_THE_LINE | {a: site_of(ends[0]), end: site_of(ends[1]), kappa: 2}
    given |= {L: dist(a, end), v: log_map(a, end) / L, t: L / 2}
    met = set()
    for point in outside:
        sample = sample_of(segment, PLANE, given | {x: site_of(point), projected: site_of(fine.project(point))})
        nearest = a if sample[_along] <= 0 else end if sample[_along] >= sample[_whole] else line(s)
        if outcome_of(sample) is Trial.HOLDS and sample[dist(nearest, projected)] <= sample.tie:
            met.add(nearest)
    return Outcome(len(met) == 3, f"it does in {len(met)} cases", "all 3")


CLAIMS = [
    stated(
        segment,
        "The nearest point of a segment is that of its line, clamped",
        "hb.sets.Segment",
        origin=Origin.OURS,
        note=(
            "The segment runs from a for the length L, and the nearest point of its line is at the time s. The library "
            "compares these two products, and returns a, the other end, or that point."
        ),
        draw=_ON_THE_LINE
        | {v: unscaled / sqrt(inner(unscaled, unscaled)), t: lambda sample: sample[L] * sample.real(0, 1)},
        cross_checks=[
            Experiment(
                "In each of the three cases, the library's projection returns the point that the statement names.",
                {"space": repr(PLANE)},
                _clamped_by_the_library,
                precision=f"{DIGITS} digits",
            )
        ],
    ),
    stated(
        cone_equation,
        "A positive root of the cone's scalar equation gives the nearest point",
        "hb.sets.Cone",
        origin=Origin.OURS,
        note=(
            "The point that is projected is the very formula from which the library's kernel is generated. A root "
            "exists by Theorem 14 and Corollary 15 of Bergmann, Ferreira, Nemeth and Zhu. The search for it is tested."
        ),
        draw=rays.MEMBERS | {u: rays.lorentz_image(outside), t: time_part(u), rays.w: u},
    ),
]
