"""Section 3.1: sets for which it is enough to normalise the Euclidean projection."""

from typing import Any

import horoball as hb

from ....evidence.values.sample import Sample
from ....finders.hints import square
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms.cones import normalised, positive_part, positive_parts, timelike
from ....logic.language import equal, forall, iff, implies, positives, unequal
from ....logic.minkowski import euclidean, minkowski, position, spatial_part, time_axis, time_part
from ....logic.terms import Term, as_term, function
from ....theory.hyperbolic import curved, kappa, reversed_cauchy_schwarz, spatial_square
from ...declaring import stated
from .. import samples
from .intrinsic import C, P, Q, S, greatest_product, in_the_set, is_the_projection, p, q, s
from .nearest import euclidean_conditions, nearest_is_not_zero
from .rays import (
    K_C,
    MEMBERS,
    K,
    cone,
    criterion,
    eta,
    foot,
    future,
    generator,
    has_members,
    interior,
    member,
    nearest,
    on_a_ray,
    over,
    ray,
    squared,
    u,
    w,
)

(alpha,) = positives("alpha")
_U, _is_normalised, _projects = position(normalised(u)), equal(foot, normalised(u)), nearest(K_C, P, u)
_first = in_the_set((time_part(P) - time_part(u)) * (time_part(Q) - time_part(_U)) >= 0)
_second = in_the_set(euclidean(2 * time_part(P) * time_axis - u, Q - _U) >= 0)


@lemma(
    "bfnz.prop-9",
    implies(_first, _second) & implies(_second & _projects, _is_normalised),
    [curved, over(C, u), unequal(u, 0)],
)
def prop_9(proof: Proof) -> None:
    proof.apply(interior)
    where = proof.obtain(generator, eta, s)[0]
    same = proof.apply(on_a_ray)[1]
    with proof.show(implies(_first, _second), q):
        apart = proof.apply(reversed_cauchy_schwarz(x=s, y=q))
        given = proof.have((time_part(P) - eta * time_part(S)) * time_part(Q - S) >= 0, proof[_first](q), where, same)
        proof.have(eta * minkowski(S, S - Q) >= 0, apart)
        proof.conclude(given, eta * minkowski(S, S - Q) >= 0, where, same)
    with proof.show(implies(_second & _projects, _is_normalised)):
        conditions = proof.apply(euclidean_conditions(x=P))
        orthogonal = proof.have(equal(euclidean(P - u, S), 0), conditions[0], where)
        with proof.show(greatest_product, q):
            proof.apply(has_members)
            proof.conclude(conditions[1](Q), orthogonal, proof[_second](q), where, same)
        proof.conclude(is_the_projection, same)
    proof.conclude()


@lemma("bfnz.prop-9/timelike", timelike(u) & over(C, u) & unequal(u, 0), [curved, _projects])
def _is_timelike(proof: Proof) -> None:
    proof.apply(on_a_ray(u=P, eta=1, s=p))
    proof.apply(nearest_is_not_zero(x=P))
    proof.apply(interior, proof.have(over(C, u), proof[_projects][0]))
    proof.conclude()


@lemma("bfnz.prop-9/first", _is_normalised, [curved, _projects, _first])
def _by_the_first(proof: Proof) -> None:
    proof.apply(_is_timelike)
    implications = proof.apply(prop_9)
    proof.have(_second, implications[0]())
    proof.conclude(implications[1]())


# Example 1

_spanned = forall(q, iff(C(q), K(spatial_part(Q))))


@lemma("bfnz.example-1/member", iff(over(C, u), K(spatial_part(u))), [curved, cone(K), _spanned, timelike(u)])
def _by_the_spatial_part(proof: Proof) -> None:
    where = proof.obtain(ray, eta, s)
    same, described = proof.apply(on_a_ray)[1], proof[_spanned](s)
    with proof.show(implies(over(C, u), K(spatial_part(u)))):
        proof.have(C(s), proof.apply(interior)[1], same)
        proof.have(K(spatial_part(S)), described[0]())
        proof.conclude(proof[cone(K)](spatial_part(S), eta), where)
    with proof.show(implies(K(spatial_part(u)), over(C, u))):
        proof.have(1 / eta > 0)
        proof.have(K(spatial_part(S)), proof[cone(K)](spatial_part(u), 1 / eta), where)
        proof.conclude(described[1](), member)
    proof.conclude()


