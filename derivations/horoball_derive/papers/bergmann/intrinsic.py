"""Section 3 up to 3.1: the intrinsic projection."""

from typing import Any

import numpy as np
import sympy as sp

from ...calculus.vectors import TIME, axes, dot, spatial, time_part
from ...evidence.claim import Claim
from ...evidence.exact import Certificate, Identity
from ...evidence.verdict import Verdict
from ...formulas import hyperbolic, radial
from ...formulas.hyperbolic import at, kappa, length
from ...formulas.projections import onto_hyperboloid
from ..model import HYPERBOLIC, e1, e2, k, out
from ..notation import Pairs, factored, gap, room, slack
from . import twins
from .samples import Sample, circular_projector, minkowski, sampled
from .symbols import CONVEX_SETS, REVERSE_CAUCHY_SCHWARZ, Proj, euclidean, for_points, p, point, q
from .twins import beside_the_line

_eta, _alpha = sp.symbols("eta alpha", positive=True)


(e3,) = axes("e_3")
_apart, _a, _b = sp.symbols("D a b", nonnegative=True)


def _feet() -> Pairs:
    """Take the line through the projections, at 0 and D. A point lies at some height beside its foot x on that line."""
    x, ends = sp.Symbol("x", real=True), (out(e1, sp.S.Zero), out(e1, _apart))
    first, second = (dot(Proj(end, beside_the_line(x, _a)), Proj(end, other)) for end, other in (ends, ends[::-1]))
    factor = sp.cosh(k * _a) * sp.sinh(k * _apart) / kappa
    return [(first, factor * sp.sinh(k * x)), (second, factor * sp.sinh(k * (_apart - x)))]


def _no_stretch() -> Pairs:
    """The feet are at -slack and D + room, and the two normals have the product 1 - gap."""
    normal = e2 * (1 - gap) + e3 * sp.sqrt(gap * (2 - gap))
    cosh = -kappa * dot(beside_the_line(-slack, _a), beside_the_line(_apart + room, _b, normal))
    beyond = k * (slack + room) / 2
    feet = k * _apart + 2 * beyond
    return [
        (
            cosh - sp.cosh(k * _apart),
            2 * sp.sinh(k * _apart + beyond) * sp.sinh(beyond)
            + 2 * sp.sinh(k * (_a - _b) / 2) ** 2 * sp.cosh(feet)
            + sp.sinh(k * _a) * sp.sinh(k * _b) * (2 * sp.sinh(feet / 2) ** 2 + gap),
        )
    ]


def _variational() -> Pairs:
    """At the projection s, the gradient of d(., p)^2 / 2 is -log, and each log is a positive multiple of Proj."""
    logs = [at(hyperbolic.velocity, x=point, y=other) for other in (p, q)]
    factor = k * length / sp.sinh(k * length)
    along_ray = [
        log.subs(sp.cosh(k * length), -kappa * dot(point, other)) for log, other in zip(logs, (p, q), strict=True)
    ]
    return [
        (radial.gradient(length**2 / 2), -radial.l),
        *((log, Proj(point, other) * factor) for log, other in zip(along_ray, (p, q), strict=True)),
    ]


def _descriptions(s: Sample) -> Pairs:
    tangents = s.M.to_tangent(s.v, [s.p, s.q])
    return [
        (s.M.dist(s.p, s.v), s.M.dist(s.p, s.q)),
        (minkowski(*tangents), 0),
        (s.angle(s.v, s.p, s.q), 0),
        (minkowski(s.p, s.q), minkowski(s.p, s.v)),
    ]


def _lemma_7() -> Pairs:
    """Sides a = d(p, Pq), b = d(p, q), c = d(q, Pq). The two comparison inequalities have the margins m and n."""
    a, b, c, m, n, obtuse = sp.symbols("a b c m n obtuse", nonnegative=True)
    at_p, at_projection = (a**2 + b**2 - c**2 + m) / 2, (a**2 + c**2 - b**2 + n) / 2
    (by_3_5,) = sp.solve(at_projection + obtuse, b**2)
    return [
        (at_p + at_projection - a**2, (m + n) / 2),
        ((at_p - a**2).subs(b**2, by_3_5), (m + n) / 2 + obtuse),
        ((b**2 - a**2).subs(b**2, by_3_5), c**2 + n + 2 * obtuse),
    ]


