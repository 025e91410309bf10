"""Means and medians, which lie outside the paper's theorem: what fails, and what can be saved."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import horoball as hb
from horoball._internal.spaces import Site, geometry_of

from ...evidence.experiment import Experiment, Outcome, at_every_step
from ...evidence.runs import Run, Runs
from ...evidence.stated import Against, FalseTwin
from ...evidence.trials import Witness
from ...evidence.values.sample import Sample
from ...logic.language import equal, reals
from ...logic.manifold import busemann, dist, geodesic, gradient, log_map, norm, points, prox, tangents
from ...logic.minkowski import arrow, minkowski, position
from ...logic.reals import HALF, asinh, maximum
from ...logic.statement import Statement
from ...logic.terms import function
from ..declaring import twin, unproved
from . import iterates
from . import subgradient_steps as steps
from .descent import PROJECTS, VALID, after, d, edge, f, mu, sigma, towards, x
from .experiments.runs import KINDS, problem, run
from .horofunctions.curvature import k, kappa
from .horofunctions.rays import moving, p, q, v
from .samples import MORE, PLANE, Pairs, origin, ours, out, sampled, vector
from .subgradient_steps import c, y

_RUNS = [(space, kind) for space in ("H³", "SPD(3)") for kind in KINDS]
(first, second, z), (e,), (normal,) = points("a_1 a_2 z"), reals("e"), tangents("n", q)
_APART = [dist(q, first) > 0, dist(q, second) > 0]
_pulls = [dist(q, own) ** (e - 2) * log_map(q, own) for own in (first, second)]

_separation = unproved(
    "bhpp.sum-separation",
    busemann(q, -v, geodesic(first, second, HALF)) <= 0,
    [e >= 1, *_APART, equal(v, -(_pulls[0] + _pulls[1])), moving],
)
_TWO_POINTS = {q: origin, first: out(12, 0), second: out("-18/5", "24/5")}
_of_median = -(log_map(q, first) / dist(q, first) + log_map(q, second) / dist(q, second))
_fejer = unproved(
    "bhpp.sum-fejer", dist(after, first) <= dist(p, first), [*_APART, equal(v, _of_median), *VALID, PROJECTS]
)
_OUTSIDE = (
    "The paper does not claim this. Its theorem needs a B-subgradient, and its Examples 10 and 11 show that a sum may "
    "have none."
)


def _falls() -> Iterator[tuple[Any, Any]]:
    for name in _RUNS:
        M, found = problem(*name).space, run(*name, safeguard=True)
        for triple, before, later in zip(found.triples, found.history, found.history[1:], strict=False):
            yield 0.5 * M.norm(triple.q, triple.v) ** 2 / triple.mu, before.value - later.value + 1e-14


def _converges() -> Outcome:
    errors = [problem(*name).space.dist(run(*name, safeguard=True).point, problem(*name).minimiser) for name in _RUNS]
    return Outcome(max(errors) <= 1e-5, f"{len(errors)} runs end within {max(errors):.0e}", "within 1e-5")


def _whole_runs() -> Iterator[Run]:
    """The data and x lie within 3 of the origin, so f(y) is at least (d(x, y) - 7) / 2."""
    for name in _RUNS:
        task = problem(*name)
        reach = 2 * float(task.objective.value(task.start)) + 7
        yield iterates.replayed(task, run(*name, safeguard=True), 0.5, {iterates.r: reach})


def _mean_is_separated(M: hb.Manifold, q: Any, p: Any, a: Any) -> Pairs:
    """The mean of two points is their midpoint."""
    v = -(M.log(q, p) + M.log(q, a)) / 2
    applies = 1e-9 < M.norm(q, v) ** 2 * geometry_of(M).curvature_bound <= 4
    return [(M.busemann(q, -v, M.geodesic(p, a, "1/2")) if applies else 0, 0)]


def _in_half_plane(across: str, up: str) -> Callable[[Sample], Site]:
    """A point of the upper half-plane, with (0, 1) at the origin and the first axis pointing up."""
    a, h = Fraction(across), Fraction(up)
    return lambda sample: sample.site([(a**2 + h**2 - 1) / (2 * h), a / h, (a**2 + h**2 + 1) / (2 * h)])


_across = asinh(minkowski(position(z), arrow(q, normal)))  # the signed distance to a line through q
_IN_THE_PLANE = {kappa: 1, q: origin}
_LONGER = FalseTwin(
    Statement.of(busemann(q, -v, x) <= 0, [*steps.SHORT, k * norm(v) <= 2 * MORE * c]),
    Against(
        "For d(·, x)²/2 plus 2.001 times the distance to the line through q and x, 2.002c will not do for 2c.",
        _IN_THE_PLANE
        | {f: function(z, dist(z, x) ** 2 / 2 + 2.001 * abs(_across)), normal: vector(0, 1), c: 1}
        | {x: out("0.01", 0), v: vector("-0.01", "-2.001")},
        PLANE,
    ),
)
_LARGER_SIGMA = FalseTwin(
    Statement.of(dist(after, x) <= dist(p, x), [*steps.NEAR, sigma <= 0.448]),
    Against(
        "For the distance to a half-plane, σ = 0.448 is too large.",
        _IN_THE_PLANE
        | {f: function(z, maximum(_across, 0)), normal: vector(-1, 0), v: normal, sigma: 0.448, mu: towards / d**2}
        | {p: _in_half_plane("0.0001", "0.99980036"), x: _in_half_plane("9999/10001", "200/10001")},
        PLANE,
    ),
)
_BEHIND = {f: lambda sample: hb.objectives.Busemann(sample.space, sample.space.origin, [-1, 0, 0]), q: origin, y: q}
_BEHIND |= {v: vector(1, 0), p: out("1/2", 0), mu: 1, sigma: 0.5}

CLAIMS = [
    ours(
        _separation,
        "The horosphere separates for means and medians too",
        "a tempting extension of Theorem 21",
        note=f"Here v is the gradient of (d(·, a₁)ᵉ + d(·, a₂)ᵉ)/e, which is least at the midpoint. {_OUTSIDE}",
        witness=Against(
            "The mean of two points at distances 12 and 6, at an angle whose cosine is −3/5.",
            _TWO_POINTS | {e: 2},
            PLANE,
        ),
        evidence=[Witness(_separation.statement, "A median of the same points.", _TWO_POINTS | {e: 1}, PLANE)],
    ),
    ours(
        _fejer,
        "For medians, no valid step moves away from a minimiser",
        "a tempting extension of Theorem 21",
        note=f"Here v is the gradient of d(·, a₁) + d(·, a₂), which is least at a₁. {_OUTSIDE}",
        witness=Against(
            "The data lie at distance 5 from q along (±99, 20), and p at distance 1 along (24, −7).",
            {
                q: origin,
                first: out("495/101", "100/101"),
                second: out("-495/101", "100/101"),
                p: out("24/25", "-7/25"),
                mu: Fraction(56, 505),
                sigma: Fraction(24, 25),
            },
            PLANE,
        ),
    ),
    ours(
        iterates.safeguarded,
        "With the safeguard, the iterates converge for means and medians too",
        "the library's safeguard",
        note=(
            "The new point is the lower of q and the projection, and any point that is no higher than q will do. "
            "The sublevel sets of a mean or a median are bounded. A median may have many minimisers, and then only the "
            "values are shown to converge."
        ),
        draw=None,
        cross_checks=[
            Runs("Every step but the last.", iterates.safeguarded.statement, _whole_runs, least_steps=100),
            Experiment("The distance to the minimiser that another method finds.", {"tol": 1e-6}, _converges),
        ],
    ),
    ours(
        steps.descends,
        "Going to q whenever the projection is no lower makes every step descend",
        "the library's safeguard",
        note="The new point y is the lower of q and the projection.",
        draw={v: gradient(f, q), p: edge, y: prox(f, q, 0.01)},
        cross_checks=[
            twin(
                steps.descends,
                f(y) <= f(p) - MORE * (1 - sigma) * norm(v) ** 2 / mu,
                "For f = B and p behind q at the edge of the rule, the value does not fall by 1.001 times as much.",
                _BEHIND,
            ),
            at_every_step("The fall of the value, to within 1e-14.", {"mu": 1, "sigma": 0.5}, _falls, "float64"),
        ],
    ),
    ours(
        steps.separates,
        "Strong convexity makes a short subgradient separate",
        "extends Theorem 21",
        note="The objective of the mean has c = 1.",
        draw={v: gradient(f, q), q: lambda sample: sample.point(near=sample[x])},
        cross_checks=[_LONGER, sampled("Means of two points.", _mean_is_separated, "qpa", samples=10)],
    ),
    ours(
        steps.small_sigma,
        "In hyperbolic space, a small σ never moves away from a minimiser",
        "extends Theorem 21",
        note=(
            "The error rule bounds the sine of the angle between v and log_q p by σ, as in the sharp form of Theorem "
            "21."
        ),
        draw={v: gradient(f, q), p: edge, sigma: (0.3, 0.447)},
        cross_checks=[_LARGER_SIGMA],
    ),
]
