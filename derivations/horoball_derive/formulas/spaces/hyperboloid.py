"""Stable forms on the hyperboloid.

A point is its spatial part x and its time x0, and a tangent vector is its spatial part. Far from
the origin, Minkowski products cancel. The careful kernels therefore split each vector into a
part along x and a part across it, with exact products. The `_quick` kernels use plain products
and say in which rows those can be trusted.
"""

from typing import NamedTuple

import sympy as sp

from ...calculus.equations import solve_unique
from ...calculus.kernel import Kernel, as_derived
from ...calculus.vectors import TIME, Expr, Vector, dot, spatial, spatial_part, substitute
from ..catalogue import Subject
from ..regular import asinhc, sinhc
from . import hyperbolic
from .hyperbolic import at, kappa, origin, t

x, y, v, c, g, h = spatial("x y v c g h")
x0, y0 = sp.symbols("x0 y0", positive=True)
v0, g0, h0 = sp.symbols("v0 g0 h0", real=True)
X, Y = x + TIME * x0, y + TIME * y0

_squared_time = sp.Symbol("T")
time_of_x = sp.sqrt(solve_unique((dot(X, X) + 1 / kappa).subs(x0**2, _squared_time), _squared_time))
time_of_v = solve_unique(dot(X, v + TIME * v0), v0)
V = v + TIME * time_of_v

ONE_POINT = {x0: time_of_x}
TWO_POINTS = ONE_POINT | {y0: substitute(time_of_x, {x: y})}
LOSS = 16  # a quick kernel is trusted while cancellation costs at most this factor

frame_of_v = spatial_part(at(hyperbolic.transport, x=X, y=origin, w=V))
vector_of_c = at(hyperbolic.transport, x=origin, y=X, w=c)


class Base(NamedTuple):
    """The polar form x = a u of the base point, with u = 0 at the origin."""

    k: Expr
    xx: Expr
    inverse: Expr
    a: Expr
    u: Vector


def polar_form(kernel: Kernel) -> Base:
    k = kernel.let("k", sp.sqrt(kappa))
    xx = kernel.let("xx", dot(x, x))
    inverse = kernel.choose("inverse_norm", sp.Eq(xx, 0), 0, sp.sqrt(1 / xx))
    return Base(k, xx, inverse, kernel.let("a", sp.sqrt(xx)), kernel.let("u", x * inverse))


def _orthogonalise(kernel: Kernel, name: str, base: Base, rest: Vector) -> Vector:
    return kernel.let(name, rest - base.u * dot(rest, base.u))


def _less_a_multiple(kernel: Kernel, name: str, routine: str, w: Vector, share: Expr, whole: Vector) -> Vector:
    """`whole` less a multiple of x. A target may improve on `share`, so the proof holds for any factor."""
    meaning = whole - x * sp.Symbol(f"any_{share}", real=True)
    rest: Vector = kernel.error_free(name, routine, (w, share, x), meaning)
    return rest


def split(kernel: Kernel, base: Base, w: Vector) -> tuple[Vector, Expr]:
    """w = across + along u, with `across` accurate even when it is tiny."""
    along = kernel.let(f"{w.name}_along", dot(w, base.u))
    share = kernel.let(f"{w.name}_share", along * base.inverse)
    rest = _less_a_multiple(kernel, f"{w.name}_rest", "residual", w, share, w)
    return _orthogonalise(kernel, f"{w.name}_across", base, rest), along


def split_difference(kernel: Kernel, base: Base, difference: Vector) -> tuple[Vector, Expr]:
    """The same split of y - x, free of the rounding of that difference."""
    along = kernel.let("D_along", dot(difference, base.u))
    share = kernel.let("D_share", along * base.inverse)
    rest = _less_a_multiple(kernel, "D_rest", "residual_of_difference", y, share, y - x)
    return _orthogonalise(kernel, "P", base, rest), along


class _Separation(NamedTuple):
    """y as seen from x: P + rho u, of length s/k, where s = sinh(k d)."""

    P: Vector
    PP: Expr
    rho: Expr
    s: Expr