def _lemma_7_sampled(s: Sample) -> Pairs:
    square, at_q = s.M.dist(s.q, s.v) ** 2, s.angle(s.q, s.p, s.v)
    return [(square, at_q + s.angle(s.v, s.q, s.p)), (square, at_q), (s.M.dist(s.q, s.v), s.M.dist(s.q, s.p))]


def _prop_8() -> Pairs:
    """(3.9) at exp(-alpha v), whose logarithm is -alpha v, says -alpha <v, log z> = d^2 + margin."""
    (d, margin), slope = sp.symbols("d margin", nonnegative=True), sp.Symbol("slope")
    (solved,) = sp.solve(-_alpha * slope - d**2 - margin, slope)
    return [(-(d**2) / _alpha - solved, margin / _alpha)]


def _prop_8_sampled(s: Sample) -> Pairs:
    v = s.M.log(s.q, s.p)
    z = s.C.project(s.M.exp(s.q, v * (-s.t / 2)))
    return [(s.M.inner(s.q, v, s.M.log(s.q, z)), -2 * s.M.dist(s.q, z) ** 2 / s.t)]


def _prop_9() -> Pairs:
    """With u = eta s for a point s."""
    u = point * _eta
    first = (time_part(p) - time_part(u)) * time_part(q - point)
    second = euclidean(TIME * (2 * time_part(p)) - u, q - point)
    return for_points(
        [
            (second, 2 * first + _eta * (-dot(point, q) - 1 / kappa)),
            (dot(p, point) - dot(p, q), second - euclidean(p - u, q * _eta - u) / _eta),
        ]
    )


def _same_time() -> Pairs:
    """If the time axis is a generator, Euclidean optimality along it gives u_t = p_t, so statement (i) reads 0 >= 0."""
    (space, kept), (time, chosen) = spatial("a b"), sp.symbols("p_t u_t", positive=True)
    error = (space + TIME * time) - (kept + TIME * chosen)
    (best,) = sp.solve(euclidean(error, error).diff(chosen), chosen)
    return [(best, time)]


def _normalised(s: Sample, u: Any) -> Pairs:
    return list(zip(u / (-s.M.kappa * minkowski(u, u)) ** 0.5, s.v, strict=True))


def _orthant() -> Pairs:
    """In each coordinate, max(p, 0) meets the Euclidean optimality conditions."""
    size = sp.Symbol("m", nonnegative=True)
    return [*(((c - sp.Max(c, 0)) * sp.Max(c, 0), 0) for c in (size, -size)), (sp.Max(-size, 0) + size, size)]


def _circular_cone() -> Pairs:
    """A point outside the cone is u plus a multiple of the outer normal, for a u on the rim.

    The vector z of the cone has a spatial part of length n. Its component towards u is n - gap.
    """
    alpha, n = 1 + _alpha, sp.Symbol("n", positive=True)
    u, error = (e1 + TIME * alpha) * _eta, (e1 * alpha - TIME) * room
    z = e1 * (n - gap) + e2 * sp.sqrt(gap * (2 * n - gap)) + TIME * (alpha * n + slack)
    rim, other = (sp.cancel(time_part(onto_hyperboloid(vector)) ** 2) for vector in (u, z))
    return factored(-euclidean(error, z - u), -time_part(error), rim - other)


_NORMALISED = r"P_C(p) = \mathrm{nz}(\Pi_K p)"

