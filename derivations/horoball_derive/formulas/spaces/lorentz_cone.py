"""The Lorentz cone, with the Hessian of the barrier -log det as its metric.

Here det X = -<X, X>. A point is X = r Z, with Z on the unit hyperboloid. In log r and Z the metric
turns out to be a multiple of that of a product, so the geodesics are those of a line and of
hyperbolic space. Frame coordinates are those of that product.
"""

import sympy as sp
from sympy.codegen.cfunctions import expm1, log1p

from ...calculus.algebra import is_zero
from ...calculus.equations import isolate
from ...calculus.kernel import Kernel, as_derived
from ...calculus.vectors import (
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
    time_part,
)
from ..catalogue import Subject
from ..regular import asinhc, sinhc
from . import hyperbolic, hyperboloid
from .hyperbolic import at, from_partials, kappa

X, U, V, W, G, H = ambient("X U V W G H")
x, z, v, c, g, h, e = spatial("x z v c g h e")
x0, z0, r, a = sp.symbols("x0 z0 r a", positive=True)
v0, c0, g0, h0, e0, s = sp.symbols("v0 c0 g0 h0 e0 s", real=True)
Z = z + TIME * z0

determinant = -dot(X, X)
_size = sp.sqrt(substitute(determinant, {X: x + TIME * x0}))
barrier = -sp.log(determinant)
metric = differential(differential(barrier, X, U), X, V)


def inner(point: Vector, first: Vector, second: Vector) -> Expr:
    return substitute(metric, {X: point, U: first, V: second})


scale = sp.cancel(inner(X, X, X))


def _require_a_product() -> None:
    """Let log r change at the rate s, and Z with the velocity W."""
    velocity = X * s + W
    square = inner(X, velocity, velocity).subs(dot(X, W), 0)
    if not is_zero(square - scale * (s**2 + dot(W, W) / determinant)):
        raise ValueError("the barrier's metric is not that of a product")


_require_a_product()
_root = sp.sqrt(scale)


def _raise_index(form: Expr) -> Vector:
    """The vector A with metric(A, W) = form. It lies in the span of X and the Minkowski dual of the form."""
    dual, (first, second) = riesz(form, W), sp.symbols("first second")
    defect = riesz(inner(X, G * first + X * second, W), W) - G
    return substitute((G * first + X * second).subs(sp.solve(list(defect.terms.values()), [first, second])), {G: dual})


gradient_of_G = _raise_index(dot(from_partials(G), W)).map(sp.factor)


def _hessian() -> Vector:
    """For a Hessian metric, Koszul's formula leaves half the third derivative of the barrier."""
    bend = substitute(differential(metric, X, W), {U: gradient_of_G}) / 2
    return _raise_index(dot(from_partials(H), W) - bend).map(sp.factor)


hessian_of_H = _hessian()


def _on_the_unit_hyperboloid(formula: Value, **arguments: Vector) -> Value:
    return apply(lambda term: term.xreplace({kappa: sp.Integer(1)}), at(formula, **arguments))


def _tidy(value: Value) -> Value:
    return apply(lambda term: sp.factor(term.subs(dot(z, z), z0**2 - 1)), value)


def _parts(vector: Vector) -> tuple[Expr, Vector]:
    return time_part(vector), spatial_part(vector)


def _frame_of(vector: Vector) -> Vector:
    """The rate of log r as the time part, and the velocity of Z, carried to the origin, as the rest."""
    across = _on_the_unit_hyperboloid(hyperbolic.projection, x=Z, z=vector)
    carried = _on_the_unit_hyperboloid(hyperbolic.transport, x=Z, y=TIME, w=across)
    return _tidy((spatial_part(carried) - TIME * dot(vector, Z)) * (_root / r))


frame_of_v = _frame_of(v + TIME * v0)
vector_of_c = _tidy((Z * c0 + _on_the_unit_hyperboloid(hyperbolic.transport, x=TIME, y=Z, w=c)) * (r / _root))
exp_at_identity = _on_the_unit_hyperboloid(hyperbolic.exp, x=TIME, v=c / _root) * sp.exp(c0 / _root)


def _log_at_identity(point: Vector) -> Vector:
    """Solve for the time at which the geodesic from the origin has the spatial part of Z."""
    size, space = sp.sqrt(-dot(point, point)), spatial_part(point)
    reach = _on_the_unit_hyperboloid(hyperbolic.curve.subs(hyperbolic.length, 1), x=TIME, v=c).terms[c.name]
    time = isolate(reach, hyperbolic.t, sp.sqrt(dot(space, space)) / size)
    return (TIME * sp.log(size) + space * (time / sp.sqrt(dot(space, space)))) * _root


def _lorentz_product(kernel: Kernel, name: str, time: Expr, space: Vector) -> Expr:
    """-<X, V>, which cancels near the boundary."""
    return kernel.error_free(name, "lorentz_product", (x0, x, time, space), x0 * time - dot(x, space))


