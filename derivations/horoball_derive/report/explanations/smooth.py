"""The kernels of PyTorch and JAX. They restate derived formulas, in forms that automatic differentiation can pass."""

from ...calculus.vectors import dot
from ...formulas.smooth import in_a_frame, on_matrices, on_the_ball, on_the_hyperboloid
from ...formulas.spaces import ball, hyperbolic, hyperboloid
from ...formulas.spaces import positive_definite as pd
from .explanation import Derivation, Explanation, Step, barred
from .spaces import in_gaps

_GUARDS = (
    " A step that only one branch needs gets a harmless value on the other, where an infinite derivative times zero "
    "would be NaN. The proof follows those choices too. That the derivatives are finite is tested, not proved."
)
_DISTANCE = "d(x, y)"
_SEEN = r"c = \tau_{x \to o}\, P y"
_INWARD = "A long step towards the origin would cancel, so there the kernel splits the velocity along x."
_IN_THE_BALL = hyperbolic.distance.subs(dot(hyperbolic.x, hyperbolic.y), in_gaps(dot(ball.X, ball.Y)))

_BALL = Explanation(
    on_the_ball.SUBJECT,
    "As in the chapter on the Poincaré ball, A and B are the gaps of x and y, and X lifts a point to the hyperboloid. "
    "There P projects onto the tangent space at x, and τ is parallel transport." + _GUARDS,
    [
        Derivation(
            "Distance and logarithm",
            r"d(x, y) = d(X(x), X(y)), \quad \exp_x \log_x y = y",
            [
                Step("Lift both points, and take the hyperboloid's distance.", _DISTANCE, _IN_THE_BALL),
                Step(
                    "The length of y − x has no derivative at x = y. The square of the distance and the logarithm are "
                    "even in it, so their kernels read only its square. The distance gets the derivative 0 there."
                ),
            ],
            kernels=[on_the_ball.dist, on_the_ball.squared_dist, on_the_ball.log, ball.gap_careful],
        ),
        Derivation(
            "Exponential and geodesic",
            r"\exp_x v = X^{-1}(\exp_{X(x)} D_v X), \quad \gamma(t) = \exp_x(t \log_x y)",
            [
                Step(
                    "Lift the vector, follow the hyperboloid's geodesic, and map it down.", "D_v X", ball.V.map(in_gaps)
                ),
                Step("The length of the step enters through tanh(s)/s, which is even. " + _INWARD),
            ],
            kernels=[on_the_ball.exp, on_the_ball.exp_on_a_line, on_the_ball.geodesic],
        ),
        Derivation(
            "Frame, transport and gradient",
            _SEEN,
            [
                Step(
                    "Take the part of y that is tangent at x, on the hyperboloid, and transport it to the origin o.",
                    "c",
                    on_the_ball.seen_from,
                ),
                Step("The other three kernels are NumPy's, which are smooth as they stand."),
            ],
            kernels=[on_the_ball.seen_from, ball.to_frame, ball.transport, ball.gradient],
        ),
    ],
)

