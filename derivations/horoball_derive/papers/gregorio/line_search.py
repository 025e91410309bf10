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
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.experiment import Experiment, Outcome
from ...evidence.verdict import Citation, Verdict
from ...formulas.positive_definite import G, W, X, a, curve, gradient_of_G, t
from ..notation import Pairs, as_words, gap, ours, slack
from ..sampling import sampled_on
from .symbols import DOMAINS, EVERY_SIZE, SAMPLED

_delta, _time, _b = sp.symbols("delta t b", positive=True)


def _converted_subgradient() -> Expr:
    """h(x) = -x at x = 1, where the metric is 1 and the converted subgradient is -1."""
    return sp.Ge(-curve.subs({a: 1, t: _time}), -1 - _time, evaluate=False)


def _slope_of_a_square(kind: type[np.floating[Any]], delta: Any) -> Outcome:
    """It should keep about half of the digits."""
    (d,) = difference_direction(lambda x: x @ x, np.add, np.array([3], kind), np.eye(1, dtype=kind), kind(delta))
    return Outcome(bool(abs(d + 6) < 50 * np.sqrt(np.finfo(kind).eps)), f"{float(-d) + 0:.9f}", 6)


def _with_the_step(about: str, name: str) -> Experiment:
    """`name` is a constant of `numpy.finfo`, which each precision has its own value of."""
    first, second = (
        partial(_slope_of_a_square, kind, getattr(np.finfo(kind), name)) for kind in (np.float64, np.float32)
    )
    return Experiment(
        about, {"delta": float(getattr(np.finfo(float), name)), "second_precision": "float32"}, first, second
    )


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
    """h = max(b1, b2) at e, where the metric is 1. The inequality of a subgradient is read at exp(t) e."""
    differences = [(sp.Max(*moved) - 1) / _delta for moved in ((1 + _delta, 1), (1, 1 + _delta))]
    return sp.Ge(sp.exp(_time), 1 + sum(differences) * _time, evaluate=False)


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


