"""Section 4: differences, and the line search of Table 3."""

from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb
from horoball.arithmetic import FLOAT64, arithmetic_for
from horoball.manifolds.domains import domain_of
from horoball.manifolds.site import Site
from horoball.objectives import DistancePower
from horoball.solvers.difference_search import difference_direction, difference_search

from ...calculus.matrices import trace_dual
from ...calculus.vectors import Expr
from ...evidence.claim import Claim
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.experiment import Experiment, Outcome
from ...evidence.verdict import Citation, Verdict
from ...formulas.positive_definite import G, W, X, a, curve, gradient_of_G, t
from ..notation import Pairs, as_words, gap, ours, sampled_on, slack
from .symbols import DOMAINS, EVERY_SIZE, SAMPLED, error

_delta, _time, _b = sp.symbols("delta t b", positive=True)


def _converted_subgradient() -> Expr:
    """h(x) = -x at x = 1, where the metric is 1 and the converted subgradient is -1."""
    return sp.Ge(-curve.subs({a: 1, t: _time}), -1 - _time, evaluate=False)


def _slope_of_a_square(delta: float, digits: int | None) -> Outcome:
    arithmetic = arithmetic_for(digits)
    x, probes = arithmetic.convert(np.array([3.0])), arithmetic.convert(np.eye(1))
    (d,) = difference_direction(lambda x: x @ x, np.add, x, probes, arithmetic.number(delta))
    return Outcome(abs(d + 6) < 1e-6, f"{float(-d) + 0:.9f}", 6)


def _ambient_direction_is_tangent() -> Expr:
    """f is the trace, and c = e. A tangent vector of the group is skew, so its first entry is zero."""

    def h(c: Any) -> Expr:
        return (c * sp.diag(_b, 1) * c.T).trace()

    return sp.Eq((h(sp.eye(2)) - h(sp.diag(1 + _delta, 1))) / _delta, 0, evaluate=False)


def _differences_in_w(M: hb.Manifold, q: Any, p: Any, a: Any) -> Pairs:
    f, domain, arithmetic = DistancePower(M, [a]), domain_of(M._geometry), M._geometry.arithmetic
    anchor, u = (Site.at(M._geometry, x[None]) for x in (q, p))
    (logs, c), probes = domain.decompose(anchor, u), arithmetic.convert(np.eye(len(domain.pairs())))

    def h(turn: Any) -> Any:
        return f._expand(domain.compose(anchor, logs, turn)).value

    d = difference_direction(h, domain.turned, c, probes, arithmetic.sqrt(arithmetic.eps))
    stretches = arithmetic.kernels("positive_definite").stretch(*logs[domain.pairs().T])
    return [(-d, stretches * (domain.axes(c)[domain.rank :] @ u.carry(f._expand(u).gradient, anchor)))]


def _differences_support() -> Expr:
    """h = max(l1, l2) at 0. The inequality of a subgradient is read at (t, t)."""
    differences = [sp.Max(_delta, 0) / _delta, sp.Max(0, _delta) / _delta]
    return sp.Ge(sp.Max(_time, _time), sum(differences) * _time, evaluate=False)


def _differences_bound_above() -> Pairs:
    entry = sp.Symbol("g", real=True)
    return [((entry * _delta + slack) / _delta - entry, slack / _delta)]


def _kinked(x: Any) -> Any:
    return abs(x[0]) + (x[1] - 1) ** 2 / 8


def _goes_uphill() -> Pairs:
    """For every delta = 2 gap / (1 + gap) below 2, and every rate t."""
    delta = 2 * gap / (1 + gap)
    second = sp.cancel((_kinked([0, sp.S.Zero]) - _kinked([0, delta])) / delta)
    rise = _kinked([-_time, _time * second]) - _kinked([0, sp.S.Zero])
    return [(rise, sp.factor(rise))]


def _search(h: Any, digits: int | None) -> Outcome:
    arithmetic = arithmetic_for(digits)
    with np.errstate(all="ignore"):
        x, status = difference_search(arithmetic, h, np.add, arithmetic.zeros((2,)), 2, FLOAT64.eps, 1000)
    return Outcome(h(x) < 1e-12, f"{status}, at the value {float(h(x)):.3g}", "the minimum, 0")


def _smooth(x: Any) -> Any:
    return np.cosh(x[0] + x[1]) - 1 + (x[1] - 1) ** 2 / 8


_TINY = float(np.finfo(float).tiny)