@lemma("bfnz.example-1", _is_normalised, [curved, cone(K), _spanned, _projects])
def example_1(proof: Proof) -> None:
    """Moving u along the time axis, up or to the time of p, stays in the cone."""
    inside = proof.apply(_is_timelike)[0]
    proof.have(K(spatial_part(u)), proof.apply(_by_the_spatial_part)[0]())
    conditions, gap = proof.apply(euclidean_conditions(x=P)), time_part(P) - time_part(u)

    def stays(height: Term, *by: Any) -> Any:
        moved = u + height * time_axis
        proof.have(timelike(moved), inside[0], inside[1], *by)
        proof.have(K(spatial_part(moved)), K(spatial_part(u)))
        proof.have(over(C, moved), proof.apply(_by_the_spatial_part(u=moved))[1]())
        return proof.have(gap * height <= 0, conditions[1](moved), conditions[0])

    higher = stays(as_term(1))
    kept = proof.have(euclidean(spatial_part(P - u), spatial_part(u)) >= 0, conditions[0], higher * inside[1])
    proof.have(minkowski(u + gap * time_axis, u + gap * time_axis) < 0, kept, spatial_square(a=P - u), kappa > 0)
    level = proof.have(equal(gap, 0), stays(gap))
    proof.have(_first, level)
    proof.conclude(_by_the_first)


# Example 2

_orthant, _kept = forall(q, iff(C(q), equal(positive_part(Q), Q))), positive_part(P)


@lemma("bfnz.example-2", equal(foot, normalised(_kept)), [curved, _orthant])
def example_2(proof: Proof) -> None:
    """The positive part keeps the time, so its Euclidean conditions are also those of Lemma 10."""
    parts = proof.apply(positive_parts(a=P, b=P, **{"lambda": 1}))
    proof.have(equal(abs(time_part(P) - 0), time_part(P)))
    level = proof.have(equal(minkowski(_kept, time_axis), minkowski(P, time_axis)), parts[2])
    orthogonal = proof.have(equal(minkowski(P - _kept, _kept), 0), parts[3], level)
    proof.have(minkowski(_kept, _kept) < 0, orthogonal, level, spatial_square(a=P - _kept), kappa > 0)
    proof.apply(future(u=_kept), orthogonal)
    with proof.show(in_the_set(minkowski(P - _kept, Q) <= 0), q):
        fixed = proof[_orthant](q)[0]()
        proof.conclude(proof.apply(positive_parts(a=P, b=Q, **{"lambda": 1}))[4], fixed, level)
    proof.apply(_in_the_orthant(u=_kept))
    proof.conclude(criterion(u=_kept))


@lemma("bfnz.example-2/member", C(normalised(u)), [curved, _orthant, timelike(u), equal(positive_part(u), u)])
def _in_the_orthant(proof: Proof) -> None:
    where = proof.obtain(ray, eta, s)
    scaled = proof.apply(positive_parts(a=S, b=S, **{"lambda": eta}))[1]
    fixed = proof.have(equal(eta * positive_part(S), positive_part(u)), scaled, where)
    fixed = proof.have(equal(positive_part(S), u / eta), fixed, equal(positive_part(u), u))
    proof.have(equal(positive_part(S), S), fixed, where)
    proof.conclude(proof[_orthant](s)[1](), proof.apply(on_a_ray)[1])


# Example 3


def _margin(vector: Term) -> Term:
    return time_part(vector) ** 2 - alpha**2 * squared(spatial_part(vector))


_circular = forall(q, iff(C(q), _margin(Q) >= 0))


@lemma("bfnz.example-3/member", over(C, u), [curved, alpha > 1, _circular, time_part(u) > 0, _margin(u) >= 0])
def _in_the_circular_cone(proof: Proof) -> None:
    proof.have(alpha**2 > 1)
    scaled = proof.have(
        alpha**2 * minkowski(u, u) < 0, _margin(u) >= 0, proof[alpha**2 > 1] * proof[time_part(u) ** 2 > 0]
    )
    proof.have(minkowski(u, u) < 0, scaled)
    proof.have(timelike(u))
    where = proof.obtain(ray, eta, s)
    proof.have(_margin(S) >= 0, _margin(u) >= 0, where)
    proof.conclude(proof[_circular](s)[1](), member)


