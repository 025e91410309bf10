"""Section 5: the Poincare ball, and its retraction."""

from typing import Any

import numpy as np

import horoball as hb

from ...evidence.claim import Erratum, Fault, Origin
from ...evidence.sampled import Property
from ...evidence.stated import Against
from ...evidence.values.ambient import CURVES
from ...evidence.variables import Point, Real, Tangent
from ...logic.axioms.ambient import eta
from ...logic.language import equal
from ...logic.manifold import dist, inner, norm, tangents
from ...logic.minkowski import arrow, position, time_part
from ..declaring import stated, twin, unproved
from . import models, retraction
from .models import v, x, y
from .printed import BALLS, HYPERBOLOIDS, ball_distance, ball_gradient, curved, evaluate, rho, rho_differential
from .retraction import D, error, o, outwards, start, u

(w,), (_any,) = tangents("w", x), tangents("w", o)
_CENTRED = {o: lambda s: s.site(s.space.origin), u: _any / norm(_any)}
_OUT = {o: lambda s: s.site([0, 0, 1]), u: lambda s: s.arithmetic.convert(np.eye(2))[0]}


def _outward_error(M: hb.Manifold, D: Any) -> tuple[Any, Any]:
    start = M.exp(M.origin, [D / 2, 0])
    step, mp = [1 / M.norm(start, [1, 0]), 0], D.context
    return M.dist(start + step, M.exp(start, step)), mp.log(mp.exp(D) + 2) - 1


def _to_ball(M: hb.Manifold, x: Any) -> Any:
    return hb.convert(x, M, hb.PoincareBall(M.dim, digits=M.digits))


def _retraction_step(M: hb.Manifold, x: Any, v: Any) -> tuple[Any, Any]:
    by_paper = evaluate(rho, M, x) + evaluate(rho_differential, M, x, v)
    objective = hb.objectives.DistancePower(M, [M.exp(x, v)])
    history = hb.minimize(objective, x, "retraction", rate=1, tol=M.norm(x, v) * 0.999).history
    return by_paper, _to_ball(M, history[1].point)


CLAIMS = [
    stated(
        models.distances,
        "The two models have the same distance",
        "equations (2) and (6)",
        cross_checks=[
            Property(
                "Equation (6) agrees with the library's distance on the ball.",
                BALLS,
                {"u": Point(None, 8), "v": Point("u", 8, 1e-3)},
                lambda M, u, v: (evaluate(ball_distance, M, u, v), M.dist(u, v)),
            )
        ],
        note=("The first formula is only compared with the derived distance, which is an axiom."),
    ),
    stated(
        models.inverses,
        "The maps between the models are inverse to each other",
        "equations (7) and (8)",
        note="The vector u is any point of the ball. The first equation compares (7) with the derived projection.",
        draw={models.u: rho(position(y))},
        cross_checks=[
            Property(
                "Equation (7) agrees with the library's conversion.",
                HYPERBOLOIDS,
                {"x": Point(None, 20)},
                lambda M, x: (evaluate(rho, M, x), _to_ball(M, x)),
            )
        ],
    ),
    stated(
        models.differential,
        "The differential of the map to the ball",
        "equation (9)",
        draw={**CURVES, eta: arrow(x, v)},
    ),
    stated(
        retraction.first_order,
        "The retraction matches the exponential map to first order",
        "equation (10) and section 6.2",
        note=(
            "The retraction is the line with this start and this velocity, where the update takes v = −α ∇E. "
            "Equation (9) preserves lengths, so it already gives the Riemannian gradient on the ball. We state "
            "that both have the same value and the same velocity at the start."
        ),
        draw=CURVES,
        cross_checks=[
            Property(
                "The library's retraction method takes the printed step.",
                HYPERBOLOIDS,
                {"x": Point(None, 5), "v": Tangent("x", 0.5, 1e-3)},
                _retraction_step,
            )
        ],
    ),
    stated(
        unproved(
            "wl.figure-2",
            error(x, v) <= error(x, w),
            [curved, equal(inner(v, v), 1), equal(inner(w, w), 1), equal(time_part(arrow(x, w)), 0)],
        ),
        "The error of a unit retraction step is bounded by the curve of Figure 2",
        "the caption of Figure 2, and the end of the first paragraph of section 6.3",
        note=(
            "The step w is at right angles to the radius. Our copy lacks the picture. That its curve is the error of w "
            "comes from the notebook that draws it, in the code of the paper's footnote 4. No other bounded curve "
            "would do either, as wl.figure-2-corrected proves."
        ),
        witness=Against(
            "At distance 3, within the paper's data, the outward step errs more than the sideways one.",
            {**_OUT, D: 3, x: start, v: outwards, w: lambda s: s.arithmetic.convert(np.eye(2))[1]},
        ),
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
    ),
    stated(
        retraction.unbounded,
        "The error of a unit retraction step is unbounded",
        "replaces the caption of Figure 2",
        origin=Origin.OURS,
        note="The step starts at distance D from the centre o, and points straight outwards.",
        draw={**_CENTRED, D: (0, 8)},
        cross_checks=[
            twin(
                retraction.unbounded,
                error(start, outwards) >= D - 0.999,
                "Far out, the error is below D − 0.999.",
                {**_OUT, D: 10},
            ),
            Property("The library measures the same error.", BALLS[:1], {"D": Real(0, 20)}, _outward_error),
        ],
    ),
    stated(
        unproved("wl.eq-11", equal(models.riemannian(x, y), models.printed_gradient), [curved, dist(x, y) > 0]),
        "The gradient of the distance on the ball, as used in the update (10)",
        "section 5.4, equation (11)",
        note="As in section 6.2, the Riemannian gradient on the ball is that of the hyperboloid, carried over by (9).",
        witness=Against(
            "At the centre, and for the point (1/2, 0) of the disc, G is four times the Riemannian gradient.",
            {x: lambda s: s.site([0, 0, 1]), y: lambda s: s.site(["4/3", 0, "5/3"])},
        ),
        erratum=Erratum(
            Fault.MISPRINT,
            "Equation (11) is the Euclidean gradient of the distance, but it carries the symbol that (10) and section "
            "6.2 use for the Riemannian gradient. The two differ by the factor (1 − |u|²)²/4.",
            conclusion_survives=True,
            consequence="Section 5.3 mentions the rescaling, and the experiments use (9), so nothing else is affected.",
        ),
    ),
    stated(
        models.rescaled_gradient,
        "Equation (11) is the Euclidean gradient",
        "replaces equation (11)",
        origin=Origin.OURS,
        cross_checks=[
            Property(
                "The library turns G into its own gradient of the distance.",
                BALLS,
                {"u": Point(None, 5), "v": Point("u", 5, 1e-3)},
                lambda M, u, v: (
                    M.riemannian_gradient(u, evaluate(ball_gradient, M, u, v)),
                    hb.objectives.DistancePower(M, [v], power=1).gradient(u),
                ),
                samples=15,
            )
        ],
    ),
]
