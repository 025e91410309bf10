"""Section 4: the B-subdifferential and its calculus."""

from typing import Any

import horoball as hb
from horoball._internal.objectives import BaseObjective
from horoball.objectives import Busemann, Chain, Distance, Farthest, Hinge, LogSumExp, Maximum, PNorm, Power

from ...evidence.values.sample import Sample
from ...logic.manifold import dist, exp_map, geodesic, gradient, inner
from ...logic.reals import exp, ln, total
from ...logic.terms import function
from . import nearest, rules
from .horofunctions.curvature import k
from .horofunctions.rays import q
from .rules import F, G, R, a, c, e, f, first, g, h, i, m, parts, s, second, shares, support, t, weights, y, z
from .samples import QUICK, Pairs, reconstructed, sampled, supported, unit


def _all_supported(objectives: list[BaseObjective], q: Any, p: Any) -> Pairs:
    """The library must also know that each is B-subdifferentiable."""
    return [pair for f in objectives for pair in (supported(f, q, p), (1, int(f.b_subdifferentiable)))]


def _powers_of_distance(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    at_the_point = supported(Distance(M, q), q, p, v / 2)
    return [at_the_point, *_all_supported([Distance(M, a, power=power) for power in (1, 1.5, 2, 3)], q, p)]


def _change_of_base(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    return [supported(Busemann(M, q, v), a, p)]


def _chains(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any, t: Any) -> Pairs:
    f, exp = Busemann(M, q, v), t.context.exp
    return _all_supported([Chain(f, exp, exp), Hinge(f, t) * 3 + 1, Power(Hinge(Distance(M, q), 1), 2)], a, p)


def _aggregates(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    parts = [Hinge(Busemann(M, q, v), level) * weight for level, weight in ((-2, 1), (0, 3))]
    return _all_supported([Maximum(parts), parts[0] + parts[1], LogSumExp(parts, 4), PNorm(parts, 3)], a, p)


def _maxima(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    points = [a, M.exp(q, v)]
    models = [Farthest(M, points), Farthest(M, points, power=2), Farthest(M, points, [0, 1])]
    return _all_supported([*models, Maximum([Busemann(M, q, v) * 2, Distance(M, a) - 1])], q, p)


def _well_apart(sample: Sample) -> Any:
    """A unit vector at 60 degrees or more from the first, so that the witnesses are not too far out."""
    own = unit(sample)
    return -own if 2 * (own @ sample[first]) > 1 else own


def _squared_radius(sample: Sample) -> BaseObjective:
    return Farthest(sample.space, [sample[nearest.data(own)].point for own in range(2)], power=2)


_middle = geodesic(nearest.data(0), nearest.data(1), 0.5)
_SLOPE = {s: gradient(f, q)}
_EXPONENTIALS = {
    parts: function(i, function(z, exp(support(s, z) / (i + 1)))),
    G: function(F, ln(1 + total(i, m, exp(F(i))))),
    shares(i): 1 / (i + 1),
    weights(i): exp(1) / (1 + m * exp(1)),
}
_radius = 8.01 / ((1 - inner(first, second)) * k)
_VALLEYS = {first: unit, second: _well_apart, s: -first - second, R: _radius}
_VALLEYS |= {y: [exp_map(q, _radius * own) for own in (first, second)]}

CLAIMS = [
    reconstructed(
        rules.proposition_11,
        "Zero is a B-subgradient exactly at minimisers",
        "Proposition 11",
        draw={q: lambda sample: sample.choice([sample[f].minimiser, None]) or sample.point()},
    ),
    reconstructed(rules.proposition_12, "Every B-subgradient is a subgradient", "Proposition 12", draw=_SLOPE),
    reconstructed(
        rules.examples_3_and_6,
        "Distances and their powers have B-subgradients",
        "Examples 3 and 6",
        note="Here f is the distance to a, to the power e. The paper also says that there are no other B-subgradients.",
        draw={
            e: lambda sample: sample.number(sample.choice([1, 1.5, 2, 3])),
            f: lambda sample: Distance(sample.space, sample[a].point, power=float(sample[e])),
        },
        spaces=QUICK,
        cross_checks=[sampled("The library's gradients.", _powers_of_distance, "qvpa", samples=6)],
    ),
    reconstructed(
        rules.example_4,
        "The gradient of B is a B-subgradient, with equality",
        "Example 4",
        cross_checks=[sampled("The library's gradient.", _change_of_base, "qvpa", "==", samples=6)],
    ),
    reconstructed(
        rules.proposition_14,
        "Aligned families can be aggregated",
        "Proposition 14, with Examples 7 and 8",
        note=(
            "The hypotheses say that the family is aligned, and that w is a subgradient of G. No wᵢ is negative if G "
            "is nondecreasing. The paper lets G live on a convex set, and here it is finite everywhere. The examples "
            "are only sampled."
        ),
        draw=_EXPONENTIALS,
        spaces=QUICK,
        cross_checks=[sampled("Maximum, sum, log-sum-exp and p-norm of hinges.", _aggregates, "qvpa", samples=6)],
    ),
    reconstructed(
        rules.corollary_15,
        "The chain rule",
        "Corollary 15, with Examples 5 and 13",
        note="The number c is a subgradient of h at f(q). The examples are only sampled.",
        draw=_SLOPE | {h: function(t, exp(t)), c: exp(f(q))},
        spaces=QUICK,
        cross_checks=[sampled("An exponential, a hinge and a squared hinge.", _chains, "qvpat", samples=6)],
    ),
    reconstructed(
        rules.proposition_16,
        "The max rule",
        "Proposition 16 and Example 9",
        note=(
            "Here f is an active part, and g is the maximum of the others. The rule gives the union of the active "
            "sets, and not their convex hull. The B-subgradients of the example are only sampled."
        ),
        draw=_SLOPE | {g: function(z, f(q) + dist(z, a) - dist(q, a))},
        spaces=QUICK,
        cross_checks=[
            sampled("The three models of the enclosing ball, and a mixed maximum.", _maxima, "qvpa", samples=6)
        ],
    ),
    reconstructed(
        nearest.example_9,
        "The least enclosing ball exists, and has one centre",
        "Example 9, the squared radius",
        note="The hypotheses say that f is the largest squared distance to the m points.",
        draw={nearest.m: 2, nearest.f: _squared_radius, nearest.x: [_middle, Sample.point], y: [_middle, Sample.point]},
        spaces=QUICK,
    ),
    reconstructed(
        rules.example_10,
        "A sum of two Busemann functions has no B-subgradient",
        "Example 10",
        draw={own: recipe for own, recipe in _VALLEYS.items() if own is not R},
    ),
    reconstructed(
        rules.example_11,
        "Nor has a sum of two distances to far points",
        "Example 11",
        note="The paper says only that R is large. The bound on it is ours, and not the least.",
        draw=_VALLEYS,
    ),
]
