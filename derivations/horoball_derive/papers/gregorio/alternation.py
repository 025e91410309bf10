"""Section 2.2: the two blocks of a sweep, and what one sweep gains."""

from typing import Any

import sympy as sp

import horoball as hb
from horoball.objectives import DistancePower

from ...calculus.vectors import Expr, dot, spatial
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.verdict import Verdict
from ...formulas.positive_definite import U, V, X, eigenvalue, logarithm
from ..notation import FIRST_VARIATION, LIMITS, MORE, Pairs, as_words, false_twin, gap, ours, room, slack
from ..sampling import sampled_on
from .experiments.runs import quietly
from .symbols import DOMAINS, EVERY_DOMAIN, EVERY_SIZE, SMOOTH, A, A_star, beta, gamma

(_l,) = spatial("l")
_start = sp.Symbol("l", real=True)
_FLAT = "in l = log b, the diagonal matrices are Euclidean space"


def _is_proximal_point(M: hb.Manifold, q: Any, v: Any) -> Pairs:
    f = DistancePower(M, [M.exp(q, v)])
    u = quietly(f, q, beta=3, inner_tol=0, max_iterations=1).point
    return [(M.log(u, q) * 3, f.gradient(u)), (u, M.exp(q, v / 4))]


def _optimality() -> Pairs:
    """Go the share t of the way from the minimiser to any point, where f is `rise` higher. Phi rises by `room`.

    The pairing is that of the logarithms of a_k and of that point, and the remainder vanishes with t.
    """
    t, (rise, pairing, remainder) = sp.Symbol("t", positive=True), sp.symbols("rise pairing remainder", real=True)
    (solved,) = sp.solve((t * rise - slack) + beta / 2 * (-2 * t * pairing + t * remainder) - room, rise)
    return [(solved - beta * pairing + beta * remainder / 2, (slack + room) / t)]


def _keeps_geodesics() -> Pairs:
    return as_words((gamma(*(A * letter * A_star for letter in (X, U, V))), A * gamma(X, U, V) * A_star))


def _penalty() -> Pairs:
    """For one eigenvalue. The gradient is x f' x, and log_b e = b log(1 / b)."""
    towards_e = eigenvalue * logarithm.subs(eigenvalue, 1 / eigenvalue)
    return [(eigenvalue**2 * (logarithm**2).diff(eigenvalue), -2 * towards_e)]


def _rise(other: Any) -> Expr:
    """Of Phi from l to another point of its flat, if -beta l is a subgradient of f at l."""
    return (dot(_l * -beta, other - _l) + slack) + beta * (dot(other, other) - dot(_l, _l)) / 2


def _is_the_minimiser() -> Pairs:
    (step,) = spatial("D")
    return [(_rise(_l + step), beta * dot(step, step) / 2 + slack)]


def _gain_of_a_sweep() -> Pairs:
    """The turn then lowers the value by `room`."""
    (step,) = spatial("D")
    return [(_rise(_l + step) + room - beta * dot(step, step) / 2, slack + room)]


def _printed_gain() -> Expr:
    """For n = 1 and f = 0, a sweep goes from l to 0."""
    return sp.Ge(beta * _start**2 / 2, _start**2 / 2, evaluate=False)


def _turn_alone() -> Pairs:
    penalty = beta * dot(_l, _l) / 2
    return [((_start + gap + penalty) - (_start + penalty), gap)]


_CONVEXITY = Identity(
    "A congruence, such as T⁻¹ after the turn c, keeps the geodesic equation, and so convexity.",
    _keeps_geodesics,
    ["geodesics between diagonal matrices stay diagonal"],
)

