"""Means and medians, which lie outside the paper's theorem: what fails, and what can be saved."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

import horoball as hb

from ...calculus.vectors import TIME, Expr, Vector, apply, dot, spatial, substitute
from ...evidence.exact import Certificate, Counterexample, FalseTwin, Identity
from ...evidence.experiment import Experiment, Outcome, at_every_step
from ...evidence.positivity import Positive
from ...evidence.verdict import Verdict
from ...formulas import busemann, hyperbolic
from ...formulas.hyperbolic import origin
from ..model import HYPERBOLIC, distance, e1, e2, k, out, unit, unit_curvature
from ..notation import CAUCHY_SCHWARZ, Pairs, factored, gap, ours, room, slack
from . import twins
from .experiments.runs import KINDS, problem, run
from .samples import sampled
from .symbols import HADAMARD, B, at_most, height, midpoint

_R, _S, _mu, _sigma, _c, _D, _y, _h = sp.symbols("R S mu sigma c D y h", positive=True)
_z = sp.Symbol("z", nonnegative=True)
_RUNS = [(space, kind) for space in ("H³", "SPD(3)") for kind in KINDS]


def _median_is_inside() -> Expr:
    return at_most(B(unit(e1 + e2), out(e1, _R)), 0)


def _mean_is_inside() -> Expr:
    second = (e2 * 4 - e1 * 3) / 5
    return at_most(B(unit(e1 * _R + second * _S), midpoint(out(e1, _R), out(second, _S))), 0)


_TOWARDS_DATA = [(e1 * side * 99 + e2 * 20) / 101 for side in (1, -1)]
_TOWARDS_P = (e1 * 24 - e2 * 7) / 25


def _triple_is_valid() -> Expr:
    v = -(_TOWARDS_DATA[0] + _TOWARDS_DATA[1])
    return at_most(dot(_TOWARDS_P * _mu - v, _TOWARDS_P * _mu - v), _sigma**2 * dot(v, v))


def _comes_closer() -> Expr:
    p, datum = out(_TOWARDS_P, _S), out(_TOWARDS_DATA[0], _R)
    gradient = substitute(busemann.hyperbolic_gradient, {hyperbolic.x: p, busemann.q: origin, busemann.u: e2})
    after = out(gradient, -B(e2, p), p)
    return at_most(distance(after, datum), distance(p, datum))


def _descends() -> Pairs:
    """The fall to q is at least <v, mu log_q p> / mu. This bounds that pairing in each branch, with w = |v|."""
    w, sigma = sp.Symbol("w", positive=True), _z / (1 + _z)
    longer = w + gap  # mu d, where it is the larger
    pairings = (w**2 - w * (sigma * w - room) + gap, (longer**2 + w**2 - (sigma**2 * longer**2 - room)) / 2)
    return factored(*(pairing / _mu + slack - (1 - sigma) * w**2 / _mu for pairing in pairings))


def _falls() -> Iterator[tuple[Any, Any]]:
    for name in _RUNS:
        M, found = problem(*name).space, run(*name, safeguard=True)
        for triple, before, after in zip(found.triples, found.history, found.history[1:], strict=False):
            yield 0.5 * M.norm(triple.q, triple.v) ** 2 / triple.mu, before.value - after.value + 1e-14


def _converges() -> Outcome:
    errors = [problem(*name).space.dist(run(*name, safeguard=True).point, problem(*name).minimiser) for name in _RUNS]
    return Outcome(max(errors) <= 1e-5, f"{len(errors)} runs end within {max(errors):.0e}", "within 1e-5")


def _separates() -> Pairs:
    """Strong convexity at q and at x gives |v| cos(angle) = c D + slack. With z = k D / 2, room is z - tanh z."""
    slope = 2 * _c / (k * (1 + gap))
    cosine = sp.Symbol("cosine", real=True)
    at_x = height(e1, out(e1 * cosine + e2 * sp.sqrt(1 - cosine**2), 2 * _z / k))
    return [
        ((_c * _D + slack) / slope - k * _D / 2, k * (_c * _D * gap + slack * (1 + gap)) / (2 * _c)),
        (1 - at_x.subs(cosine, sp.tanh(_z) + room + slack), (room + slack) * sp.sinh(2 * _z)),
    ]


def _mean_is_separated(M: hb.Manifold, q: Any, p: Any, a: Any) -> Pairs:
    """The mean of two points is their midpoint."""
    v = -(M.log(q, p) + M.log(q, a)) / 2
    applies = 1e-9 < M.norm(q, v) ** 2 * M._geometry.curvature_bound <= 4
    return [(M.busemann(q, -v, M.geodesic(p, a, "1/2")) if applies else 0, 0)]


def _in_half_space(across: Vector, up: Expr) -> Vector:
    """The upper half-space, with q = (0, 1) at the origin and e1 pointing up. `across` is orthogonal to e1."""
    square = dot(across, across) + up**2
    return across / up + e1 * ((square - 1) / (2 * up)) + TIME * ((square + 1) / (2 * up))


def _half_space() -> Pairs:
    """p = (s, h) moves to (s, 1), and x = (r, y)."""
    s, r = spatial("s r")
    p, after, x = _in_half_space(s, _h), _in_half_space(s, sp.Integer(1)), _in_half_space(r, _y)
    pairs = [
        (dot(p, p), -1),
        (height(e1, p), 1 / _h),
        (dot(after, x) - dot(p, x), (1 - _h) * (dot(r - s, r - s) + _y**2 - _h) / (2 * _h * _y)),
        (dot(x, e1), (dot(r, r) + _y**2 - 1) / (2 * _y)),  # not negative, so x is outside the unit sphere
        (-dot(p, e1) * _h, (1 - dot(s, s) - _h**2) / 2),  # so the angle at q has the tangent 2 |s| / (1 - |s|^2 - h^2)
    ]
    facts = {dot(s, e1): 0, dot(r, e1): 0}
    return [(apply(lambda c: c.xreplace(facts), unit_curvature(left)), right) for left, right in pairs]


def _stays_outside() -> Pairs:
    """With z = |s|, a tangent of at most 1/2 means h^2 = 1 - 4 z - z^2 - slack. And x is 1 - z or more from (s, 0)."""
    return [((1 - _z) ** 4 - (1 - 4 * _z - _z**2 - slack), _z**2 * (3 + (2 - _z) ** 2) + slack)]


def _with_a_larger_sigma() -> Expr:
    x = _in_half_space(e2 * sp.Rational(9999, 10001), sp.Rational(200, 10001))
    return at_most(-dot(_in_half_space(e2 * _z, sp.Integer(1)), x), -dot(_in_half_space(e2 * _z, _h), x))


CLAIMS = [
    ours(
        "bhpp.sum-separation",
        "The horosphere separates for means and medians too",
        [r"B_{q, -\nabla f(q)}(x) \le 0"],
        source="a tempting extension of Theorem 21",
        domain="the hyperbolic plane",
        hypotheses=["f is a sum of distances, or of their squares"],
        note=(
            "The paper does not claim this. Its theorem needs a B-subgradient, and its Examples 10 and 11 show that a "
            "sum may have none."
        ),
        evidence=[
            Counterexample(
                "Two points at distance R from q, at a right angle. Each is a median.", _median_is_inside, {_R: "3"}
            ),
            Counterexample(
                "The mean of two points at distances R and S, at an angle whose cosine is −3/5.",
                _mean_is_inside,
                {_R: "12", _S: "6"},
            ),
        ],
        expected=Verdict.REFUTED,
    ),
    ours(
        "bhpp.sum-fejer",
        "For medians, no valid step moves away from a minimiser",
        [r"d(p_+, x) \le d(p, x)"],
        source="a tempting extension of Theorem 21",
        domain="the hyperbolic plane",
        hypotheses=["f is a sum of distances, and v is its gradient at q"],
        note=(
            "The paper does not claim this. Its theorem needs a B-subgradient, and its Examples 10 and 11 show that a "
            "sum may have none."
        ),
        evidence=[
            Counterexample(
                "The data lie at distance R from q along (±99, 20), and p at distance S along (24, −7).",
                _comes_closer,
                {_R: "5", _S: "1", _mu: "56/505", _sigma: "24/25"},
                [sp.Eq(_S, 1), _triple_is_valid()],
            )
        ],
        expected=Verdict.REFUTED,
    ),
    ours(
        "bhpp.safeguard-1",
        "With the safeguard, the iterates converge for means and medians too",
        [r"p_k \to x"],
        source="the library's safeguard",
        domain="a mean, a median, a softmax and a ball, on H³ and SPD(3)",
        note="That every step descends is proved, but the passage to the limit is not.",
        evidence=[Experiment("The distance to the minimiser that another method finds.", {"tol": 1e-6}, _converges)],
        rests_on=["bhpp.safeguard-1-descent"],
        expected=Verdict.TESTED,
    ),
    ours(
        "bhpp.safeguard-1-descent",
        "Going to q whenever the projection is no lower makes every step descend",
        [r"f(p_{k + 1}) \le f(p_k) - (1 - \sigma) |v_k|^2 / \mu_k"],
        source="the library's safeguard",
        domain=HADAMARD,
        hypotheses=["f is convex, and v is any subgradient at q", "the new point is the lower of q and the projection"],
        evidence=[
            Certificate(
                "The value falls that far on the way to q, and the new point is no higher.",
                _descends,
                ["the subgradient inequality", CAUCHY_SCHWARZ],
            ),
            twins.FALL,
        ],
        cross_checks=[
            at_every_step("The fall of the value, to within 1e-14.", {"mu": 1, "sigma": 0.5}, _falls, "float64")
        ],
        expected=Verdict.PROVED,
    ),
    ours(
        "bhpp.safeguard-2",
        "Strong convexity makes a short subgradient separate",
        [r"k |v| \le 2 c \;\Rightarrow\; B_{q, -v}(x) \le 0"],
        source="extends Theorem 21",
        domain=f"{HADAMARD} with curvature at least −k²",
        hypotheses=["f is c-strongly convex, as the mean is for c = 1", "v ≠ 0 is any subgradient at q"],
        evidence=[
            Certificate(
                "With z = k d(q, x)/2, the angle from −v to x has a cosine of at least z, and tanh z is enough.",
                _separates,
                ["subgradients of a strongly convex function are strongly monotone"],
            ),
            Positive("z exceeds tanh z.", lambda: _D - sp.tanh(_D)),
            twins.SHORT_SUBGRADIENT,
        ],
        cross_checks=[sampled("Means of two points.", _mean_is_separated, "qpa")],
        rests_on=["bhpp.busemann-upper"],
        expected=Verdict.PROVED,
    ),
    ours(
        "bhpp.safeguard-3",
        "In hyperbolic space, a small σ never moves away from a minimiser",
        [r"\sigma \le 1 / \sqrt{5} \;\Rightarrow\; d(p_+, x) \le d(p, x)"],
        source="extends Theorem 21",
        domain=HYPERBOLIC,
        hypotheses=["f is convex, and v is any subgradient at q"],
        note=(
            "The error rule bounds the sine of the angle between v and log_q p by σ, as in the sharp form of Theorem "
            "21."
        ),
        evidence=[
            Identity(
                "In the upper half-space, p = (s, h) rises to (s, 1). It comes closer to all that is √h or more from "
                "(s, 0).",
                _half_space,
                rules=["scaling the metric makes the curvature −1"],
            ),
            Certificate("Every minimiser is that far.", _stays_outside, ["the triangle inequality in Euclidean space"]),
            FalseTwin(
                "For σ = 0.448, the subgradient inequality is not enough.",
                Counterexample(
                    "",
                    _with_a_larger_sigma,
                    {_z: "0.0001", _h: "0.99980036", _sigma: "0.448"},
                    [4 * _z**2 * (1 - _sigma**2) <= _sigma**2 * (1 - _z**2 - _h**2) ** 2],
                ),
            ),
        ],
        rests_on=["bhpp.theorem-21-sharp"],
        expected=Verdict.PROVED,
    ),
]