def split() -> Kernel:
    kernel = Kernel("split", "r and Z, where a is the length of x.", [x0, x, a], {a: sp.sqrt(dot(x, x))})
    kernel.nonnegative = [x0 - sp.sqrt(dot(x, x))]
    larger = kernel.let("larger", x0 + a)  # of the two eigenvalues
    smaller = kernel.let("smaller", _lorentz_product(kernel, "det", x0, x) / larger)
    size = kernel.let("r", sp.sqrt(smaller * larger))
    return kernel.returns(size, x0 / size, x / size, derived=[_size, x0 / _size, x / _size])


def to_product() -> Kernel:
    summary = "The coordinate on the line, and the spatial part on the hyperboloid, in the metric's own scale."
    return as_derived("to_product", summary, [r, z], _root * sp.log(r), z * _root)


def from_product() -> Kernel:
    point = (x + TIME * x0) * (sp.exp(s / _root) / _root)
    return as_derived("from_product", "The point of the cone, from those and the time x0.", [s, x0, x], *_parts(point))


def to_frame() -> Kernel:
    """The two coordinates in the plane of X follow from the rates of the determinant and of the larger eigenvalue."""
    kernel = Kernel("to_frame", "The frame coordinates of (v0, v).", [x0, x, r, v0, v], {r: _size})
    kernel.nonnegative = [x0 - sp.sqrt(dot(x, x))]
    base = hyperboloid.polar_form(kernel)
    across, along = hyperboloid.split(kernel, base, v)
    growth = kernel.let("growth", _lorentz_product(kernel, "product", v0, v) / r**2)
    outward = kernel.let("outward", (v0 + along) / (x0 + base.a) - growth)
    derived = substitute(frame_of_v, {z: x / r}).subs(z0, x0 / r)
    rest = across * (_root / r) + base.u * (_root * outward)
    return kernel.returns(_root * growth, rest, derived=list(_parts(derived)))


def from_frame() -> Kernel:
    return as_derived("from_frame", "The vector with these frame coordinates.", [r, z0, z, c0, c], *_parts(vector_of_c))


def exp_excess() -> Kernel:
    kernel = Kernel("exp_excess", "The frame coordinates of exp(c) - x, for a short step c from x.", [c0, c])
    t = kernel.let("t", sp.sqrt(dot(c, c)) / _root)
    growth = kernel.let("growth", expm1(c0 / _root))
    time = _root * (growth * sp.cosh(t) + 2 * sp.sinh(t / 2) ** 2)
    return kernel.returns(time, c * ((growth + 1) * sinhc(t)), derived=list(_parts((exp_at_identity - TIME) * _root)))


def log_of_excess() -> Kernel:
    kernel = Kernel("log_of_excess", "The logarithm of a near point y, from the frame coordinates of y - x.", [e0, e])
    kernel.nonnegative = [1 + e0 / _root]
    ee = kernel.let("ee", dot(e, e) / scale)
    change = kernel.let("change", e0 / _root * (2 + e0 / _root) - ee)  # of the determinant
    size = kernel.let("size", sp.sqrt(1 + change))
    derived = list(_parts(_log_at_identity(TIME + (e + TIME * e0) / _root)))
    return kernel.returns(_root * log1p(change) / 2, e * (asinhc(sp.sqrt(ee) / size) / size), derived=derived)


def log_of_direction() -> Kernel:
    summary = "The hyperbolic part of the logarithm of y, from that of the frame coordinates of y r(x) / r(y)."
    kernel = Kernel("log_of_direction", summary, [e])
    on_the_sheet = e / _root + TIME * sp.sqrt(1 + dot(e, e) / scale)
    sinh = kernel.let("sinh", sp.sqrt(dot(e, e) / scale))
    return kernel.returns(e * asinhc(sinh), derived=spatial_part(_log_at_identity(on_the_sheet)))


_IN_COORDINATES = {X: x + TIME * x0, G: g + TIME * g0, H: h + TIME * h0, V: v + TIME * v0}


def gradient() -> Kernel:
    value = substitute(gradient_of_G, _IN_COORDINATES)
    return as_derived("gradient", "The gradient, from partial derivatives.", [x0, x, g0, g], *_parts(value))


def hessian() -> Kernel:
    summary = "The Hessian along v, from partial derivatives g and their rate of change h."
    value = substitute(hessian_of_H, _IN_COORDINATES)
    return as_derived("hessian", summary, [x0, x, g0, g, h0, h, v0, v], *_parts(value))


SUBJECT = Subject(
    "lorentz_cone",
    "The Lorentz cone",
    [
        *(split, to_product, from_product, to_frame, from_frame),
        *(exp_excess, log_of_excess, log_of_direction, gradient, hessian),
    ],
)
