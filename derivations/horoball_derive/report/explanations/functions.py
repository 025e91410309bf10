"""Functions on the spaces, with three derivatives."""

import sympy as sp

from ...calculus.vectors import dot
from ...formulas import busemann, chain_rule, profiles, radial
from ...formulas.spaces.hyperbolic import length, v, w
from .explanation import Derivation, Explanation, Step

_PRODUCTS = [dot(radial.u, w), dot(v, w), dot(radial.u, v), dot(radial.l, v)]

_RADIAL = Explanation(
    radial.SUBJECT,
    "L is the distance from x to a fixed point y of hyperbolic space, and l is the logarithm of y at x.",
    [
        Derivation(
            "Hessian of half the squared distance",
            r"f = L^2 / 2, \quad H v = \nabla_v \mathrm{grad} f",
            [
                Step("Differentiate the equation of the distance implicitly.", "D_v L", radial.length_rate),
                Step("So the gradient is −l. Differentiate the logarithm along v, and project."),
            ],
            {"H v": radial.half_square_hessian_of_v},
            [radial.half_square_hessian],
        ),
        Derivation(
            "That Hessian at the origin",
            r"x = o, \quad y = s + y_0 e_t",
            [Step("Put in the logarithm of y. A boost takes any x to the origin, and its frame to the axes.")],
            kernels=[radial.hessian_from_view],
        ),
        Derivation(
            "Its covariant derivative",
            r"T(v; u, w) = D_v \langle H u, w \rangle, \quad \nabla_v u = \nabla_v w = 0",
            [Step("Differentiate through l and L. Parallel fields change only along the normal, which no term sees.")],
            {"T(v; u, w)": sp.collect(sp.expand(radial.half_square_third_form), _PRODUCTS, sp.factor)},
            [radial.half_square_third],
        ),
        Derivation(
            "Powers of the distance",
            r"f = L^\sigma",
            [Step("Apply the chain rule."), Step("Differentiate the gradient along v.")],
            {
                r"\mathrm{grad} f": radial.gradient(length**radial.sigma).map(sp.powsimp),
                r"\mathrm{Hess} f(v)": radial.hessian(length**radial.sigma).map(sp.simplify),
            },
            [radial.power],
        ),
    ],
)

_LIMIT = r"B(x) = \lim_{t \to \infty} d(x, \exp_q t u) - t"
_BUSEMANN = Explanation(
    busemann.SUBJECT,
    "B belongs to the ray from q along the unit vector u, and g is its gradient.",
    [
        Derivation(
            "In hyperbolic space",
            _LIMIT,
            [
                Step("Write the cosh of the distance as a growing and a decaying exponential, and take the limit."),
                Step("Name the end of the ray.", "n", busemann.ideal_point),
                Step("Differentiate, and project."),
            ],
            {"B(x)": busemann.hyperbolic_value, "g": busemann.gradient_towards_n},
            [busemann.hyperbolic_at],
        ),
        Derivation(
            "Its Hessian and third derivative",
            r"H v = \nabla_v g, \quad T(v; u, w) = D_v \langle H u, w \rangle",
            [Step("Differentiate g, and eliminate n."), Step("Differentiate again, for any parallel u and w.")],
            {"H v": busemann.hessian_of_v, "T(v; u, w)": busemann.third_form},
            [busemann.hyperbolic_hessian, busemann.hyperbolic_third],
        ),
        Derivation(
            "The step to a horosphere",
            r"B(\exp_x t g) = \mathrm{level}",
            [Step("Follow the geodesic along the gradient, and solve for t.")],
            {"t": busemann.time_to_level},
            [busemann.step_to_level],
        ),
        Derivation(
            "In flat space",
            _LIMIT,
            [Step("Take the limit at x = q + D, and differentiate.")],
            {"B(x)": busemann.flat_value, "g": busemann.flat_gradient},
            [busemann.flat],
        ),
        Derivation(
            "On a product",
            r"B(x) = \lim_{t \to \infty} \frac{d(x, \exp_q t u)^2 - t^2}{2 t}",
            [
                Step("The squared distance is a sum over the factors. In each, the ray has its share of the speed."),
                Step("Take the limit of one term, in which B is that factor's own function."),
            ],
            {r"\mathrm{term}": busemann.factor_term},
            [busemann.of_factor],
        ),
        Derivation(
            "On matrices",
            r"B(X) = \lim_{t \to \infty} \frac{d(X, R)^2 - t^2}{2 t}, \quad R = \exp t\,\mathrm{diag}(a_i), "
            r"\quad a_1 < \dots < a_n, \quad \sum_i a_i^2 = 1",
            [
                Step("Write X = N D N*, with N unit lower triangular. D holds the squares of the pivots."),
                Step(
                    "Congruence by N is an isometry, so d(X, R) and d(D, R) differ by at most d(F F*, I), where F is "
                    "N between the inverse root of R and its root. Take an entry in a row a and a column b.",
                    "F_{ij} / N_{ij}",
                    sp.powsimp(busemann.shear),
                ),
                Step("Below the diagonal that tends to 0, so B(X) = B(D). For equal rates, continuity gives the same."),
                Step("The squared distance of D and R is a sum over the diagonal. Take the limit of one term."),
                Step("Differentiate along a geodesic, for an eigenvalue of the gradient."),
            ],
            {r"\mathrm{term}": busemann.pivot_term},
            [busemann.of_pivot, busemann.of_excess, busemann.matrix_gradient],
        ),
        Derivation(
            "Its derivatives on matrices",
            r"h_B(a, b) = \lim_{t \to \infty} h(t a, t b) / t",
            [
                Step("Take the limit of h, the factor of an entry in the Hessian of half the squared distance."),
                Step(
                    "In a parallel frame, the gradient moves at the rate Hess(V). Differentiate the entries of Hess(U) "
                    "along that, by divided differences. For the squared distance, this is shown to give its own τ."
                ),
            ],
            {"h_B(a, b)": busemann.hessian_factor, r"\tau_B(a, m, b)": busemann.third_factor},
            [busemann.matrix_hessian, busemann.matrix_third, busemann.matrix_hessian_at, busemann.matrix_third_at],
        ),
    ],
)

