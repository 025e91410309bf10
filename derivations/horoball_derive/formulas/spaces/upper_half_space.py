"""The upper half-space, as a chart of the hyperboloid.

A point is a horizontal vector x and a height a, and a tangent vector is v and v0. Horizontal vectors are orthogonal to
the last spatial axis e. The stable forms measure every length against a height before they square it, so that the
scale of the coordinates costs nothing.
"""

from typing import NamedTuple

import sympy as sp

from ...calculus.equations import solve_unique
from ...calculus.kernel import Kernel
from ...calculus.vectors import (
    TIME,
    Dot,
    Expr,
    Value,
    Vector,
    apply,
    axes,
    differential,
    dot,
    riesz,
    spatial,
    spatial_part,
    substitute,
)
from ..catalogue import Subject
from ..regular import asinhc, sinhc
from . import hyperbolic
from .hyperbolic import at, kappa

(e,) = axes("e")
x, y, v, w, c, g, h = spatial("x y v w c g h")
a, b, x0 = sp.symbols("a b x0", positive=True)
v0, w0, c0, g0, h0, last = sp.symbols("v0 w0 c0 g0 h0 last", real=True)
infinity = TIME + e  # the light ray that the chart sends to infinite height

Parts = tuple[Vector, Expr]  # horizontal and vertical


def _using_horizontality(value: Value) -> Value:
    products = {product: sp.S.Zero for product in value.atoms(Dot) if e.name in product.args}
    return apply(lambda coefficient: coefficient.xreplace(products), value)


def _product(first: Vector, second: Vector) -> Expr:
    return _using_horizontality(dot(first, second))


def _horizontal(vector: Vector) -> Vector:
    terms = _using_horizontality(vector).terms
    return Vector({name: terms[name] for name in terms if name not in (e.name, TIME.name)})


def down(point: Vector) -> Parts:
    """The definition of the chart. Its levels of height are the horospheres about `infinity`."""
    depth = -_product(point, infinity)
    return _horizontal(point) / depth, 1 / (sp.sqrt(kappa) * depth)


def _lift() -> Vector:
    """The point of the hyperboloid that goes down to (x, a)."""
    depth = sp.Symbol("depth", positive=True)
    point = x * depth + e * last + TIME * (last + depth)
    point = point.subs(last, solve_unique(sp.expand(_product(point, point) + 1 / kappa), last))
    return point.subs(depth, solve_unique(sp.cancel(down(point)[1]) - a, depth)).map(sp.factor)


X = _lift()
Y = substitute(X, {x: y, a: b})


def _along(value: Value, horizontal: Vector, vertical: Expr) -> Value:
    """The derivative when the point (x, a) moves."""
    return differential(value, x, horizontal) + value.diff(a) * vertical


def _down_vector(point: Vector, vector: Vector) -> Parts:
    s = sp.Dummy("s", real=True)
    horizontal, vertical = down(point + vector * s)
    return horizontal.diff(s).subs(s, 0), vertical.diff(s).subs(s, 0)


def _times(parts: Parts, factor: Expr) -> list[Vector | Expr]:
    return [part * factor for part in parts]


V = _along(X, v, v0).map(sp.factor)
squared_scale = sp.factor(_product(V, V) / (dot(v, v) + v0**2))  # the metric is this times the Euclidean one
scale = sp.sqrt(squared_scale)
vector_of_c = substitute(V, {v: c / scale, v0: c0 / scale})
gradient_of_g = _times((g, g0), 1 / squared_scale)


def _hessian() -> list[Vector | Expr]:
    """Hess f(v, w) = D^2 f(v, w) - <D^2 X(v, w), grad f>, for any chart X."""
    bend = _product(_along(V, w, w0), substitute(V, dict(zip((v, v0), gradient_of_g, strict=True))))
    form = sp.expand((dot(h, w) + h0 * w0 - bend) / squared_scale)
    return [riesz(form.subs(w0, 0), w), form.diff(w0)]


hessian_of_h = _hessian()


class _Pair(NamedTuple):
    """(y, b) as seen from (x, a), in units of a."""

    P: Vector
    PP: Expr
    ratio: Expr  # of the heights
    rise: Expr
    s: Expr  # sinh(k d / 2)
    roots: list[Expr]


def _pair(kernel: Kernel) -> _Pair:
    P = kernel.let("P", kernel.let("D", y - x) / a)
    PP, ratio, rise = kernel.let("PP", dot(P, P)), kernel.let("ratio", b / a), kernel.let("rise", (b - a) / a)
    s = kernel.let("s", sp.sqrt((PP + rise**2) / ratio) / 2)
    return _Pair(P, PP, ratio, rise, s, [sp.sqrt(PP + rise**2), sp.sqrt(PP + (ratio + 1) ** 2)])


def dist() -> Kernel:
    kernel = Kernel("dist", "The distance from (x, a) to (y, b).", [x, a, y, b, kappa])
    pair, derived = _pair(kernel), _using_horizontality(at(hyperbolic.distance, x=X, y=Y))
    return kernel.returns(2 * sp.asinh(pair.s) / sp.sqrt(kappa), derived=derived, roots=pair.roots)


def frame_log() -> Kernel:
    kernel = Kernel("frame_log", "The logarithm of (y, b) in the frame at (x, a).", [x, a, y, b, kappa])
    P, PP, ratio, rise, s, roots = _pair(kernel)
    shrink = kernel.let("shrink", asinhc(s) / (ratio * sp.sqrt(kappa) * sp.sqrt(1 + s**2)))
    upwards = kernel.let("upwards", PP + rise * (ratio + 1))
    derived = _times(_down_vector(X, at(hyperbolic.log, x=X, y=Y)), scale)
    return kernel.returns(P * shrink, upwards * shrink / 2, derived=derived, roots=roots)


