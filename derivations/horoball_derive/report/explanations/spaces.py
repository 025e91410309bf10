"""The models of hyperbolic space, and flat space."""

import sympy as sp

from ...calculus.vectors import ambient, differential, dot, substitute
from ...formulas.spaces import ball, euclidean, hyperbolic, polar
from ...formulas.spaces import hyperboloid as h
from .explanation import Derivation, Explanation, Step, barred

_x, _y, _v = hyperbolic.x, hyperbolic.y, hyperbolic.v
_END = hyperbolic.curve.subs(hyperbolic.t, 1)
_FIELD = hyperbolic.at(hyperbolic.projection, z=hyperbolic.g)

_HYPERBOLOID = Explanation(
    h.SUBJECT,
    "Angle brackets are the Minkowski product. The points x and y have ⟨x, x⟩ = ⟨y, y⟩ = −1/κ, v and w are tangent at "
    "x, and z is any vector. A bar marks the spatial part of a vector, the index 0 its time, and e₀ is the unit vector "
    "of time. The origin is o = e₀/√κ. The proof of a stable form holds for any value of a share of x.",
    [
        Derivation(
            "Time coordinates",
            r"\langle \bar{x}, \bar{x} \rangle - x_0^2 = -1/\kappa, \quad "
            r"\langle \bar{v}, \bar{x} \rangle - v_0 x_0 = 0",
            [Step("Solve the first for the positive x₀, and the second for v₀.")],
            {"x_0": h.time_of_x, "v_0": h.time_of_v},
            [h.time, h.tangent_time],
            ["bfnz.eq-2.3"],
        ),
        Derivation(
            "Tangent projection and gradient",
            r"P z = z + \mu\,x, \quad \langle P z, x \rangle = 0",
            [
                Step("Solve for the number μ.", r"\mu", hyperbolic.projection.terms[_x.name]),
                Step(
                    "For a gradient, flip the time of the partial derivatives a by J, and project that.",
                    "J a",
                    hyperbolic.from_partials(*ambient("a")),
                ),
            ],
            {"P z": hyperbolic.projection},
            [h.project, h.gradient],
            ["wl.eq-4", "wl.eq-5", "bfnz.eq-2.8"],
        ),
        Derivation(
            "Geodesics and the exponential",
            r"\gamma'' = m(v)\,\gamma, \quad \gamma(0) = x, \quad \gamma'(0) = v, \quad L = \|v\|",
            [
                Step(
                    "A parallel field w changes only along the normal, as m(w) x. Differentiate ⟨w, x⟩ = 0 along v.",
                    "m(w)",
                    hyperbolic.normal_rate,
                ),
                Step(
                    "The velocity is parallel. Solve the differential equation with this constant; exp is γ(1).",
                    "m(v)",
                    hyperbolic.normal_rate.subs(dot(hyperbolic.w, _v), hyperbolic.length**2),
                ),
            ],
            {r"\gamma(t)": hyperbolic.curve},
            [h.exp, h.exp_quick],
            ["wl.eq-3", "bfnz.eq-2.4-2.7"],
        ),
        Derivation(
            "Distance",
            r"\gamma(1) = y, \quad d(x, y) = L",
            [
                Step(
                    "Take the product of both sides with x, and then solve for the speed L.",
                    r"\langle x, y \rangle",
                    hyperbolic.on_hyperboloid(dot(_x, _END)),
                )
            ],
            {"d(x, y)": hyperbolic.distance},
            [h.dist, h.dist_quick, h.dist_from_dot],
            ["wl.eq-2-6", "bfnz.eq-2.4-2.7", "bfnz.lemma-1"],
        ),
        Derivation(
            "Logarithm",
            r"\gamma(1) = y, \quad \log_x y = v",
            [
                Step("Solve this for the velocity v, with L = d(x, y). One kernel takes ε = sinh²(√κ L/2).", "y", _END),
                Step(
                    "For a point between x and y, put that v into γ.",
                    r"\gamma(t)",
                    substitute(hyperbolic.curve, {_v: hyperbolic.velocity}),
                ),
            ],
            {r"\log_x y": hyperbolic.velocity},
            [h.log, h.log_quick, h.log_from_product, h.geodesic],
            ["bfnz.eq-2.4-2.7", "wl.frechet-gradient"],
            {"excess": r"\varepsilon"},
        ),
        Derivation(
            "Parallel transport",
            r"W' = m(w)\,\gamma, \quad W(0) = w",
            [
                Step("The rate m(w) is constant along γ. Integrate.", "W(t)", hyperbolic.parallel_field),
                Step(
                    "Put in the logarithm of y for v at t = 1. Then eliminate L by the equation of the distance.",
                    r"\langle v, w \rangle",
                    hyperbolic.on_hyperboloid(dot(hyperbolic.velocity, hyperbolic.w)),
                ),
            ],
            {r"\tau_{x \to y}\, w = W(1)": hyperbolic.transport},
            [h.transport],
            ["bfnz.transport"],
        ),
        Derivation(
            "Frame coordinates",
            r"c = \tau_{x \to o}\, v",
            [
                Step("Transport v to the origin, where it has no time and the metric is Euclidean.", "c", h.frame_of_v),
                Step(
                    "Transport c back. The other kernels compose exp, log and τ with both maps.",
                    r"\bar{v}",
                    h.from_frame,
                ),
            ],
            kernels=[h.to_frame, h.from_frame, h.frame_exp, h.frame_log, h.frame_transport],
        ),
        Derivation(
            "Hessian",
            r"\mathrm{Hess} f(v) = P\,D_v (P g)",
            [
                Step(
                    "Let g be the ambient gradient of f, and h its rate of change along v. Differentiate P g, and then "
                    "project again.",
                    "D_v (P g)",
                    differential(_FIELD, _x, _v) + differential(_FIELD, hyperbolic.g, hyperbolic.h),
                ),
            ],
            {r"\mathrm{Hess} f(v)": hyperbolic.ambient_hessian},
            [h.hessian],
            ["bfnz.eq-2.9"],
        ),
    ],
    barred(h.x, h.y, h.v, h.g, h.h),
)


