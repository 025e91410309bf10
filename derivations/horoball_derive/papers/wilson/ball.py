"""Section 5: the Poincare ball, and its retraction."""

from typing import Any

import sympy as sp

import horoball as hb

from ...calculus.vectors import Expr, Vector, differential, dot, riesz, substitute
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Counterexample, Identity
from ...evidence.sampled import Property
from ...evidence.variables import Point, Real, Tangent
from ...evidence.verdict import Verdict
from ...formulas import ball, hyperbolic, hyperboloid
from ...formulas.ball import w, x, y
from ...formulas.hyperbolic import at, t
from ..model import e1, e2, out, unit_curvature
from ..notation import LESS, Pairs, false_twin, ours
from . import printed
from .printed import BALLS, EVERY_DIMENSION, HYPERBOLOIDS, evaluate

# Two points of the hyperboloid and a tangent vector, by their spatial parts.
X, Y, V = (unit_curvature(substitute(u, hyperboloid.TWO_POINTS)) for u in (hyperboloid.X, hyperboloid.Y, hyperboloid.V))
u1, u2, v1, v2 = sp.symbols("u_1 u_2 v_1 v_2", real=True)
D = sp.Symbol("D", nonnegative=True)


def _distances() -> Pairs:
    return [
        (printed.distance(X, Y), unit_curvature(at(hyperbolic.distance, x=X, y=Y))),
        (printed.distance(X, Y), printed.ball_distance(printed.rho(X), printed.rho(Y))),
    ]


def _inverses() -> Pairs:
    lifted = printed.rho_inverse(y)
    return [
        (printed.rho_inverse(printed.rho(X)), X),
        (printed.rho(lifted), y),
        (dot(lifted, lifted), -1),
        (printed.rho(X), unit_curvature(ball.down(X))),
    ]


def _differential() -> Pairs:
    point, vector = hyperbolic.x, hyperbolic.v
    return [(printed.rho_differential(point, vector), differential(printed.rho(point), point, vector))]


def _first_order() -> Pairs:
    geodesic = printed.rho(unit_curvature(at(hyperbolic.curve, x=X, v=V)))
    retraction = printed.rho(X) + printed.rho_differential(X, V) * t
    pushed = printed.rho_differential(X, V)
    scale = unit_curvature(substitute(ball.squared_scale.subs(ball.ONE_POINT), {x: printed.rho(X)}))
    return [
        (geodesic.subs(t, 0), retraction.subs(t, 0)),
        (geodesic.diff(t).subs(t, 0), retraction.diff(t)),
        (scale * dot(pushed, pushed), dot(V, V)),
    ]


def _euclidean_gradient() -> Vector:
    return riesz(differential(printed.ball_distance(x, y), x, w), w)


def _riemannian_gradient() -> Vector:
    """The hyperboloid's gradient of the distance, carried into the ball."""
    gradient = at(hyperbolic.gradient(hyperbolic.distance), x=ball.X, y=ball.Y)
    return unit_curvature(ball.down_vector(ball.X, gradient))


def _first_components() -> Expr:
    sides = printed.ball_gradient(x, y), _riemannian_gradient()
    return sp.Eq(
        *(dot(substitute(side, {x: e1 * u1 + e2 * u2, y: e1 * v1 + e2 * v2}), e1) for side in sides),
        evaluate=False,
    )


def _cosh_of_error(direction: Vector) -> Expr:
    """For a unit step at distance D from the centre: cosh of the distance from its retraction to its exponential."""
    start = unit_curvature(out(e1, D))
    step = unit_curvature(at(hyperbolic.transport, x=hyperbolic.origin, y=start, w=direction))
    retracted = printed.rho_inverse(printed.rho(start) + printed.rho_differential(start, step))
    return -dot(retracted, start * sp.cosh(1) + step * sp.sinh(1))


def _outward_error(M: hb.Manifold, D: Any) -> tuple[Any, Any]:
    start = M.exp(M.origin, [D / 2, 0])
    step, mp = [1 / M.norm(start, [1, 0]), 0], D.context
    return M.dist(start + step, M.exp(start, step)), mp.log(mp.exp(D) + 2) - 1


def _to_ball(M: hb.Manifold, x: Any) -> Any:
    return hb.convert(x, M, hb.PoincareBall(M.dim, digits=M.digits))


