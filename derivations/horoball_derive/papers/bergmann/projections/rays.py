"""Sets of ambient vectors, the two projections onto them, and the cone over a convex set of points."""

from typing import Any

from horoball._internal.objectives import nearest_site

from ....evidence.values.sample import Recipes, Sample
from ....finders.lemma import lemma
from ....finders.proof import Proof
from ....logic.axioms import convexity, hyperboloid
from ....logic.axioms.cones import derived_normalisation, normalised, timelike
from ....logic.language import define, equal, exists, forall, implies, positives, reals, symbol, unequal, zero
from ....logic.manifold import SET, dist, project
from ....logic.minkowski import ambients, euclidean, minkowski, position, time_part
from ....logic.procedures import ZERO_TEST
from ....logic.reals import HALF, sqrt
from ....logic.terms import AMBIENT, TRUTH, Arrow, Term, function
from ....theory.geometry import distance_zero, same_point
from ....theory.hyperbolic import curved, k, kappa, reversed_cauchy_schwarz, spatial_square
from .intrinsic import (
    C,
    P,
    Q,
    S,
    at_the_projection,
    greatest_product,
    in_the_set,
    is_the_projection,
    p,
    q,
    s,
    same_order,
)

a, u, w, x, y, z = ambients("a u w x y z")
eta, scale = positives("eta lambda")
K, _C, ZERO = symbol("K", Arrow(AMBIENT, TRUTH)), symbol("C", SET), zero(AMBIENT)


def on(vectors: Term, formula: Term) -> Term:
    """For all z in the set."""
    return forall(z, implies(vectors(z), formula))


def squared(vector: Term) -> Term:
    return euclidean(vector, vector)


def unopened(predicate: Term) -> Term:
    """As a goal, this is shown from facts about the predicate itself, and not from its definition."""
    return ~~predicate


cone = define("cone", r"#1 \text{ is a cone}", [K], forall([z, scale], implies(K(z), K(scale * z))))
lorentz = define("lorentz", r"#3 \in \Lambda_{#1}(#2)", [K, x, y], K(y) & on(K, minkowski(x - y, z - y) <= 0))
nearest = define("nearest", r"#3 \in \Pi_{#1}(#2)", [K, x, y], K(y) & on(K, squared(x - y) <= squared(x - z)))
over = define("over", r"#2 \text{ lies over } #1", [_C, u], equal(u, 0) | (timelike(u) & _C(normalised(u))))
cone_over = define("cone_over", "K_{#1}", [_C], function(z, over(_C, z)))
K_C, foot = cone_over(C), project(C, p)


def lorentz_image(point: Term) -> Term:
    """The nonzero Lorentz projection, by Theorem 14."""
    return -kappa * minkowski(position(point), position(project(C, point))) * position(project(C, point))


def _in_the_set(sample: Sample) -> Any:
    return nearest_site(sample[C].own, sample.point())


# Quantifiers over C and over K are tried on their members.
MEMBERS: Recipes = {q: _in_the_set, z: lambda sample: _in_the_set(sample).point * sample.real(0.1, 2)}


@lemma(
    "cones.complementary", equal(minkowski(x - y, y), 0) & on(K, minkowski(x - y, z) <= 0), [cone(K), lorentz(K, x, y)]
)
def complementary(proof: Proof) -> None:
    least = proof[lorentz(K, x, y)][1]
    proof.have(K(y), proof[lorentz(K, x, y)][0])
    for factor in (2, HALF):
        proof.have(K(factor * y), proof[cone(K)](y, factor))
    orthogonal = proof.have(equal(minkowski(x - y, y), 0), least(2 * y), least(HALF * y))
    with proof.show(on(K, minkowski(x - y, z) <= 0), z):
        proof.conclude(least(z), orthogonal)


@lemma("cones.scaled", lorentz(K, scale * x, scale * u), [cone(K), lorentz(K, x, u)])
def scaled_projection(proof: Proof) -> None:
    conditions = proof.apply(complementary(y=u))
    proof.have(K(u), proof[lorentz(K, x, u)][0])
    proof.have(K(scale * u), proof[cone(K)](u, scale))
    with proof.show(on(K, minkowski(scale * x - scale * u, z - scale * u) <= 0), z):
        proof.conclude(conditions[0], conditions[1](z))