def _separation(kernel: Kernel, base: Base) -> _Separation:
    k, a = base.k, base.a
    P, along = split_difference(kernel, base, kernel.let("D", y - x))
    PP = kernel.let("PP", dot(P, P))
    b = kernel.let("b", dot(y, base.u))
    conjugate = kernel.let("conjugate", k * (x0 * b + a * y0))
    ratio = kernel.let("ratio", (b + a) / conjugate)
    rho = kernel.choose("rho", b > 0, along * ratio - kappa * base.xx * PP / conjugate, k * (x0 * b - a * y0))
    return _Separation(P, PP, rho, kernel.let("s", k * sp.sqrt(PP + rho**2)))


def magnitude(kernel: Kernel, value: Expr) -> Expr:
    """|value| as two branches, which the prover can follow."""
    return kernel.choose(f"abs_{value}", value < 0, -value, value)


def _shoot(kernel: Kernel, base: Base, across: Vector, along: Expr, z: Expr = None) -> Vector:
    """The end of the geodesic whose velocity has the frame coordinates across + along u, of length z/k."""
    k, a = base.k, base.a
    sideways = kernel.let("sideways", dot(across, across))
    if z is None:
        z = kernel.let("z", k * sp.sqrt(sideways + along**2))
    S = kernel.let("S", sinhc(z))
    rise = kernel.let("rise", 2 * a * sp.sinh(z / 2) ** 2 + S * along * k * x0)
    # A long step towards the origin would subtract two huge numbers.
    height = kernel.let(
        "height",
        a * sp.exp(-z) - sp.sinh(z) / (kappa * (x0 + a)) + kappa * x0 * S * sideways / (z - k * along),
    )
    inward = (along < 0) & (2 * z > 1)
    radial = kernel.choose("radial", inward, base.u * height, x + base.u * rise)
    return radial + across * S


def _minkowski(space: Vector, time: Expr) -> Vector:
    return space + TIME * time


def time() -> Kernel:
    return as_derived("time", "The time coordinate of a point.", [x, kappa], time_of_x)


def tangent_time() -> Kernel:
    return as_derived("tangent_time", "The time coordinate of a tangent vector.", [x, x0, v], time_of_v)


def dist() -> Kernel:
    kernel = Kernel("dist", "The distance from x to y.", [x, x0, y, y0, kappa], TWO_POINTS)
    base = polar_form(kernel)
    s = _separation(kernel, base).s
    return kernel.returns(sp.asinh(s) / base.k, derived=at(hyperbolic.distance, x=X, y=Y))


def log() -> Kernel:
    kernel = Kernel("log", "The logarithm of y at x, and its time.", [x, x0, y, y0, kappa], TWO_POINTS)
    base = polar_form(kernel)
    P, _, rho, s = _separation(kernel, base)
    scale = kernel.let("scale", asinhc(s))
    along = kernel.let("along", scale * base.k * rho)
    space, time = P * scale + base.u * (along * x0), along * base.a
    return kernel.returns(space, time, assembled=_minkowski, derived=at(hyperbolic.log, x=X, y=Y))


def frame_log() -> Kernel:
    kernel = Kernel("frame_log", "The logarithm in the frame at x.", [x, x0, y, y0, kappa], TWO_POINTS)
    base = polar_form(kernel)
    P, _, rho, s = _separation(kernel, base)
    scale = kernel.let("scale", asinhc(s))
    derived = substitute(frame_of_v, {v: spatial_part(at(hyperbolic.log, x=X, y=Y))})
    return kernel.returns(P * scale + base.u * (scale * rho), derived=derived)


def exp() -> Kernel:
    kernel = Kernel("exp", "The exponential of v at x.", [x, x0, v, kappa], ONE_POINT)
    base = polar_form(kernel)
    across, along = split(kernel, base, v)
    end = _shoot(kernel, base, across, kernel.let("along", along / (base.k * x0)))
    return kernel.returns(end, derived=spatial_part(at(hyperbolic.exp, x=X, v=V)))


def frame_exp() -> Kernel:
    kernel = Kernel("frame_exp", "The exponential of the frame coordinates c.", [x, x0, c, kappa], ONE_POINT)
    base = polar_form(kernel)
    end = _shoot(kernel, base, *split(kernel, base, c))
    return kernel.returns(end, derived=spatial_part(at(hyperbolic.exp, x=X, v=vector_of_c)))