def _retraction_step(M: hb.Manifold, x: Any, v: Any) -> tuple[Any, Any]:
    by_paper = evaluate(lambda x, v: printed.rho(x) + printed.rho_differential(x, v), M, x, v)
    objective = hb.objectives.DistancePower(M, [M.exp(x, v)])
    history = hb.minimize(objective, x, "retraction", rate=1, tol=M.norm(x, v) * 0.999).history
    return by_paper, _to_ball(M, history[1].point)


CLAIMS = [
    Claim(
        "wl.eq-2-6",
        "The two models have the same distance",
        [
            r"d(x, y) = \mathrm{arcosh}(-\langle x, y \rangle) "
            r"= \mathrm{arcosh}\left(1 + \frac{2 |u - v|^2}{(1 - |u|^2)(1 - |v|^2)}\right)"
        ],
        source="equations (2) and (6)",
        domain=EVERY_DIMENSION,
        hypotheses=["u = ρ(x) and v = ρ(y)"],
        evidence=[
            Identity(
                "Both equal the length of the geodesic from x to y.",
                _distances,
                rules=["in hyperbolic space, the one geodesic between two points is a shortest path"],
            )
        ],
        cross_checks=[
            Property(
                "Equation (6) agrees with the library's distance on the ball.",
                BALLS,
                {"u": Point(None, 8), "v": Point("u", 8, 1e-3)},
                lambda M, u, v: (evaluate(printed.ball_distance, M, u, v), M.dist(u, v)),
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "wl.eq-7-8",
        "The maps between the models are inverse to each other",
        [r"\rho(x) = \frac{\bar{x}}{1 + x_t}, \quad \rho^{-1}(y) = \frac{(2 y,\ 1 + |y|^2)}{1 - |y|^2}"],
        source="equations (7) and (8)",
        domain=EVERY_DIMENSION,
        evidence=[Identity("Both compositions are the identity, and (7) is the stereographic projection.", _inverses)],
        cross_checks=[
            Property(
                "Equation (7) agrees with the library's conversion.",
                HYPERBOLOIDS,
                {"x": Point(None, 20)},
                lambda M, x: (evaluate(printed.rho, M, x), _to_ball(M, x)),
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "wl.eq-9",
        "The differential of the map to the ball",
        [r"d\rho_x(v) = \frac{1}{1 + x_t} \left(\bar{v} - \frac{v_t\, \bar{x}}{1 + x_t}\right)"],
        source="equation (9)",
        domain=EVERY_DIMENSION,
        evidence=[Identity("It is the derivative of (7) along v.", _differential)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "wl.eq-10",
        "The retraction matches the exponential map to first order",
        [r"\rho(\mathrm{Exp}_x(s v)) = \rho(x) + s\, d\rho_x(v) + O(s^2)"],
        source="equation (10) and section 6.2",
        domain=EVERY_DIMENSION,
        hypotheses=["v is tangent at x; the update takes v = −α ∇E"],
        note="Equation (9) preserves lengths, so it already gives the Riemannian gradient on the ball.",
        evidence=[
            Identity(
                "The two curves have the same value and derivative at s = 0, and (9) is an isometry.",
                _first_order,
                rules=["Taylor's theorem"],
            )
        ],
        cross_checks=[
            Property(
                "The library's retraction method takes the printed step.",
                HYPERBOLOIDS,
                {"x": Point(None, 5), "v": Tangent("x", 0.5, 1e-3)},
                _retraction_step,
            )
        ],
        rests_on=["wl.eq-9"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "wl.figure-2",
        "The error of a unit retraction step is bounded by the curve of Figure 2",
        [r"e(D, v) \le e(D, v_{\perp}), \quad e(D, v) = d(\Psi + v,\ \mathrm{Exp}_{\Psi}(v))"],
        source="the caption of Figure 2, and the end of the first paragraph of section 6.3",
        domain="the hyperbolic plane",
        hypotheses=[
            "Ψ is a point of the disc at distance D from the centre",
            "v has length 1, and v⊥ is the unit step at right angles to the radius",
        ],
        note=(
            "Our copy lacks the picture. That its curve is the step v⊥ comes from the notebook that draws it, in the "
            "code of the paper's footnote 4. No other bounded curve would do either, as wl.figure-2-corrected proves."
        ),
        evidence=[
            Counterexample(
                "At distance 3, within the paper's data, the outward step errs more than the sideways one.",
                lambda: sp.Le(*(sp.acosh(_cosh_of_error(direction)) for direction in (e1, e2)), evaluate=False),
                {D: "3"},
            )
        ],
        erratum=Erratum(
            Fault.ERROR,
            "The caption of Figure 2 calls its curve the worst error of a unit retraction step, and section 6.3 "
            "concludes that this error is bounded. The curve is only the step at right angles to the radius; "
            "we know that from the authors' code, as our copy lacks the picture. A unit step straight outwards from "
            "distance D errs by log(exp(D) + 2) − 1, which has no bound.",
            conclusion_survives=True,
            consequence=(
                "The retraction is worse than the paper says, which strengthens its case for the exponential map."
            ),
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "wl.figure-2-corrected",
        "The error of a unit retraction step is unbounded",
        [r"e(D, v_{\mathrm{out}}) = \log(e^D + 2) - 1 > D - 1"],
        source="replaces the caption of Figure 2",
        domain="every distance D from the centre, in every dimension",
        hypotheses=[
            "e(D, v) is the distance from the retraction of v to its exponential, at distance D from the centre",
            "v has length 1 and points straight outwards",
        ],
        evidence=[
            Identity(
                "The hyperbolic cosines of both sides are equal.",
                lambda: [(_cosh_of_error(e1), sp.cosh(sp.log(sp.exp(D) + 2) - 1))],
                rules=["cosh is injective on the nonnegative numbers, and log 3 > 1", "log is increasing"],
            ),
            false_twin(
                "Far out, the error is below D − 0.999.", lambda: (sp.cosh(D - LESS), _cosh_of_error(e1)), {D: "10"}
            ),
        ],
        cross_checks=[Property("The library measures the same error.", BALLS[:1], {"D": Real(0, 20)}, _outward_error)],
        rests_on=["wl.eq-3", "wl.eq-7-8", "wl.eq-9"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "wl.eq-11",
        "The gradient of the distance on the ball, as used in the update (10)",
        [
            r"\nabla_u\, d(u, v) = G = \frac{4}{b \sqrt{c^2 - 1}} "
            r"\left(\frac{|v|^2 - 2 u \cdot v + 1}{a^2} u - \frac{v}{a}\right)",
            r"a = 1 - |u|^2, \quad b = 1 - |v|^2, \quad c = 1 + \frac{2 |u - v|^2}{a b}",
        ],
        source="section 5.4, equation (11)",
        domain=EVERY_DIMENSION,
        hypotheses=["u and v are different points of the ball", "∇ is the Riemannian gradient, as in (10)"],
        evidence=[
            Counterexample(
                "The first components of G and of the Riemannian gradient differ.",
                _first_components,
                {u1: "0", u2: "0", v1: "1/2", v2: "0"},
                hypotheses=[u1**2 + u2**2 < 1, v1**2 + v2**2 < 1, (u1 - v1) ** 2 + (u2 - v2) ** 2 > 0],
            )
        ],
        erratum=Erratum(
            Fault.MISPRINT,
            "Equation (11) is the Euclidean gradient of the distance, but it carries the symbol that (10) and section "
            "6.2 use for the Riemannian gradient. The two differ by the factor (1 − |u|²)²/4.",
            conclusion_survives=True,
            consequence="Section 5.3 mentions the rescaling, and the experiments use (9), so nothing else is affected.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "wl.eq-11-corrected",
        "Equation (11) is the Euclidean gradient",
        [r"\frac{\partial d(u, v)}{\partial u} = G, \quad \nabla_u\, d(u, v) = \frac{a^2}{4} G"],
        source="replaces equation (11)",
        domain=EVERY_DIMENSION,
        hypotheses=["u and v are different points of the ball", "G and a are as in wl.eq-11"],
        evidence=[
            Identity(
                "G lists the partial derivatives of (6), and its multiple is the hyperboloid's gradient carried over.",
                lambda: [
                    (printed.ball_gradient(x, y), _euclidean_gradient()),
                    (printed.ball_gradient(x, y) * ((1 - dot(x, x)) ** 2 / 4), _riemannian_gradient()),
                ],
            )
        ],
        cross_checks=[
            Property(
                "The library turns G into its own gradient of the distance.",
                BALLS,
                {"u": Point(None, 5), "v": Point("u", 5, 1e-3)},
                lambda M, u, v: (
                    M.riemannian_gradient(u, evaluate(printed.ball_gradient, M, u, v)),
                    hb.objectives.DistancePower(M, [v], power=1).gradient(u),
                ),
            )
        ],
        rests_on=["wl.eq-2-6"],
        expected=Verdict.PROVED,
    ),
]
