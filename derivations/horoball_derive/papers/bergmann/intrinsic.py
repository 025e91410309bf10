"""Section 3 up to 3.1: the intrinsic projection."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import convexity, geometry
from ...logic.language import all_of, positives
from ...logic.manifold import convex_sets, dist, exp_map, inner, log_map, points, project, tangents
from ...theory.geometry import nearest_point
from ..declaring import stated

p, q = points("p q")
(v,), (C,), (alpha,) = tangents("v", p), convex_sets("C"), positives("alpha")

_s = project(C, q)
_at_p, _at_s = inner(log_map(p, q), log_map(p, _s)), inner(log_map(_s, p), log_map(_s, q))


@lemma(
    "bfnz.lemma-7",
    all_of(dist(p, _s) ** 2 <= _at_p + _at_s, dist(p, _s) ** 2 <= _at_p, dist(p, _s) <= dist(p, q)),
    [C(p)],
)
def lemma_7(proof: Proof) -> None:
    both = proof.have(
        dist(p, _s) ** 2 <= _at_p + _at_s, geometry.comparison(x=p, y=_s, z=q), geometry.comparison(x=_s, y=p, z=q)
    )
    proof.have(dist(p, _s) ** 2 <= _at_p, both, convexity.projection(x=q, y=p))
    closer = proof.have(dist(p, _s) ** 2 <= dist(p, q) ** 2, nearest_point(x=q, y=p))
    proof.have(dist(p, _s) <= dist(p, q), closer)


_z = project(C, exp_map(p, -alpha * v))


@lemma("bfnz.prop-8", inner(v, log_map(p, _z)) <= -(dist(p, _z) ** 2) / alpha, [C(p)])
def prop_8(proof: Proof) -> None:
    proof.conclude(proof.apply(lemma_7(q=exp_map(p, -alpha * v)))[1])


CLAIMS = [
    stated(
        lemma_7, "The projection moves a point towards every point of the set", "Lemma 7, equations (3.8) and (3.9)"
    ),
    stated(prop_8, "A projected step descends", "Proposition 8"),
]
