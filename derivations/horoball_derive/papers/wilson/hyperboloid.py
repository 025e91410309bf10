"""Sections 3 and 4: the sphere, the hyperboloid, and gradient descent on it."""

from typing import Any

import numpy as np

import horoball as hb

from ...evidence.claim import Claim
from ...evidence.experiment import Experiment, Outcome
from ...evidence.sampled import Property
from ...evidence.values.ambient import CURVES, WAVE, wave_partials
from ...evidence.variables import Point
from ...evidence.verdict import Verdict
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import ambient, hyperboloid
from ...logic.axioms.ambient import E, c, eta, extends, has_velocity, xi
from ...logic.language import all_of, define, equal, reals
from ...logic.manifold import differentiable, dist, exp_map, functions, gradient, inner, norm, points, tangents
from ...logic.minkowski import ambients, arrow, euclidean, flipped, minkowski, position, time_part
from ...logic.procedures import ZERO_TEST
from ...logic.reals import cos, cosh, sin, sinh, sqrt
from ...logic.terms import function
from ...theory import hyperbolic as sheet
from ...theory.analysis import calculus
from ..declaring import stated
from .printed import HYPERBOLOIDS, ambient_gradient, curved, distance, distance_gradient, projection, squared

(x, y), (f,), (t,) = points("x y"), functions("f"), reals("t")
(v,), (a, b, g, u, w) = tangents("v", x), ambients("a b g u w")
_x, _y = position(x), position(y)

length = define("length", r"|#1|", [u], sqrt(squared(u)))
circle = define(
    "circle", r"\mathrm{Exp}_{#1}(@3 #2)", [a, u, t], cos(t * length(u)) * a + sin(t * length(u)) / length(u) * u
)
velocity = define("velocity", r"V_{#1, #2}(#3)", [a, u, t], cos(t * length(u)) * u - length(u) * sin(t * length(u)) * a)
_here, _tangent = circle(a, u, t), g - euclidean(a, g) * a


@lemma(
    "wl.eq-1",
    all_of(
        equal(circle(a, u, 0), a) & equal(velocity(a, u, 0), u),
        equal(squared(_here), 1),
        has_velocity(function(t, _here), t, velocity(a, u, t)),
        has_velocity(function(t, velocity(a, u, t)), t, -squared(u) * _here),
        equal(euclidean(a, _here), cos(t * length(u))),
        equal(euclidean(a, _tangent), 0) & equal(euclidean(u, _tangent), euclidean(u, g)),
    ),
    [equal(squared(a), 1), equal(euclidean(a, u), 0), squared(u) > 0],
)
def sphere(p: Proof) -> None:
    start, stays, moves, turns, angle, projected = p.goal.args
    p.have(length(u) > 0)
    unit = p.have(equal(minkowski(a, a), 1 - 2 * time_part(a) ** 2))
    normal = p.have(equal(minkowski(a, u), -2 * time_part(a) * time_part(u)))
    for part in (*start.args, stays):
        p.have(part, unit, normal, squared(u) > 0, ZERO_TEST)
    for part in (moves, turns):
        with p.show(part, xi):
            p.conclude(squared(u) > 0, ZERO_TEST)
    p.conclude(p.have(angle, unit, normal), p.have(projected, unit, normal))


@lemma(
    "wl.eq-3",
    equal(position(exp_map(x, v)), cosh(norm(v)) * _x + sinh(norm(v)) * (arrow(x, v) / norm(v))),
    [curved, inner(v, v) > 0],
)
def exponential(p: Proof) -> None:
    p.have(norm(v) > 0)
    p.conclude(hyperboloid.derived_exp(kappa=1, x=x, v=v), ZERO_TEST)


