"""Lemma 7: B is continuous in its base point and its direction."""

from ....finders.hints import square
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import continuity, geometry
from ....logic.axioms.continuity import lipschitz_logarithm
from ....logic.language import all_of, between, equal, forall, implies, naturals, positives, reals, sequences
from ....logic.limits import bounded, cluster_point, converges, converges_to
from ....logic.manifold import busemann, dist, exp_map, geodesic, log_map, norm, points, tangents, transport
from ....logic.terms import POINT, VECTOR, Term, function
from ....theory import fejer
from ....theory.analysis.sequences import common_bound, eventually, eventually_bounded, from_index, tail
from ....theory.estimates import absolute_at_most, length_of_multiple, length_of_sum, small
from ....theory.geometry import same_point, strongly_convex_square
from . import rays
from .limits import beyond
from .rays import B, excess, moving, p, q, ray, v

(bases,), (i, j, k, m, n) = sequences("a", POINT), naturals("i j k m n")
(directions,), (y, z), (r, s) = sequences("u", VECTOR, at=bases), points("y z"), reals("r s")
(w,), (t, R, L, delta, epsilon, eta) = tangents("w", y), positives("t R L delta varepsilon eta")


@lemma("bhpp.lemma-7/rate", 2 * t * norm(v) * (excess(p, t) - B(p)) <= dist(q, p) ** 2, [moving])
def rate(proof: Proof) -> None:
    """How fast the excess settles depends on d(q, p) alone, since the squared distance is strongly convex."""
    d, pace = dist(q, p), 2 * t * norm(v)
    proof.have(pace > 0)
    with proof.show(forall(s, implies(s >= t, excess(p, s) >= excess(p, t) - d**2 / pace)), s):
        proof.have(s > 0, s >= t)
        proof.have(between(0, t / s, 1), s >= t)
        length, later = proof.apply(rays.length(t=s)), excess(p, s)
        on_the_ray = proof.have(equal(geodesic(q, ray(s), t / s), ray(t)))
        chord = proof.apply(strongly_convex_square(x=q, y=ray(s), z=p, t=t / s))
        above = proof.have(later <= d, geometry.triangle(x=p, y=q, z=ray(s)), length)
        below = proof.have(later >= -d, geometry.triangle(x=q, y=p, z=ray(s)), length)
        share = proof.have(t / s * later**2 <= t / s * d**2, above * below * (t / s))
        fall = proof.have(pace * (excess(p, t) - later) <= d**2, chord, on_the_ray, length, share, square(excess(p, t)))
        proof.conclude(fall * (1 / pace))
    proof.conclude(proof.apply(rays.above(s=t, c=excess(p, t) - d**2 / pace)) * pace)


def _error(base: Term, direction: Term) -> Term:
    return transport(base, q, direction) - v


def _is_close(base: Term, direction: Term) -> Term:
    return (dist(q, base) <= delta) & (norm(_error(base, direction)) <= delta)


_end, _CLOSE = exp_map(y, t * w), _is_close(y, w)


@lemma(
    "bhpp.lemma-7/lengths",
    between(-delta, norm(w) - norm(v), delta) & (dist(q, _end) <= delta + t * (norm(v) + delta)),
    [_CLOSE],
)
def lengths(proof: Proof) -> None:
    carried = transport(y, q, w)
    same = proof.have(equal(norm(carried), norm(w)))
    longest = proof.have(norm(w) <= norm(v) + delta, length_of_sum(x=q, u=v, v=_error(y, w), a=norm(v), b=delta), same)
    proof.have(norm(v) <= norm(w) + delta, length_of_sum(x=q, u=carried, v=-_error(y, w), a=norm(w), b=delta))
    proof.conclude(longest * t, rays.length(q=y, v=w, t=t), geometry.triangle(x=q, y=y, z=_end))


@lemma(
    "bhpp.lemma-7/logarithms",
    norm(log_map(q, z) - t * v) <= (1 + L + t) * delta,
    [_CLOSE, lipschitz_logarithm(q, R, L), delta <= R, dist(q, _end) <= R, dist(_end, z) <= delta],
)
def logarithms(proof: Proof) -> None:
    first, second = log_map(q, z) - log_map(q, _end), log_map(q, _end) - transport(y, q, t * w)
    proof.have(norm(first) <= delta, rays.log_is_short(x=z, y=_end))
    proof.apply(same_point(x=q))
    turned = proof[lipschitz_logarithm(q, R, L)](y, q, _end)
    proof.have(norm(second) <= L * delta, turned, proof[dist(q, y) <= delta] * L)
    proof.apply(length_of_multiple(x=q, s=t, c=t, u=_error(y, w), a=delta))
    proof.apply(length_of_sum(x=q, u=first, v=second, a=delta, b=L * delta))
    proof.apply(length_of_sum(x=q, u=first + second, v=t * _error(y, w), a=delta + L * delta, b=t * delta))


_errors = function(k, norm(_error(bases(k), directions(k))))
_APPROACH = [converges_to(bases, q), converges(_errors, 0)]