def in_gaps(value: sp.Expr) -> sp.Expr:
    """A formula of the ball, in A and B."""
    squares = {dot(own, own): (1 - gap) / hyperbolic.kappa for own, gap in ((ball.x, ball.A), (ball.y, ball.B))}
    return sp.factor(value.subs(squares))


_ALONG_A_CHART = r"\mathrm{Hess} f(v, w) = D^2 f(v, w) - \langle D^2 X(v, w), D_{\mathrm{grad} f} X \rangle"
_BALL = Explanation(
    ball.SUBJECT,
    "The points x and y lie in the ball of radius 1/√κ, and X lifts them to the hyperboloid, whose origin is o = "
    "e₀/√κ. Angle brackets are the Minkowski product, which is Euclidean on the ball. A and B are the gaps 1 − κ⟨x, x⟩ "
    "and 1 − κ⟨y, y⟩. The partial derivatives of f are g, and h is their rate of change along v.",
    [
        Derivation(
            "The chart",
            r"X(x) = -o + s\,(x + o), \quad \langle X, X \rangle = -1/\kappa",
            [
                Step(
                    "Follow the ray from the lower pole −o through x, and solve for the s at which it meets the sheet.",
                    "s",
                    in_gaps(ball.lift.terms[ball.x.name]),
                ),
                Step("For the way back, intersect the ray through a point z of the sheet with the plane of time zero."),
            ],
            {"X(x)": ball.lift.map(in_gaps), "X^{-1}(z)": ball.stereographic.map(sp.factor)},
            [ball.to_hyperboloid, ball.from_hyperboloid, ball.gap_careful, ball.gap_quick],
            ["wl.eq-7-8"],
        ),
        Derivation(
            "Metric, gradient and frame",
            r"\lambda^2 \langle v, v \rangle = \langle D_v X, D_v X \rangle",
            [
                Step("Differentiate the chart.", "D_v X", ball.V.map(in_gaps)),
                Step("Pull the Minkowski product back. The gradient is g over this.", r"\lambda^2", ball.squared_scale),
                Step("For the frame coordinates c, transport the lifted vector to the origin.", "c", ball.frame_of_v),
            ],
            {r"\mathrm{grad} f": ball.gradient_of_g},
            [ball.gradient, ball.to_frame, ball.from_frame],
            ["wl.eq-9", "wl.eq-11"],
        ),
        Derivation(
            "Distance, exponential, logarithm and transport",
            r"d(x, y) = d(X(x), X(y)), \quad \exp_x v = X^{-1}(\exp_{X(x)} D_v X)",
            [
                Step(
                    "Lift the points and the vector. The hyperboloid's formulas need only these products of them.",
                    (r"\langle X(x), X(y) \rangle", r"\langle D_v X, X(y) \rangle"),
                    [in_gaps(dot(lifted, ball.Y)) for lifted in (ball.X, ball.V)],
                ),
                Step(
                    "Apply each formula, and map the result down. Each kernel shows its own; this is the first.",
                    "d(x, y)",
                    hyperbolic.distance.subs(dot(_x, _y), in_gaps(dot(ball.X, ball.Y))),
                ),
            ],
            kernels=[ball.dist, ball.exp, ball.exp_quick, ball.log, ball.geodesic, ball.transport],
            claims=["wl.eq-2-6", "wl.eq-10", "wl.figure-2"],
        ),
        Derivation(
            "Hessian",
            _ALONG_A_CHART,
            [
                Step(
                    "Differentiate the chart again.", "D^2 X(v, w)", differential(ball.V, ball.x, ball.w).map(in_gaps)
                ),
                Step(
                    "Subtract its product with the lifted gradient from ⟨h, w⟩, read off w's factor, and divide by λ²."
                ),
            ],
            {r"\mathrm{Hess} f(v)": ball.hessian_of_h},
            [ball.hessian],
        ),
    ],
)

