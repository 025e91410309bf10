"""Sections 2.2.2 and 2.2.3: where the sweeps end, and where the outer loop does."""

from functools import partial

import sympy as sp

import horoball as hb

from ...calculus.vectors import Expr
from ...evidence.claim import Claim
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.experiment import Experiment, Outcome
from ...evidence.positivity import Positive
from ...evidence.verdict import Evidence, Verdict
from ...experiments.greg.runs import (
    KINDS,
    SPACES,
    errors,
    first_inner_loop,
    problem,
    quietly,
    run,
    towards_the_boundary,
)
from ...formulas.positive_definite import a, b, stretch_factor
from ..notation import Pairs, ours
from .symbols import EVERY_SIZE, SAMPLED, beta, error, squared_distance

_s, _gap = sp.symbols("s z", positive=True)
_h = sp.Symbol("h", real=True)
_SWAPPED = [[1.25, 0.75], [0.75, 1.25]]  # the exponential of [[0, log 2], [log 2, 0]]


def _boost(s: Expr) -> Expr:
    """exp([[0, s], [s, 0]])"""
    return sp.Matrix([[sp.cosh(s), sp.sinh(s)], [sp.sinh(s), sp.cosh(s)]])


def _smooth_value(u: Expr) -> Expr:
    return (squared_distance(u, _boost(_s)) + squared_distance(sp.eye(2), u)) / 2


def _diagonal_is_no_nearer() -> Pairs:
    """Among matrices of determinant 1, the distance grows with the trace of x^-1 y. A common scale only adds to it."""
    trace = (sp.diag(sp.exp(-_h), sp.exp(_h)) * _boost(_s)).trace()
    return [(trace - _boost(_s).trace(), 4 * sp.cosh(_s) * sp.sinh(_h / 2) ** 2)]


def _linear_value(first: Expr, second: Expr, turn: Expr) -> Expr:
    """f = tr(C x) with C = exp(1) [[1, 1/2], [1/2, 1]], for the eigenvalues exp(first) and exp(second)."""
    x = turn * sp.diag(sp.exp(first), sp.exp(second)) * turn.T
    return (sp.E * sp.Matrix([[2, 1], [1, 2]]) / 2 * x).trace() + (first**2 + second**2) / 2


def _linear_block_is_optimal() -> Pairs:
    return [(_linear_value(a, b, sp.eye(2)).diff(log).subs({a: -1, b: -1}), 0) for log in (a, b)]


def _linear_stall_is_best() -> Expr:
    turn = sp.Matrix([[1, -1], [1, 1]]) / sp.sqrt(2)
    return sp.Le(_linear_value(-sp.S.One, -sp.S.One, sp.eye(2)), _linear_value(-1 - _s, -1 + _s, turn), evaluate=False)


_ANCHOR, _STALL = sp.Matrix([[2, 1], [1, 2]]), sp.diag(_s, 1)


def _kink_holds() -> Expr:
    """At u, the subgradients of f are the off-diagonal matrices of norm at most 1, once u is scaled to the identity.

    The flat through u and a has two directions: the identity, along which neither f nor the penalty has a slope
    since the determinants agree, and the way to a. Along that, the kink must outweigh the penalty.
    """
    scale = sp.diag(1 / sp.sqrt(_s), 1)
    seen = scale * _ANCHOR * scale
    towards = seen - sp.eye(2) * seen.trace() / 2
    slope = sp.sqrt(2) * towards[0, 1] / sp.sqrt((towards * towards).trace())
    return sp.Le(beta * sp.sqrt(squared_distance(_STALL, _ANCHOR)), slope, evaluate=False)


def _kinked_value(diagonal: Expr) -> Expr:
    return beta * squared_distance(diagonal, _ANCHOR) / 2


def _sweeps_arrive(digits: int | None) -> Outcome:
    loop, distance = first_inner_loop(_SWAPPED, digits, sweep="plain", inner_start="identity")
    return Outcome(distance < 1e-6, f"{loop.status}, {distance:.6f} away", "the proximal point")


def _with_the_fallback() -> Outcome:
    worst, loops = 0.0, 0
    for kind in KINDS:
        (f, _, _), found = problem("SPD(3)", kind), run("SPD(3)", kind, "EPP")
        for before, after, loop in zip(found.history[:3], found.history[1:], found.inner, strict=False):
            exact = hb.minimize(
                f + hb.objectives.Distance(f.space, before.point, power=2) * (loop.beta / 2), before.point
            )
            worst, loops = max(worst, f.space.dist(after.point, exact.point)), loops + 1
    return Outcome(worst <= 1e-6, f"{loops} inner loops end within {worst:.0e}", "within 1e-6")


def converges(method: str) -> Outcome:
    ends = [errors(space, kind, method)[-1] for space in SPACES for kind in KINDS]
    return Outcome(max(ends) <= 1e-6, f"{len(ends)} runs end within {max(ends):.0e}", "within 1e-6")


def _converges_in_value() -> Outcome:
    found = quietly(towards_the_boundary(), [[3, 1], [1, 2]], tol=1e-8)
    gap, step = found.value, hb.SPD(2).dist(found.history[-2].point, found.point)
    return Outcome(0 <= gap <= 1e-7, f"{gap:.0e} above the minimum, with a last step of {step:.2f}", "within 1e-7")