CLAIMS = [
    Claim(
        "greg.equation-14",
        "A Euclidean subgradient converts to a Riemannian one, for any function",
        [r"s \in \partial_{\mathrm{Euclid}} h(x) \;\Rightarrow\; G(x)^{-1} s \in \partial h(x)"],
        source="section 4.1, equation (14) and the rest of its sentence",
        domain="SPD(n)",
        hypotheses=["G(x) is the matrix of the metric at x"],
        evidence=[
            Counterexample("h(x) = −x on the positive numbers, from 1 to exp t.", _converted_subgradient, {_time: "1"})
        ],
        erratum=Erratum(
            Fault.ERROR,
            "Section 4.1 says that (14) turns a Euclidean subgradient into a Riemannian one for any function h. "
            "A Euclidean subgradient bounds h along straight lines, and the definition (1) needs the bound along "
            "geodesics. The conversion holds if h is geodesically convex.",
            conclusion_survives=True,
            consequence="The objective of (7) is geodesically convex, so the conversion is valid there.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.equation-14-corrected",
        "The conversion holds for a geodesically convex function",
        [r"\langle G(x)^{-1} s, v \rangle_x = \langle s, v \rangle \le h'(x; v) \le h(\exp_x v) - h(x)"],
        source="replaces the sentence of equation (14)",
        domain=EVERY_SIZE,
        hypotheses=[
            "h is geodesically convex, and s is a Euclidean subgradient at x",
            "G(x) is the matrix of the metric at x",
        ],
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
        source="section 4.1, footnote 5",
        domain="floating-point arithmetic",
        hypotheses=["h is smooth, and δ is the step of the differences"],
        evidence=[
            _with_the_step("The slope of x² at 3, with the smallest normal float.", "tiny"),
            _with_the_step("The same with the machine epsilon, in case that is meant.", "eps"),
        ],
        erratum=Erratum(
            Fault.MINOR,
            "Footnote 5 advises a step δ near the smallest number that the computer can represent. For x of ordinary "
            "size, x + δ then rounds to x, and every difference is zero. The machine epsilon is too small as well.",
            conclusion_survives=True,
            consequence="It is only advice on practice. Take δ near the square root of the machine epsilon.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.footnote-5-corrected",
        "The step should be near the square root of the machine epsilon",
        [r"\delta \approx 1.5 \cdot 10^{-8} \text{ in float64}"],
        source="replaces footnote 5",
        domain="the slope of x² at 3",
        evidence=[
            Experiment(
                "The slope of x² at 3, to within 1e-6.",
                {"delta": 1.5e-8},
                partial(_slope_of_a_square, np.float64, 1.5e-8),
            )
        ],
        expected=Verdict.TESTED,
    ),
    ours(
        "greg.ambient-differences",
        "Without a projection, differences in the ambient entries give the direction for c",
        [r"s \in T_c D_2, \quad s_i = \frac{h(c) - h(c + \delta e_i)}{\delta}"],
        source="a literal reading of section 4.1 and Table 3",
        domain="the orthogonal group",
        hypotheses=[
            "D₂ is the group, with the metric of the ambient matrices",
            "h is the objective of (8), and the eᵢ are the unit matrices",
        ],
        note=(
            "The paper does not claim this. It multiplies s by the inverse of the metric G, which its footnote 2 "
            "defines on tangent vectors only, so that product may be read as a projection onto them. "
            "A program that takes G for the identity matrix leaves the group."
        ),
        evidence=[
            Counterexample(
                "f is the trace, which no turn changes, and b = diag(b, 1). The first entry of a tangent vector is 0.",
                _ambient_direction_is_tangent,
                {_b: "2", _delta: "1/100000000"},
            )
        ],
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.ambient-differences-corrected",
        "Differences along the group give the direction for c",
        [r"\frac{h(c \exp(\delta W_i)) - h(c)}{\delta} \to \frac{\partial h}{\partial W_i}"],
        source="the library's reading of Table 3",
        domain=SAMPLED,
        hypotheses=["the Wᵢ are a basis of the skew matrices"],
        note="It compares the library's differences with its gradient, so it can only be sampled.",
        evidence=[
            sampled_on("Against the derived gradient in W.", _differences_in_w, "qpa", "==", spaces=DOMAINS, samples=6)
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "greg.difference-subgradient",
        "For a convex function, the vector of differences is a subgradient",
        [r"-G(x)^{-1} s \in \partial h(x), \quad s_i = \frac{h(x) - h(x + \delta e_i)}{\delta}"],
        source="section 4.1, the second paragraph after Table 3",
        domain="the diagonal matrices",
        hypotheses=["h is convex, and G(x) is the matrix of the metric at x"],
        note="The paper says this of d = G⁻¹s, which has the sign of minus a gradient. We grant it the other sign.",
        evidence=[
            Counterexample(
                "h = max(b₁, b₂) has the differences (1, 1) at e. At exp(t) e, it lies below the support that they "
                "give.",
                _differences_support,
                {_time: "1", _delta: "1/100000000"},
            )
        ],
        erratum=Erratum(
            Fault.ERROR,
            "The text after Table 3 says that for a convex h, differentiable or not, the direction from forward "
            "differences is a subgradient. At a kink each difference may come from another branch of h, and together "
            "they need not be near any subgradient, however small δ is.",
            conclusion_survives=False,
            consequence="At a kink, Table 3 is no subgradient method. It needs a true subgradient from the objective.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.difference-subgradient-corrected",
        "The differences only bound the subgradients from above",
        [r"g \in \partial h(x) \;\Rightarrow\; g_i \le -s_i"],
        source="replaces that remark in section 4.1",
        domain="convex functions of l",
        hypotheses=["sᵢ = (h(l) − h(l + δeᵢ))/δ, with the differences taken in l"],
        evidence=[Certificate("The subgradient inequality at x + δeᵢ.", _differences_bound_above)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.table-3",
        "The scheme of Table 3 estimates the minimiser of a nonsmooth convex function",
        [r"\text{for a convex } h, \text{ Table 3 ends with } x \approx \mathrm{argmin}\, h"],
        source="Table 3, and the text of section 4.1 around it",
        domain="the diagonal matrices",
        note=(
            "The paper states no theorem on the scheme, but offers it for just this case. Differences in b with the "
            "step δ give the same direction at e as ours in l with the step log(1 + δ). The table takes σ as input but "
            "uses η."
        ),
        evidence=[
            Experiment(
                "h = |l₁| + (l₂ − 1)²/8, from 0.",
                {"eta": 0.2, "upsilon": 2},
                partial(_search, _kinked, None),
                partial(_search, _kinked, 30),
            ),
            Certificate("There the direction goes uphill at every rate, so the printed loop never ends.", _goes_uphill),
        ],
        erratum=Erratum(
            Fault.ERROR,
            "Section 4.1 offers Table 3 to estimate the minimiser in (7) when the objective is convex and not "
            "differentiable. At a kink that is no minimiser, its direction can go uphill at every rate. "
            "The loop that shortens the step then never ends.",
            conclusion_survives=False,
            consequence="The search needs a cap, and can be relied on only for smooth problems.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.table-3-corrected",
        "It does for a smooth one",
        [r"h \text{ smooth and convex} \;\Rightarrow\; h(x) \to \min h"],
        source="restricts Table 3",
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
        source="section 4.2",
        domain="IPP",
        evidence=[
            Citation("Advice on practice.", "It is no statement to check. A lower bound cannot promise few steps.")
        ],
        expected=Verdict.CITED,
    ),
]
