"""Sections 3 and 4: the sphere, the hyperboloid, and gradient descent on it."""

from typing import Any

import numpy as np
import sympy as sp

import horoball as hb

from ...calculus.vectors import TIME, ZERO, apply, differential, dot, riesz, spatial
from ...evidence.claim import Claim
from ...evidence.exact import Identity
from ...evidence.experiment import Experiment, Outcome
from ...evidence.sampled import Property
from ...evidence.variables import Point, Tangent
from ...evidence.verdict import Verdict
from ...formulas import hyperbolic
from ...formulas.hyperbolic import g, length, on_hyperboloid, t, v, w, x, y, z
from ..model import unit_curvature
from ..notation import Pairs
from . import printed
from .printed import EVERY_DIMENSION, HYPERBOLOIDS, evaluate


def _sphere() -> Pairs:
    p, u, other, partials = spatial("p u w g")
    facts = {dot(p, p): 1, dot(p, u): 0, dot(p, other): 0, dot(u, u): length**2}
    curve = p * sp.cos(t * length) + u * (sp.sin(t * length) / length)
    gradient = partials - p * dot(p, partials)
    pairs = [
        (dot(curve, curve), sp.S.One),
        (curve.subs(t, 0), p),
        (curve.diff(t).subs(t, 0), u),
        (curve.diff(t, 2) + curve * length**2, ZERO),
        (dot(curve.diff(t), curve.diff(t)), length**2),
        (dot(p, curve.subs(t, 1)), sp.cos(length)),
        (dot(p, gradient), sp.S.Zero),
        (dot(other, gradient), dot(other, partials)),
    ]
    return [(apply(lambda c: c.xreplace(facts), left), right) for left, right in pairs]


def _ambient_gradient() -> Pairs:
    flat, (space, probe) = hyperbolic.from_partials, spatial("s q")
    time, probe_time = sp.symbols("s_t q_t", real=True)
    represented = dot(flat(space + TIME * time), probe + TIME * probe_time)
    return [
        (flat(space + TIME * time), space - TIME * time),
        (represented, dot(space, probe) + time * probe_time),
        (printed.ambient_gradient(x, y), riesz(differential(printed.distance(x, y), x, z), z)),
    ]


def _projection() -> Pairs:
    gradient = printed.projection(x, g)
    return [
        (gradient, unit_curvature(hyperbolic.at(hyperbolic.projection, z=g))),
        (unit_curvature(on_hyperboloid(dot(gradient, x))), 0),
        (unit_curvature(on_hyperboloid(dot(gradient, w))), dot(g, w)),
    ]


def _gradient_of_distance(M: hb.Manifold, x: Any, y: Any) -> tuple[Any, Any]:
    by_paper = evaluate(lambda x, y: printed.projection(x, printed.ambient_gradient(x, y)), M, x, y)
    return by_paper, hb.objectives.DistancePower(M, [y], power=1).gradient(x)[:-1]


def _one_guaranteed_step(M: hb.Manifold, x: Any, **points: Any) -> tuple[Any, Any]:
    objective = hb.objectives.DistancePower(M, list(points.values()))
    reach = 2 * M.dist(x, list(points.values())).max()
    rate, gradient = reach.context.tanh(reach) / reach, objective.gradient(x)
    return objective.value(M.exp(x, gradient * -rate)), objective.value(x) - rate * M.inner(x, gradient, gradient) / 2


_DESCENT = {"problems": 30, "dimensions": [2, 3, 6], "points": 5, "radius": 3, "seed": 0}


def _descent_reaches_the_mean() -> Outcome:
    generator, distances = np.random.default_rng(0), []
    for n in [2, 3, 6] * 10:
        M = hb.Hyperboloid(n)
        start, *points = hb.sample_ball(M, 3, 6, seed=generator)
        end = hb.minimize(hb.objectives.DistancePower(M, points), start, "gradient", rate=hb.Guaranteed(), tol=1e-11)
        distances.append(M.dist(end.point, hb.mean(M, points).point))
    return Outcome(max(distances) <= 1e-10, f"at most {max(distances):.0e} from the mean", "at most 1e-10")


