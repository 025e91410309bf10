"""Completeness, compactness and continuity."""

from ..language import exists, forall, implies, naturals, reals, sequences, symbol
from ..limits import bounded, cluster_point, continuous_at
from ..manifold import convex, functions, points, subgradient, tangents
from ..terms import POINT, REAL, TRUTH, Arrow
from .base import axiom

(x,), (p,), (k,) = points("x"), sequences("p", POINT), naturals("k")
(v,), (f,) = tangents("v", x), functions("f")
b, c, s, t = reals("b c s t")
S, A = symbol("S", Arrow(REAL, TRUTH)), symbol("A", Arrow(REAL, Arrow(POINT, TRUTH)), "_")

least_upper_bound = axiom(
    "least-upper-bound",
    exists(s, forall(t, implies(S(t), t <= s)) & forall(c, implies(c < s, exists(t, S(t) & (t > c))))),
    [exists(t, S(t)), forall(t, implies(S(t), t <= b))],
    source="Rudin, Principles of Mathematical Analysis",
)
countable_choice = axiom(
    "countable-choice",
    exists(p, forall(k, A(k)(p(k)))),
    [forall(k, exists(x, A(k)(x)))],
    source="Jech, The Axiom of Choice",
)
hopf_rinow = axiom(
    "hopf-rinow",
    exists(x, cluster_point(p, x)),
    [bounded(p)],
    source="The theorem of Hopf and Rinow, in Sakai, Riemannian Geometry",
)
convex_functions = axiom(
    "convex-functions",
    continuous_at(f, x) & exists(v, subgradient(f, x, v)),
    [convex(f)],
    source="Udriste, Convex Functions and Optimization Methods on Riemannian Manifolds",
)
