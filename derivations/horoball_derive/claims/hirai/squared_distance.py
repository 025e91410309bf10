"""Section 4: Theorem 4.1, and the formulas that it stands on."""

from typing import Any

import sympy as sp

import horoball as hb

from ...calculus.vectors import Expr, dot, substitute
from ...evidence.claim import Claim, Erratum, Fault, Origin
from ...evidence.exact import Certificate, Counterexample, FalseTwin, Identity
from ...evidence.positivity import Positive
from ...evidence.sampled import Point, Property, Tangent
from ...evidence.verdict import Citation, Verdict
from ...formulas import radial
from ...formulas.hyperbolic import kappa, length, v, w
from .samples import SPACES
from .symbols import (
    HYPERBOLIC,
    THREE_VECTORS,
    C,
    H,
    P,
    Pairs,
    Phi,
    Q,
    T,
    W,
    across,
    aside,
    k,
    ray,
    u_r,
    u_t,
    unit_curvature,
    v_r,
    v_s,
    v_t,
    z,
)

_U, _V = ray * u_r + across * u_t, ray * v_r + across * v_t + aside * v_s
# The same vectors, with their parts across the ray shortened so that H becomes the identity.
_u, _v = ray * u_r + across * (u_t / sp.sqrt(C)), ray * v_r + (across * v_t + aside * v_s) / sp.sqrt(C)
_P, _Q, _W, _rest = sp.symbols("P Q W rest", nonnegative=True)
_AT_P = "at p itself both sides are continuous"


def _lemma_4_7() -> Pairs:
    radial_u, radial_v = dot(_U, ray), dot(_V, ray)
    sideways = dot(_U, _U) - radial_u**2
    third = Phi * radial_v * sideways + 2 * (z - Phi) * radial_u * (radial_v * radial_u - dot(_U, _V))
    return [(unit_curvature(H(_U)), C * sideways + radial_u**2), (unit_curvature(T(_V, _U)), third), (Phi, C.diff(z))]


def _any_profile() -> Pairs:
    profile = sp.Function("phi")(length)
    rate = k / sp.tanh(k * length)
    A, B = profile.diff(length, 2), profile.diff(length) * rate
    vectors = {radial.l: -ray * length, v: _V, radial.u: _U, w: _U}
    third = A.diff(length) * v_r * u_r**2 + B.diff(length) * v_r * u_t**2 + 2 * (A - B) * rate * u_r * u_t * v_t
    return [
        (substitute(radial.hessian_form(profile), vectors), A * u_r**2 + B * u_t**2),
        (substitute(radial.third_form(profile), vectors), third),
    ]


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


def _middle_expression(power: int) -> Expr:
    return (2 * z - 3 * (sp.coth(z) + z - z * sp.coth(z) ** power)) / C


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
    Claim(
        "hirai.theorem-4.1-wsc-step",
        "A step in the proof of the weak constant",
        [r"\frac{|2 l - 3 (\coth l + l - l \coth l)|}{l \coth l} = \left|3 \coth l - \frac{3}{l} - \tanh l\right|"],
        source="the proof of Theorem 4.1 (2), the display after equation (4.17)",
        domain="every distance l, at curvature −1",
        evidence=[
            Counterexample(
                "The two sides differ at l = 1.",
                lambda: sp.Eq(sp.Abs(_middle_expression(1)), W, evaluate=False),
                {z: "1"},
            )
        ],
        erratum=Erratum(
            Fault.DAMAGE,
            "The display after (4.17) writes out Φ(l) as coth l + l − l coth l. The last coth should be squared, as it "
            "is in Lemma 4.7.",
            conclusion_survives=True,
            consequence="The next expression in the display is right, and so is the constant.",
        ),
        expected=Verdict.REFUTED,
    ),
    Claim(
        "hirai.theorem-4.1-wsc-step-corrected",
        "That step, with the square",
        [r"\frac{2 l - 3 (\coth l + l - l \coth^2 l)}{l \coth l} = 3 \coth l - \frac{3}{l} - \tanh l"],
        source="replaces a step in the proof of Theorem 4.1 (2)",
        domain="every distance l, at curvature −1",
        origin=Origin.OURS,
        evidence=[
            Identity("Both sides are equal.", lambda: [(_middle_expression(2), 3 * sp.coth(z) - 3 / z - sp.tanh(z))])
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.lemma-4.5-4.6",
        "Jacobi fields give the Hessian of the squared distance",
        [r"H(u, u) = l\, \langle \nabla_{\gamma'} X(l), u \rangle, \quad X(0) = 0,\ X(l) = u"],
        source="Lemmas 4.5 and 4.6",
        domain="every Hadamard manifold",
        note="No proof here depends on them: the derivations differentiate in the hyperboloid instead.",
        evidence=[
            Citation(
                "Variations through geodesics.",
                "General theorems of Riemannian geometry, for which the paper cites Sakai.",
            )
        ],
        expected=Verdict.CITED,
    ),
    Claim(
        "hirai.eq-4.7",
        "The curvature may be taken as −1",
        [r"H_\kappa(l) = H_1(k l), \quad T_\kappa(l) = k\, T_1(k l)"],
        source="equation (4.7)",
        domain=HYPERBOLIC,
        evidence=[
            Identity(
                "The derived forms depend on κ in just this way.",
                lambda: [(H(_U, _V), unit_curvature(H(_U, _V))), (T(_V, _U), k * unit_curvature(T(_V, _U)))],
                rules=[THREE_VECTORS],
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.lemma-4.7",
        "The Hessian of half the squared distance, and its covariant derivative",
        [
            r"H(u, u) = u_r^2 + l \coth l\, |u_t|^2, \quad \Phi = (l \coth l)'",
            r"T(v; u, u) = \Phi\, v_r |u_t|^2 - 2 (l - \Phi)\, u_r \langle u_t, v_t \rangle",
        ],
        source="Lemma 4.7",
        domain="hyperbolic space of every dimension, at curvature −1",
        evidence=[Identity("They are the derived ones.", _lemma_4_7, rules=[THREE_VECTORS])],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.lemma-4.7-any-profile",
        "The same for any function φ of the distance",
        [
            r"H(u, u) = A u_r^2 + B |u_t|^2, \quad A = \varphi'', \quad B = \varphi'\, k \coth z",
            r"T(v; u, u) = A' v_r u_r^2 + B' v_r |u_t|^2 + 2 (A - B)\, k \coth z\; u_r \langle u_t, v_t \rangle",
        ],
        source="extends Lemma 4.7",
        domain=HYPERBOLIC,
        origin=Origin.OURS,
        evidence=[Identity("They are the derived ones, for an arbitrary φ.", _any_profile, rules=[THREE_VECTORS])],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.eq-4.15",
        "Φ rises from 0, and stays below 1 and z",
        [r"0 \le \Phi(z) \le \min(1, z), \quad \Phi' \ge 0"],
        source="equation (4.15) and its footnote",
        domain="every z > 0",
        evidence=[
            Positive("Φ > 0.", lambda: Phi),
            Positive("Φ < 1.", lambda: 1 - Phi),
            Positive("Even Φ < 2z/3.", lambda: 2 * z / 3 - Phi),
            Positive("Φ′ > 0.", lambda: Phi.diff(z)),
            FalseTwin("0.66 will not do for 2/3.", Positive("", lambda: sp.Rational("0.66") * z - Phi)),
            FalseTwin("Nor 0.999 for 1.", Positive("", lambda: sp.Rational("0.999") - Phi)),
        ],
        expected=Verdict.PROVED,
    ),
]
