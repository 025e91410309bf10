"""The end of section 4: the steps in the proofs of Theorem 4.1 and Proposition 4.3."""

from typing import Any

import sympy as sp

import horoball as hb

from ...calculus.vectors import Expr, dot, substitute
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, FalseTwin, Identity
from ...evidence.positivity import Positive
from ...evidence.sampled import Property
from ...evidence.variables import Real
from ...evidence.verdict import Citation, Verdict
from ...formulas import radial
from ...formulas.hyperbolic import length, v, w
from ..model import HYPERBOLIC, k, unit_curvature
from ..notation import MORE, TRIANGLE, Pairs, factored, false_twin, ours
from .symbols import (
    THREE_VECTORS,
    C,
    H,
    Phi,
    R,
    T,
    U,
    V,
    W,
    balanced_direction,
    barrier_forms,
    ray,
    slack,
    u_r,
    u_t,
    v_r,
    v_t,
    weak_ratio_squared,
    z,
)

_WEAK_RATIO = [
    "σₓ(u, u) is |T(u; u, u)|/(2‖u‖³) for the barrier of the ball of radius R, and Φ = (l coth l)′",
    "u is the direction that the proof chooses, and 0 < l < R",
]
_LEADING = (R**2 - z**2) / (8 * sp.sqrt(R**2 + z**2)) * (2 * sp.tanh(z) - 3 * Phi * sp.tanh(z) / z)
_REST = z * (6 * slack + 5 * z**2) / sp.sqrt(32 * (slack + z**2) ** 3)
_OFFSET = 5 / sp.sqrt(32)


def _lemma_4_7() -> Pairs:
    radial_u, radial_v = dot(U, ray), dot(V, ray)
    sideways = dot(U, U) - radial_u**2
    third = Phi * radial_v * sideways + 2 * (z - Phi) * radial_u * (radial_v * radial_u - dot(U, V))
    return [(unit_curvature(H(U)), C * sideways + radial_u**2), (unit_curvature(T(V, U)), third), (Phi, C.diff(z))]


def _any_profile() -> Pairs:
    profile = sp.Function("phi")(length)
    rate = k / sp.tanh(k * length)
    A, B = profile.diff(length, 2), profile.diff(length) * rate
    vectors = {radial.l: -ray * length, v: V, radial.u: U, w: U}
    third = A.diff(length) * v_r * u_r**2 + B.diff(length) * v_r * u_t**2 + 2 * (A - B) * rate * u_r * u_t * v_t
    return [
        (substitute(radial.hessian_form(profile), vectors), A * u_r**2 + B * u_t**2),
        (substitute(radial.third_form(profile), vectors), third),
    ]


def _middle_expression(power: int) -> Expr:
    return (2 * z - 3 * (sp.coth(z) + z - z * sp.coth(z) ** power)) / C


def _weak_ratio() -> Expr:
    return sp.sqrt(weak_ratio_squared((R**2 - z**2) / 2))


def _printed_lower_bound() -> Expr:
    return sp.Ge(_weak_ratio(), 2 * (sp.Abs(_LEADING) - _OFFSET), evaluate=False)


def _two_terms() -> Pairs:
    _, second, third = barrier_forms(balanced_direction(slack), slack)
    root = sp.sqrt(2 * (slack + z**2)) / slack
    return [(second, root**2), (third / (2 * root**3), _REST - _LEADING.subs(R, sp.sqrt(2 * slack + z**2)))]


def _halved_bound(M: hb.Manifold, R: Any, share: Any) -> tuple[Any, Any]:
    mp, distance = R.context, R * share
    tanh, omega = mp.tanh(distance), (R**2 - distance**2) / 2
    slope = 1 / tanh + distance - distance / tanh**2
    bound = 2 * omega / (4 * mp.sqrt(R**2 + distance**2)) * abs(2 * tanh - 3 * slope * tanh / distance) - 5 / mp.sqrt(8)
    F, x = hb.objectives.BallBarrier(M, [0, 0], R), [distance, 0]
    u = [1, mp.sqrt((omega + distance**2) / omega * tanh / distance)]
    return bound / 2, abs(F.third(x, u, u)) / (2 * mp.sqrt(M.inner(x, u, F.hessian(x, u))) ** 3)