def frame_exp() -> Kernel:
    kernel = Kernel("frame_exp", "The exponential of the frame coordinates (c, c0).", [x, a, c, c0, kappa])
    k, cc = kernel.let("k", sp.sqrt(kappa)), kernel.let("cc", dot(c, c))
    speed = kernel.let("speed", sp.sqrt(cc + c0**2))
    S = kernel.let("S", k * sinhc(k * speed))
    # On the way up, cosh and sinh would cancel.
    fall = kernel.choose("fall", c0 > 0, sp.exp(-k * speed) + S * cc / (speed + c0), sp.cosh(k * speed) - S * c0)
    step = kernel.let("step", c * (S / fall))
    return kernel.returns(x + step * a, a / fall, derived=list(down(at(hyperbolic.exp, x=X, v=vector_of_c))))


def _turn(kernel: Kernel, horizontal: Vector, vertical: Expr) -> Parts:
    """Transport turns a vector in the vertical plane of the two points. |Q| is the tangent of half the angle."""
    Q = kernel.let("Q", kernel.let("D", y - x) / (a + b))
    QQ = kernel.let("QQ", dot(Q, Q))
    R = kernel.let("R", Q * (2 / (1 + QQ)))
    ahead = kernel.let("ahead", dot(Q, horizontal))
    turned = kernel.let("turned", horizontal + R * (vertical - ahead))
    return turned, kernel.let("turned0", vertical * kernel.let("cosine", (1 - QQ) / (1 + QQ)) - dot(R, horizontal))


def transport() -> Kernel:
    kernel = Kernel("transport", "Parallel transport of (v, v0) from (x, a) to (y, b).", [x, a, y, b, v, v0])
    derived = list(_down_vector(Y, at(hyperbolic.transport, x=X, y=Y, w=V)))
    return kernel.returns(*_times(_turn(kernel, v, v0), kernel.let("ratio", b / a)), derived=derived)


def frame_transport() -> Kernel:
    kernel = Kernel("frame_transport", "Parallel transport of the frame coordinates (c, c0).", [x, a, y, b, c, c0])
    derived = _times(_down_vector(Y, at(hyperbolic.transport, x=X, y=Y, w=vector_of_c)), scale.subs(a, b))
    return kernel.returns(*_turn(kernel, c, c0), derived=derived)


def _scaled(kernel: Kernel, name: str, parts: Parts, factor: Expr) -> Parts:
    """One factor at a time, since a product of two might leave the range of float64."""
    return kernel.let(name, parts[0] * factor), kernel.let(f"{name}0", parts[1] * factor)


def to_frame() -> Kernel:
    kernel = Kernel(
        "to_frame", "The coordinates of (v, v0) in the orthonormal frame along the axes.", [a, v, v0, kappa]
    )
    parts = _times(_scaled(kernel, "u", (v, v0), 1 / a), 1 / sp.sqrt(kappa))
    return kernel.returns(*parts, derived=_times((v, v0), scale))


def from_frame() -> Kernel:
    kernel = Kernel("from_frame", "The tangent vector with the frame coordinates (c, c0).", [a, c, c0, kappa])
    parts = _times(_scaled(kernel, "u", (c, c0), sp.sqrt(kappa)), a)
    return kernel.returns(*parts, derived=_times((c, c0), 1 / scale))


def gradient() -> Kernel:
    kernel = Kernel("gradient", "The gradient, from partial derivatives.", [a, g, g0, kappa])
    parts = _times(_scaled(kernel, "u", _scaled(kernel, "p", (g, g0), a), kappa), a)
    return kernel.returns(*parts, derived=gradient_of_g)


def hessian() -> Kernel:
    summary = "The Hessian along (v, v0), from partial derivatives g and their rate of change h."
    kernel = Kernel("hessian", summary, [a, g, g0, h, h0, v, v0, kappa])
    sums = kernel.let("p", h * a + g * v0 - v * g0), kernel.let("p0", h0 * a + dot(g, v) + g0 * v0)
    return kernel.returns(*_times(_scaled(kernel, "u", sums, kappa), a), derived=hessian_of_h)


def to_hyperboloid() -> Kernel:
    kernel = Kernel("to_hyperboloid", "The spatial part on the hyperboloid, with its last entry apart.", [x, a, kappa])
    depth = kernel.let("depth", 1 / (sp.sqrt(kappa) * a))
    excess = kernel.let("excess", dot(x, x) + (a - 1) * (a + 1))
    return kernel.returns(x * depth, excess * depth / 2, derived=[_horizontal(X), _product(spatial_part(X), e)])


def from_hyperboloid() -> Kernel:
    given = {x0: sp.sqrt(1 / kappa + dot(x, x) + last**2)}
    kernel = Kernel("from_hyperboloid", "The image of the point (x, last, x0).", [x, last, x0, kappa], given)
    depth = kernel.choose("depth", last > 0, (1 / kappa + dot(x, x)) / (x0 + last), x0 - last)
    return kernel.returns(x / depth, 1 / (sp.sqrt(kappa) * depth), derived=list(down(x + e * last + TIME * x0)))


SUBJECT = Subject(
    "upper_half_space",
    "The upper half-space",
    [
        *(dist, frame_log, frame_exp, transport, frame_transport, to_frame, from_frame, gradient, hessian),
        *(to_hyperboloid, from_hyperboloid),
    ],
)
