"""Three nearest or least points that the paper takes from the literature: each exists, and is the only one."""

from ...finders.hints import square
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import convexity, geometry
from ...logic.language import all_of, equal, exists, forall, iff, implies, naturals, positives, reals, sequences
from ...logic.manifold import (
    convex,
    convex_sets,
    dist,
    functions,
    geodesic,
    inner,
    log_map,
    points,
    project,
    strongly_convex,
)
from ...logic.terms import POINT, function
from ...theory import minimisers
from ...theory.geometry import distance_zero, nearest_point, strongly_convex_square
from ...theory.minimisers import has_one_minimiser
from .horofunctions.limits import roots

(C,), (f,), (p, q, x, y, z), (t,) = convex_sets("C"), functions("f"), points("p q x y z"), reals("t")
(data,), (i, j, m), (mu,) = sequences("a", POINT), naturals("i j m"), positives("mu")

foot = project(C, p)
_is_nearest = forall(y, implies(C(y), dist(p, q) <= dist(p, y)))
_is_obtuse = forall(y, implies(C(y), inner(log_map(q, p), log_map(q, y)) <= 0))


@lemma("bhpp.proposition-3", iff(_is_nearest, equal(q, foot)) & iff(_is_nearest, _is_obtuse), [C(q)])
def proposition_3(proof: Proof) -> None:
    proof.have(C(foot), convexity.projection(x=p, y=q))
    with proof.show(implies(_is_nearest, equal(q, foot))) as unique:
        closer = proof[_is_nearest](foot) * proof.have(dist(p, q) + dist(p, foot) >= 0)
        proof.have(equal(dist(q, foot), 0), proof.have(dist(q, foot) ** 2 <= 0, closer, nearest_point(x=p, y=q)))
        proof.conclude(distance_zero(x=q, y=foot))
    with proof.show(implies(equal(q, foot), _is_obtuse), y) as obtuse:
        proof.conclude(equal(q, foot), convexity.projection(x=p))
    with proof.show(implies(_is_obtuse, _is_nearest), y) as nearest:
        law = geometry.comparison(x=q, y=p, z=y)
        proof.have(dist(p, q) ** 2 <= dist(p, y) ** 2, proof[_is_obtuse](y), law, square(dist(q, y)))
        proof.conclude(roots(a=dist(p, q), b=dist(p, y)))
    with proof.show(implies(equal(q, foot), _is_nearest), y):
        proof.have(_is_obtuse, obtuse())
        proof.conclude(nearest(y))
    with proof.show(implies(_is_nearest, _is_obtuse), y):
        proof.have(equal(q, foot), unique())
        proof.conclude(obtuse(y))
    proof.conclude()


_above_each = forall([x, i], implies(i < m, f(x) >= dist(x, data(i)) ** 2))
_meets_one = forall(x, exists(i, (i < m) & equal(f(x), dist(x, data(i)) ** 2)))


@lemma("bhpp.example-9", all_of(strongly_convex(f, 2), has_one_minimiser(f)), [_above_each, _meets_one])
def example_9(proof: Proof) -> None:
    with proof.show(strongly_convex(f, 2), x, y, t):
        farthest = proof.obtain(proof[_meets_one](geodesic(x, y, t)), j)
        ends = proof[_above_each](x, j) * (1 - t), proof[_above_each](y, j) * t
        proof.conclude(farthest, *ends, strongly_convex_square(z=data(j)))
    proof.conclude(minimisers.one_minimiser(c=2))


subproblem = function(z, f(z) + mu / 2 * dist(z, p) ** 2)


@lemma("bhpp.equation-65", all_of(strongly_convex(subproblem, mu), has_one_minimiser(subproblem)), [convex(f)])
def equation_65(proof: Proof) -> None:
    proof.apply(minimisers.penalised_is_strongly_convex(g=subproblem, c=mu, z=p))
    proof.conclude(minimisers.one_minimiser(f=subproblem, c=mu))
