"""Completeness and compactness."""

from ..language import exists, forall, implies, naturals, reals, sequences, symbol
from ..limits import bounded, cluster_point
from ..manifold import points
from ..terms import POINT, REAL, TRUTH, Arrow
from .base import axiom

(x,), (p,), (k,) = points("x"), sequences("p", POINT), naturals("k")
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
