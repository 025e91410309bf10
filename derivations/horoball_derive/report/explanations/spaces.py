"""The models of hyperbolic space, and flat space."""

import sympy as sp

from ...formulas.spaces import ball, euclidean, hyperbolic, polar
from ...formulas.spaces import hyperboloid as h
from .explanation import Derivation, Explanation, Step

_HYPERBOLOID = Explanation(
    h.SUBJECT,
    "Angle brackets are the Minkowski product, x and y are points, and v and w are tangent at x. In a kernel, a vector "
    "is its spatial part, and the index 0 marks its time. The proof holds for any value of a share of x.",
    [
        Derivation(
            "Time coordinates",
            r"\langle \mathbf{x}, \mathbf{x} \rangle - x_0^2 = -1/\kappa, \quad "
            r"\langle \mathbf{v}, \mathbf{x} \rangle - v_0 x_0 = 0",
            [Step("Here, as in the kernels, bold letters are the spatial parts. Solve for the times.")],
            {"x_0": h.time_of_x, "v_0": h.time_of_v},
            [h.time, h.tangent_time],
        ),
        Derivation(
            "Tangent projection and gradient",
            r"P z = z + c\,x, \quad \langle P z, x \rangle = 0",
            [
                Step("Solve for c."),
                Step("For a gradient, turn the partial derivatives into a Minkowski vector, and project that."),
            ],
            {"P z": hyperbolic.projection},
            [h.project, h.gradient],
        ),
        Derivation(
            "Geodesics and the exponential",
            r"\gamma'' = m\,\gamma, \quad \gamma(0) = x, \quad \gamma'(0) = v, \quad L = \|v\|",
            [
                Step(
                    "A parallel field w changes only along the normal. Differentiate ⟨w, x⟩ = 0 for that rate.",
                    "m",
                    hyperbolic.normal_rate,
                ),
                Step("The velocity is parallel. Solve the differential equation; exp is its value at t = 1."),
            ],
            {r"\gamma(t)": hyperbolic.curve},
            [h.exp, h.exp_quick],
        ),
        Derivation(
            "Distance",
            r"\gamma(1) = y, \quad d(x, y) = L",
            [Step("Take the product of both sides with x, and solve for the speed L.")],
            {"d(x, y)": hyperbolic.distance},
            [h.dist, h.dist_quick, h.dist_from_dot],
        ),
        Derivation(
            "Logarithm",
            r"\gamma(1) = y, \quad \log_x y = v",
            [Step("Solve for the velocity v, with L = d(x, y)."), Step("For a point between x and y, put v into γ.")],
            {r"\log_x y": hyperbolic.velocity},
            [h.log, h.log_quick, h.log_from_product, h.geodesic],
        ),
        Derivation(
            "Parallel transport",
            r"w' = m\,\gamma, \quad w(0) = w",
            [
                Step("The rate m is constant along γ. Integrate.", "w(t)", hyperbolic.parallel_field),
                Step("Put in v = log of y at t = 1, and eliminate L."),
            ],
            {"w(1)": hyperbolic.transport},
            [h.transport],
        ),
        Derivation(
            "Frame coordinates",
            r"c = P_{x \to o}\, v",
            [
                Step("Transport v to the origin o, where it has no time part and the metric is Euclidean."),
                Step("Compose exp, log and transport with this map and its inverse."),
            ],
            kernels=[h.to_frame, h.from_frame, h.frame_exp, h.frame_log, h.frame_transport],
        ),
        Derivation(
            "Hessian",
            r"\mathrm{Hess} f(v) = P\,D_v (P g)",
            [
                Step("Differentiate the projection of the ambient gradient g, whose rate of change along v is h."),
                Step("Project again."),
            ],
            {r"\mathrm{Hess} f(v)": hyperbolic.ambient_hessian},
            [h.hessian],
        ),
    ],
)