def geodesic() -> Kernel:
    kernel = Kernel("geodesic", "The point at time t from x to y.", [x, x0, y, y0, t, kappa], TWO_POINTS)
    base = polar_form(kernel)
    P, _, rho, s = _separation(kernel, base)
    scale = kernel.let("scale", t * asinhc(s))
    z = kernel.let("z", magnitude(kernel, t) * sp.asinh(s))
    end = _shoot(kernel, base, kernel.let("across", P * scale), kernel.let("along", rho * scale), z)
    return kernel.returns(end, derived=spatial_part(at(hyperbolic.geodesic, x=X, y=Y)))


def rotate(kernel: Kernel, p: Vector, cosine: Expr, square: Expr, w: Vector) -> Vector:
    """Rotate w in the plane of x and p, by the half-angle form w + 2 (cosine K w + K K w) / square."""
    Kw = kernel.let("Kw", x * (kappa * dot(p, w)) - p * (kappa * dot(x, w)))
    KKw = kernel.let("KKw", x * (kappa * dot(p, Kw)) - p * (kappa * dot(x, Kw)))
    weight = kernel.let("weight", 2 / square)
    return kernel.let("rotated", w + Kw * (weight * cosine) + KKw * weight)


def _carry(kernel: Kernel, base: Base, c: Vector) -> Vector:
    """Parallel transport from x to y turns the frame coordinates c in the plane of the two points."""
    kernel.nonnegative = [-dot(X, Y)]  # for two points of the upper sheet
    P, PP, _, s = _separation(kernel, base)
    cosine = kernel.let("cosine", 1 + base.k * x0 + base.k * y0 + sp.sqrt(1 + s**2))
    return rotate(kernel, P, cosine, cosine**2 + kappa**2 * base.xx * PP, c)


def transport() -> Kernel:
    kernel = Kernel("transport", "Parallel transport of v from x to y.", [x, x0, y, y0, v, kappa], TWO_POINTS)
    base = polar_form(kernel)
    across, along = split(kernel, base, v)
    at_y = _carry(kernel, base, kernel.let("at_x", across + base.u * (along / (base.k * x0))))
    return kernel.returns(
        at_y + y * (kappa * dot(at_y, y) / (1 + base.k * y0)),
        derived=spatial_part(at(hyperbolic.transport, x=X, y=Y, w=V)),
    )


def frame_transport() -> Kernel:
    kernel = Kernel("frame_transport", "The same, in frame coordinates.", [x, x0, y, y0, c, kappa], TWO_POINTS)
    moved = at(hyperbolic.transport, x=X, y=Y, w=vector_of_c)
    derived = spatial_part(at(hyperbolic.transport, x=Y, y=origin, w=moved))
    return kernel.returns(_carry(kernel, polar_form(kernel), c), derived=derived)


def to_frame() -> Kernel:
    summary = "The coordinates of v in the orthonormal frame transported from the origin to x."
    kernel = Kernel("to_frame", summary, [x, x0, v, kappa], ONE_POINT)
    base = polar_form(kernel)
    across, along = split(kernel, base, v)
    return kernel.returns(across + base.u * (along / (base.k * x0)), derived=frame_of_v)


def from_frame() -> Kernel:
    summary = "The tangent vector with the frame coordinates c."
    return as_derived("from_frame", summary, [x, x0, c, kappa], spatial_part(vector_of_c).map(sp.factor))


def _chord(kernel: Kernel) -> tuple[Vector, Expr, Expr, Expr]:
    """y - x, its time, its Minkowski square, and the test that this square kept its digits."""
    D = kernel.let("D", y - x)
    DD = kernel.let("DD", dot(D, D))
    D0 = kernel.let("D0", (2 * dot(x, D) + DD) / (x0 + y0))
    Q = kernel.let("Q", DD - D0**2)
    return D, D0, Q, DD <= LOSS * Q


def dist_quick() -> Kernel:
    kernel = Kernel("dist_quick", "The distance, from the chord.", [x, x0, y, y0, kappa], TWO_POINTS)
    *_, Q, trusted = _chord(kernel)
    half_k = kernel.let("half_k", sp.sqrt(kappa) / 2)
    distance = sp.asinh(half_k * sp.sqrt(Q)) / half_k
    return kernel.returns(distance, derived=at(hyperbolic.distance, x=X, y=Y), trusted=trusted)


