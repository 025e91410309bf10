"""Section 4: the B-subdifferential and its calculus.

In the certificates, `support` stands for |s| B(q, -s, p), and each value for its rise from q to p.
"""

from typing import Any

import sympy as sp

import horoball as hb
from horoball.objectives import Busemann, Chain, Distance, Farthest, Hinge, LogSumExp, Maximum, PNorm, Power
from horoball.objectives.base import BaseObjective

from ...calculus.vectors import Expr, Vector
from ...evidence.exact import Certificate, Counterexample, FalseTwin
from ...evidence.verdict import Citation, Verdict
from ..model import HYPERBOLIC, distance, e1, e2, k, out, unit
from ..notation import COMPARISON, LIMITS, TRIANGLE, Pairs, gap, reconstructed, room, slack
from . import rays
from .samples import sampled, supported
from .symbols import HADAMARD, B, at_most, height

_support, _pairing = sp.symbols("support pairing", real=True)
_a, _w, _earlier, _t, _tilt = sp.symbols("a w earlier t tilt", nonnegative=True)
_R = sp.Symbol("R", positive=True)
_ONLY_CANDIDATE = "a differentiable convex function has no subgradient but its gradient"


def _is_a_subgradient() -> Pairs:
    rise = (_support + gap).subs(_support, _pairing + slack)
    return [(rise - _pairing, gap + slack)]


def _distances() -> Pairs:
    """The ray from q meets the point at time R, and p is at distance a from that point."""
    to_ray = _a + (_t - _R) - slack
    share = _w / (1 + _w)  # |s| at the point itself; the value 1 is its limit
    return [((_a - _R) - (to_ray - _t), slack), (_a - share * (_a - slack), (_a + _w * slack) / (1 + _w))]


def _all_supported(objectives: list[BaseObjective], q: Any, p: Any) -> Pairs:
    """The library must also know that each is B-subdifferentiable."""
    return [pair for f in objectives for pair in (supported(f, q, p), (1, int(f.b_subdifferentiable)))]