CLAIMS = [
    Claim(
        "greg.equation-4",
        "The optimality condition of a proximal step",
        [r"\beta \log_{a_{k + 1}} a_k \in \partial f(a_{k + 1})"],
        source="equation (4)",
        domain=EVERY_DOMAIN,
        hypotheses=["f is convex"],
        evidence=[
            Certificate(
                "Φ does not fall towards any point, and in the limit that is the subgradient inequality.",
                _optimality,
                [SMOOTH, FIRST_VARIATION, LIMITS],
            )
        ],
        cross_checks=[
            sampled_on(
                "It holds for a squared distance, whose proximal point is known in closed form.",
                _is_proximal_point,
                "qv",
                "==",
                spaces=DOMAINS,
                samples=6,
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.lemma-4",
        "Convexity survives the restriction to b",
        [r"h \text{ convex} \;\Rightarrow\; b \mapsto h(T(c b c^*)) \text{ convex}"],
        source="Lemma 4",
        domain=EVERY_SIZE,
        note="The statement writes f for h.",
        evidence=[_CONVEXITY],
        rests_on=["greg.geodesic"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.proposition-1",
        "The objective is convex in b",
        [r"\phi_k(\cdot, c) \text{ is convex}"],
        source="Proposition 1",
        domain=EVERY_SIZE,
        note="This is Lemma 4 for h = f.",
        evidence=[_CONVEXITY],
        rests_on=["greg.lemma-4"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.proposition-2",
        "The penalty depends on b alone",
        [r"\rho_k(b, c) = d(b, e)^2, \quad \mathrm{grad}_b \rho_k = -2 \log_b e"],
        source="Proposition 2 and (9)",
        domain=EVERY_SIZE,
        evidence=[Identity("It is a sum over the eigenvalues, which c does not change.", _penalty)],
        rests_on=["greg.distance", "greg.metric"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.proposition-3",
        "The step in b has one solution",
        [
            r"b_{j + 1} \text{ is the minimiser} "
            r"\;\Leftrightarrow\; \beta \log_{b_{j + 1}} e \in \partial \phi_k(b_{j + 1}, c_j)"
        ],
        source="Proposition 3",
        domain=EVERY_SIZE,
        evidence=[
            Certificate(
                "From such a point, Φ rises by β/2 times the squared step.",
                _is_the_minimiser,
                [_FLAT, "there a strongly convex function has a minimiser, and subdifferentials add"],
            )
        ],
        rests_on=["greg.proposition-1", "greg.proposition-2"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.proposition-4",
        "A sweep gains half the squared step in b",
        [r"\Phi(u_j) - \Phi(u_{j + 1}) \ge \frac{1}{2} d(b_j, b_{j + 1})^2"],
        source="Proposition 4",
        domain="SPD(n) and HPD(n)",
        evidence=[Counterexample("n = 1 and f = 0.", _printed_gain, {beta: "1/4", _start: "1"})],
        erratum=Erratum(
            Fault.MISPRINT,
            "The last term in Proposition 4 has the factor 1/2, where its proof derives β/2. As printed it can fail "
            "once β is below 1.",
            conclusion_survives=True,
            consequence="Corollaries 1 and 2 need only a positive factor.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.proposition-4-corrected",
        "It gains β/2 times that square",
        [r"\Phi(u_j) - \Phi(u_{j + 1}) \ge \frac{\beta}{2} d(b_j, b_{j + 1})^2"],
        source="replaces Proposition 4",
        domain=EVERY_SIZE,
        evidence=[
            Certificate("The step in b gains that, and the turn loses nothing.", _gain_of_a_sweep, [_FLAT]),
            false_twin(
                "For n = 1 and f = 0, 1.001β/2 fails.",
                lambda: (MORE * beta * _start**2 / 2, _printed_gain().lhs),
                {beta: "1", _start: "1"},
            ),
        ],
        rests_on=["greg.proposition-3"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.corollary-1",
        "The value falls if b moves",
        [r"b_{j + 1} \ne b_j \;\Rightarrow\; \Phi(u_{j + 1}) < \Phi(u_j)"],
        source="Corollary 1",
        domain=EVERY_SIZE,
        evidence=[Certificate("The gain is at least a positive number.", _gain_of_a_sweep, [_FLAT])],
        rests_on=["greg.proposition-4-corrected"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.corollary-2",
        "And if only c improves",
        [r"b_{j + 1} = b_j,\; \phi_k(b_j, c_{j + 1}) < \phi_k(b_j, c_j) \;\Rightarrow\; \Phi(u_{j + 1}) < \Phi(u_j)"],
        source="Corollary 2",
        domain=EVERY_SIZE,
        evidence=[Identity("The penalty is the same on both sides, so Φ falls as much as f.", _turn_alone)],
        rests_on=["greg.proposition-2"],
        expected=Verdict.PROVED,
    ),
]
