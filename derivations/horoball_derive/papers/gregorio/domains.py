"""Section 2.1, from Definition 4 on: the norm, the metric and the group of a domain of positivity."""

from itertools import combinations_with_replacement, product
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb
from horoball.manifolds.domains import domain_of
from horoball.manifolds.site import Site

from ...calculus.matrices import matrices, matrix_differential, trace_dual
from ...calculus.vectors import Expr, dot
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.verdict import Verdict
from ...formulas import lorentz_cone
from ...formulas.positive_definite import G, U, V, W, X, a, b, gradient_of_G, stretch_factor
from .. import triangles
from ..notation import MORE, Pairs, as_words, false_twin, ours, slack
from ..sampling import sampled_on
from .symbols import DOMAINS, EVERY_SIZE, SAMPLED, A, A_star, K, R, squared_distance

_s = sp.Symbol("s", positive=True)
_LARGEST = 6


def _scaling(factors: list[Expr], is_complex: bool) -> tuple[Expr, Expr]:
    """For x -> A x A with a diagonal A: the determinant of that map, and the factor by which det x grows."""
    entries = product(factors, repeat=2) if is_complex else combinations_with_replacement(factors, 2)
    return sp.prod(first * second for first, second in entries), sp.prod(factors) ** 2


def _powers_of_det() -> Pairs:
    pairs = []
    for n, is_complex in product(range(1, _LARGEST + 1), (False, True)):
        of_map, of_det = _scaling(sp.symbols(f"a:{n}", positive=True), is_complex)
        pairs.append((of_map**2, of_det ** (2 * n if is_complex else n + 1)))
    return pairs


def _metric() -> Pairs:
    """Forms that are linear in W are compared through the matrices that represent them under the trace."""

    def form(point: Expr, first: Expr, second: Expr) -> Expr:
        return point**-1 * first * point**-1 * second

    return as_words(
        (trace_dual(matrix_differential(-(X**-1) * W, X, U), W), trace_dual(form(X, U, W), W)),
        (form(*(A * letter * A_star for letter in (X, U, V))), A_star**-1 * form(X, U, V) * A_star),
        (gradient_of_G, X * G * X),
        (trace_dual(form(X, gradient_of_G, W), W), G),
    )


def _metric_of_the_cone() -> Pairs:
    point, across = lorentz_cone.X, lorentz_cone.W
    square = lorentz_cone.inner(point, point * _s + across, point * _s + across).subs(dot(point, across), 0)
    return [(square, 2 * _s**2 + 2 * dot(across, across) / lorentz_cone.determinant)]


def _both_laws(M: hb.Manifold, q: Any, p: Any, a: Any) -> Pairs:
    first, second, opposite, median = M.dist([q, q, p, q], [p, a, a, M.geodesic(p, a, "1/2")]) ** 2
    return [*triangles.comparison(M, q, p, a), (median, (first + second) / 2 - opposite / 4)]


def _semiparallelogram() -> Pairs:
    """The law of cosines at the midpoint, towards each end, at half the length s."""
    median, pairing = sp.symbols("m r", real=True)
    first, second = (median + _s**2 / 4 + sign * pairing + slack for sign in (1, -1))
    return [((first + second) / 2 - _s**2 / 4 - median, slack)]


def _at_the_midpoint() -> tuple[Expr, Expr]:
    """q and m are the identity, and p and a are inverse to each other."""
    p, e = sp.diag(_s, 1), sp.eye(2)
    mean = (squared_distance(e, p) + squared_distance(e, p.inv())) / 2
    return sp.S.Zero, mean - MORE * squared_distance(p, p.inv()) / 4


def _action() -> Pairs:
    c, d = matrices("c d")
    return as_words(((c * d) * X * (c * d) ** -1, c * (d * X * d**-1) * c**-1), (c * c**-1, sp.Integer(1)))


def _reaches_every_point(M: hb.Manifold, q: Any, p: Any) -> Pairs:
    domain, (first, second) = domain_of(M._geometry), (Site.at(M._geometry, x[None]) for x in (q, p))
    return [(domain.compose(first, *domain.decompose(first, second)).point, p)]


def _turned_identity() -> Expr:
    c = sp.Matrix([[1 - _s**2, -2 * _s], [2 * _s, 1 - _s**2]]) / (1 + _s**2)
    return sp.cancel((c * c.T).trace())