@lemma("wl.eq-4/products", equal(dist(x, y), distance(_x, _y)) & (-minkowski(_x, _y) >= 1), [curved])
def products(p: Proof) -> None:
    bound = p.have(-minkowski(_x, _y) >= 1, sheet.reversed_cauchy_schwarz(kappa=1, x=x, y=y))
    one = p.have(equal(sqrt(1), 1), ZERO_TEST)
    p.conclude(bound, p.have(equal(dist(x, y), distance(_x, _y)), hyperboloid.derived_distance(kappa=1, x=x, y=y), one))


_radicand = minkowski(_x, _y) ** 2 - 1


@lemma(
    "wl.eq-4/apart",
    all_of(-minkowski(_x, _y) > 1, _radicand > 0, sqrt(_radicand) > 0, equal(sqrt(_radicand), sinh(dist(x, y)))),
    [curved, dist(x, y) > 0],
)
def apart(p: Proof) -> None:
    d, one = dist(x, y), p.have(equal(sqrt(1), 1), ZERO_TEST)
    product = p.have(equal(minkowski(_x, _y), -cosh(d)), sheet.cosh_of_distance(kappa=1, x=x, y=y), one)
    rises = p.have(sinh(d) > 0, calculus.sinh_exceeds(x=d))
    beyond = p.have(_radicand > 0, product, rises)
    p.have(-minkowski(_x, _y) > 1, beyond, p.apply(products)[1])
    p.have(sqrt(_radicand) > 0, beyond)
    p.have(equal(sqrt(_radicand), sinh(d)), product, rises, ZERO_TEST)
    p.conclude()


@lemma(
    "wl.eq-4",
    ambient_gradient(function(a, distance(a, _y)), _x, distance_gradient(_x, _y)),
    [curved, dist(x, y) > 0],
)
def gradient_of_distance(p: Proof) -> None:
    beyond = p.apply(apart)[0]
    p.have(p.statement.obligations, beyond)
    with p.show(p.goal, eta, c):
        p.conclude(p[has_velocity(c, 0, eta)](_y), equal(c(0), 0), beyond)


@lemma(
    "wl.eq-5",
    differentiable(f, x) & equal(arrow(x, gradient(f, x)), projection(_x, g)),
    [curved, extends(E, f), ambient_gradient(E, _x, g)],
)
def projected_gradient(p: Proof) -> None:
    partials = ambient.has_partials(E, _x, flipped(g))
    with p.show(partials, eta, c):
        p.conclude(p[ambient_gradient(E, _x, g)](eta, c))
    p.apply(ambient.derived_gradient(kappa=1, E=E, f=f, x=x, g=flipped(g)), partials)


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
    stated(
        sphere,
        "The exponential map and the gradient on the sphere",
        "section 3, equation (1)",
        note=(
            "The language has no sphere, so this states what characterises the formulas. The curve from the point a "
            "with velocity u stays on the sphere, its acceleration is normal, and its angle from a is the length "
            "travelled. The projection of g is tangent, and has the same products with tangent vectors. That the curve "
            "is a shortest path, as (1) needs, is not covered."
        ),
        draw={**CURVES, a: b / length(b), u: w - euclidean(a, w) * a},
    ),
    stated(
        exponential,
        "The exponential map",
        "equation (3)",
        note=("The proof only compares the printed formula with the one that SymPy derived, which is an axiom."),
    ),
    stated(gradient_of_distance, "The ambient gradient of the distance", "equation (4)", draw=CURVES),
    stated(
        projected_gradient,
        "Projecting the ambient gradient gives the gradient",
        "equation (5)",
        note="E is f as a function on Minkowski space. The proof compares the printed formula with the derived one.",
        draw={**WAVE, g: flipped(wave_partials(_x))},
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
            "A constant rate fails once its product with the largest eigenvalue of the Hessian at the mean exceeds 2."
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
        missing=(
            "That at this rate the iterates stay in the ball of radius R, where the Hessian is at most 2R coth 2R. "
            "The paper cites that from its [ATV11], and we have not carried its proof over."
        ),
    ),
]