_HYPERBOLOID = Explanation(
    on_the_hyperboloid.SUBJECT,
    "The symbols are those of the chapter on the hyperboloid. Far out, where κx₀² > 2, the kernels split vectors along "
    "x. Near the origin x has no smooth direction, and they take plain products." + _GUARDS,
    [
        Derivation(
            "Distance and logarithm",
            r"\gamma(1) = y, \quad d(x, y) = L, \quad \log_x y = v",
            [
                Step(
                    "Start from the derived formulas.", (_DISTANCE, r"\log_x y"), [hyperbolic.distance, hyperbolic.log]
                ),
                Step(
                    "Restate both in the squared length of the part of y that is tangent at x, which is smooth at "
                    "x = y. The distance itself gets the derivative 0 there."
                ),
            ],
            kernels=[on_the_hyperboloid.dist, on_the_hyperboloid.squared_dist, on_the_hyperboloid.log],
        ),
        Derivation(
            "Exponential and geodesic",
            r"\exp_x v = \gamma(1), \quad L = \|v\|",
            [
                Step("Start from the derived geodesic.", r"\gamma(t)", hyperbolic.curve),
                Step("Write it with sinh(s)/s, which is even in the length L. " + _INWARD),
            ],
            kernels=[on_the_hyperboloid.exp, on_the_hyperboloid.geodesic],
        ),
        Derivation(
            "Frame and transport",
            _SEEN,
            [
                Step("Transport a tangent vector v to the origin.", r"\tau_{x \to o}\, v", hyperboloid.frame_of_v),
                Step("For c, put in the part of y that is tangent at x. Transport to y turns these coordinates."),
            ],
            kernels=[on_the_hyperboloid.to_frame, on_the_hyperboloid.seen_from, on_the_hyperboloid.transport],
        ),
        Derivation(
            "Time, projection and gradient",
            r"P z = z + \mu\,x, \quad \langle P z, x \rangle = 0",
            [Step("These kernels are NumPy's, which are smooth as they stand.", "P z", hyperbolic.projection)],
            kernels=[hyperboloid.time, hyperboloid.tangent_time, hyperboloid.project, hyperboloid.gradient],
        ),
    ],
    barred(hyperboloid.x, hyperboloid.y, hyperboloid.v, hyperboloid.g),
)

_FRAME = Explanation(
    in_a_frame.SUBJECT,
    "An isometry has moved the base point to the origin o of the hyperboloid. The other point is then y, with the "
    "spatial part c, and w is a direction at o. Both hyperbolic models share these kernels.",
    [
        Derivation(
            "Distance and Busemann function",
            r"d(o, y), \quad B = \lim_{t \to \infty} d(y, \exp_o t w) - t \|w\|",
            [
                Step("Put o and y into the derived distance.", "d(o, y)", in_a_frame.radius),
                Step(
                    "Do the same for the Busemann function. Ahead along the ray its argument would cancel, so there "
                    "the kernel divides by the conjugate.",
                    "B",
                    in_a_frame.busemann,
                ),
            ],
            kernels=[in_a_frame.radius, in_a_frame.busemann],
        )
    ],
)

_FIRST, _SECOND = "[a, b]", "[a, m, b]"
_MATRICES = Explanation(
    on_matrices.SUBJECT,
    "Eigenvectors have no derivative where eigenvalues repeat. So a function F of a matrix is assembled as its Taylor "
    "polynomial of degree two, in a constant eigenbasis, from divided differences (Daleckii and Krein). For exp, a, m "
    "and b are eigenvalues; for the logarithm, they are the logarithms of eigenvalues. X is a point, and G holds the "
    "partial derivatives of f.",
    [
        Derivation(
            "Divided differences",
            r"F[a, b] = \frac{F(a) - F(b)}{a - b}, \quad F[a, m, b] = \frac{F[a, m] - F[m, b]}{a - b}",
            [
                Step("Form the first for exp.", rf"\exp{_FIRST}", on_matrices.exp_slope),
                Step("Form the second.", rf"\exp{_SECOND}", on_matrices.exp_bend),
                Step(
                    "Do the same for the logarithm, and for the derivative of its square, which the squared distance "
                    "needs. Each stable form has a limit where its arguments meet.",
                    r"\log[e^a, e^b]",
                    on_matrices.log_slope,
                ),
            ],
            kernels=[
                *(on_matrices.exp_slope, on_matrices.exp_bend, on_matrices.log_slope, on_matrices.log_bend),
                *(on_matrices.square_rate, on_matrices.square_rate_slope),
            ],
        ),
        Derivation(
            "Values and the gradient",
            r"F(\mathrm{diag}\,a) = \mathrm{diag}\,F(a)",
            [Step("The constant terms and the gradient come from NumPy's kernels.", r"\mathrm{grad} f", pd.gradient)],
            kernels=[pd.exp, pd.exp_excess, pd.log_of_excess, pd.log_of_singular_value, pd.gradient],
        ),
    ],
)

SMOOTH_EXPLANATIONS = (_BALL, _HYPERBOLOID, _FRAME, _MATRICES)