def _trace_of_the_midpoint() -> Expr:
    """Two matrices of determinant 1 have their normalised sum as midpoint."""
    first, turn = sp.diag(_s, 1 / _s), sp.Matrix([[1, -1], [1, 1]]) / sp.sqrt(2)
    total = first + turn * first * turn.T
    return total.trace() / sp.sqrt(total.det())


def _stretches() -> Pairs:
    """The velocity of c b c* is W b - b W, which is linear in each entry of W, real or complex."""
    entry, other = sp.symbols("w z")
    point, turn = sp.diag(sp.exp(a), sp.exp(b)), sp.Matrix([[0, entry], [other, 0]])
    velocity = (turn * point - point * turn)[0, 1] / sp.exp((a + b) / 2)
    return [(velocity, -entry * stretch_factor), (stretch_factor, 2 * sp.sinh((a - b) / 2))]


def _true_metric(M: hb.Manifold, q: Any, v: Any, p: Any) -> Pairs:
    """The step is 1e-21 times the frame coordinates of v."""
    domain, (anchor, u) = domain_of(M._geometry), (Site.at(M._geometry, x[None]) for x in (q, p))
    (logs, c), step = domain.decompose(anchor, u), anchor.frame_coordinates(v[None], "v")
    dl, w = np.split(step, [domain.rank])
    moved = domain.compose(anchor, logs + dl / 10**21, domain.turned(c, w / 10**21))
    stretches = M._geometry.arithmetic.kernels("positive_definite").stretch(*logs[domain.pairs().T])
    return [(anchor.carry(np.append(dl, stretches * w) @ domain.axes(c), u), u.step_to(moved) * 10**21)]


