"""Section 3.2: the Lorentz projection."""

import sympy as sp

import horoball as hb

from ...calculus.vectors import TIME, Expr, Vector, ambient, dot, substitute, time_part
from ...evidence.claim import Claim, Erratum, Fault, Origin
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.verdict import Verdict
from ...formulas import projections
from ...formulas.hyperbolic import at, curve, kappa, length, v, w
from .samples import Sample, minkowski, sampled
from .symbols import (
    CONVEX_SETS,
    EVERY_SPACE,
    REVERSE_CAUCHY_SCHWARZ,
    J,
    Pairs,
    Proj,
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
_CONES = "every convex cone, in every dimension"
_MOREAU = "u = Π(u − y) exactly if u is in K, y is in the dual cone, and u · y = 0"


def _defect(x: Vector, y: Vector, other: Vector) -> Expr:
    """Not positive for all `other` in K, just when y is a Lorentz projection of x."""
    return dot(x - y, other - y)


def _complementarity() -> Pairs:
    (x,) = ambient("b")
    return [
        (_defect(x, u, u * 2), dot(x - u, u)),
        (_defect(x, u, u * 0), -dot(x - u, u)),
        (_defect(x, u, z), dot(x - u, z) - dot(x - u, u)),
        (euclidean(J(u) - J(x), z), -dot(x - u, z)),
    ]


def _onto_hyperplane(x: Vector) -> Vector:
    return x - J(a) * (dot(x, J(a)) / dot(a, a))


def _hyperplane() -> Pairs:
    return [
        (euclidean(a, _onto_hyperplane(u)), 0),
        (dot(u - _onto_hyperplane(u), z), euclidean(a, z) * euclidean(a, u) / dot(a, a)),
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


def _is_lorentz_projection(s: Sample) -> Pairs:
    y = s.C.lorentz_projection(s.p)
    return [(minkowski(s.p - y, s.q), 0), (abs(minkowski(s.p - y, y)), 0)]


def _printed_cosine_identity() -> Expr:
    """C is the segment from v to q. The cosine is -1, and -kappa <p, q> is the cosh of twice the distance."""
    return sp.Eq(-(2 * _cosh**2 - 1) + _cosh**2, -(sp.sqrt(1 - _cosh**2) ** 2), evaluate=False)


def _cosine_identity() -> Pairs:
    b, c = sp.symbols("b c", real=True)
    first, second = at(curve.subs(length, 1), t=b), at(curve.subs(length, 1), v=w, t=c)
    sinhs = [sp.sinh(sp.sqrt(kappa) * side) for side in (b, c)]
    left = kappa * dot(first, second) + kappa**2 * dot(p, first) * dot(p, second)
    return for_points([(left, sinhs[0] * sinhs[1] * dot(v, w)), (kappa**2 * dot(p, first) ** 2 - 1, sinhs[0] ** 2)])


def _one_on_each_ray() -> Pairs:
    """Orthogonality fixes the multiple of s, which is 1 for s = p. A step along J(p - u) breaks the definition."""
    (multiple,) = sp.solve(for_points([(dot(p - point * _scale, point), 0)])[0][0], _scale)
    return for_points(
        [
            (_defect(p, p * 0, q * _scale), _scale * dot(p, q)),
            (multiple, -kappa * dot(p, point)),
            (substitute(multiple, {point: p}), 1),
            (_defect(p, u, u + J(p - u) * _scale), _scale * euclidean(p - u, p - u)),
        ]
    )


def _fixed_time() -> Pairs:
    """For u = Pi(Jp + 2te). And in the light cone, the Euclidean square of u is at most 2 u_t^2.

    At a root, u is orthogonal to p - u. So <u, u> is <p, u>, which is negative: the closure of K adds no such u.
    """
    t = sp.Symbol("t", real=True)
    return [
        (u - (J(p) + TIME * (2 * t)), J(u - p) + TIME * (2 * (time_part(u) - t))),
        (euclidean(u, u), 2 * time_part(u) ** 2 + dot(u, u)),
        (euclidean(u, J(u - p)), dot(u, u) - dot(p, u)),
    ]


def _on_the_boundary(s: Sample) -> Pairs:
    """A point of the set is its own projection. From outside, the way back to p leaves the set at once."""
    outside = s.M.dist(s.p, s.v) > 1e-9
    nearly = s.M.geodesic(s.v, s.p, 1e-9)
    return [*zip(s.C.lorentz_projection(s.q), s.q, strict=True), (int(outside and s.C.contains(nearly)), 0)]


def _natural_equation() -> Pairs:
    mirrored = z + TIME * (2 * (time_part(u) - time_part(z)))
    return [(u - (J(u) - J(p)), J(p) + TIME * (2 * time_part(u))), (_defect(p, u, z), euclidean(p - u, mirrored - u))]


def _both_projections() -> Pairs:
    gap = 2 * (time_part(p) - time_part(u))
    return [
        (euclidean(p - u, u) - dot(p - u, u), gap * time_part(u)),
        (euclidean(p - u, z - u) - _defect(p, u, z), gap * time_part(z - u)),
    ]


def _scalar_equation(s: Sample) -> Pairs:
    by_ball = hb.sets.CircularCone(s.M, 2).lorentz_projection(s.p)
    return list(zip(s.C.lorentz_projection(s.p), by_ball, strict=True))


def _multiples() -> Pairs:
    factor = dot(p, u) / dot(u, u)
    return [
        (sp.solve(dot(p - u * _scale, u), _scale)[0], factor),
        (dot(p - u * factor, z), dot(u, z) * (dot(p, z) / dot(u, z) - factor)),
    ]


def _under_reflections() -> Pairs:
    def Q(vector: Vector) -> Vector:
        return vector - a * (2 * dot(vector, a) / dot(a, a))

    return [(_defect(p, Q(u), Q(z)), _defect(Q(p), u, z)), (Q(Q(p)), p)]


def _half_space() -> Pairs:
    printed = _onto_hyperplane(p) * sp.sqrt(dot(a, a) / (kappa * dot(a, J(p)) ** 2 + dot(a, a)))
    derived = projections.onto_hyperboloid(substitute(projections.without_normal, {projections.normal: J(a)}))
    return for_points([(printed, derived)])


CLAIMS = [
    Claim(
        "bfnz.lemma-10",
        "On a cone, the Lorentz projection is a complementarity problem",
        [
            r"y \in \Lambda_K(x) \;\Leftrightarrow\; \langle x - y, y \rangle = 0 "
            r"\text{ and } \langle x - y, z \rangle \le 0 \text{ on } K"
        ],
        source="Lemma 10 and Corollary 12",
        domain=_CONES,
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
        cross_checks=[sampled("The library's Lorentz projections meet both.", _is_lorentz_projection)],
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
        domain=EVERY_SPACE,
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
    Claim(
        "bfnz.eq-3.39-corrected",
        "That identity, with real roots",
        [
            r"\kappa \langle p, q \rangle + \kappa^2 \langle v, p \rangle \langle v, q \rangle "
            r"= \sqrt{\kappa^2 \langle v, p \rangle^2 - 1} \sqrt{\kappa^2 \langle v, q \rangle^2 - 1} \cos \theta"
        ],
        source="replaces equation (3.39)",
        domain=EVERY_SPACE,
        hypotheses=["v is the projection of p, q is in C, and θ is the angle at v between them"],
        origin=Origin.OURS,
        evidence=[Identity("Each root is the sinh of a side.", _cosine_identity)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.cor-15-i-iii",
        "The nonzero Lorentz projection is p inside the cone, and on its boundary otherwise",
        [
            r"p \in K \Rightarrow \Lambda_K(p) = \{0, p\}, "
            r"\quad p \notin K \Rightarrow \Lambda_K(p) \subseteq \partial K"
        ],
        source="Corollary 15 (i) to (iii)",
        domain=CONVEX_SETS,
        hypotheses=["C is not empty"],
        evidence=[
            Identity(
                "0 meets the definition, and so does one multiple of P(p). If that is interior, it is p.",
                _one_on_each_ray,
                [REVERSE_CAUCHY_SCHWARZ],
            )
        ],
        cross_checks=[sampled("Inside, and just outside the projection.", _on_the_boundary, "==")],
        rests_on=["bfnz.thm-13", "bfnz.thm-14", "bfnz.cor-15-viii"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.cor-15-iv",
        "It is a Euclidean projection of a shifted point",
        [r"u \in \Lambda_K(p) \;\Leftrightarrow\; u = \Pi_K(J p + 2 u_t e) \;\Leftrightarrow\; u = \Pi_{\tau_u K}(p)"],
        source="Corollary 15 (iv)",
        domain="every closed convex cone, in every dimension",
        hypotheses=["τ mirrors the time coordinate about u_t"],
        evidence=[
            Identity(
                "The shifted point is u − J(u − p), and mirroring turns one product into the other.",
                _natural_equation,
                rules=[_MOREAU],
            )
        ],
        rests_on=["bfnz.lemma-10"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.cor-15-v",
        "It is the Euclidean projection exactly when it keeps the time",
        [r"u = \Pi_K p \;\Leftrightarrow\; u_t = p_t"],
        source="Corollary 15 (v)",
        domain=CONVEX_SETS,
        hypotheses=["u is the nonzero Lorentz projection, so u_t > 0"],
        evidence=[
            Identity("The conditions for the two projections differ by multiples of p_t − u_t.", _both_projections)
        ],
        rests_on=["bfnz.lemma-10"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.cor-15-vi-vii",
        "A scalar equation finds it",
        [r"t = e \cdot \Pi_K(J p + 2 t e), \quad t \ne 0"],
        source="Corollary 15 (vi) and (vii)",
        domain=CONVEX_SETS,
        hypotheses=["C is not empty, and Π projects onto the closure of K"],
        evidence=[
            Identity(
                "At a root t, the Euclidean conditions are those of Lemma 10. And u is 0 only if its time is.",
                _fixed_time,
                [_MOREAU, "⟨p, u⟩ < 0 for a point p and a nonzero u in the closed light cone"],
            )
        ],
        cross_checks=[
            sampled("Its root gives the same projection as the closed form.", _scalar_equation, "==", "projector")
        ],
        rests_on=["bfnz.lemma-10", "bfnz.cor-15-i-iii", "bfnz.cor-15-iv"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.cor-15-viii",
        "It is positively homogeneous",
        [r"\Lambda_K(\lambda p) = \lambda \Lambda_K(p)"],
        source="Corollary 15 (viii)",
        domain=_CONES,
        evidence=[
            Identity(
                "The defining product scales by λ².",
                lambda: [(_defect(p * _scale, u * _scale, z * _scale), _scale**2 * _defect(p, u, z))],
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.cor-15-ix-x",
        "When it is a multiple of the Euclidean projection w",
        [
            r"\lambda = \frac{\langle p, w \rangle}{\langle w, w \rangle} "
            r"= \min_{z \in K} \frac{\langle p, z \rangle}{\langle w, z \rangle}"
        ],
        source="Corollary 15 (ix) and (x)",
        domain=CONVEX_SETS,
        note="The minimisers form a ray, of which the paper names one point.",
        evidence=[
            Identity(
                "Orthogonality fixes λ, and the other condition is that inequality.",
                _multiples,
                rules=["⟨w, z⟩ < 0 in the open light cone"],
            )
        ],
        rests_on=["bfnz.lemma-10"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.cor-15-xi",
        "The Lorentz projection under a Lorentz map",
        [r"\Lambda_{QK}(p) = \Lambda_K(Q^T J p)"],
        source="Corollary 15 (xi)",
        domain=CONVEX_SETS,
        hypotheses=["Q is a matrix with QᵀJQ = J"],
        evidence=[
            Counterexample(
                "For Q = I, K the time axis and p = ce, the left side holds 0. On the right, 0 fails the definition at "
                "z = e.",
                lambda: sp.Le(_defect(J(TIME * _cosh), TIME * 0, TIME), 0, evaluate=False),
                {_cosh: "1"},
                [sp.Le(_defect(TIME * _cosh, TIME * 0, TIME), 0, evaluate=False)],
            )
        ],
        erratum=Erratum(
            Fault.ERROR,
            "Corollary 15 (xi) fails even for the identity matrix Q. Its proof finds the inverse JQᵀJ but then applies "
            "only QᵀJ to p, and it does not map the projection back by Q.",
            conclusion_survives=True,
            consequence="Nothing else in the paper uses this item.",
        ),
        expected=Verdict.REFUTED,
    ),
    Claim(
        "bfnz.cor-15-xi-corrected",
        "The Lorentz projection commutes with Lorentz maps",
        [r"\Lambda_{QK}(p) = Q\, \Lambda_K(J Q^T J p)"],
        source="replaces Corollary 15 (xi)",
        domain=_CONES,
        hypotheses=["Q is a matrix with QᵀJQ = J"],
        origin=Origin.OURS,
        evidence=[
            Identity(
                "It holds for each reflection.",
                _under_reflections,
                rules=["reflections generate the Lorentz group, and J Qᵀ J inverts Q"],
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.example-4",
        "The half-space",
        [
            r"P_C(p) = \sqrt{\frac{\langle a, a \rangle}{\kappa \langle a, J p \rangle^2 + \langle a, a \rangle}} "
            r"\left(p - \frac{\langle a, J p \rangle}{\langle a, a \rangle} J a\right)"
        ],
        source="Example 4",
        domain=EVERY_SPACE,
        hypotheses=["⟨a, a⟩ > 0 and a · p ≤ 0"],
        evidence=[Identity("It is the point that Lagrange's condition gives.", _half_space)],
        cross_checks=[sampled("The library's projection meets Lemma 10.", _is_lorentz_projection, only="half-space")],
        rests_on=["bfnz.cor-11", "bfnz.thm-13"],
        expected=Verdict.PROVED,
    ),
]
