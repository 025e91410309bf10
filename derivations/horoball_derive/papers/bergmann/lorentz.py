"""Section 3.2 up to Theorem 14: the Lorentz projection, and how it gives the intrinsic one."""

import sympy as sp

from ...calculus.vectors import Expr, Vector, ambient, dot
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.verdict import Verdict
from ...formulas.hyperbolic import kappa, v, w
from ..model import HYPERBOLIC, out
from ..notation import Pairs, ours
from .samples import Sample, minkowski, sampled
from .symbols import (
    CONES,
    CONVEX_SETS,
    REVERSE_CAUCHY_SCHWARZ,
    J,
    Proj,
    defect,
    euclidean,
    for_points,
    p,
    point,
    q,
    u,
    z,
)

(a,) = ambient("a")
_scale, _cosh = sp.symbols("lambda c", positive=True)


def _complementarity() -> Pairs:
    (x,) = ambient("b")
    return [
        (defect(x, u, u * 2), dot(x - u, u)),
        (defect(x, u, u * 0), -dot(x - u, u)),
        (defect(x, u, z), dot(x - u, z) - dot(x - u, u)),
        (euclidean(J(u) - J(x), z), -dot(x - u, z)),
    ]


def onto_hyperplane(x: Vector) -> Vector:
    return x - J(a) * (dot(x, J(a)) / dot(a, a))


def _hyperplane() -> Pairs:
    return [
        (euclidean(a, onto_hyperplane(u)), 0),
        (dot(u - onto_hyperplane(u), z), euclidean(a, z) * euclidean(a, u) / dot(a, a)),
    ]


def _theorem_13() -> Pairs:
    """u = eta s. Orthogonality gives <p, s> = -eta / kappa; then <p, s> - <p, q> is a sum of two margins."""
    eta, cone, beyond = sp.symbols("eta m n", nonnegative=True)
    (orthogonal,) = sp.solve(for_points([(dot(p - point * _scale, point), 0)])[0][0], dot(p, point))
    p_and_q = -eta * (1 + beyond) / kappa - cone
    return [(orthogonal.subs(_scale, eta) - p_and_q, eta * beyond / kappa + cone)]


def _theorem_14() -> Pairs:
    y = point * (-kappa * dot(p, point))
    return for_points([(dot(p - y, y), 0), (dot(p - y, q), dot(Proj(point, p), Proj(point, q)))])


def is_lorentz_projection(s: Sample) -> Pairs:
    y = s.C.lorentz_projection(s.p)
    return [(minkowski(s.p - y, s.q), 0), (abs(minkowski(s.p - y, y)), 0)]


def _printed_cosine_identity() -> Expr:
    """C is the segment from v to q. The cosine is -1, and -kappa <p, q> is the cosh of twice the distance."""
    return sp.Eq(-(2 * _cosh**2 - 1) + _cosh**2, -(sp.sqrt(1 - _cosh**2) ** 2), evaluate=False)


def _cosine_identity() -> Pairs:
    b, c = sp.symbols("b c", real=True)
    first, second = out(v, b, p), out(w, c, p)
    sinhs = [sp.sinh(sp.sqrt(kappa) * side) for side in (b, c)]
    left = kappa * dot(first, second) + kappa**2 * dot(p, first) * dot(p, second)
    return for_points([(left, sinhs[0] * sinhs[1] * dot(v, w)), (kappa**2 * dot(p, first) ** 2 - 1, sinhs[0] ** 2)])


CLAIMS = [
    Claim(
        "bfnz.lemma-10",
        "On a cone, the Lorentz projection is a complementarity problem",
        [
            r"y \in \Lambda_K(x) \;\Leftrightarrow\; \langle x - y, y \rangle = 0 "
            r"\text{ and } \langle x - y, z \rangle \le 0 \text{ on } K"
        ],
        source="Lemma 10 and Corollary 12",
        domain=CONES,
        note="Our copy has < for ≤ in (3.30).",
        evidence=[
            Identity(
                "The definition at z = 2y, at z = 0 and at any z; and the same in Euclidean terms.", _complementarity
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.cor-11",
        "The Lorentz projection onto a hyperplane",
        [
            r"y - \frac{\langle y, J a \rangle}{\langle a, a \rangle} J a \in \Lambda_V(y), "
            r"\quad V = \{x : a \cdot x = 0\}"
        ],
        source="Corollary 11",
        domain="every dimension",
        hypotheses=["⟨a, a⟩ ≠ 0"],
        note="The paper also calls it nonzero, which fails just where y is a multiple of Ja.",
        evidence=[Identity("It lies in V, and its error is orthogonal to V.", _hyperplane)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.thm-13",
        "A nonzero Lorentz projection gives the intrinsic one",
        [r"0 \ne u \in \Lambda_K(p) \;\Rightarrow\; P_C(p) = \mathrm{nz}(u)"],
        source="Theorem 13",
        domain=CONVEX_SETS,
        evidence=[Certificate("nz(u) meets (3.7).", _theorem_13, rules=[REVERSE_CAUCHY_SCHWARZ])],
        rests_on=["bfnz.lemma-10", "bfnz.eq-3.4-3.7"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.thm-14",
        "And the intrinsic one gives the Lorentz projection",
        [r"v = P_C(p) \;\Leftrightarrow\; -\kappa \langle p, v \rangle\, v \in \Lambda_K(p)"],
        source="Theorem 14",
        domain=CONVEX_SETS,
        evidence=[Identity("The two conditions of Lemma 10 become an identity and (3.4).", _theorem_14)],
        cross_checks=[sampled("The library's Lorentz projections meet both.", is_lorentz_projection)],
        rests_on=["bfnz.thm-13"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.eq-3.39",
        "The cosine identity in the proof of Theorem 14",
        [
            r"\kappa \langle p, q \rangle + \kappa^2 \langle v, p \rangle \langle v, q \rangle "
            r"= \sqrt{1 - \kappa^2 \langle v, p \rangle^2} \sqrt{1 - \kappa^2 \langle v, q \rangle^2} \cos \theta"
        ],
        source="the proof of Theorem 14, equation (3.39)",
        domain=HYPERBOLIC,
        hypotheses=["v is the projection of p, q is in C, and θ is the angle at v between them"],
        evidence=[
            Counterexample(
                "On a geodesic, v is halfway between p and q, and c = cosh kd(v, p). The two imaginary roots give the "
                "wrong sign.",
                _printed_cosine_identity,
                {_cosh: "5/4"},
            )
        ],
        erratum=Erratum(
            Fault.MISPRINT,
            "Both radicands in (3.39) have the wrong sign. Each root is then imaginary, and their product is negative "
            "where it should be positive.",
            conclusion_survives=True,
            consequence="The proof goes on as if the factor of the cosine were positive, and so it is.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "bfnz.eq-3.39-corrected",
        "That identity, with real roots",
        [
            r"\kappa \langle p, q \rangle + \kappa^2 \langle v, p \rangle \langle v, q \rangle "
            r"= \sqrt{\kappa^2 \langle v, p \rangle^2 - 1} \sqrt{\kappa^2 \langle v, q \rangle^2 - 1} \cos \theta"
        ],
        source="replaces equation (3.39)",
        domain=HYPERBOLIC,
        hypotheses=["v is the projection of p, q is in C, and θ is the angle at v between them"],
        evidence=[Identity("Each root is the sinh of a side.", _cosine_identity)],
        expected=Verdict.PROVED,
    ),
]