CLAIMS = [
    Claim(
        "greg.norm-det",
        "The determinant is a norm of the domain",
        [r"\det(T x) = |\det T| \det x"],
        source="section 2.1, the example after Definition 5, with axiom N3 of Definition 4",
        domain="SPD(n) and HPD(n)",
        hypotheses=["T is an automorphism, and det T its determinant as a linear map on the space of matrices"],
        evidence=[
            Counterexample(
                "T x = s² x on SPD(2).", lambda: sp.Eq(*_scaling([_s, _s], False)[::-1], evaluate=False), {_s: "2"}
            )
        ],
        erratum=Erratum(
            Fault.ERROR,
            "Section 2.1 says that det x is a norm of the positive definite matrices. Axiom N3 asks a norm to grow "
            "under an automorphism by the determinant of that linear map. Doubling every symmetric 2 × 2 matrix has "
            "the determinant 8, but multiplies det x by 4. The norm is a power of det x.",
            conclusion_survives=True,
            consequence="That power only scales the metric by a constant.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.norm-det-corrected",
        "A power of the determinant is a norm",
        [r"N = \det{}^{(n + 1) / 2} \text{ on SPD}(n), \quad N = \det{}^n \text{ on HPD}(n)"],
        source="replaces the norm in section 2.1",
        domain=f"congruences of matrices with up to {_LARGEST} rows",
        hypotheses=["N is a norm in the sense of Definition 4"],
        evidence=[
            Identity(
                "A diagonal congruence scales each entry.",
                _powers_of_det,
                ["the singular value decomposition; a unitary congruence keeps both determinants"],
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.metric",
        "The metric is the Hessian of the barrier",
        [
            r"D^2(-\log \det x)(u, v) = \mathrm{tr}(x^{-1} u x^{-1} v), \quad \mathrm{grad} f = x \nabla f x",
            r"\text{on the Lorentz cone, at } r z: \quad 2\, d(\log r)^2 + 2 \langle dz, dz \rangle",
        ],
        source="section 2.1; the Lorentz cone is our addition",
        domain=f"{EVERY_SIZE}, and every Lorentz cone",
        evidence=[
            Identity(
                "The Hessian, its invariance under congruences, and the gradient.",
                _metric,
                ["Jacobi's formula for the derivative of det"],
            ),
            Identity("The cone is a line times hyperbolic space of curvature −1/2.", _metric_of_the_cone),
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.curvature",
        "The law of cosines and the semiparallelogram law",
        [
            r"d(p, a)^2 \ge d(q, p)^2 + d(q, a)^2 - 2 \langle \log_q p, \log_q a \rangle",
            r"d(q, m)^2 \le \frac{d(q, p)^2 + d(q, a)^2}{2} - \frac{d(p, a)^2}{4}",
        ],
        source="section 2.1, as used in equation (10) and in the proof of Proposition 5",
        domain=SAMPLED,
        hypotheses=["m is the midpoint of p and a"],
        note=(
            "The first is the textbook comparison inequality, which other proofs name as a rule, so it is only sampled."
        ),
        evidence=[
            sampled_on("Random triangles.", _both_laws, "qpa", spaces=DOMAINS, samples=12),
            Certificate("The second follows from the first.", _semiparallelogram),
            false_twin("For q = m, 1.001/4 will not do for 1/4.", _at_the_midpoint, {_s: "2"}),
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "greg.axioms-r1-r2-r4",
        "Conjugation is an action that fixes e, and reaches every point from a diagonal one",
        [r"(c_1 c_2)\, a\, (c_1 c_2)^* = c_1 (c_2 a c_2^*) c_1^*, \quad c e c^* = e, \quad D = \{c b c^*\}"],
        source="Definition 6, R1, R2 and R4",
        domain=EVERY_SIZE,
        evidence=[Identity("With c* the inverse of c.", _action, ["the spectral theorem"])],
        cross_checks=[
            sampled_on(
                "The library's decomposition, on the Lorentz cone too.",
                _reaches_every_point,
                "qp",
                "==",
                spaces=DOMAINS,
                samples=9,
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.axiom-r3",
        "Conjugation is transitive",
        [r"\text{for all } a_1, a_2 \text{ there is a } c \text{ with } c a_1 c^* = a_2"],
        source="axiom R3 of Definition 6, with the example after Definition 7",
        domain="SPD(n) and HPD(n)",
        evidence=[
            Counterexample(
                "Every turn of the identity has the trace 2, whatever its parameter s, so none is twice the identity.",
                lambda: sp.Eq(_turned_identity(), (2 * sp.eye(2)).trace(), evaluate=False),
                {_s: "1/2"},
            )
        ],
        erratum=Erratum(
            Fault.ERROR,
            "Axiom R3 of Definition 6 asks the compact group to carry any point to any other, and the paper says that "
            "the positive definite matrices meet it. But R2 makes the identity a fixed point of that group, so no "
            "domain meets both axioms.",
            conclusion_survives=True,
            consequence="Drop R3. The algorithms use only R1, R2 and R4.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.axiom-r3-corrected",
        "The automorphisms are transitive",
        [r"A = a_2^{1/2} a_1^{-1/2} \;\Rightarrow\; A a_1 A^* = a_2"],
        source="replaces axiom R3",
        domain=EVERY_SIZE,
        evidence=[
            Identity("With the two roots as letters.", lambda: as_words(((K * R**-1) * R * R * (R**-1 * K), K * K)))
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.geodesic-split",
        "A geodesic of D is a pair of geodesics in b and in c",
        [r"\gamma(t) = \alpha(t)\, \xi(t)\, \alpha(t)^*"],
        source="section 2.1, before Definition 7, and the proof of Proposition 5",
        domain="SPD(n) and HPD(n)",
        hypotheses=["γ is a geodesic of D, ξ one of the diagonal matrices, and α one of the group"],
        evidence=[
            Counterexample(
                "Halfway from diag(s, 1/s) to its turn by 45°, such a pair has the trace s + 1/s, or 2 if b swaps its "
                "entries.",
                lambda: sp.Eq(_trace_of_the_midpoint(), _s + 1 / _s, evaluate=False),
                {_s: "4"},
                [sp.Ne(_trace_of_the_midpoint(), 2, evaluate=False)],
            )
        ],
        erratum=Erratum(
            Fault.ERROR,
            "The paper takes from de Rham's theorem that each geodesic of D is a geodesic of the eigenvalues b paired "
            "with one of the eigenvectors c. That needs a product metric, and this one is not: a turn of c moves the "
            "point farther the more the eigenvalues differ.",
            conclusion_survives=False,
            consequence="The proof of Proposition 5 relies on this, and that proposition is false.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.geodesic-split-corrected",
        "The metric in b and c",
        [r"ds^2 = \sum_i dl_i^2 + \sum_{i, j} 4 \sinh^2\left(\frac{l_i - l_j}{2}\right) |W_{ij}|^2, \quad W = c^* dc"],
        source="replaces the splitting of geodesics in section 2.1",
        domain=EVERY_SIZE,
        evidence=[
            Identity(
                "Entry (i, j) of the velocity, scaled to the identity, involves only two eigenvalues.",
                _stretches,
            )
        ],
        cross_checks=[
            sampled_on(
                "The library's turns, on the Lorentz cone too.", _true_metric, "qvp", "==", spaces=DOMAINS, samples=6
            )
        ],
        rests_on=["greg.metric"],
        expected=Verdict.PROVED,
    ),
]
