"""Sections 2.2.2 and 2.2.3: where the sweeps end, and where the outer loop does."""

from functools import partial

import sympy as sp

import horoball as hb

from ...calculus.vectors import Expr
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.experiment import Experiment, Outcome
from ...evidence.positivity import Positive
from ...evidence.verdict import Evidence, Verdict
from ...formulas.positive_definite import a, b, stretch_factor
from ..notation import LIMITS, Pairs, ours
from .experiments.runs import (
    KINDS,
    SPACES,
    errors,
    first_inner_loop,
    problem,
    quietly,
    run,
    towards_the_boundary,
)
from .symbols import EVERY_SIZE, SAMPLED, beta, squared_distance

_s, _gap = sp.symbols("s z", positive=True)
_h = sp.Symbol("h", real=True)
_STATIONARY = "a stationary point of a convex function is a minimiser"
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


_PLANES = sp.Matrix([[5, 2], [2, 14]]), sp.Matrix([[1, -2], [-2, 22]])
_CORNER, _RIDGE = sp.diag(sp.S.Half, sp.S.One / 4), sp.Matrix([[2, -1], [-1, 0]])
_CORNER_BETA = 2 / sp.log(2)


def _corner_value(x: Expr) -> Expr:
    """On the ridge, where the two traces agree."""
    return (_PLANES[0] * x).trace() + _CORNER_BETA * squared_distance(sp.eye(2), x) / 2


def _corner_is_best() -> Expr:
    return sp.Le(_corner_value(_CORNER), _corner_value(_CORNER + _s * _RIDGE), evaluate=False)


def _corner_holds_b() -> Pairs:
    """Both traces are active at the corner and on the way from it. A mean of them lies below f, and touches it."""
    mean, difference = (3 * _PLANES[0] + _PLANES[1]) / 4, _PLANES[0] - _PLANES[1]
    logs = {a: -sp.log(2), b: -2 * sp.log(2)}
    value = (mean * sp.diag(sp.exp(a), sp.exp(b))).trace() + _CORNER_BETA * (a**2 + b**2) / 2
    return [((difference * (_CORNER + _s * _RIDGE)).trace(), 0), *((value.diff(log).subs(logs), 0) for log in logs)]


def _corner_holds_c() -> Pairs:
    """The turn has the tangent h. The even mean of the traces lies below f, and touches it at the corner."""
    turn, mean = sp.Matrix([[1, -_h], [_h, 1]]), (_PLANES[0] + _PLANES[1]) / 2
    rise = (mean * turn * _CORNER * turn.T).trace() / (1 + _h**2) - (_PLANES[0] * _CORNER).trace()
    return [(rise, 15 * _h**2 / (4 * (1 + _h**2)))]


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


