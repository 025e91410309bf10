"""Lemmas that are linear in distances, and so combine freely. The prover finds their proofs too, from squares."""

from ..finders.lemma import Lemma
from ..logic.language import between, positives, reals
from ..logic.manifold import convex, convex_sets, dist, functions, geodesic, minimises, points, project, prox
from ..logic.statement import Statement
from .prover import prover_for

x, y, z, w = points("x y z w")
(f,), (C,), (t,), (step,) = functions("f"), convex_sets("C"), reals("t"), positives("lambda")

_STATEMENTS = {
    "convex-distance": (dist(geodesic(x, y, t), z) <= (1 - t) * dist(x, z) + t * dist(y, z), [between(0, t, 1)]),
    "convex-metric": (
        dist(geodesic(x, y, t), geodesic(z, w, t)) <= (1 - t) * dist(x, z) + t * dist(y, w),
        [between(0, t, 1)],
    ),
    "nonexpansive-projection": (dist(project(C, x), project(C, y)) <= dist(x, y), []),
    "nearest-member": ((dist(project(C, x), y) <= dist(x, y)) & (dist(x, project(C, x)) <= dist(x, y)), [C(y)]),
    "nonexpansive-proximal-map": (dist(prox(f, x, step), prox(f, y, step)) <= dist(x, y), [convex(f)]),
    "proximal-step-nears-a-minimiser": (dist(prox(f, x, step), y) <= dist(x, y), [convex(f), minimises(f, y)]),
}
LINEAR = tuple(
    Lemma(name, Statement.of(*own), lambda p: p.conclude(prover_for(p).fact(p.goal)), is_stored=False)
    for name, own in _STATEMENTS.items()
)