# Rays


(_n,) = reals("n")


@lemma("cones.roots", equal(sqrt(-(1 / _n)), k / sqrt(-kappa * _n)), [_n < 0])
def _roots(proof: Proof) -> None:
    proof.have((-kappa * _n > 0) & (-(1 / _n) > 0))
    proof.have((root := sqrt(-kappa * _n)) > 0)
    squares = proof.have(equal((sqrt(-(1 / _n)) * root) ** 2, k**2))
    proof.have(k > 0)
    proof.have(equal(sqrt(-(1 / _n)) * root, k), squares, sqrt(-(1 / _n)) * root >= 0)


@lemma("cones.length", equal(sqrt(-kappa * minkowski(u, u)) * position(normalised(u)), u), [curved, timelike(u)])
def length(proof: Proof) -> None:
    proof.have(minkowski(u, u) < 0, proof[timelike(u)][0])
    proof.have((-kappa * minkowski(u, u) > 0) & (-(1 / minkowski(u, u)) > 0))
    proof.have((sqrt(-kappa * minkowski(u, u)) > 0) & (k > 0))
    proof.conclude(derived_normalisation(a=u), _roots(n=minkowski(u, u)))


@lemma("cones.ray", exists([eta, s], equal(u, eta * S)), [curved, timelike(u)])
def ray(proof: Proof) -> None:
    proof.have(-kappa * minkowski(u, u) > 0, proof[timelike(u)][0])
    proof.have((root := sqrt(-kappa * minkowski(u, u))) > 0)
    proof.take(root, normalised(u))
    proof.conclude(length)


@lemma("cones.on-a-ray", timelike(u) & equal(normalised(u), s) & unequal(u, 0), [curved, equal(u, eta * S)])
def on_a_ray(proof: Proof) -> None:
    where = proof[equal(u, eta * S)]
    square = proof.have(equal(minkowski(u, u), -(eta**2) / kappa), where)
    proof.have(minkowski(u, u) < 0, square, eta**2 / kappa > 0)
    proof.have(time_part(u) > 0, where)
    proof.have(timelike(u))
    with proof.show(unequal(u, 0)):
        proof.conclude(proof.by_contradiction(), minkowski(u, u) < 0)
    proof.have(-kappa * minkowski(u, u) > 0)
    root = proof.have(equal(sqrt(-kappa * minkowski(u, u)), eta), square, ZERO_TEST)
    scaled = proof.have(equal(eta * position(normalised(u)), u), root, length)
    same = proof.have(equal(position(normalised(u)), S), scaled, where)
    proof.have(equal(normalised(u), s), same, hyperboloid.sheet(x=normalised(u), y=s))


@lemma("cones.member", over(C, u), [curved, equal(u, eta * S), C(s)])
def member(proof: Proof) -> None:
    proof.have(C(normalised(u)), proof.apply(on_a_ray)[1])


@lemma("cones.interior", timelike(u) & C(normalised(u)), [over(C, u), unequal(u, 0)])
def interior(proof: Proof) -> None:
    proof.have(unopened(timelike(u)) & C(normalised(u)), over(C, u), over, unequal(u, 0))
    proof.conclude()


@lemma("cones.generator", exists([eta, s], equal(u, eta * S) & C(s)), [curved, over(C, u), unequal(u, 0)])
def generator(proof: Proof) -> None:
    proof.apply(interior)
    proof.obtain(ray, eta, s)
    proof.have(C(s), C(normalised(u)), proof.apply(on_a_ray)[1])
    proof.take(eta, s)
    proof.conclude()


@lemma("cones.is-a-cone", cone(K_C), [curved])
def is_a_cone(proof: Proof) -> None:
    proof.introduce(z, scale)
    with proof.case(equal(z, 0)) as origin:
        proof.have(equal(scale * z, 0), equal(z, 0))
    with proof.case(unequal(z, 0)) as other:
        where = proof.obtain(generator(u=z), eta, s)[0]
        proof.conclude(where, member(u=scale * z, eta=scale * eta))
    proof.have(unopened(proof.goal), origin, other)