_SMOOTH_STALL: list[Evidence] = [
    Counterexample(
        "A smooth stall: f = d(·, y)²/2 with y = exp([[0, s], [s, 0]]), a = e and β = 1. At u = e every c ties, yet "
        "the root of y has a lower value.",
        lambda: sp.Le(_smooth_value(sp.eye(2)), _smooth_value(_boost(_s / 2)), evaluate=False),
        {_s: "1"},
    ),
    Certificate(
        "There no diagonal b does better than e.",
        _diagonal_is_no_nearer,
        ["SPD(2) is the product of a line and a hyperbolic plane"],
    ),
]
_LINEAR_STALL: list[Evidence] = [
    Counterexample(
        "A stall for an f that meets the paper's hypotheses H1 and H2: tr(Cx) with C = exp(1) [[1, 1/2], [1/2, "
        "1]], a = e and β = 1. At l = (−1, −1) every c ties, yet l = −1 ∓ s along the axes of C is lower.",
        _linear_stall_is_best,
        {_s: "1/4"},
    ),
    Identity(
        "There the slopes in l vanish.",
        _linear_block_is_optimal,
        ["a stationary point of a convex function is a minimiser"],
    ),
]
_KINKED_STALL = Counterexample(
    "A stall with distinct eigenvalues: f is the distance to the diagonal matrices, a = [[2, 1], [1, 2]] and "
    "u = diag(s, 1). No c lowers f = 0, and the kink holds b, yet √3 e has a lower value.",
    lambda: sp.Le(_kinked_value(_STALL), _kinked_value(sp.sqrt(3) * sp.eye(2)), evaluate=False),
    {_s: "3", beta: "1/4"},
    [sp.Eq(_STALL.det(), _ANCHOR.det(), evaluate=False), _kink_holds()],
)

CLAIMS = [
    Claim(
        "greg.proposition-5",
        "A fixed point of the sweep is the proximal point",
        [r"b_j \text{ and } c_j \text{ are each optimal} \;\Rightarrow\; u_j = a_{k + 1}"],
        source="Proposition 5",
        domain="SPD(n) and HPD(n)",
        evidence=[*_LINEAR_STALL, *_SMOOTH_STALL, _KINKED_STALL],
        note="The last two objectives are unbounded near the boundary, as the paper's own mean and "
        "median are. Its proof does not use H1 or H2.",
        erratum=error(
            "At equal eigenvalues some turns do not move the point, and at a kink "
            "descent may need both blocks at once.",
            "The alternation can stall. The outer loop is sound with any inner solver that meets its test.",
            survives=False,
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.proposition-5-corrected",
        "It is, for a smooth objective and distinct eigenvalues",
        [
            r"\frac{\partial \Phi}{\partial l} = 0,\; \frac{\partial \Phi}{\partial W} = 0 "
            r"\;\Rightarrow\; \mathrm{grad}\, \Phi = 0"
        ],
        source="replaces Proposition 5",
        domain=EVERY_SIZE,
        hypotheses=["f is convex and differentiable", "the entries of b are distinct"],
        evidence=[
            Positive(
                "A turn moves the point, so the two blocks span the tangent space.", lambda: 2 * sp.sinh(_gap / 2)
            ),
            Identity(
                "That is its rate.",
                lambda: [(stretch_factor.subs(a, b + _gap), 2 * sp.sinh(_gap / 2))],
                ["a stationary point of a convex function is a minimiser"],
            ),
        ],
        rests_on=["greg.geodesic-split-corrected"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "greg.theorem-3",
        "The inner iterates converge to the proximal point",
        [r"u_j \to a_{k + 1}"],
        source="Theorem 3",
        domain="SPD(n) and HPD(n)",
        note="At a smooth stall, (8) allows c to stay, though a lucky choice among the ties would escape. At the "
        "kink no choice does, but that f is unbounded near the boundary.",
        evidence=[
            *_LINEAR_STALL,
            _KINKED_STALL,
            Experiment(
                "The library's sweeps from (e, e), at the smooth stall with s = log 2.",
                {"y": "[[5/4, 3/4], [3/4, 5/4]]", "beta": 1},
                partial(_sweeps_arrive, None),
                partial(_sweeps_arrive, 30),
            ),
        ],
        erratum=error(
            "A falling value need not fall to the minimum.",
            "At a stall, the inner loop of Table 1 never ends.",
            survives=False,
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.theorem-3-corrected",
        "They do, if a direct solver takes over at a stall",
        [r"d(u, a_{k + 1}) \le |\beta \log_u a_k - g| / \beta \to 0"],
        source="replaces Theorem 3",
        domain="a mean, a median and a max of distances on SPD(3)",
        note="That the library's direct solver converges is a statement about its runs.",
        evidence=[
            Experiment("Against a separate solution of each subproblem.", {"outer steps": 3}, _with_the_fallback)
        ],
        expected=Verdict.TESTED,
    ),
    Claim(
        "greg.theorem-4",
        "EPP converges",
        [r"f(a_k) \to \min_{\bar{D}} f, \quad a_k \to a^* \text{ if a minimiser lies in } D"],
        source="Theorem 4",
        domain=f"a mean, a median and a max of distances on {SAMPLED}; and a minimum on the boundary",
        hypotheses=[
            "for the boundary, H1 and H2: f is continuous on the closed cone, and has a minimiser there",
            "each inner test is met, here with the direct solver's help",
        ],
        note=(
            "We read θₖ as the k-th power of θ, and any minimiser as some minimiser. The proof is a limit argument, "
            "which no exact evidence here can follow."
        ),
        evidence=[
            Experiment(
                "The distance to the minimiser that another method finds.",
                {"beta": 1, "theta": 0.5},
                partial(converges, "EPP"),
            ),
            Experiment(
                "f = x₂₂ is least on a face of the cone, which is infinitely far.",
                {"start": "[[3, 1], [1, 2]]"},
                _converges_in_value,
            ),
        ],
        expected=Verdict.TESTED,
    ),
]