@lemma("bhpp.lemma-7/close", eventually(_is_close(bases(k), directions(k))), _APPROACH)
def get_close(proof: Proof) -> None:
    first, second = tail(proof, _APPROACH[0], delta, i), tail(proof, _APPROACH[1], delta, m)
    proof.obtain(common_bound(n=i), j)
    with from_index(proof, j):
        proof.conclude(first(k), second(k))


_ends = function(k, exp_map(bases(k), t * directions(k)))


def _at(index: Term) -> dict[str, Term]:
    return {"y": bases(index), "w": directions(index)}


@lemma("bhpp.lemma-7/exp", converges_to(_ends, ray(t)), _APPROACH)
def ends_converge(proof: Proof) -> None:
    """The exponential map is continuous: the points are bounded, and each cluster point has the logarithm t v."""
    reach = 1 + t * (norm(v) + 1)
    proof.have(reach >= 1)
    with proof.show(eventually(dist(_ends(k), q) <= reach)):
        near = proof.obtain(get_close(delta=1), m)[1]
        with from_index(proof, m):
            proof.conclude(proof.apply(lengths(delta=1, **_at(k)), near(k)))
    most = proof.obtain(eventually_bounded(a=function(k, dist(_ends(k), q)), d=reach), r)
    with proof.show(bounded(_ends)):
        proof.take(q, r)
        proof.conclude(most)
    proof.obtain(continuity.log_is_locally_lipschitz(x=q, r=reach), L)
    with proof.show(forall(y, implies(cluster_point(_ends, y), equal(y, ray(t)))), z):
        gap = log_map(q, z) - t * v
        with proof.show(norm(gap) <= 0):
            proof.by_contradiction()
            chosen = proof.obtain(small(r=1, eta=1, a=1 + L + t, varepsilon=norm(gap) / 2), delta)
            close = proof.obtain(get_close, m)[1]
            proof.obtain(proof[cluster_point(_ends, z)](delta, m), i)
            proof.have(close(i).formula, close(i))
            proof.have(dist(q, _ends(i)) <= reach, proof.apply(lengths(**_at(i))), proof[delta <= 1] * t, delta <= 1)
            proof.conclude(proof.apply(logarithms(R=reach, **_at(i))), chosen)
        same = proof.have(equal(t * v, log_map(q, z)), proof.apply(rays.no_length(v=gap)))
        proof.conclude(same, geometry.exp_of_log(x=q, y=z))
    proof.apply(fejer.one_cluster_point(p=_ends, x=ray(t)))


_is_far = (dist(q, p) + 1) ** 2 <= t * norm(v) * eta


@lemma(
    "bhpp.lemma-7/values",
    abs(busemann(y, w, p) - B(p)) <= 3 * eta,
    [moving, _CLOSE, all_of(delta <= 1, delta <= norm(v) / 2, t * delta <= eta), _is_far, dist(_end, ray(t)) <= eta],
)
def close_values(proof: Proof) -> None:
    sizes = proof.apply(lengths)
    proof.have((norm(w) >= norm(v) / 2) & (norm(w) > 0), sizes[0], delta <= norm(v) / 2, moving)
    proof.have(t * norm(v) > 0)
    for base, direction in ((q, v), (y, w)):
        over = dist(p, exp_map(base, t * direction)) - t * norm(direction) - busemann(base, direction, p)
        sign = proof.have(over >= 0, rays.below(q=base, v=direction, t=t))
        near = proof.have(dist(base, p) <= dist(q, p) + 1, geometry.triangle(x=y, y=q, z=p), delta <= 1, _CLOSE)
        squares = near * proof.have(dist(base, p) + dist(q, p) + 1 >= 0)
        slow = proof.have(2 * norm(direction) >= norm(v)) * sign * t
        scaled = proof.have(t * norm(v) * over <= t * norm(v) * eta, rate(q=base, v=direction), squares, slow, _is_far)
        proof.have(over <= eta, scaled * (1 / (t * norm(v))))
    sides = geometry.triangle(x=p, y=_end, z=ray(t)), geometry.triangle(x=p, y=ray(t), z=_end)
    proof.have(between(-3 * eta, busemann(y, w, p) - B(p), 3 * eta), *sides, sizes[0] * t, sizes[1] * t)
    proof.apply(absolute_at_most(s=busemann(y, w, p) - B(p), a=3 * eta))


@lemma("bhpp.lemma-7", converges(function(k, busemann(bases(k), directions(k), p)), B(p)), [moving, *_APPROACH])
def lemma_7(proof: Proof) -> None:
    proof.introduce(epsilon)
    proof.have(norm(v) * epsilon / 3 > 0)
    proof.obtain(beyond(a=0, b=0, c=norm(v) * epsilon / 3, e=(dist(q, p) + 1) ** 2), r)
    proof.obtain(small(r=1, eta=norm(v) / 2, a=r, varepsilon=epsilon / 3), delta)
    close = proof.obtain(get_close, m)[1]
    near = proof.obtain(proof.apply(ends_converge(t=r))(epsilon / 3), i)[1]
    proof.obtain(common_bound(n=i), j)
    with from_index(proof, j):
        proof.conclude(proof.apply(close_values(t=r, eta=epsilon / 3, **_at(k)), close(k), near(k)))