def dist_from_dot() -> Kernel:
    summary = "The distance as derived, for points well apart, from their spatial product."
    xy = sp.Symbol("xy", real=True)
    kernel = Kernel("dist_from_dot", summary, [xy, x0, y0, kappa], TWO_POINTS | {xy: dot(x, y)})
    times = kernel.let("times", kappa * x0 * y0)
    cosh = kernel.let("cosh", times - kappa * xy)
    distance = sp.log(cosh + sp.sqrt(cosh**2 - 1)) / sp.sqrt(kappa)  # twice as fast as acosh on many processors
    return kernel.returns(distance, derived=at(hyperbolic.distance, x=X, y=Y), trusted=times <= LOSS * (cosh - 1))


def log_quick() -> Kernel:
    kernel = Kernel("log_quick", "The logarithm, from the chord.", [x, x0, y, y0, kappa], TWO_POINTS)
    D, D0, Q, trusted = _chord(kernel)
    q = kernel.let("q", kappa * Q / 4)
    scale = kernel.let("scale", asinhc(sp.sqrt(q)) / sp.sqrt(1 + q))
    of_x = kernel.let("of_x", 2 * q * scale)
    space, time = D * scale - x * of_x, D0 * scale - x0 * of_x
    derived = at(hyperbolic.log, x=X, y=Y)
    return kernel.returns(space, time, assembled=_minkowski, derived=derived, trusted=trusted)


def log_from_product() -> Kernel:
    summary = "From the Minkowski product of x and y: their distance, and the factors of y and of x in the logarithm."
    excess = sp.Symbol("excess", positive=True)
    product, given = sp.Symbol("product", real=True), -(1 + 2 * excess) / kappa
    kernel = Kernel("log_from_product", summary, [product, kappa], {product: given})
    q = kernel.let("q", (-kappa * product - 1) / 2)
    half = kernel.let("half", sp.sqrt(q))
    ratio = kernel.let("ratio", asinhc(half))
    scale = kernel.let("scale", ratio / sp.sqrt(1 + q))
    exact = hyperbolic.distance, *(hyperbolic.log.terms[end.name] for end in (hyperbolic.y, hyperbolic.x))
    derived = [part.subs(dot(hyperbolic.x, hyperbolic.y), given) for part in exact]
    return kernel.returns(2 * half * ratio / sp.sqrt(kappa), scale, kappa * product * scale, derived=derived)


def exp_quick() -> Kernel:
    given = ONE_POINT | {v0: time_of_v}
    kernel = Kernel("exp_quick", "The exponential, with plain products.", [x, x0, v, v0, kappa], given)
    vv = kernel.let("vv", dot(v, v))
    square = kernel.let("square", vv - v0**2)
    z = kernel.let("z", sp.sqrt(kappa * square))
    C = kernel.let("C", sp.cosh(z))
    S = kernel.let("S", sinhc(z))
    trusted = (vv <= LOSS * square) & (x0 * C <= LOSS * (x0 * C + v0 * S))
    return kernel.returns(x * C + v * S, derived=spatial_part(at(hyperbolic.exp, x=X, v=V)), trusted=trusted)


def project() -> Kernel:
    value = spatial_part(at(hyperbolic.projection, x=X, z=g + TIME * g0))
    return as_derived("project", "The tangent part of the ambient vector (g, g0).", [x, x0, g, g0, kappa], value)


def gradient() -> Kernel:
    value = spatial_part(at(hyperbolic.projection, x=X, z=hyperbolic.from_partials(g + TIME * g0)))
    return as_derived("gradient", "The gradient, from partial derivatives.", [x, x0, g, g0, kappa], value)


def hessian() -> Kernel:
    first, second = (hyperbolic.from_partials(partials) for partials in (g + TIME * g0, h + TIME * h0))
    value = substitute(
        hyperbolic.ambient_hessian,
        {hyperbolic.x: X, hyperbolic.v: V, hyperbolic.g: first, hyperbolic.h: second},
    )
    summary = "The Hessian along v, from partial derivatives g and their rate of change h."
    return as_derived("hessian", summary, [x, x0, g, g0, h, h0, v, kappa], spatial_part(value))


SUBJECT = Subject(
    "hyperboloid",
    "The hyperboloid",
    [
        *(time, tangent_time, dist, log, exp, geodesic, transport),
        *(to_frame, from_frame, frame_log, frame_exp, frame_transport, project, gradient, hessian),
        *(log_from_product, dist_from_dot, dist_quick, log_quick, exp_quick),
    ],
)
