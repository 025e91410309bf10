"""The formulas inside algorithms."""

from ...formulas import penalties, projections
from ...formulas import self_concordance as interior
from ...formulas.spaces import coordinates, sampling
from .explanation import Derivation, Explanation, Step

_INTERIOR = Explanation(
    interior.SUBJECT,
    "The function is self-concordant with the constant σ, and λ is Newton's decrement. For the path, it is a barrier "
    "with the parameter ν that is scaled to σ = 1, and t is the weight of the cost.",
    [
        Derivation(
            "The damped Newton step",
            r"f'(0) = -\lambda^2, \quad f''(s) \le \lambda^2 / (1 - \sigma \lambda s)^2",
            [Step("Integrate the bound on f″ along Newton's direction, and solve for where that slope is zero.")],
            {r"\mathrm{rate}": interior.damping_of_decrement},
            [interior.damping],
        ),
        Derivation(
            "The advance along the path",
            r"(\lambda / (1 - \lambda))^2 = \beta",
            [Step("Solve for the decrement that one Newton step takes to β, and subtract β.")],
            {r"\lambda - \beta": interior.advance_of_beta},
            [interior.advance],
        ),
        Derivation(
            "The stopping bound",
            r"\mathrm{gap} = (\nu + (\lambda + \sqrt{\nu})\, r) / t, \quad r / (1 + r) = \lambda",
            [Step("Solve for r, the largest distance from the central path, and put it into the bound.")],
            {r"\mathrm{gap}": interior.gap_of_decrement},
            [interior.gap],
        ),
    ],
)

_PROJECTIONS = Explanation(
    projections.SUBJECT,
    "The distance from x grows with −⟨x, q⟩. So at a nearest point q, Lagrange's condition makes x a combination of q "
    "and the normals of the active constraints.",
    [
        Derivation(
            "Planes and cones",
            r"q \parallel x - \mu\, n, \quad \langle q, n \rangle = 0, \quad \langle q, q \rangle = -1/\kappa",
            [Step("Solve for the multiplier μ."), Step("Scale the result onto the hyperboloid.")],
            {r"x - \mu\, n": projections.without_normal},
            [projections.half_space, projections.without_part, projections.on_ray],
        ),
        Derivation(
            "Balls",
            r"d(\gamma(0), \gamma(t)) = \mathrm{radius}",
            [
                Step(
                    "For x outside, at distance L, the nearest point is on the geodesic γ from the centre. Solve for t."
                )
            ],
            {"t": projections.share_of_geodesic},
            [projections.ball_share],
        ),
        Derivation(
            "Circular cones",
            r"q_0 = \alpha\, |q|",
            [Step("Solve for the distance at which a geodesic from the origin meets the cone.")],
            {r"\mathrm{radius}": projections.radius_of_cone},
            [projections.cone_radius],
        ),
        Derivation(
            "The Lorentz projection",
            r"\langle x - c\, y, y \rangle = 0",
            [Step("Solve for c, where y is the nearest point, and write it in their distance L.")],
            kernels=[projections.lorentz_factor],
        ),
        Derivation(
            "A cone that is known by its projector",
            r"u = \Pi_K(u - \nabla_u \langle u - x, u - x \rangle / 2), \quad t = u_0",
            [
                Step("The Lorentz projection u is stationary in K, so a Euclidean gradient step projects back to it."),
                Step("Differentiate. The spatial part of u cancels, which leaves an equation for t alone."),
            ],
            {r"\mathrm{step}": projections.gradient_step},
            [projections.step_time],
        ),
        Derivation(
            "The view from a point",
            r"\Lambda x = o, \quad \Lambda v = P_{x \to o}\, v",
            [Step("Split a vector along x. Send that part to the origin o, and transport the rest.")],
            kernels=[projections.seen_from],
        ),
    ],
)

_PENALTIES = Explanation(
    penalties.SUBJECT,
    "The constraint is g ≤ 0, its multiplier is μ, and ρ weighs the penalty.",
    [
        Derivation(
            "The augmented Lagrangian",
            r"\max_{\lambda \ge 0}\; \lambda g - (\lambda - \mu)^2 / (2 \rho)",
            [Step("Set the derivative in λ to zero. The solver cuts the result off at 0.")],
            {r"\lambda": penalties.next_multiplier},
            [penalties.multiplier, penalties.augmented],
        ),
        Derivation(
            "The smoothed exact penalty",
            r"\varphi(g) = \rho u \log(1 + e^{g/u})",
            [Step("Differentiate.")],
            {r"\varphi'(g)": penalties.smoothed.diff(penalties.g)},
            [penalties.softplus],
        ),
    ],
)

_SAMPLING = Explanation(
    sampling.SUBJECT,
    "The ball has the radius R and the dimension n.",
    [
        Derivation(
            "The radius of a uniform point",
            r"p(r) \propto \|D \exp_o(r e_1)[r e_2]\|^{n - 1}",
            [
                Step("Differentiate exp, for how far it spreads two rays.", r"\log p(r)", sampling.log_density),
                Step(
                    "That is concave, so its tangent at the rim lies above it.", r"\mathrm{slope}", sampling.rim_slope
                ),
                Step("Invert the distribution of the tangent, and keep a radius with the ratio of the densities."),
            ],
            {"r": sampling.proposal},
            [sampling.propose, sampling.accept],
        )
    ],
)

_COORDINATES = Explanation(
    coordinates.SUBJECT,
    "These rates turn a bound on a distance into the digits of each coordinate that are shown.",
    [
        Derivation(
            "On the hyperboloid and the Lorentz cone",
            r"\mathrm{rate}^2 = G \cdot \mathrm{grad} f, \quad f(x) = G \cdot x",
            [Step("Take an axis for G, and apply the space's formula for a gradient.")],
            kernels=[coordinates.spatial_rate, coordinates.time_rate, coordinates.cone_rate, coordinates.axis_rate],
        ),
        Derivation(
            "On matrices",
            r"\mathrm{rate}^2 = \mathrm{tr}(G\, \mathrm{grad} f), \quad f(X) = \mathrm{tr}(G X)",
            [
                Step("For the real or imaginary part of an entry, G lies in two rows and columns. Take that block."),
                Step("For a complex entry, add the squares of both parts."),
            ],
            kernels=[coordinates.real_rate, coordinates.complex_rate],
        ),
    ],
)

EXPLANATIONS = (_INTERIOR, _PROJECTIONS, _PENALTIES, _COORDINATES, _SAMPLING)