_POLAR = Explanation(
    polar.SUBJECT,
    "The points are (r, θ) and (s, ϕ), and X lifts them to the hyperboloid, which has the origin o and the axes e₁, e₂ "
    "and e₀. A vector v has a radial and an angular part in the chart's orthonormal frame, marked by the indices r and "
    "θ. On the partial derivatives g of f, and on their rate of change h along v, these indices name the coordinate. "
    "In a kernel, slip is the rounding error of ϕ − θ, and the proof holds for any value of it.",
    [
        Derivation(
            "The chart",
            r"X(r, \theta) = \exp_o(r \cos\theta\, e_1 + r \sin\theta\, e_2)",
            [
                Step(
                    "Follow the geodesic from the origin, and differentiate.",
                    r"\partial_\theta X",
                    polar.X.diff(polar.theta),
                ),
                Step("Its norm is the length of a radian.", r"\|\partial_\theta X\|", polar.circle_scale),
            ],
            {r"X(r, \theta)": polar.X},
            [polar.to_hyperboloid, polar.from_hyperboloid, polar.coordinate_rates, polar.cartesian],
            ["wl.eq-12-13"],
        ),
        Derivation(
            "Distance, exponential, logarithm and transport",
            r"d((r, \theta), (s, \phi)) = d(X(r, \theta), X(s, \phi))",
            [
                Step("Lift the frame to the hyperboloid.", ("E_r", r"E_\theta"), [polar.outward, polar.sideways]),
                Step(
                    "Apply the hyperboloid's formula, which needs this product. Take the components of a resulting "
                    "vector in the frame. Each kernel shows its own result.",
                    r"\langle X(r, \theta), X(s, \phi) \rangle",
                    sp.factor(dot(polar.X, polar.Y)),
                ),
            ],
            kernels=[polar.dist, polar.exp, polar.log, polar.transport],
        ),
        Derivation(
            "Gradient and Hessian",
            _ALONG_A_CHART,
            [
                Step(
                    "Divide the partial derivative in θ by the length of a radian.",
                    (r"(\mathrm{grad} f)_r", r"(\mathrm{grad} f)_\theta"),
                    polar.gradient_of_g,
                ),
                Step("Along v the coordinates change at these rates.", ("D_v r", r"D_v \theta"), polar.rates),
                Step("Subtract the chart's acceleration from h, and take the components in the frame."),
            ],
            dict(zip((r"\mathrm{Hess} f(v)_r", r"\mathrm{Hess} f(v)_\theta"), polar.hessian_of_h, strict=True)),
            [polar.gradient, polar.hessian],
        ),
    ],
    {"radial": "v_r", "angular": r"v_\theta"},
)

_FLAT = Explanation(
    euclidean.SUBJECT,
    "Angle brackets are the Euclidean product, x and y are points, and v is a vector.",
    [
        Derivation(
            "Geodesics",
            r"\gamma'' = 0, \quad \gamma(0) = x, \quad \gamma'(0) = v",
            [
                Step("Solve the differential equation; exp is γ(1).", r"\gamma(t)", euclidean.curve),
                Step("For the logarithm, solve γ(1) = y for v.", r"\log_x y", euclidean.velocity),
            ],
            kernels=[euclidean.exp, euclidean.log, euclidean.geodesic, euclidean.norm],
            claims=["bhpp.example-1-12"],
        )
    ],
)

EXPLANATIONS = (_HYPERBOLOID, _BALL, _POLAR, _FLAT)