CLAIMS = [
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
                lambda: [(H(U, V), unit_curvature(H(U, V))), (T(V, U), k * unit_curvature(T(V, U)))],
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
    ours(
        "hirai.lemma-4.7-any-profile",
        "The same for any function φ of the distance",
        [
            r"H(u, u) = A u_r^2 + B |u_t|^2, \quad A = \varphi'', \quad B = \varphi'\, k \coth z",
            r"T(v; u, u) = A' v_r u_r^2 + B' v_r |u_t|^2 + 2 (A - B)\, k \coth z\; u_r \langle u_t, v_t \rangle",
        ],
        source="extends Lemma 4.7",
        domain=HYPERBOLIC,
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
    ours(
        "hirai.theorem-4.1-wsc-step-corrected",
        "That step, with the square",
        [r"\frac{2 l - 3 (\coth l + l - l \coth^2 l)}{l \coth l} = 3 \coth l - \frac{3}{l} - \tanh l"],
        source="replaces a step in the proof of Theorem 4.1 (2)",
        domain="every distance l, at curvature −1",
        evidence=[
            Identity("Both sides are equal.", lambda: [(_middle_expression(2), 3 * sp.coth(z) - 3 / z - sp.tanh(z))])
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "hirai.proposition-4.3-bound",
        "The explicit lower bound in the proof of Proposition 4.3",
        [
            r"\sigma_x(u, u) \ge \frac{R^2 - l^2}{4 \sqrt{R^2 + l^2}} "
            r"\left|2 \tanh l - \frac{3 \Phi \tanh l}{l}\right| - \frac{5}{2^{3/2}}"
        ],
        source="the proof of Proposition 4.3, its last display",
        domain="the hyperbolic plane of curvature −1",
        hypotheses=_WEAK_RATIO,
        evidence=[
            Counterexample(
                "Near l = R/√2 the bound is twice the true value.",
                _printed_lower_bound,
                {R: "100", z: "707/10"},
                [z < R],
            )
        ],
        erratum=Erratum(
            Fault.MISPRINT,
            "The proof of Theorem 4.1 defines σₓ with a factor 2 in its denominator. The last display in the proof of "
            "Proposition 4.3 leaves that factor out, so each of its lines is twice too large.",
            conclusion_survives=True,
            consequence="The order of growth, which is all that the proposition states, is unchanged.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "hirai.proposition-4.3-bound-corrected",
        "Half of that bound holds",
        [
            r"\sigma_x(u, u) \ge \frac{R^2 - l^2}{8 \sqrt{R^2 + l^2}} "
            r"\left|2 \tanh l - \frac{3 \Phi \tanh l}{l}\right| - \frac{5}{2^{5/2}}"
        ],
        source="replaces the bound in the proof of Proposition 4.3",
        domain="the hyperbolic plane of curvature −1",
        hypotheses=_WEAK_RATIO,
        evidence=[
            Identity("The signed ratio is a rest minus the leading term.", _two_terms, [TRIANGLE]),
            Certificate("The rest is at most the constant.", lambda: factored(_OFFSET**2 - _REST**2)),
            false_twin(
                "In a large ball, 1.001/8 will not do for 1/8.",
                lambda: (MORE * sp.Abs(_LEADING) - _OFFSET, _weak_ratio()),
                {R: "1000000", z: "707000"},
                [z < R],
            ),
        ],
        cross_checks=[
            Property(
                "With the library's barrier.",
                [hb.Polar],
                {"R": Real(0.1, 300), "share": Real(0.001, 0.999)},
                _halved_bound,
                "<=",
            )
        ],
        rests_on=["hirai.lemma-3.15", "hirai.lemma-4.7"],
        expected=Verdict.PROVED,
    ),
]
