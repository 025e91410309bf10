"""Sections 2 and 3: Busemann functions."""

from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb

from ...calculus.vectors import ambient, dot, spatial, substitute
from ...evidence.exact import Certificate, Identity
from ...evidence.verdict import Citation, Verdict
from ...formulas import busemann
from ...formulas.hyperbolic import kappa, v, x
from .. import triangles
from ..model import HYPERBOLIC, e1, e2, k, out
from ..notation import COMPARISON, FIRST_VARIATION, LIMITS, TRIANGLE, Pairs, ours, reconstructed, slack
from . import rays, twins
from .samples import HYPERBOLIC_SPACES, MATRICES, SAMPLED, by_limit, sampled, wider
from .symbols import HADAMARD, B

_a, _t = sp.symbols("a t", positive=True)
_real = sp.Symbol("r", real=True)
_STEP = Fraction(1, 10**15)


def _flat() -> Pairs:
    offset, direction = spatial("D u")
    step = busemann.flat_gradient * busemann.time_to_level.subs(busemann.B, busemann.flat_value)
    arrived = substitute(busemann.flat_value, {offset: offset + step}).subs(dot(direction, direction), 1)
    return [
        (busemann.flat_value, -dot(direction, offset)),
        (step, direction * -(dot(direction, offset) + busemann.level)),
        (arrived, busemann.level),
    ]


def _hyperbolic() -> Pairs:
    end = busemann.q * kappa + busemann.u * k
    gradient = (end / dot(x, end) + x * kappa) / k
    return [(busemann.hyperbolic_value, sp.log(-dot(x, end)) / k), (busemann.hyperbolic_gradient, gradient)]


def _meets_the_limit(M: hb.Manifold, q: Any, v: Any, p: Any) -> Pairs:
    return [(M.busemann(q, v, p), by_limit(M, q, v, p))]


def _matrices_meet_the_limit(M: hb.Manifold, q: Any, p: Any) -> Pairs:
    """The limit settles at the rate of the gaps between eigenvalues, so these are wide or zero."""
    spectra = [(2, -1, -1), (1, -1, 0), (1, 3, 1)] if M.point_shape == (3, 3) else [(2, -1), (1, 1), (0, 1)]
    return [_meets_the_limit(M, q, M.transport(M.origin, q, np.diag(rates)), p)[0] for rates in spectra]