_CHAIN = Explanation(
    chain_rule.SUBJECT,
    "Du, Huw and T are the first three covariant derivatives of f, on any manifold. First, second and third are the "
    "derivatives of ψ.",
    [
        Derivation(
            "The chain rule",
            r"D_v f = \mathrm{Dv}, \quad D_v \mathrm{Du} = \mathrm{Huv}, \quad D_v \mathrm{Huw} = T",
            [Step("Differentiate ψ(f) along w, then along u, then along v, with those rules alone.")],
            {r"\nabla^2 \psi(f)": chain_rule.hessian_form, r"\nabla^3 \psi(f)": chain_rule.third_form},
            [chain_rule.hessian_of_composite, chain_rule.third_of_composite],
        ),
        Derivation(
            "Barriers and powers",
            r"\psi(f) = -\log(\beta - f), \quad \psi(f) = (2 f)^{\sigma/2} / \sigma",
            [Step("Differentiate three times, and write the results in the slack β − f or the distance L = √(2f).")],
            kernels=[chain_rule.log_barrier, chain_rule.power_of_distance],
        ),
    ],
)

_PROFILES = Explanation(
    profiles.SUBJECT,
    "These are functions of one variable.",
    [
        Derivation(
            "Powers and the soft maximum",
            r"\mathrm{size}^p, \quad \mathrm{size} = e^{(f - \mathrm{top}) / \tau}",
            [Step("Solve the second for f."), Step("Differentiate each of the three functions three times.")],
            kernels=[profiles.power, profiles.exponential, profiles.logarithm],
        ),
        Derivation(
            "Proximal steps in closed form",
            r"\min_t\; \mathrm{weight} \cdot \varphi((1 - t) L) + \mu (t L)^2 / 2",
            [
                Step("The minimiser lies on the geodesic to the term's point, at distance L. It goes the share t."),
                Step(
                    "Set the derivative to zero, for φ(d) = d²/2 and φ(d) = d. The solver caps the second share at 1."
                ),
            ],
            {r"t_{\mathrm{square}}": profiles.share_for_square, r"t_{\mathrm{distance}}": profiles.share_for_distance},
            [profiles.towards_square, profiles.towards_distance],
        ),
    ],
)

EXPLANATIONS = (_RADIAL, _BUSEMANN, _CHAIN, _PROFILES)