@lemma("bfnz.example-3", _is_normalised, [curved, alpha > 1, _circular, _projects])
def example_3(proof: Proof) -> None:
    """If the projection raises the time, it ends on the rim, and no point of C is later than the rim."""
    inside = proof.apply(_is_timelike)[0]
    conditions, gap = proof.apply(euclidean_conditions(x=P)), time_part(P) - time_part(u)
    proof.apply(_in_the_circular_cone(u=time_axis))
    raised = proof.have(gap <= 0, conditions[1](time_axis))
    with proof.case(gap >= 0) as level:
        proof.have(_first, proof.have(equal(gap, 0)))
        proof.conclude(_by_the_first)
    with proof.case(gap < 0) as higher:
        proof.have(time_part(u) > 0, inside[1])
        lower = u - _margin(u) / (2 * time_part(u)) * time_axis
        proof.have(time_part(lower) > 0, spatial_square(a=u))
        proof.have(_margin(lower) >= 0, square(_margin(u) / (2 * time_part(u))))
        proof.apply(_in_the_circular_cone(u=lower))
        product = proof.have(gap * _margin(u) >= 0, conditions[1](lower), conditions[0])
        on_the_rim = proof.have(_margin(u) <= 0, product, gap < 0)
        where = proof.obtain(ray, eta, s)
        same, rim = proof.apply(on_a_ray)[1], proof.have(_margin(S) <= 0, on_the_rim, where)
        proof.have(alpha**2 > 1)
        with proof.show(_first, q):
            product = proof.have(
                (alpha**2 - 1) * (time_part(S) ** 2 - time_part(Q) ** 2) >= 0, rim, proof[_circular](q)[0]()
            )
            earlier = proof.have(
                time_part(Q) <= time_part(S), proof.have(time_part(Q) ** 2 <= time_part(S) ** 2, product, alpha**2 > 1)
            )
            proof.conclude(earlier * raised, same)
        proof.conclude(_by_the_first)
    proof.conclude(level, higher)


def _agrees(sample: samples.Sample, vector: Any) -> list[tuple[Any, Any]]:
    return list(zip(vector / (-sample.M.kappa * samples.minkowski(vector, vector)) ** 0.5, sample.v, strict=True))


def _onto_the_circular_cone(sample: Sample) -> Any:
    return samples.circular_projector(2)(sample[P])


ORTHANT = MEMBERS | {C: lambda sample: hb.sets.Orthant(sample.space)}
CIRCULAR = MEMBERS | {C: lambda sample: hb.sets.CircularCone(sample.space, 2)}
_ANYWHERE = {q: lambda sample: sample.point()}
_CLOSED = "That C is closed and convex is a hypothesis here."

CLAIMS = [
    stated(
        prop_9,
        "When normalising the Euclidean projection is enough",
        "Proposition 9",
        draw=CIRCULAR | {u: _onto_the_circular_cone},
    ),
    stated(
        example_1,
        "Cones with the time axis and spatial generators",
        "Example 1",
        note=f"K is the cone of the spatial generators, and need not be simplicial. {_CLOSED}",
        draw=ORTHANT | _ANYWHERE | {K: function(w, equal(positive_part(w), w)), u: _kept},
        cross_checks=[
            samples.sampled("The library's projection is optimal.", samples.descriptions, only="spatial cone")
        ],
    ),
    stated(
        example_2,
        "The orthant",
        "Example 2",
        note=f"The conditions that make max(p, 0) the Euclidean projection, as in (3.25), are an axiom. {_CLOSED}",
        draw=ORTHANT | _ANYWHERE,
    ),
    stated(
        example_3,
        "The circular cone",
        "Example 3",
        note=_CLOSED,
        draw=CIRCULAR | _ANYWHERE | {alpha: 2, u: _onto_the_circular_cone},
        cross_checks=[
            samples.sampled(
                "It is the projection onto the ball that the cone cuts out, for α = 2.",
                lambda sample: _agrees(sample, samples.circular_projector(2)(sample.p)),
                "==",
                "circular cone",
            )
        ],
    ),
]
