"""Functions of the distance L from x to a fixed point, in the basis l = log_x of that point."""

import sympy as sp

from ..calculus.equations import solve_unique
from ..calculus.kernel import Kernel, as_derived
from ..calculus.vectors import (
    TIME,
    Expr,
    Value,
    Vector,
    ambient,
    apply,
    differential,
    dot,
    riesz,
    spatial,
    spatial_part,
    substitute,
)
from .catalogue import Subject
from .regular import coth_bend, coth_excess, coth_slope
from .spaces import hyperbolic
from .spaces.hyperbolic import at, kappa, length, on_hyperboloid, origin, t, v, w, x, y

l, u = ambient("l u")  # noqa: E741
sigma = sp.Symbol("sigma", positive=True)


def _in_logarithm(value: Value) -> Value:
    """Replace the fixed point y by the end of the geodesic with velocity l."""
    moved = on_hyperboloid(substitute(value, {y: at(hyperbolic.curve, v=l, t=1)}))
    return apply(lambda c: sp.simplify(c.xreplace({dot(x, l): 0, dot(l, l): length**2})), moved)


def _rate_of_length() -> Expr:
    """Differentiate <x, y> = <x, exp_x(l)> implicitly."""
    rate = sp.Symbol("rate")
    product = on_hyperboloid(dot(x, hyperbolic.curve.subs(t, 1)))
    return _in_logarithm(solve_unique(product.diff(length) * rate - differential(dot(x, y), x, v), rate))


length_rate = _rate_of_length()
logarithm_rate = _in_logarithm(
    hyperbolic.covariant_derivative(hyperbolic.velocity)
    + at(hyperbolic.projection, z=hyperbolic.velocity.diff(length)) * length_rate
)


def gradient(profile: Expr) -> Vector:
    """The gradient of profile(L). It holds on every Hadamard manifold."""
    return riesz(profile.diff(length) * length_rate, v)


def hessian(profile: Expr, rate_of_logarithm: Vector = logarithm_rate) -> Vector:
    """The Hessian of profile(L) along v. The space enters only through the rate of l."""
    coefficient = gradient(profile).terms[l.name]
    return l * (coefficient.diff(length) * length_rate) + rate_of_logarithm * coefficient


def hessian_form(profile: Expr) -> Expr:
    """H(u, w) for profile(L)."""
    return dot(substitute(hessian(profile), {v: u}), w)


def third_form(profile: Expr) -> Expr:
    """T(v; u, w), the derivative of H(u, w) along v while u and w move in parallel.

    Parallel fields change only along the normal, which no product of tangent vectors sees.
    """
    form = hessian_form(profile)
    return differential(form, l, logarithm_rate) + form.diff(length) * length_rate


half_square_hessian_of_v = hessian(length**2 / 2)
half_square_third_form = third_form(length**2 / 2)


def half_square_hessian() -> Kernel:
    summary = "The Hessian of d^2 / 2 in hyperbolic space is v -> across v + bend <l, v> l."
    kernel = Kernel("half_square_hessian", summary, [length, kappa])
    bend = kernel.let("bend", -kappa * coth_excess(sp.sqrt(kappa) * length))
    across = kernel.let("across", 1 - length**2 * bend)
    return kernel.returns(
        across,
        bend,
        assembled=lambda across, bend: v * across + l * (bend * dot(l, v)),
        derived=half_square_hessian_of_v,
    )


def hessian_from_view() -> Kernel:
    summary = (
        "At the origin, that Hessian is v -> across v + size <s, v> s, where s is the spatial part of the fixed point "
        "and of_y is its factor in the logarithm."
    )
    (s, along), (of_y, time) = spatial("s v"), sp.symbols("of_y time", positive=True)
    kernel = Kernel("hessian_from_view", summary, [length, of_y, kappa], {of_y: hyperbolic.velocity.terms[y.name]})
    bend = kernel.let("bend", -kappa * coth_excess(sp.sqrt(kappa) * length))
    log = spatial_part(at(hyperbolic.velocity, x=origin, y=s + TIME * time))
    return kernel.returns(
        1 - length**2 * bend,
        bend * of_y**2,
        assembled=lambda across, size: along * across + s * (size * dot(s, along)),
        derived=substitute(half_square_hessian_of_v, {l: log, v: along}),
    )


def half_square_third() -> Kernel:
    summary = "T(v; u, w) for d^2 / 2 in hyperbolic space, where log is the logarithm of the fixed point."
    log, along, first, second = spatial("log v u w")
    kernel = Kernel("half_square_third", summary, [log, length, along, first, second, kappa])
    z = kernel.let("z", sp.sqrt(kappa) * length)
    E = kernel.let("E", coth_excess(z))
    lv, lu, lw = (kernel.let(f"l{vector.name}", dot(log, vector)) for vector in (along, first, second))
    turning = kernel.let("turning", E * (1 + z**2 * E) * (lu * dot(along, second) + lw * dot(along, first)))
    growing = kernel.let("growing", coth_slope(z) * lv * dot(first, second))
    cubic = kernel.let("cubic", kappa * (coth_bend(z) - 2 * E**2) * lv * lu * lw)
    derived = substitute(half_square_third_form, {l: log, v: along, u: first, w: second})
    return kernel.returns(kappa * (turning - growing + cubic), derived=derived)


def power() -> Kernel:
    summary = (
        "d^sigma, whose gradient is -slope l and whose Hessian is slope H + turn e e', "
        "with e = l / d and H the Hessian of d^2 / 2."
    )
    (H,) = ambient("H")
    terms = hessian(length**sigma, -H).terms
    slope, turn = terms[H.name], terms[l.name] * length**2 / dot(l, v)
    return as_derived(
        "power", summary, [length, sigma], length**sigma, *(sp.powsimp(sp.factor(c)) for c in (slope, turn))
    )


SUBJECT = Subject(
    "radial", "Functions of a distance", [half_square_hessian, hessian_from_view, half_square_third, power]
)