CLAIMS = [
    Claim(
        "bfnz.prop-6",
        "The projection is continuous",
        [r"d(P_C p, P_C q) \le d(p, q)"],
        source="Proposition 6",
        domain=CONVEX_SETS,
        note="The paper states continuity; this is the stronger form.",
        evidence=[
            Identity(
                "By (3.4), the feet of p and q on the line through their projections lie beyond those.",
                _feet,
                ["a line and two points lie in a subspace of dimension 3"],
            ),
            Certificate("So cosh kd(p, q) is at least that of the projections.", _no_stretch),
            twins.NO_STRETCH,
        ],
        cross_checks=[sampled("It does not stretch distances.", lambda s: [(s.M.dist(s.v, s.q), s.M.dist(s.p, s.r))])],
        rests_on=["bfnz.eq-3.4-3.7"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.eq-3.4-3.7",
        "Variational descriptions of the projection",
        [
            r"\langle \mathrm{Proj}_s p, \mathrm{Proj}_s q \rangle \le 0, "
            r"\quad \langle \log_s p, \log_s q \rangle \le 0, \quad \langle p, q \rangle \le \langle p, s \rangle"
        ],
        source="equations (3.4) to (3.7)",
        domain=CONVEX_SETS,
        hypotheses=["s is the projection of p, and q is any point of C"],
        evidence=[
            Identity(
                "(3.5) is the optimality condition of d²/2, and (3.4) a positive multiple of it.",
                _variational,
                rules=[
                    "a convex function is least on a convex set just where no direction into it descends",
                    "arcosh increases",
                ],
            )
        ],
        cross_checks=[sampled("The library's projections meet all of them.", _descriptions)],
        rests_on=["bfnz.lemma-2"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.lemma-7",
        "The projection moves a point towards every point of the set",
        [r"d(p, P_C q)^2 \le \langle \log_p q, \log_p P_C q \rangle, \quad d(p, P_C q) \le d(p, q)"],
        source="Lemma 7, equations (3.8) and (3.9)",
        domain=CONVEX_SETS,
        hypotheses=["p is in C"],
        evidence=[
            Certificate("Each is a sum of the margins of two comparison inequalities and of (3.5).", _lemma_7),
            twins.TOWARDS_THE_SET,
        ],
        cross_checks=[sampled("With the library's projections.", _lemma_7_sampled)],
        rests_on=["bfnz.lemma-2", "bfnz.eq-3.4-3.7"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.prop-8",
        "A projected step descends",
        [r"\langle v, \log_p z \rangle \le -\frac{d(p, z)^2}{\alpha}, \quad z = P_C(\exp_p(-\alpha v))"],
        source="Proposition 8",
        domain=CONVEX_SETS,
        hypotheses=["p is in C"],
        evidence=[Certificate("Its margin is that of (3.9) over α.", _prop_8), twins.PROJECTED_STEP],
        cross_checks=[sampled("With the library's projections.", _prop_8_sampled)],
        rests_on=["bfnz.lemma-7"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.prop-9",
        "When normalising the Euclidean projection is enough",
        [
            r"(p_t - u_t)(q - \mathrm{nz}\, u)_t \ge 0 \;\Rightarrow\; (2 p_t e - u) \cdot (q - \mathrm{nz}\, u) \ge "
            r"0 \;\Rightarrow\; " + _NORMALISED
        ],
        source="Proposition 9",
        domain=CONVEX_SETS,
        hypotheses=["the inequalities hold for all q in C", "u is the Euclidean projection, in the last step"],
        evidence=[
            Identity(
                "Each conclusion is its premise plus a term of known sign.",
                _prop_9,
                rules=[REVERSE_CAUCHY_SCHWARZ, "(p − Πp) · (z − Πp) ≤ 0 on a convex set"],
            )
        ],
        rests_on=["bfnz.eq-3.4-3.7"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.example-1",
        "Cones with the time axis and spatial generators",
        [_NORMALISED],
        source="Example 1",
        domain=f"all such cones, in {HYPERBOLIC}",
        evidence=[
            Identity("The Euclidean projection keeps the time coordinate, so (i) holds with equality.", _same_time)
        ],
        cross_checks=[sampled("The library's projection is optimal.", _descriptions, only="spatial cone")],
        rests_on=["bfnz.prop-9"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.example-2",
        "The orthant",
        [r"P_C(p) = \mathrm{nz}(\max(p, 0))"],
        source="Example 2",
        domain=HYPERBOLIC,
        evidence=[Identity("The positive part is the Euclidean projection.", _orthant)],
        cross_checks=[
            sampled("It is the library's projection.", lambda s: _normalised(s, np.maximum(s.p, 0)), "==", "orthant")
        ],
        rests_on=["bfnz.example-1"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.example-3",
        "The circular cone",
        [_NORMALISED + r", \quad K = \{x : x_t \ge \alpha |\bar{x}|\}"],
        source="Example 3",
        domain=HYPERBOLIC,
        hypotheses=["α > 1"],
        note="The paper allows α = 1, where C is the whole space and its (3.27) divides by zero.",
        evidence=[
            Certificate(
                "The Euclidean projection raises the time and ends on the rim, where time is greatest. So (i) holds.",
                _circular_cone,
                ["u = Πp if (p − u) · (z − u) ≤ 0 for all z in K"],
            )
        ],
        cross_checks=[
            sampled(
                "It is the projection onto the ball that the cone cuts out, for α = 2.",
                lambda s: _normalised(s, circular_projector(2)(s.p)),
                "==",
                "circular cone",
            )
        ],
        rests_on=["bfnz.prop-9"],
        expected=Verdict.PROVED,
    ),
]