CLAIMS = [
    Claim(
        "wl.eq-1",
        "Distance, exponential map and gradient on the sphere",
        [
            r"d(u, v) = \arccos(u \cdot v)",
            r"\mathrm{Exp}_p(v) = \cos(|v|)\, p + \sin(|v|) \frac{v}{|v|}",
            r"\nabla E = g - (p \cdot g)\, p",
        ],
        source="section 3, equation (1)",
        domain="the unit sphere of every dimension",
        hypotheses=["v is tangent at p", "g lists the partial derivatives of E"],
        evidence=[
            Identity(
                "The curve stays on the sphere with normal acceleration, and the projection represents the "
                "differential.",
                _sphere,
                rules=[
                    "a curve whose acceleration is normal is a geodesic",
                    "on the sphere, a geodesic no longer than pi is a shortest path",
                ],
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "wl.eq-3",
        "The exponential map",
        [r"\mathrm{Exp}_p(v) = \cosh(\|v\|)\, p + \sinh(\|v\|) \frac{v}{\|v\|}"],
        source="equation (3)",
        domain=EVERY_DIMENSION,
        hypotheses=["v is tangent at p, and not zero"],
        evidence=[
            Identity(
                "It is the solution of the geodesic equation at time 1.",
                lambda: [(printed.exponential(x, v), unit_curvature(hyperbolic.exp))],
                rules=["a curve whose acceleration is normal is a geodesic"],
            )
        ],
        cross_checks=[
            Property(
                "The printed formula agrees with the library.",
                HYPERBOLOIDS,
                {"x": Point(None, 5), "v": Tangent("x", 5, 1e-6)},
                lambda M, x, v: (evaluate(printed.exponential, M, x, v), M.exp(x, v)[:-1]),
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "wl.eq-4",
        "The ambient gradient of the distance",
        [r"\nabla^{\mathrm{amb}}_u\, d(u, v) = -\frac{v}{\sqrt{\langle u, v \rangle^2 - 1}}"],
        source="equation (4)",
        domain=EVERY_DIMENSION,
        hypotheses=["u differs from v"],
        evidence=[
            Identity(
                "Negating the last partial derivative represents the differential in Minkowski space, and gives this.",
                _ambient_gradient,
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "wl.eq-5",
        "Projecting the ambient gradient gives the gradient",
        [r"\nabla E = g + \langle p, g \rangle\, p"],
        source="equation (5)",
        domain=EVERY_DIMENSION,
        hypotheses=["g is the ambient gradient of E at p"],
        evidence=[
            Identity(
                "The projection is tangent, and has the same product as g with each tangent vector.",
                _projection,
            )
        ],
        cross_checks=[
            Property(
                "Equations (4) and (5) together give the library's gradient of the distance.",
                HYPERBOLOIDS,
                {"x": Point(None, 5), "y": Point("x", 5, 1e-3)},
                _gradient_of_distance,
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "wl.figure-1",
        "Descent with a small constant rate reaches the mean",
        [r"\Theta_{k+1} = \mathrm{Exp}_{\Theta_k}(-\alpha \nabla E(\Theta_k)), \quad \Theta_k \to \mu"],
        source="Figure 1 and section 4.3",
        domain="means of points in hyperbolic space of dimension 2, 3 and 6",
        hypotheses=[
            "E is half the mean squared distance",
            "the rate is tanh(2R)/(2R), with all points within R of the start",
        ],
        note=(
            "The paper leaves the rate to the literature; this one is the library's guaranteed rate. "
            "A constant rate fails once its product with the largest eigenvalue of the Hessian at the mean exceeds 2. "
            "Convergence is a limit, so it is judged by runs."
        ),
        evidence=[
            Experiment("Whole runs end at the mean that Newton's method finds.", _DESCENT, _descent_reaches_the_mean),
            Property(
                "One step lowers E by at least half the rate times the squared gradient.",
                HYPERBOLOIDS,
                {"x": Point(None, 6), "p": Point("x", 6, 1e-3), "q": Point(None, 3), "r": Point(None, 3)},
                _one_guaranteed_step,
                relation="<=",
            ),
        ],
        expected=Verdict.TESTED,
    ),
]