_BALL = Explanation(
    ball.SUBJECT,
    "The radius is 1/√κ. A and B are the gaps 1 − κ⟨x, x⟩ and 1 − κ⟨y, y⟩. The unit vector of time has the index t.",
    [
        Derivation(
            "The chart",
            r"X(x) = -o + s\,(x + o), \quad \langle X, X \rangle = -1/\kappa",
            [
                Step(
                    "Follow the ray from the lower pole −o through x, and solve for the s at which it meets the sheet."
                ),
                Step("For the way back, intersect the ray through a point z of the sheet with the plane of time zero."),
            ],
            {"X(x)": ball.lift, "X^{-1}(z)": ball.stereographic.map(sp.factor)},
            [ball.to_hyperboloid, ball.from_hyperboloid, ball.gap_careful, ball.gap_quick],
        ),
        Derivation(
            "Metric, gradient and frame",
            r"\lambda^2 \langle v, v \rangle = \langle D_v X, D_v X \rangle",
            [
                Step("Differentiate the chart, and pull the Minkowski product back.", r"\lambda^2", ball.squared_scale),
                Step("Divide the partial derivatives g by that factor."),
                Step("For the frame coordinates c, transport the lifted vector to the origin."),
            ],
            {r"\mathrm{grad} f": ball.gradient_of_g, "c": ball.frame_of_v},
            [ball.gradient, ball.to_frame, ball.from_frame],
        ),
        Derivation(
            "Distance, exponential, logarithm and transport",
            r"d(x, y) = d(X(x), X(y)), \quad \exp_x v = X^{-1}(\exp_{X(x)} D_v X)",
            [
                Step("Lift points by X, and vectors by its differential."),
                Step("Apply the hyperboloid's formula."),
                Step("Map the result down."),
            ],
            kernels=[ball.dist, ball.exp, ball.exp_quick, ball.log, ball.geodesic, ball.transport],
        ),
        Derivation(
            "Hessian",
            r"\mathrm{Hess} f(v, w) = D^2 f(v, w) - \langle D^2 X(v, w), \mathrm{grad} f \rangle",
            [
                Step("Subtract the chart's acceleration from h, the rate of change of the partial derivatives g."),
                Step("Represent the result in the metric."),
            ],
            {r"\mathrm{Hess} f(v)": ball.hessian_of_h},
            [ball.hessian],
        ),
    ],
)

_POLAR = Explanation(
    polar.SUBJECT,
    "The points are (r, θ) and (s, ϕ). A vector has a radial and an angular part, in the chart's orthonormal frame. "
    "In a kernel, slip is the rounding error of ϕ − θ, and the proof holds for any value of it.",
    [
        Derivation(
            "The chart",
            r"X(r, \theta) = \exp_o(r \cos\theta\, e_1 + r \sin\theta\, e_2)",
            [
                Step("Follow the geodesic from the origin o."),
                Step("Take the norm of the derivative in θ.", r"\|\partial_\theta X\|", polar.circle_scale),
            ],
            {r"X(r, \theta)": polar.X},
            [polar.to_hyperboloid, polar.from_hyperboloid, polar.coordinate_rates, polar.cartesian],
        ),
        Derivation(
            "Distance, exponential, logarithm and transport",
            r"d((r, \theta), (s, \phi)) = d(X(r, \theta), X(s, \phi))",
            [
                Step("Lift the points and the frame to the hyperboloid, and apply its formula."),
                Step("Take the components of a resulting vector in the frame."),
            ],
            kernels=[polar.dist, polar.exp, polar.log, polar.transport],
        ),
        Derivation(
            "Gradient and Hessian",
            r"\mathrm{Hess} f(v, w) = D^2 f(v, w) - \langle D^2 X(v, w), \mathrm{grad} f \rangle",
            [
                Step("Divide the partial derivative in θ by the length of a radian."),
                Step("Subtract the chart's acceleration from h, the rate of change of the partial derivatives g."),
            ],
            dict(zip((r"\mathrm{Hess} f(v)_r", r"\mathrm{Hess} f(v)_\theta"), polar.hessian_of_h, strict=True)),
            [polar.gradient, polar.hessian],
        ),
    ],
)

_FLAT = Explanation(
    euclidean.SUBJECT,
    "Angle brackets are the Euclidean product.",
    [
        Derivation(
            "Geodesics",
            r"\gamma'' = 0, \quad \gamma(0) = x, \quad \gamma'(0) = v",
            [Step("Solve the differential equation."), Step("For the logarithm, solve γ(1) = y for v.")],
            {r"\gamma(t)": euclidean.curve, r"\log_x y": euclidean.velocity},
            [euclidean.exp, euclidean.log, euclidean.geodesic, euclidean.norm],
        )
    ],
)

EXPLANATIONS = (_HYPERBOLOID, _BALL, _POLAR, _FLAT)
