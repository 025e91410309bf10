"""Section 4: Theorem 4.1."""

from typing import Any

import sympy as sp

import horoball as hb

from ...calculus.vectors import Expr, substitute
from ...evidence.claim import Claim
from ...evidence.exact import Certificate, FalseTwin, Identity
from ...evidence.positivity import Positive
from ...evidence.sampled import Property
from ...evidence.variables import Point, Tangent
from ...evidence.verdict import Verdict
from ...formulas.hyperbolic import kappa
from ..model import HYPERBOLIC, k, unit_curvature
from ..notation import Pairs
from .samples import SPACES
from .symbols import THREE_VECTORS, C, H, P, Q, T, W, across, aside, ray, u_r, u_t, v_r, v_s, v_t, z

# U and V, with their parts across the ray shortened so that H becomes the identity.
_u, _v = ray * u_r + across * (u_t / sp.sqrt(C)), ray * v_r + (across * v_t + aside * v_s) / sp.sqrt(C)
_P, _Q, _W, _rest = sp.symbols("P Q W rest", nonnegative=True)
_AT_P = "at p itself both sides are continuous"


def _normal_form() -> Pairs:
    return [
        (H(_u), u_r**2 + u_t**2),
        (H(_v), v_r**2 + v_t**2 + v_s**2),
        (T(_v, _u), k * (P * v_r * u_t**2 - 2 * Q * u_r * u_t * v_t)),
    ]


def _strong_bound() -> Pairs:
    """H(v, v) H(u, u)^2 - (T / k)^2, where 1 = P + Q + rest."""
    uu, first, second = u_r**2 + u_t**2, v_r * u_t**2, -2 * u_r * u_t * v_t
    N = (v_r**2 + v_t**2 + v_s**2) * uu**2
    beyond_first = v_r**2 * (u_r**4 + 2 * u_r**2 * u_t**2) + (v_t**2 + v_s**2) * uu**2
    beyond_second = v_t**2 * (u_r**2 - u_t**2) ** 2 + (v_r**2 + v_s**2) * uu**2
    squares = (_P + _Q) * (_P * beyond_first + _Q * beyond_second) + _P * _Q * (first - second) ** 2
    return [
        ((_P + _Q + _rest) ** 2 * N - (_P * first + _Q * second) ** 2, squares + _rest * (_rest + 2 * _P + 2 * _Q) * N)
    ]


def _weak_bound() -> Pairs:
    """(16/27) H(u, u)^3 - (T / k)^2, where 2 = W + rest."""
    x, y = u_r**2, u_t**2
    squares = _W**2 * (2 * x - y) ** 2 * (x + 4 * y) / 27 + 4 * _rest * (_rest + 2 * _W) * (x + y) ** 3 / 27
    return [(4 * (_W + _rest) ** 2 * (x + y) ** 3 / 27 - (_W * u_r * u_t**2) ** 2, squares)]


def strong_family() -> Expr:
    """The ratio over k, for v across the ray and u halfway between."""
    u, along = (substitute(vector, {u_r: 1, u_t: 1, v_r: 0, v_t: -1, v_s: 0}) for vector in (_u, _v))
    return T(along, u) / (2 * k * H(u))


def _weak_family() -> Expr:
    """The square of the weak ratio over k, where a third of H(u, u) is along the ray."""
    u = substitute(_u, {u_r: 1, u_t: sp.sqrt(2)})
    return T(u, u) ** 2 / (4 * kappa * H(u) ** 3)


def _library_obeys(M: hb.Manifold, x: Any, p: Any, u: Any, v: Any) -> tuple[Any, Any]:
    f = hb.objectives.DistancePower(M, [p])
    uu, vv = (M.inner(x, c, f.hessian(x, c)) for c in (u, v))
    return f.third(x, v, u) ** 2, M.kappa * vv * uu**2  # type: ignore[attr-defined]


CLAIMS = [
    Claim(
        "hirai.theorem-4.1-sc",
        "Half the squared distance is √κ/2-self-concordant, and no better",
        [
            r"|T(v; u, u)| \le \sqrt{\kappa}\, H(v, v)^{1/2} H(u, u)",
            r"Q = \coth z - \frac{1}{z}, \quad P = \tanh z - Q",
        ],
        source="Theorem 4.1 (1)",
        domain=f"{HYPERBOLIC}, at every distance; sharp from dimension 2 on",
        evidence=[
            Identity(
                "Scaling the parts across the ray makes H the identity, and T = k (P v_r |u_t|² − 2 Q u_r ⟨u_t, v_t⟩).",
                lambda: [*_normal_form(), (Q, sp.coth(z) - 1 / z), (P, sp.tanh(z) - Q)],
                rules=[THREE_VECTORS, _AT_P],
            ),
            Positive("P > 0.", lambda: P),
            Positive("Q > 0.", lambda: Q),
            Positive("P + Q < 1.", lambda: 1 - P - Q),
            Certificate("Given those, κ H(v, v) H(u, u)² − T² is a sum of squares.", _strong_bound),
            Positive(
                "It is sharp: for one family of u and v in a plane, the ratio exceeds k (1 − 1/z)/2.",
                lambda: unit_curvature(strong_family()) - (1 - 1 / z) / 2,
            ),
            Identity("That ratio is k Q/2 at every curvature.", lambda: [(strong_family(), Q / 2)]),
            FalseTwin(
                "0.499 will not do for 1/2.",
                Positive("", lambda: sp.Rational("0.499") - unit_curvature(strong_family())),
            ),
        ],
        cross_checks=[
            Property(
                "The library's tensors obey it.",
                SPACES[:3],
                {"x": Point(None, 3), "p": Point("x", 30), "u": Tangent("x", 1), "v": Tangent("x", 1)},
                _library_obeys,
                "<=",
                samples=30,
            )
        ],
        rests_on=["hirai.lemma-4.7", "hirai.eq-4.7"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.theorem-4.1-wsc",
        "It is weakly √(4κ/27)-self-concordant, and no better",
        [r"|T(u; u, u)| \le 2 \sqrt{\frac{4 \kappa}{27}}\, H(u, u)^{3/2}", r"W = 3 \coth z - \frac{3}{z} - \tanh z"],
        source="Theorem 4.1 (2)",
        domain=f"{HYPERBOLIC}, at every distance; sharp from dimension 2 on",
        evidence=[
            Identity(
                "With H as the identity, T(u; u, u) = −k W u_r |u_t|².",
                lambda: [
                    (H(_u), u_r**2 + u_t**2),
                    (T(_u, _u), -k * W * u_r * u_t**2),
                    (W, 3 * sp.coth(z) - 3 / z - sp.tanh(z)),
                ],
                rules=[_AT_P],
            ),
            Positive("W > 0.", lambda: W),
            Positive("W < 2.", lambda: 2 - W),
            Certificate("Given those, (16κ/27) H(u, u)³ − T² is a sum of squares.", _weak_bound),
            Identity(
                "It is sharp: for one family of u in a plane, the ratio is k W/√27.",
                lambda: [(_weak_family(), W**2 / 27)],
            ),
            Positive("And W > 2 − 3/z.", lambda: W - 2 + 3 / z),
            FalseTwin(
                "0.384 will not do for √(4/27).",
                Positive("", lambda: sp.Rational("0.384") ** 2 - unit_curvature(_weak_family())),
            ),
        ],
        rests_on=["hirai.lemma-4.7", "hirai.eq-4.7"],
        expected=Verdict.PROVED,
    ),
]
