"""The derived forms of half the squared distance, in the paper's terms."""

from functools import cache

import sympy as sp

from ...calculus.vectors import Expr, Vector, axes, dot, substitute
from ...formulas import chain_rule, radial
from ...formulas.hyperbolic import length, v, w
from ..model import k, unit_curvature

ANY_MANIFOLD = "every manifold with a torsion-free connection"
COMPLETE = f"{ANY_MANIFOLD} whose geodesics never end and join any two points"
WEAK = f"every closed σ-WSC function with H ≻ 0, on an open convex set of {COMPLETE}"
STRONG = f"every closed σ-SC function with H ≻ 0, on an open convex set of {COMPLETE}"
THREE_VECTORS = "the ray, u and v span at most three dimensions"

z, R, slack = sp.symbols("z R omega", positive=True)
u_r, u_t, v_r, v_t, v_s = sp.symbols("u_r u_t v_r v_t v_s", real=True)
ray, across, aside = axes("g e_1 e_2")  # g points away from p
U, V = ray * u_r + across * u_t, ray * v_r + across * v_t + aside * v_s  # any two tangent vectors

C = z * sp.coth(z)
Phi = sp.coth(z) + z - z * sp.coth(z) ** 2
P, Q = Phi / C, (z - Phi) / C
W = 2 * Q - P


def _at_distance(form: Expr, vectors: dict[Vector, Vector]) -> Expr:
    return substitute(form, {radial.l: -ray * length, **vectors}).subs(length, z / k)


@cache
def _half_square_hessian() -> Expr:
    return radial.hessian_form(length**2 / 2)


def D(u: Vector) -> Expr:
    return _at_distance(dot(radial.gradient(length**2 / 2), u), {})


def H(u: Vector, other: Vector | None = None) -> Expr:
    return _at_distance(_half_square_hessian(), {radial.u: u, w: other or u})


def T(along: Vector, u: Vector) -> Expr:
    return _at_distance(radial.half_square_third_form, {v: along, radial.u: u, w: u})


def barrier_forms(u: Vector, omega: Expr) -> tuple[Expr, Expr, Expr]:
    """DF(u), HF(u, u) and TF(u; u, u) for F = -log(slack), at curvature -1, where the slack is omega."""
    c = chain_rule
    values = dict.fromkeys((c.Du, c.Dv, c.Dw), D(u)) | dict.fromkeys((c.Huv, c.Huw, c.Hvw), H(u))
    values |= {c.T: T(u, u), c.slack: omega}
    first, second, third = (
        unit_curvature(c.in_slack(form).xreplace(values)) for form in c.derivatives(c.log_barrier_of_f)
    )
    return first, second, third


def balanced_direction(omega: Expr) -> Vector:
    """The paper's direction for Proposition 4.3, whose two parts weigh the same in HF."""
    return ray + across * sp.sqrt((omega + z**2) / (omega * C))


def weak_ratio_squared(omega: Expr) -> Expr:
    """(TF(u; u, u) / (2 HF(u, u)^(3/2)))^2 in that direction."""
    _, second, third = barrier_forms(balanced_direction(omega), omega)
    return third**2 / (4 * second**3)
