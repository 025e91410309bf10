"""Busemann functions, from the limit B(x) = lim d(x, exp_q(t u)) - t for a unit vector u.

Since d - t has a limit, (d^2 - t^2) / (2 t) has the same one. That form suits matrices and
products, whose squared distance is a sum.
"""

import sympy as sp
from sympy.codegen.cfunctions import log1p

from ..calculus.entries import Entries, a, b, diagonal, entrywise, m
from ..calculus.equations import solve_for_vector, solve_unique
from ..calculus.kernel import Kernel, as_derived
from ..calculus.matrices import matrices
from ..calculus.operators import OperatorKernel, agree, operator_kernel
from ..calculus.vectors import (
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
from .spaces import euclidean, hyperbolic, positive_definite
from .spaces.hyperbolic import at, kappa, length, on_hyperboloid, origin, v, w, x

far = sp.Symbol("t", positive=True)  # the time along the ray
k = sp.sqrt(kappa)
q, u, n, g = ambient("q u n g")  # the base, the direction, the end of the ray, and the gradient
B, level, share = sp.symbols("B level share", real=True)


def by_squares(square: Expr, speed: Expr) -> Expr:
    """What a term of the squared distance adds to B, if the ray has this speed in it."""
    return sp.limit((square - (speed * far) ** 2) / (2 * far), far, sp.oo)


# Hyperbolic space

ray = at(hyperbolic.curve.subs(length, 1), x=q, v=u, t=far)


def _hyperbolic_limit() -> Expr:
    """Along the ray, cosh(k d) is a growing and a decaying exponential with positive factors."""
    growth, ahead, behind = sp.symbols("growth ahead behind", positive=True)
    distance = at(hyperbolic.distance, y=ray)
    (cosh,) = (call.args[0] for call in distance.atoms(sp.acosh))
    terms = sp.expand(cosh.rewrite(sp.exp)).subs(sp.exp(k * far), growth)
    excess = distance.subs(cosh, (ahead * growth + behind / growth) / 2) - sp.log(growth) / k
    return sp.limit(excess.rewrite(sp.log), growth, sp.oo).subs(ahead, 2 * terms.coeff(growth))


hyperbolic_value = _hyperbolic_limit()
ideal_point = riesz(sp.expand(sp.exp(k * hyperbolic_value)), x) / -k  # a null vector
value_towards_n = substitute(hyperbolic_value, {u: solve_for_vector(ideal_point, u, n)}).expand()
gradient_towards_n = hyperbolic.gradient(value_towards_n).map(sp.cancel)
hyperbolic_gradient = substitute(gradient_towards_n, {n: ideal_point})


_height = sp.Symbol("height")
_end = solve_for_vector(gradient_towards_n.subs(dot(x, n), _height), n, g)  # n, as the gradient g at x fixes it


def _in_gradient(value: Value) -> Value:
    facts = {dot(x, g): 0, dot(g, g): 1}
    return apply(lambda c: sp.cancel(c.xreplace(facts)), on_hyperboloid(substitute(value, {n: _end})))


def _time_to_level() -> Expr:
    """Follow the geodesic along the gradient until B has reached the level."""
    height = sp.exp(k * value_towards_n)
    moved = substitute(height, {x: at(hyperbolic.curve.subs(length, 1), v=g)})
    rise = sp.expand_log(sp.log(_in_gradient(moved / height).rewrite(sp.exp).expand())) / k
    return solve_unique(B + rise - level, hyperbolic.t)


hessian_of_v = _in_gradient(hyperbolic.covariant_derivative(gradient_towards_n))
third_form = sp.factor(differential(dot(substitute(hessian_of_v, {v: u}), w), g, hessian_of_v))
time_to_level = _time_to_level()

# Flat space

_offset, _unit = spatial("D u")


def _flat_limit() -> Expr:
    gap = _offset - substitute(euclidean.curve, {euclidean.x: Vector({}), euclidean.v: _unit, euclidean.t: far})
    along, square = sp.Symbol("along", real=True), sp.Symbol("square", positive=True)
    names = {dot(_unit, _unit): 1, dot(_offset, _unit): along, dot(_offset, _offset): square}
    return sp.limit(sp.sqrt(dot(gap, gap).xreplace(names)) - far, far, sp.oo).subs(along, dot(_offset, _unit))


flat_value = _flat_limit()
flat_gradient = riesz(differential(flat_value, _offset, euclidean.v), euclidean.v)

# Products: in a factor, the ray has the speed `share`, and the distance is share t + B in the limit.
factor_term = by_squares((share * far + B) ** 2, share)

# Matrices of any size, with the base at the identity and a diagonal direction whose entries ascend

N, U, V = matrices("N U V")
pivot, _gap = sp.symbols("pivot gap", positive=True)
excess = sp.Symbol("excess", real=True)
_matrix_ray = positive_definite.curve.subs(positive_definite.t, far)

# Write X = N D N*, with N unit lower triangular and the squared pivots in D. Congruence by N is an isometry, so X and D
# differ in their distance from a point R of the ray by at most d(N R N*, R). That is the distance from I to F F*, for
# F = R^(-1/2) N R^(1/2). F tends to I, so B(X) = B(D). If two entries of the direction tie, that holds by continuity.
shear = (diagonal(_matrix_ray) ** -sp.S.Half * entrywise(N) * diagonal(_matrix_ray) ** sp.S.Half)[N]
if sp.limit(sp.powsimp(shear.subs(a, b + _gap)).expand(), far, sp.oo) != 0:
    raise ValueError("the entries below the diagonal do not fade along the ray")

# D and R are diagonal, so their squared distance is a sum over the diagonal.
_log_ratio = positive_definite.logarithm.subs(positive_definite.eigenvalue, pivot**2 / _matrix_ray)
pivot_term = sp.expand(by_squares(sp.expand_log(_log_ratio) ** 2, a))


def _gradient_eigenvalue() -> Expr:
    """At X = C C*, the geodesic C exp(t Z) C* multiplies each pivot by that of exp(t Z).

    A diagonal entry of exp(t Z) is the squared pivot plus squares of order t^2, and starts at the rate m of Z.
    """
    t, rest = positive_definite.t, sp.Symbol("rest", real=True)
    moved = sp.sqrt(positive_definite.curve.subs(a, m) + rest * t**2)
    return pivot_term.subs(pivot, moved).diff(t).subs(t, 0) / m


gradient_eigenvalue = _gradient_eigenvalue()

# H(d) = (H(d^2 / 2) - Dd Dd) / d, and the factor is even in a - b.
_half_square = positive_definite.hessian_factor
hessian_factor = sp.limit(_half_square.subs({a: far * _gap, b: 0}) / far, far, sp.oo).subs(_gap, abs(a - b))


def covariant_rate(factor: Expr) -> Entries:
    """(nabla_V Hess)(U), for a Hessian that scales entries by a function of the eigenvalues of the gradient.

    Parallel transport is a congruence. So in a parallel frame only the gradient changes, at the rate Hess(V).
    """
    return entrywise(U, factor).differential(entrywise(V, factor))


if not agree(covariant_rate(_half_square), positive_definite.third_entries):
    raise ValueError("for the squared distance, that rule disagrees with the Christoffel symbols")
third_entries = covariant_rate(hessian_factor)
third_factor = third_entries[V, U]


def hyperbolic_at() -> Kernel:
    summary = (
        "B at exp_q(log), where |log| = L, and its gradient transported to q. Then exp(-k B), and how far a "
        "turn of log by one radian moves the point."
    )
    log, unit, direction = spatial("log u c")
    given = {length: sp.sqrt(dot(log, log)), unit: direction / sp.sqrt(dot(direction, direction))}
    kernel = Kernel("hyperbolic", summary, [log, length, unit, kappa], given)
    root = kernel.let("k", k)
    z = kernel.let("z", root * length)
    e = kernel.let("e", log * kernel.choose("inverse", sp.Eq(length, 0, evaluate=False), 0, 1 / length, at_limit=True))
    chord = kernel.let("chord", unit - e)  # 1 - cos would cancel along the ray
    versine = kernel.let("versine", dot(chord, chord) / 2)
    sinh, rise = kernel.let("sinh", sp.sinh(z)), kernel.let("rise", 2 * sp.sinh(z / 2) ** 2)
    decay = kernel.let("decay", sp.exp(-z))
    height = kernel.let("height", decay + versine * sinh)
    value = kernel.choose("value", z < 1, log1p(rise - dot(e, unit) * sinh), sp.log(height))
    slope = chord * (-1 / height) + e * ((versine * rise - decay) / height)

    point = at(hyperbolic.exp, x=origin, v=log)
    here = {x: point, q: origin, u: unit}
    exact, field = substitute(hyperbolic_value, here), substitute(hyperbolic_gradient, here)
    derived = [
        exact,
        spatial_part(at(hyperbolic.transport, x=point, y=origin, w=field)),
        sp.exp(-k * exact),
        point.terms[log.name] * length,
    ]
    return kernel.returns(value / root, slope, 1 / height, sinh / root, derived=derived)


def hyperbolic_hessian() -> Kernel:
    field, along = spatial("g v")
    value = substitute(hessian_of_v, {g: field, v: along})
    return as_derived("hyperbolic_hessian", "The Hessian along v, from the gradient g.", [field, along, kappa], value)


def hyperbolic_third() -> Kernel:
    vectors = spatial("g v u w")
    value = substitute(third_form, dict(zip((g, v, u, w), vectors, strict=True)))
    return as_derived("hyperbolic_third", "T(v; u, w), from the gradient g.", [*vectors, kappa], value)


def flat() -> Kernel:
    return as_derived("flat", "B at q + D, and its gradient.", [_offset, _unit], flat_value, flat_gradient)


def of_factor() -> Kernel:
    return as_derived("of_factor", "What one factor of a product adds to B.", [share, B], factor_term)


def of_pivot() -> Kernel:
    summary = "What a diagonal entry of the Cholesky factor adds to B, for the entry a of the direction."
    return as_derived("of_pivot", summary, [a, pivot], pivot_term)


def of_excess() -> Kernel:
    kernel = Kernel("of_excess", "The same, from the square of that entry less one.", [a, excess])
    return kernel.returns(-a * log1p(excess), derived=pivot_term.subs(pivot, sp.sqrt(1 + excess)))


def matrix_gradient() -> Kernel:
    return as_derived("matrix_gradient", "An eigenvalue of the gradient.", [a], gradient_eigenvalue)


def matrix_hessian() -> Kernel:
    summary = "The factor of an entry in the Hessian, at eigenvalues a and b of the gradient."
    return as_derived("matrix_hessian", summary, [a, b], hessian_factor)


def matrix_third() -> Kernel:
    summary = "The factor of V_im U_mj in (nabla_V Hess)(U)_ij, at eigenvalues a, m, b of the gradient."
    kernel = Kernel("matrix_third", summary, [a, m, b])
    ratio = kernel.bounded_ratio("ratio", abs(a - b) - abs(m - b), a - m)
    return kernel.returns(ratio * abs(a - m) / 4, derived=third_factor)


def matrix_hessian_at() -> OperatorKernel:
    summary = "V -> Hess(V), where the gradient is Q diag(a) Q*."
    return operator_kernel("matrix_hessian_at", summary, "V", entrywise(V, hessian_factor), matrix_hessian())


def matrix_third_at() -> OperatorKernel:
    summary = "(V, U) -> (nabla_V Hess)(U), where the gradient is Q diag(a) Q*."
    return operator_kernel("matrix_third_at", summary, "V U", third_entries, matrix_third())


def step_to_level() -> Kernel:
    (field,) = spatial("g")
    summary = "The step from a point with the value B and the gradient g to the nearest point of a horosphere."
    return as_derived("step_to_level", summary, [B, field, level], field * time_to_level)


SUBJECT = Subject(
    "busemann",
    "Busemann functions",
    [
        *(hyperbolic_at, hyperbolic_hessian, hyperbolic_third, flat, of_factor),
        *(of_pivot, of_excess, matrix_gradient, matrix_hessian, matrix_third),
        *(matrix_hessian_at, matrix_third_at, step_to_level),
    ],
)