def _along(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> tuple[Any, Any]:
    """The tangent vector from p to a, and B a little before p, at p and a little after it."""
    wide = wider(M, 30)
    return M.log(p, a), wide.busemann(q, v, wide.geodesic(p, a, [-_STEP, 0, _STEP]))


def _gradient(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    u, (before, _, after) = _along(M, q, v, p, a)
    return [(M.inner(p, hb.objectives.Busemann(M, q, v).gradient(p), u), (after - before) * int(1 / _STEP) / 2)]


def _hessian(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    u, (before, here, after) = _along(M, q, v, p, a)
    second = (after - 2 * here + before) * int(1 / _STEP) ** 2
    return [(M.inner(p, hb.objectives.Busemann(M, q, v).hessian(p, u), u), second)]


def _hyperbolic_hessian() -> Pairs:
    (g,) = ambient("g")
    return [(busemann.hessian_of_v, (v - g * dot(g, v)) * k)]


def _convex_and_lipschitz(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any) -> Pairs:
    first, second, between = M.busemann(q, v, [p, a, M.geodesic(p, a, "1/3")])
    return [(between, (2 * first + second) / 3), (abs(first - second), M.dist(p, a))]


def _unit_gradient(M: hb.Manifold, q: Any, v: Any, p: Any) -> Pairs:
    f = hb.objectives.Busemann(M, q, v)
    return [(M.norm(p, f.gradient(p)), 1), (f.gradient(q), -v / M.norm(q, v))]


def _linear(M: hb.Manifold, q: Any, v: Any, p: Any, t: Any) -> Pairs:
    f = hb.objectives.Busemann(M, q, v)
    return [(f.value(M.exp(q, v * t)), -t * M.norm(q, v)), (f.value(M.exp(p, f.gradient(p) * t)), f.value(p) + t)]


def _by_squares() -> Pairs:
    quotient = ((_t + _real) ** 2 - _t**2) / (2 * _t)
    return [(quotient, _real + _real**2 / (2 * _t)), (sp.limit(quotient, _t, sp.oo), _real)]


def _above_the_pairing() -> Pairs:
    """With a = d(q, p) and r = <v, log_q p> for a unit v."""
    square = _a**2 + _t**2 - 2 * _t * _real + slack
    return [((square - _t**2) / (2 * _t) + _real, (_a**2 + slack) / (2 * _t))]


def _lower_bound(M: hb.Manifold, q: Any, v: Any, p: Any) -> Pairs:
    return [(-M.inner(q, v, M.log(q, p)), M.norm(q, v) * M.busemann(q, v, p))]


def _in_the_model_plane() -> Pairs:
    point = out(e1 * _real + e2 * sp.sqrt(1 - _real**2), _a)
    return [(B(e1, point), sp.log(sp.cosh(k * _a) - _real * sp.sinh(k * _a)) / k)]


def _upper_bound(M: hb.Manifold, q: Any, v: Any, p: Any) -> Pairs:
    d = M.dist(q, p)
    mp, along = d.context, M.inner(q, v, M.log(q, p)) / M.norm(q, v)
    root = mp.sqrt(M._geometry.curvature_bound)
    return [(M.busemann(q, v, p), mp.log(mp.cosh(root * d) - (along / d if d else 0) * mp.sinh(root * d)) / root)]


_AGAINST_THE_LIMIT = sampled(
    "The library's values against distances far along the ray.",
    _meets_the_limit,
    "qvp",
    "==",
    spaces=HYPERBOLIC_SPACES,
    samples=9,
)

CLAIMS = [
    reconstructed(
        "bhpp.lemma-1",
        "The hyperbolic law of cosines",
        [r"\cosh kc = \cosh ka \cosh kb - \sinh ka \sinh kb \cos \theta"],
        source="Lemma 1",
        domain=HYPERBOLIC,
        evidence=[triangles.LAW_OF_COSINES],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.lemma-2",
        "The comparison inequality",
        [r"d(p, a)^2 \ge d(q, p)^2 + d(q, a)^2 - 2 \langle \log_q p, \log_q a \rangle"],
        source="Lemma 2",
        domain=SAMPLED,
        note="This is a textbook theorem, which the proofs below name as a rule, so they cannot prove it.",
        evidence=[sampled("Random triangles.", triangles.comparison, "qpa"), triangles.COMPARISON_TWIN],
        expected=Verdict.TESTED,
    ),
    reconstructed(
        "bhpp.lemma-5",
        "B is convex and 1-Lipschitz, with a unit gradient",
        [r"|B(p) - B(a)| \le d(p, a), \quad |\nabla B| = 1, \quad \nabla B(q) = -v / |v|"],
        source="Lemma 5 and (6)",
        domain=HADAMARD,
        evidence=[
            Certificate(
                "The distance to a point of the ray, less t, is convex and 1-Lipschitz.",
                rays.convex_and_lipschitz,
                [rays.CONVEX, TRIANGLE, LIMITS],
            ),
            Certificate(
                "So B falls at unit rate along some unit vector u, which at q is v/|v|.",
                rays.falls_at_unit_rate,
                [rays.COMPACT, rays.SHORTEST, TRIANGLE, LIMITS],
            ),
            Certificate(
                "Every slope of B is then squeezed to that of the gradient −u.",
                rays.gradient_is_squeezed,
                [FIRST_VARIATION, "a convex function has one-sided slopes"],
            ),
            twins.LIPSCHITZ,
        ],
        cross_checks=[
            sampled("Convexity along a segment, and the Lipschitz bound.", _convex_and_lipschitz, "qvpa"),
            sampled("The gradient.", _unit_gradient, "qvp", "=="),
        ],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.lemma-6-18",
        "B is linear along its ray and along every gradient line",
        [r"B(\exp_q(t v)) = -t |v|, \quad B(\exp_p(t \nabla B(p))) = B(p) + t"],
        source="Lemmas 6 and 18",
        domain=HADAMARD,
        evidence=[
            Certificate(
                "Against the gradient, B falls at unit rate. From q, that is along the ray.",
                rays.falls_at_unit_rate,
                [rays.COMPACT, rays.SHORTEST, TRIANGLE, LIMITS],
            ),
            Certificate(
                "Along the gradient, convexity makes it rise as fast as the Lipschitz bound allows.",
                rays.linear_along_the_gradient,
            ),
        ],
        cross_checks=[sampled("For t of either sign.", _linear, "qvpt", "==")],
        rests_on=["bhpp.lemma-5"],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.lemma-7",
        "B is continuous in its base point and direction",
        [r"(q_n, v_n) \to (q, v),\; v \ne 0 \;\Rightarrow\; B_{q_n, v_n}(p) \to B_{q, v}(p)"],
        source="Lemma 7",
        domain=HADAMARD,
        evidence=[Citation("Continuity.", "It is a statement about all sequences, on all manifolds.")],
        expected=Verdict.CITED,
    ),
    reconstructed(
        "bhpp.proposition-8",
        "B as a limit of squared distances",
        [r"B_{q, v}(p) = \lim_{t \to \infty} \frac{d(p, \exp_q(t v))^2 - t^2 |v|^2}{2 t |v|}"],
        source="Proposition 8",
        domain=HADAMARD,
        evidence=[
            Identity(
                "With r = d − t for a unit v, the quotient is r + r²/(2t).",
                _by_squares,
                rules=["r tends to B, by definition"],
            )
        ],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.lemma-9",
        "B lies above the linear term",
        [r"|v|\, B_{q, v}(p) \ge -\langle v, \log_q p \rangle"],
        source="Lemma 9",
        domain=HADAMARD,
        evidence=[
            Certificate("The quotient of Proposition 8 does, at every t.", _above_the_pairing, [COMPARISON, LIMITS]),
            twins.LINEAR_TERM,
        ],
        cross_checks=[sampled("The library's values.", _lower_bound, "qvp")],
        rests_on=["bhpp.proposition-8"],
        expected=Verdict.PROVED,
    ),
    ours(
        "bhpp.busemann-upper",
        "A lower bound on the curvature bounds B from above",
        [r"B_{q, v}(p) \le \frac{1}{k} \log(\cosh kd - \cos \theta \sinh kd)"],
        source="complements Lemma 9",
        domain=f"{HADAMARD} with curvature at least −k²",
        hypotheses=["d = d(q, p), and θ is the angle between v and log_q p"],
        evidence=[
            Identity(
                "The right side is B in the hyperbolic plane.",
                _in_the_model_plane,
                rules=["Toponogov's comparison of hinges", LIMITS],
            ),
            twins.CURVATURE,
        ],
        cross_checks=[sampled("On matrices, k² is 1/2.", _upper_bound, "qvp")],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.example-1-12",
        "In flat space B is affine, and horospheres are hyperplanes",
        [r"B(p) = -\langle u, p - q \rangle, \quad P(p) = p - (\langle u, p - q \rangle + c)\, u, \quad u = v / |v|"],
        source="Examples 1 and 12",
        domain="Euclidean space of every dimension",
        evidence=[Identity("The limit, and the step along the gradient to the level c.", _flat)],
        expected=Verdict.PROVED,
    ),
    reconstructed(
        "bhpp.example-2",
        "B and its gradient in hyperbolic space",
        [
            r"B(p) = \frac{1}{k} \log(-\langle p, w \rangle), "
            r"\quad \nabla B(p) = \frac{1}{k} \left(\frac{w}{\langle p, w \rangle} + \kappa p\right), "
            r"\quad w = \kappa q + k \frac{v}{|v|}"
        ],
        source="Example 2",
        domain=HYPERBOLIC,
        evidence=[Identity("They equal the limit and its derivative.", _hyperbolic)],
        cross_checks=[_AGAINST_THE_LIMIT],
        expected=Verdict.PROVED,
    ),
    ours(
        "bhpp.spd-busemann",
        "B and its gradient on positive definite matrices",
        [r"B(X) = -2 \sum_i l_i \log C_{ii}, \quad \nabla B(X) = -A C \,\mathrm{diag}(l)\, C^* A^*"],
        source="announced in section 3.1, but not in our copy",
        domain="SPD(3) and HPD(2), with repeated eigenvalues too",
        hypotheses=[
            "Q = AA* and V = A diag(l) A*, with l ascending and of norm 1",
            "X = ACC*A*, with C lower triangular",
        ],
        note="The formula is a limit of singular values, which is only sampled. Lemma 19 samples the projection.",
        evidence=[
            sampled(
                "Values against distances far along the ray.",
                _matrices_meet_the_limit,
                "qp",
                "==",
                spaces=MATRICES,
                samples=4,
            ),
            sampled("The gradient against differences.", _gradient, "qvpa", "==", spaces=MATRICES, samples=8),
        ],
        expected=Verdict.TESTED,
    ),
    ours(
        "bhpp.hessian",
        "The Hessian of B",
        [
            r"H(u, u) = k\,(|u|^2 - \langle \nabla B, u \rangle^2)",
            r"H(E, E) = \frac{1}{2} \sum_{i, j} |l_i - l_j| |Z_{ij}|^2",
        ],
        source="not in the paper",
        domain=f"proved for {HYPERBOLIC}; tested on matrices",
        hypotheses=["on matrices, E = ACZC*A* in the notation above"],
        note="On matrices it rests on the formula for B, which is only sampled.",
        evidence=[
            Identity("In hyperbolic space, it is the covariant derivative of the gradient.", _hyperbolic_hessian),
            sampled("Against second differences.", _hessian, "qvpa", "==", samples=10),
        ],
        expected=Verdict.TESTED,
    ),
]