_CORNER_STALL: list[Evidence] = [
    Counterexample(
        "A stall without ties: f is the larger of tr(Ax) and tr(Bx), with A = [[5, 2], [2, 14]] and B = [[1, −2], [−2, "
        "22]], a = e and β = 2/log 2. The value at u = diag(1/2, 1/4) is above that at u + s [[2, −1], [−1, 0]].",
        _corner_is_best,
        {_s: "1/100"},
        [sp.Gt(part, 0, evaluate=False) for plane in _PLANES for part in (plane[0, 0], plane.det())],
    ),
    Identity(
        "Yet b is optimal at u: for the weights 3/4 and 1/4, the slopes in l vanish.",
        _corner_holds_b,
        ["tr(Ax) is geodesically convex for a positive definite A", _STATIONARY],
    ),
    Certificate("And every turn that moves u raises f.", _corner_holds_c, [LIMITS]),
]
_SMOOTH_STALL: list[Evidence] = [
    Counterexample(
        "A stall for a mean: f = d(·, y)²/2 with y = exp([[0, s], [s, 0]]), a = e and β = 1. At u = e every c ties, "
        "yet the root of y has a lower value.",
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
        "A stall for a smooth f: tr(Cx) with C = exp(1) [[1, 1/2], [1/2, 1]], a = e and β = 1. At l = (−1, −1) every c "
        "ties, yet l = −1 ∓ s along the axes of C is lower.",
        _linear_stall_is_best,
        {_s: "1/4"},
    ),
    Identity(
        "There the slopes in l vanish.",
        _linear_block_is_optimal,
        [_STATIONARY],
    ),
]
_KINKED_STALL = Counterexample(
    "A stall with distinct eigenvalues: f is the distance to the diagonal matrices, a = [[2, 1], [1, 2]] and u = "
    "diag(s, 1). No c lowers f = 0, and the kink holds b, yet √3 e has a lower value.",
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
        note=(
            "The first two objectives meet all of the paper's hypotheses, H1 and H2 included. The last two are "
            "unbounded near the boundary, as the paper's own mean and median are."
        ),
        evidence=[*_CORNER_STALL, *_LINEAR_STALL, *_SMOOTH_STALL, _KINKED_STALL],
        erratum=Erratum(
            Fault.ERROR,
            "Proposition 5 says that a point is the proximal point if neither b alone nor c alone can improve it. "
            "That fails in two ways. At a kink of f, descent may need both blocks at once. And at equal eigenvalues no "
            "turn moves the point, even if f is smooth. The proof relies on geodesics that split into b and c, which "
            "they do not.",
            conclusion_survives=False,
            consequence="The alternation can stall. The outer loop is sound with any inner solver that meets its test.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.proposition-5-corrected",
        "A fixed point is the proximal point, for a smooth objective and distinct eigenvalues",
        [
            r"\frac{\partial \Phi}{\partial l} = 0,\; \frac{\partial \Phi}{\partial W} = 0 "
            r"\;\Rightarrow\; \mathrm{grad}\, \Phi = 0"
        ],
        source="replaces Proposition 5",
        domain=EVERY_SIZE,
        hypotheses=["f is convex and differentiable", "the entries of b are distinct", "W = c* dc is the turn of c"],
        evidence=[
            Positive(
                "A turn moves the point, so the two blocks span the tangent space.", lambda: 2 * sp.sinh(_gap / 2)
            ),
            Identity(
                "That is its rate.",
                lambda: [(stretch_factor.subs(a, b + _gap), 2 * sp.sinh(_gap / 2))],
                [_STATIONARY],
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
        note=(
            "The first two objectives meet all of the paper's hypotheses. From c = e, the first stalls after one step "
            "in b, whatever choices (8) leaves. At equal eigenvalues a lucky choice among the ties would escape, but "
            "the proof itself keeps c there."
        ),
        evidence=[
            *_CORNER_STALL,
            *_LINEAR_STALL,
            _KINKED_STALL,
            Experiment(
                "The library's sweeps from (e, e), at the stall for a mean, with s = log 2.",
                {"y": "[[5/4, 3/4], [3/4, 5/4]]", "beta": 1},
                partial(_sweeps_arrive, None),
                partial(_sweeps_arrive, 30),
            ),
        ],
        erratum=Erratum(
            Fault.ERROR,
            "Theorem 3 says that the sweeps (7) and (8) converge to the proximal point. Its proof takes a fixed point "
            "of the sweep for that point, by the false Proposition 5, and otherwise assumes that a falling value falls "
            "to the minimum. The sweeps can stop for good at another point.",
            conclusion_survives=False,
            consequence=(
                "At a stall, the inner loop of Table 1 never ends. Theorems 4 and 5 still apply whenever the inner "
                "loops do end."
            ),
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "greg.theorem-3-corrected",
        "The inner iterates converge, if a direct solver takes over at a stall",
        [r"d(u, a_{k + 1}) \le |\beta \log_u a_k - g| / \beta \to 0"],
        source="replaces Theorem 3",
        domain="a mean, a median and a max of distances on SPD(3)",
        hypotheses=["g is a subgradient of f at u"],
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
