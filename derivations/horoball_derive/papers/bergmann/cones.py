"""The end of section 3.2: what Corollary 15 says of the Lorentz projection, and the half-space."""

import sympy as sp

import horoball as hb

from ...calculus.vectors import TIME, Vector, dot, substitute, time_part
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Counterexample, Identity
from ...evidence.verdict import Verdict
from ...formulas import projections
from ...formulas.hyperbolic import kappa
from ..model import HYPERBOLIC
from ..notation import Pairs, ours
from .lorentz import a, is_lorentz_projection, onto_hyperplane
from .samples import Sample, sampled
from .symbols import (
    CONES,
    CONVEX_SETS,
    REVERSE_CAUCHY_SCHWARZ,
    J,
    defect,
    euclidean,
    for_points,
    p,
    point,
    q,
    u,
    z,
)

_scale, _time = sp.symbols("lambda c", positive=True)
_MOREAU = "u = Π(u − y) exactly if u is in K, y is in the dual cone, and u · y = 0"


def _one_on_each_ray() -> Pairs:
    """Orthogonality fixes the multiple of s, which is 1 for s = p. A step along J(p - u) breaks the definition."""
    (multiple,) = sp.solve(for_points([(dot(p - point * _scale, point), 0)])[0][0], _scale)
    return for_points(
        [
            (defect(p, p * 0, q * _scale), _scale * dot(p, q)),
            (multiple, -kappa * dot(p, point)),
            (substitute(multiple, {point: p}), 1),
            (defect(p, u, u + J(p - u) * _scale), _scale * euclidean(p - u, p - u)),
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
    return [(u - (J(u) - J(p)), J(p) + TIME * (2 * time_part(u))), (defect(p, u, z), euclidean(p - u, mirrored - u))]


def _both_projections() -> Pairs:
    gap = 2 * (time_part(p) - time_part(u))
    return [
        (euclidean(p - u, u) - dot(p - u, u), gap * time_part(u)),
        (euclidean(p - u, z - u) - defect(p, u, z), gap * time_part(z - u)),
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

    return [(defect(p, Q(u), Q(z)), defect(Q(p), u, z)), (Q(Q(p)), p)]


def _half_space() -> Pairs:
    printed = onto_hyperplane(p) * sp.sqrt(dot(a, a) / (kappa * dot(a, J(p)) ** 2 + dot(a, a)))
    derived = projections.onto_hyperboloid(substitute(projections.without_normal, {projections.normal: J(a)}))
    return for_points([(printed, derived)])


CLAIMS = [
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
        domain=CONES,
        evidence=[
            Identity(
                "The defining product scales by λ².",
                lambda: [(defect(p * _scale, u * _scale, z * _scale), _scale**2 * defect(p, u, z))],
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
                lambda: sp.Le(defect(J(TIME * _time), TIME * 0, TIME), 0, evaluate=False),
                {_time: "1"},
                [sp.Le(defect(TIME * _time, TIME * 0, TIME), 0, evaluate=False)],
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
    ours(
        "bfnz.cor-15-xi-corrected",
        "The Lorentz projection commutes with Lorentz maps",
        [r"\Lambda_{QK}(p) = Q\, \Lambda_K(J Q^T J p)"],
        source="replaces Corollary 15 (xi)",
        domain=CONES,
        hypotheses=["Q is a matrix with QᵀJQ = J"],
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
        domain=HYPERBOLIC,
        hypotheses=["⟨a, a⟩ > 0 and a · p ≤ 0"],
        evidence=[Identity("It is the point that Lagrange's condition gives.", _half_space)],
        cross_checks=[sampled("The library's projection meets Lemma 10.", is_lorentz_projection, only="half-space")],
        rests_on=["bfnz.cor-11", "bfnz.thm-13"],
        expected=Verdict.PROVED,
    ),
]
