"""The upper half-space."""

from ...formulas.spaces import upper_half_space as half
from .explanation import Derivation, Explanation, Step

_HALF_SPACE = Explanation(
    half.SUBJECT,
    "The points are (x, a) and (y, b), with the heights a and b. Bold letters are horizontal vectors, which are "
    "orthogonal to the last spatial axis e, and the index 0 marks the vertical part of a tangent vector.",
    [
        Derivation(
            "The chart",
            r"(x, a) = (X_{\mathrm{horizontal}}, 1/\sqrt{\kappa}) / (-\langle X, e_t + e \rangle)",
            [
                Step("Divide by the Minkowski product with one light ray, so that its horospheres become level."),
                Step("For the inverse, solve for the point of the hyperboloid that has this image."),
            ],
            {"X(x, a)": half.X},
            [half.to_hyperboloid, half.from_hyperboloid],
        ),
        Derivation(
            "Metric, gradient and frame",
            r"\lambda^2 (\langle v, v \rangle + v_0^2) = \langle D_v X, D_v X \rangle",
            [
                Step("Differentiate the chart, and pull the Minkowski product back.", r"\lambda^2", half.squared_scale),
                Step("Divide the partial derivatives g by that factor."),
                Step("For the frame coordinates c, multiply a vector by its root."),
            ],
            dict(zip((r"\mathrm{grad} f", r"(\mathrm{grad} f)_0"), half.gradient_of_g, strict=True)),
            [half.gradient, half.to_frame, half.from_frame],
        ),
        Derivation(
            "Distance, exponential, logarithm and transport",
            r"d((x, a), (y, b)) = d(X(x, a), X(y, b))",
            [
                Step("Lift points by X, and vectors by its differential."),
                Step("Apply the hyperboloid's formula, and map the result down."),
                Step("Divide differences of coordinates by a height before squaring them."),
            ],
            kernels=[half.dist, half.frame_exp, half.frame_log, half.transport, half.frame_transport],
        ),
        Derivation(
            "Hessian",
            r"\mathrm{Hess} f(v, w) = D^2 f(v, w) - \langle D^2 X(v, w), \mathrm{grad} f \rangle",
            [
                Step("Subtract the chart's acceleration from h, the rate of change of the partial derivatives g."),
                Step("Represent the result in the metric."),
            ],
            dict(zip((r"\mathrm{Hess} f(v)", r"\mathrm{Hess} f(v)_0"), half.hessian_of_h, strict=True)),
            [half.hessian],
        ),
    ],
)

EXPLANATIONS = (_HALF_SPACE,)
