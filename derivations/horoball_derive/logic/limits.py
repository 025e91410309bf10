"""The words for limits of sequences, and for continuity. All are definitions.

In a template, ?1 is the general term of the sequence and ?0 its index.
"""

from __future__ import annotations

from .language import define, exists, forall, implies, naturals, positives, reals, sequences, symbol
from .manifold import FUNCTION, dist, points
from .reals import absolute, total
from .terms import POINT

(_a,), (_p,), _f = sequences("a"), sequences("p", POINT), symbol("f", FUNCTION)
_x, _y = points("x y")
_c, _r = reals("c r")
_k, _n = naturals("k n")
_epsilon, _delta = positives("varepsilon delta")

converges = define(
    "converges",
    r"\lim_{?0 \to \infty} ?1 = #2",
    [_a, _c],
    forall(_epsilon, exists(_n, forall(_k, implies(_k >= _n, absolute(_a(_k) - _c) <= _epsilon)))),
)
summable = define("summable", r"\sum_{?0} ?1 < \infty", [_a], exists(_c, forall(_n, total(_k, _n, _a(_k)) <= _c)))
unsummable = define("unsummable", r"\sum_{?0} ?1 = \infty", [_a], forall(_c, exists(_n, total(_k, _n, _a(_k)) > _c)))
often_small = define(
    "often_small",
    r"\liminf_{?0 \to \infty} ?1 \le 0",
    [_a],
    forall([_epsilon, _n], exists(_k, (_k >= _n) & (_a(_k) <= _epsilon))),
)

converges_to = define(
    "converges_to",
    r"\lim_{?0 \to \infty} ?1 = #2",
    [_p, _x],
    forall(_epsilon, exists(_n, forall(_k, implies(_k >= _n, dist(_p(_k), _x) <= _epsilon)))),
)
cluster_point = define(
    "cluster_point",
    r"#2 \text{ is a cluster point of } (?1)_{?0}",
    [_p, _x],
    forall([_epsilon, _n], exists(_k, (_k >= _n) & (dist(_p(_k), _x) <= _epsilon))),
)
bounded = define("bounded", r"(?1)_{?0} \text{ is bounded}", [_p], exists([_x, _r], forall(_k, dist(_p(_k), _x) <= _r)))

continuous_at = define(
    "continuous_at",
    r"#1 \text{ is continuous at } #2",
    [_f, _x],
    forall(
        _epsilon, exists(_delta, forall(_y, implies(dist(_x, _y) <= _delta, absolute(_f(_y) - _f(_x)) <= _epsilon)))
    ),
)