def _powers_of_distance(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    at_the_point = supported(Distance(M, q), q, p, v / 2)
    return [at_the_point, *_all_supported([Distance(M, a, power=power) for power in (1, 1.5, 2, 3)], q, p)]


def _change_of_base(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    return [supported(Busemann(M, q, v), a, p)]


def _chain() -> Pairs:
    inner = _support + gap
    return [((_a * inner + slack) - _a * _support, _a * gap + slack)]


def _chains(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any, t: Any) -> Pairs:
    f, exp = Busemann(M, q, v), t.context.exp
    return _all_supported([Chain(f, exp, exp), Hinge(f, t) * 3 + 1, Power(Hinge(Distance(M, q), 1), 2)], a, p)


def _aggregate() -> Pairs:
    """One more part, after earlier ones whose weights times coefficients add up to `earlier`."""
    rise = (_earlier * _support + room) + _w * (_a * _support + gap) + slack
    return [(rise - (_earlier + _w * _a) * _support, room + _w * gap + slack)]


def _aggregates(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    parts = [Hinge(Busemann(M, q, v), level) * weight for level, weight in ((-2, 1), (0, 3))]
    return _all_supported([Maximum(parts), parts[0] + parts[1], LogSumExp(parts, 4), PNorm(parts, 3)], a, p)


def _maximum() -> Pairs:
    active = _support + gap
    return [((active + slack) - _support, gap + slack)]


def _maxima(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    points = [a, M.exp(q, v)]
    models = [Farthest(M, points), Farthest(M, points, power=2), Farthest(M, points, [0, 1])]
    return _all_supported([*models, Maximum([Busemann(M, q, v) * 2, Distance(M, a) - 1])], q, p)


def _two_directions() -> tuple[Vector, Vector]:
    """At the angles plus and minus atan(tilt) from e1, which is thus minus the direction of the gradient."""
    return unit(e1 + e2 * _tilt), unit(e1 - e2 * _tilt)


def _support_grows() -> Pairs:
    """exp(k B) along the first direction is at least a positive multiple of exp(k R)."""
    secant = sp.sqrt(1 + _tilt**2)
    growing = _tilt**2 / (2 * secant * (secant + 1)) * sp.exp(k * _R)
    return [(height(e1, out(_two_directions()[0], _R)) - growing, (1 + 1 / secant) * sp.exp(-k * _R) / 2)]


def _sum_never_rises() -> Pairs:
    first, second = _two_directions()
    product = height(first, out(first, _R)) * height(second, out(first, _R))
    return [(1 - product, 2 * sp.exp(-k * _R) * sp.sinh(k * _R) / (1 + _tilt**2))]


def _support_at(radius: Expr) -> Expr:
    return sp.sqrt(2) * B(unit(e1 + e2), out(e1, radius))


def _sum_of_busemann_functions() -> Expr:
    return at_most(_support_at(_R), B(e1, out(e1, _R)) + B(e2, out(e1, _R)))


def _sum_of_distances() -> Expr:
    return at_most(2 * _R + _support_at(_R), distance(out(e1, _R), out(e2, _R)))


_GROWTH = Certificate("Along u₁, the support grows without limit.", _support_grows, [_ONLY_CANDIDATE])
_NOT_PARALLEL = ["u₁ and u₂ are unit vectors at q, and u₁ ≠ ±u₂"]

CLAIMS = [
    reconstructed(
        "bhpp.proposition-11",
        "Zero is a B-subgradient exactly at minimisers",
        [r"0 \in \partial^B f(q) \;\Leftrightarrow\; f(p) \ge f(q) \text{ for all } p"],
        source="Proposition 11",
        domain=HADAMARD,
        evidence=[
            Citation("Definition 10 for s = 0.", "Both sides are the same statement, so there is nothing to compute.")
        ],
        expected=Verdict.CITED,
    ),
    reconstructed(
        "bhpp.proposition-12",
        "Every B-subgradient is a subgradient",
        [r"\partial^B f(q) \subseteq \partial f(q)"],
        source="Proposition 12",
        domain=HADAMARD,
        evidence=[Certificate("Definition 10, and then Lemma 9.", _is_a_subgradient)],
        rests_on=["bhpp.lemma-9"],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.example-3-6",
        "Distances and their powers have B-subgradients",
        [
            r"-e\, d(q, a)^{e - 2} \log_q a \in \partial^B d(\cdot, a)^e (q), "
            r"\quad \partial^B d(\cdot, a)(a) \supseteq \{|s| \le 1\}"
        ],
        source="Examples 3 and 6",
        domain=HADAMARD,
        hypotheses=["e ≥ 1 and q ≠ a"],
        evidence=[
            Certificate(
                "Go from p through a to the ray; powers follow by the chain rule.", _distances, [TRIANGLE, LIMITS]
            )
        ],
        cross_checks=[sampled("The library's gradients.", _powers_of_distance, "qvpa", samples=10)],
        rests_on=["bhpp.corollary-15"],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.example-4",
        "The gradient of B is a B-subgradient, with equality",
        [r"B(p) - B(a) = B_{a, -\nabla B(a)}(p)"],
        source="Example 4",
        domain=HADAMARD,
        evidence=[
            Certificate(
                "Each side is at most the other, by a point on the way from a to a far point of the ray.",
                rays.same_function_from_another_base,
                [rays.COMPACT, rays.SHORTEST, TRIANGLE, COMPARISON, LIMITS],
            )
        ],
        cross_checks=[sampled("A change of the base point.", _change_of_base, "qvpa", "==")],
        rests_on=["bhpp.lemma-5", "bhpp.proposition-8"],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.proposition-14",
        "Aligned families can be aggregated",
        [
            r"w \in \partial G(f_1(q), \ldots, f_m(q)) "
            r"\;\Rightarrow\; \left(\sum_i w_i a_i\right) s \in \partial^B G(f_1, \ldots, f_m)(q)"
        ],
        source="Proposition 14, with Examples 7 and 8",
        domain=HADAMARD,
        hypotheses=["G is convex and nondecreasing in each argument", "fᵢ(p) ≥ fᵢ(q) + aᵢ |s| B(q, −s, p) with aᵢ ≥ 0"],
        evidence=[
            Certificate("By induction on the parts.", _aggregate, ["the subgradient inequality for G, where w ≥ 0"])
        ],
        cross_checks=[sampled("Maximum, sum, log-sum-exp and p-norm of hinges.", _aggregates, "qvpa", samples=10)],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.corollary-15",
        "The chain rule",
        [r"s \in \partial^B f(q),\; a \in \partial h(f(q)) \;\Rightarrow\; a s \in \partial^B (h \circ f)(q)"],
        source="Corollary 15, with Examples 5 and 13",
        domain=HADAMARD,
        hypotheses=["h is convex and nondecreasing"],
        evidence=[
            Certificate(
                "B ignores the length of its direction.", _chain, ["the subgradient inequality for h, where a ≥ 0"]
            )
        ],
        cross_checks=[sampled("An exponential, a hinge and a squared hinge.", _chains, "qvpat", samples=10)],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.proposition-16",
        "The max rule",
        [r"f_i(q) = \max_j f_j(q) \;\Rightarrow\; \partial^B f_i(q) \subseteq \partial^B (\max_j f_j)(q)"],
        source="Proposition 16 and Example 9",
        domain=HADAMARD,
        note="It gives the union of the active sets, and not their convex hull.",
        evidence=[Certificate("The maximum rises at least as much as an active part.", _maximum)],
        cross_checks=[
            sampled("The three models of the enclosing ball, and a mixed maximum.", _maxima, "qvpa", samples=10)
        ],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.example-10",
        "A sum of two Busemann functions has no B-subgradient",
        [r"\partial^B (B_{q, u_1} + B_{q, u_2})(q) = \emptyset"],
        source="Example 10",
        domain=HYPERBOLIC,
        hypotheses=_NOT_PARALLEL,
        evidence=[
            _GROWTH,
            Certificate("There the sum never rises.", _sum_never_rises),
            FalseTwin(
                "For orthogonal directions, the gradient fails at distance 3.",
                Counterexample("", _sum_of_busemann_functions, {_R: "3"}),
            ),
        ],
        rests_on=["bhpp.proposition-12"],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.example-11",
        "Nor has a sum of two distances to far points",
        [r"\partial^B (d(\cdot, \exp_q(R u_1)) + d(\cdot, \exp_q(R u_2)))(q) = \emptyset \text{ for large } R"],
        source="Example 11",
        domain=HYPERBOLIC,
        hypotheses=_NOT_PARALLEL,
        note="At the first point the sum is at most 2R, its value at q, by the triangle inequality.",
        evidence=[
            Certificate(_GROWTH.about, _support_grows, [_ONLY_CANDIDATE, TRIANGLE]),
            FalseTwin("For orthogonal directions, R = 3 is enough.", Counterexample("", _sum_of_distances, {_R: "3"})),
        ],
        rests_on=["bhpp.proposition-12"],
        expected=Verdict.PROVED,
    ),
]