CLAIMS = [
    Claim(
        "greg.equation-14",
        "A Euclidean subgradient converts to a Riemannian one, for any function",
        [r"s \in \partial_{\mathrm{Euclid}} h(x) \;\Rightarrow\; G(x)^{-1} s \in \partial h(x)"],
        source="(14), and the sentence after it",
        domain="SPD(n)",
        evidence=[
            Counterexample("h(x) = −x on the positive numbers, from 1 to exp t.", _converted_subgradient, {_time: "1"})
        ],
        erratum=error(
            "A subgradient bounds h along all of each geodesic, and those are not lines.",
            "The objective in b is geodesically convex.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.equation-14-corrected",
        "It does for a geodesically convex function",
        [r"\langle G(x)^{-1} s, v \rangle_x = \langle s, v \rangle \le h'(x; v) \le h(\exp_x v) - h(x)"],
        source="replaces that sentence",
        domain=EVERY_SIZE,
        hypotheses=["h is geodesically convex"],
        evidence=[
            Identity(
                "The converted vector has the same pairing with every direction.",
                lambda: as_words((trace_dual(X**-1 * gradient_of_G * X**-1 * W, W), G)),
                ["a convex function is locally Lipschitz, and lies above its directional derivative"],
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.footnote-5",
        "The step of the differences may be near the smallest float",
        [r"\frac{h(x + \delta) - h(x)}{\delta} \approx h'(x) \text{ for } \delta \approx 10^{-308}"],
        source="footnote 5",
        domain="floating-point arithmetic",
        evidence=[
            Experiment(
                "The slope of x² at 3.",
                {"delta": _TINY},
                partial(_slope_of_a_square, _TINY, None),
                partial(_slope_of_a_square, _TINY, 30),
            )
        ],
        erratum=error(
            "x + δ rounds to x, so every difference is zero.", "Take δ near the square root of the precision."
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.footnote-5-corrected",
        "It should be near the square root of the precision",
        [r"\delta \approx 1.5 \cdot 10^{-8} \text{ in float64}"],
        source="replaces footnote 5",
        domain="the same function",
        evidence=[
            Experiment(
                "The slope of x² at 3, to within 1e-6.", {"delta": 1.5e-8}, partial(_slope_of_a_square, 1.5e-8, None)
            )
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "greg.ambient-differences",
        "Differences in the ambient entries give the direction for c",
        [r"G(c)^{-1} s \in T_c D_2, \quad s_i = \frac{h(c) - h(c + \delta e_i)}{\delta}"],
        source="Section 4.1 and Table 3",
        domain="the orthogonal group",
        note="This reads G as the paper defines it, a positive definite form; so its inverse does not project.",
        evidence=[
            Counterexample(
                "f is the trace, which no turn changes, and b = diag(b, 1). The first entry of a tangent vector is 0.",
                _ambient_direction_is_tangent,
                {_b: "2", _delta: "1/100000000"},
            )
        ],
        erratum=error(
            "c + δeᵢ leaves the group, and the result has a normal part.", "Take the differences along the group."
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.ambient-differences-corrected",
        "Differences along the group do",
        [r"\frac{h(c \exp(\delta W_i)) - h(c)}{\delta} \to \frac{\partial h}{\partial W_i}"],
        source="replaces it",
        domain=SAMPLED,
        note="It compares the library's differences with its gradient, so it can only be sampled.",
        evidence=[
            sampled_on("Against the derived gradient in W.", _differences_in_w, "qpa", "==", spaces=DOMAINS, samples=6)
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "greg.difference-subgradient",
        "For a convex function, the vector of differences is a subgradient",
        [r"-s \in \partial h(x)"],
        source="Section 4.1",
        domain="the diagonal matrices",
        note="The paper says this of d, which has the sign of minus a gradient. We grant it the other sign.",
        evidence=[
            Counterexample(
                "h = max(l₁, l₂) at 0 has the differences (1, 1).",
                _differences_support,
                {_time: "1", _delta: "1/100000000"},
            )
        ],
        erratum=error(
            "Each difference may come from another branch.",
            "At a kink, Table 3 is no subgradient method.",
            survives=False,
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.difference-subgradient-corrected",
        "It only bounds the subgradients from above",
        [r"g \in \partial h(x) \;\Rightarrow\; g_i \le -s_i"],
        source="replaces it",
        domain="convex functions of l",
        evidence=[Certificate("The subgradient inequality at x + δeᵢ.", _differences_bound_above)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.table-3",
        "The line search minimises a nonsmooth convex function",
        [r"x \to \mathrm{argmin}\, h"],
        source="Table 3, and the text after it",
        domain="the diagonal matrices",
        note="The table takes σ as input but uses η.",
        evidence=[
            Experiment(
                "h = |l₁| + (l₂ − 1)²/8, from 0.",
                {"eta": 0.2, "upsilon": 2},
                partial(_search, _kinked, None),
                partial(_search, _kinked, 30),
            ),
            Certificate("There the direction goes uphill at every rate, so the printed loop never ends.", _goes_uphill),
        ],
        erratum=error(
            "At a kink the differences need not give a direction of descent.",
            "The search needs a cap, and serves only smooth problems.",
            survives=False,
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.table-3-corrected",
        "It minimises a smooth one",
        [r"h \text{ smooth and convex} \;\Rightarrow\; h(x) \to \min h"],
        source="replaces it",
        domain="one function of two variables",
        note=(
            "With a fixed step for the differences, the search only comes near the minimum, so this is judged by a run."
        ),
        evidence=[
            Experiment(
                "h = cosh(l₁ + l₂) − 1 + (l₂ − 1)²/8, from 0.",
                {"eta": 0.2, "upsilon": 2},
                partial(_search, _smooth, None),
            )
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "greg.parameters",
        "Corollary 3 guides the choice of parameters",
        [r"\beta_0, \varepsilon_0, \omega"],
        source="Section 4.2",
        domain="IPP",
        evidence=[
            Citation("Advice on practice.", "It is no statement to check. A lower bound cannot promise few steps.")
        ],
        expected=Verdict.CITED,
    ),
]