@lemma("cones.from-the-set", on(K_C, minkowski(a, z) <= 0), [curved, in_the_set(minkowski(a, Q) <= 0)])
def from_the_set(proof: Proof) -> None:
    proof.introduce(z)
    with proof.case(equal(z, 0)) as origin:
        proof.conclude(equal(z, 0))
    with proof.case(unequal(z, 0)) as other:
        where = proof.obtain(generator(u=z), eta, s)[0]
        proof.conclude(where, proof[in_the_set(minkowski(a, Q) <= 0)](s))
    proof.conclude(origin, other)


@lemma("cones.timelike-product", minkowski(x, u) < 0, [curved, timelike(x), timelike(u)])
def timelike_product(proof: Proof) -> None:
    first, second = proof.obtain(ray(u=x), scale, p), proof.obtain(ray, eta, s)
    proof.conclude(first, second, proof.have(minkowski(P, S) < 0, reversed_cauchy_schwarz(x=p, y=s)))


@lemma("cones.future", timelike(u), [curved, minkowski(u, u) < 0, minkowski(P, u) < 0])
def future(proof: Proof) -> None:
    with proof.show(time_part(u) > 0):
        proof.by_contradiction()
        with proof.case(time_part(u) < 0) as past:
            proof.have(timelike(-u))
            proof.apply(on_a_ray(u=P, eta=1, s=p))
            proof.conclude(timelike_product(x=P, u=-u))
        with proof.case(equal(time_part(u), 0)) as level:
            proof.conclude(equal(time_part(u), 0), spatial_square(a=u))
        proof.conclude(past, level)


@lemma("cones.has-members", over(C, Q), [curved, C(q)])
def has_members(proof: Proof) -> None:
    proof.conclude(member(u=Q, eta=1, s=q))


_orthogonal, _obtuse = equal(minkowski(P - u, u), 0), in_the_set(minkowski(P - u, Q) <= 0)


@lemma("cones.criterion", equal(foot, normalised(u)), [curved, timelike(u), C(normalised(u)), _orthogonal, _obtuse])
def criterion(proof: Proof) -> None:
    """The point on the ray of u meets (3.7)."""
    where = proof.obtain(ray, eta, s)
    same = proof.apply(on_a_ray)[1]
    proof.have(C(s), C(normalised(u)), same)
    product = proof.have(equal(minkowski(P, S), -eta / kappa), _orthogonal, where)
    with proof.show(greatest_product, q):
        below = proof.have(minkowski(P, Q) <= eta * minkowski(S, Q), proof[_obtuse](q), where)
        proof.conclude(below, product, reversed_cauchy_schwarz(x=s, y=q))
    proof.conclude(is_the_projection, same)


_error = P - lorentz_image(p)


@lemma("cones.obtuse-error", on(K_C, minkowski(_error, z) <= 0), [curved])
def obtuse_error(proof: Proof) -> None:
    with proof.show(in_the_set(minkowski(_error, Q) <= 0), q):
        proof.conclude(at_the_projection)
    proof.apply(from_the_set(a=_error))


@lemma(
    "cones.separation",
    exists(a, on(K_C, minkowski(a, z) <= 0) & (minkowski(a, u) > 0)),
    [curved, timelike(u), ~over(C, u)],
)
def separation(proof: Proof) -> None:
    """By the error of the Lorentz projection of the point on the ray."""
    where = proof.obtain(ray, eta, p)
    proof.apply(obtuse_error)
    with proof.show(-kappa * minkowski(P, position(foot)) > 1) as apart:
        denial = proof.by_contradiction()
        proof.have(dist(p, foot) <= 0, denial, same_order(s=foot, q=p), same_point(x=p))
        proof.have(C(p), proof.apply(convexity.projection(x=p, y=p))[0], distance_zero(x=p, y=foot))
        proof.conclude(member(s=p))
    proof.have(minkowski(_error, P) > 0, apart, apart * apart)
    proof.have(minkowski(_error, u) > 0, where, minkowski(_error, P) > 0)
    proof.take(_error)
    proof.conclude()
