"""Lemmas of comparison geometry and of convex optimisation. They were used to tune the search."""

import numpy as np
from lemma import corner, lemma, rate, sinhc, zeta
from mpmath import acos, asin, cosh, log, mpf, pi, sinh, sqrt, tanh

import horoball as hb
import horoball_derive as hd

H2, H5, BALL, POLAR = hb.Hyperboloid(2), hb.Hyperboloid(5, kappa=2), hb.PoincareBall(3), hb.Polar()
CONE, MIXED = hb.LorentzCone(5), hb.Product(hb.Euclidean(2), hb.SPD(3), hb.Hyperboloid(2))
TRIANGLE = {name: hd.Point(longest=5) for name in "xyz"}
HINGE = {"x": hd.Point(longest=2), "y": hd.Point("x", 5), "z": hd.Point("x", 5)}
FOUR = {name: hd.Point(longest=5) for name in "xyzw"}
AT_X = {"x": hd.Point(longest=2), "u": hd.Tangent("x", 4), "v": hd.Tangent("x", 4)}


def half_square(M, p):
    return hb.objectives.DistancePower(M, [p])


@lemma(H2, CONE, MIXED, hb.SPD(10), **TRIANGLE)
def cosine_bound(M, c, x, y, z):
    """Zhang and Sra, First-order methods for geodesically convex optimization (2016)."""
    a, b, side, product = corner(M, x, y, z)
    return a**2, zeta(rate(M, c) * side) * b**2 + side**2 - 2 * product


@lemma(H2, hb.HPD(3), x=hd.Point(longest=2), s=hd.Point("x", 5, 1), g=hd.Tangent("x", 3), step=hd.Real(0.1, 2))
def one_step(M, c, x, s, g, step):
    """Zhang and Sra (2016): the corollary for one step."""
    before, after = M.dist(x, s), M.dist(M.exp(x, -g * step), s)
    bound = (before**2 - after**2) / (2 * step) + c * zeta(rate(M) * before) * step / 2 * M.inner(x, g, g)
    return M.inner(x, -g, M.log(x, s)), bound


@lemma(hb.SPD(5), hb.SPD(10), hb.HPD(4), CONE, p=hd.Point(longest=5), v=hd.Tangent())
def hessian_above(M, c, p, v):
    """Hessian comparison; Alimisis, Orvieto, Becigneul and Lucchi, A continuous-time perspective (2020)."""
    x = M.origin
    return M.inner(x, v, half_square(M, p).hessian(x, v)), zeta(rate(M, c) * M.dist(x, p)) * M.inner(x, v, v)


@lemma(POLAR, hb.SPD(10), x=hd.Point(longest=6, shortest=3), v=hd.Tangent("x"))
def hessian_below(M, c, x, v):
    """Karcher, Riemannian center of mass and mollifier smoothing (1977)."""
    return M.inner(x, v, v) / c, M.inner(x, v, half_square(M, M.origin).hessian(x, v))


@lemma(BALL, hb.SPD(6), x=hd.Point(longest=6, shortest=0.5), v=hd.Tangent("x", 2))
def hessian_of_distance(M, c, x, v):
    """Hessian comparison; Petersen, Riemannian Geometry."""
    f, r = hb.objectives.Distance(M, M.origin), M.dist(M.origin, x)
    radial = M.inner(x, v, M.log(x, M.origin)) / r
    factor = zeta(rate(M, c) * r) / r
    return M.inner(x, v, f.hessian(x, v)) + factor * radial**2, factor * M.inner(x, v, v)


@lemma(H2, hb.SPD(10), **TRIANGLE)
def semiparallelogram(M, c, x, y, z):
    """Bruhat and Tits, Groupes reductifs sur un corps local (1972)."""
    return M.dist(z, M.geodesic(x, y, 0.5)) ** 2, (M.dist(z, x) ** 2 + M.dist(z, y) ** 2) / 2 - M.dist(
        x, y
    ) ** 2 / 4 / c


@lemma(BALL, MIXED, t=hd.Real(0, 1), **TRIANGLE)
def strong_convexity(M, c, t, x, y, z):
    """Sturm, Probability measures on metric spaces of nonpositive curvature (2003)."""
    left = M.dist(z, M.geodesic(x, y, t)) ** 2 + t * (1 - t) * M.dist(x, y) ** 2 / c
    return left, (1 - t) * M.dist(z, x) ** 2 + t * M.dist(z, y) ** 2


@lemma(H2, hb.SPD(5), x=hd.Point(longest=2), y=hd.Point("x", 6, 2), z=hd.Point("x", 6, 2))
def cosine_law(M, c, x, y, z):
    """Ferreira and Oliveira, Proximal point algorithm on Riemannian manifolds (2002)."""
    a, b, side, product = corner(M, x, y, z)
    return b**2 + side**2, a**2 + 2 * c * product


@lemma(H2, hb.SPD(10), **AT_X)
def rauch(M, c, x, u, v):
    """Rauch's comparison theorem; Cheeger and Ebin, Comparison Theorems in Riemannian Geometry."""
    reach = max(M.norm(x, u), M.norm(x, v))
    return M.dist(M.exp(x, u), M.exp(x, v)), sinhc(rate(M, c) * reach) * M.norm(x, u - v)


@lemma(hb.HPD(5), H5, x=hd.Point(longest=2), u=hd.Tangent("x", 4, 2), v=hd.Tangent("x", 4, 2))
def metric_increasing(M, c, x, u, v):
    """Bhatia, On the exponential metric increasing property (2003)."""
    return M.norm(x, u - v), c * M.dist(M.exp(x, u), M.exp(x, v))


@lemma(H2, hb.SPD(4), **FOUR)
def quadruple(M, c, x, y, z, w):
    """Reshetnyak's quadruple comparison; Sturm (2003)."""
    d = M.dist
    return d(x, z) ** 2 + d(y, w) ** 2, d(y, z) ** 2 + d(w, x) ** 2 + 2 * c * d(x, y) * d(z, w)


@lemma(BALL, hb.Euclidean(6), **FOUR)
def ptolemy(M, c, x, y, z, w):
    """Foertsch, Lytchak and Schroeder, Nonpositive curvature and the Ptolemy inequality (2007)."""
    d = M.dist
    return d(x, z) * d(y, w), c * d(x, y) * d(z, w) + d(y, z) * d(w, x)


@lemma(POLAR, CONE, t=hd.Real(0.25, 0.75), **FOUR)
def convex_metric(M, c, t, x, y, z, w):
    """Bridson and Haefliger, Metric Spaces of Non-Positive Curvature, chapter II.2."""
    return M.dist(M.geodesic(x, y, t), M.geodesic(z, w, t)), (1 - t) * M.dist(x, z) + c * t * M.dist(y, w)


@lemma(H2, H5, **{name: hd.Point() for name in "xyzw"})
def four_points(M, c, x, y, z, w):
    """Nica and Spakula, Strong hyperbolicity (2016): the best constant is log 2."""
    d = M.dist
    return d(x, y) + d(z, w), max(d(x, z) + d(y, w), d(x, w) + d(y, z)) + 2 * c * log(2) / rate(M)


@lemma(H2, t=hd.Real(0, 1), **{name: hd.Point(longest=8) for name in "xyz"})
def slim_triangles(M, c, t, x, y, z):
    """Anderson, Hyperbolic Geometry: each side is within log(1 + sqrt 2) of the other two."""
    if min(M.dist(x, z), M.dist(y, z)) < 1e-3:
        return None
    p = M.geodesic(x, y, t)
    return min(M.dist(p, hb.sets.Segment(M, end, z).project(p)) for end in (x, y)), c * log(1 + sqrt(2))


@lemma(H2, hb.SPD(10), **HINGE)
def hinge(M, c, x, y, z):
    """Toponogov's theorem; Cheeger and Ebin."""
    (a, b, side, product), k = corner(M, x, y, z), rate(M, c)
    return cosh(k * a), cosh(k * b) * cosh(k * side) - sinhc(k * b) * sinhc(k * side) * k**2 * product


@lemma(hb.SPD(7), MIXED, **TRIANGLE)
def median_from_below(M, c, x, y, z):
    """Alexandrov's comparison; Burago, Burago and Ivanov, A Course in Metric Geometry, chapter 10."""
    k, middle = rate(M, c), M.geodesic(x, y, 0.5)
    return cosh(k * M.dist(z, x)) + cosh(k * M.dist(z, y)), 2 * cosh(k * M.dist(z, middle)) * cosh(k * M.dist(x, y) / 2)


@lemma(POLAR, H2, x=hd.Point(longest=200), v=hd.Tangent("x", 1), u=hd.Tangent("x", 1))
def self_concordance(M, c, x, v, u):
    """Hirai, Nieuwboer and Walter, Interior-point methods on manifolds (2023): the constant 1/2 of d^2 / 2."""
    f = half_square(M, M.origin)
    first, second = (M.inner(x, w, f.hessian(x, w)) for w in (v, u))
    return abs(f.third(x, v, u)), c * sqrt(first) * second


@lemma(H2, n=hd.Integer(2, 4), p=hd.Points("n", longest=3), w=hd.Weights("n"), z=hd.Point(longest=3))
def variance(M, c, n, p, w, z):
    """Sturm (2003): the variance inequality."""
    mean = hb.mean(M, p, w).point
    return M.dist(z, mean) ** 2 / c + w @ M.dist(mean, p) ** 2, w @ M.dist(z, p) ** 2


@lemma(BALL, hb.SPD(3), p=hd.Points(3, longest=4), q=hd.Points(3, longest=4))
def inductive_mean(M, c, p, q):
    """Lim and Palfia, Weighted inductive means (2014): they contract."""
    first, second = p[0], q[0]
    for k in (1, 2):
        first, second = (M.geodesic(a, b[k], mpf(1) / (k + 1)) for a, b in ((first, p), (second, q)))
    return M.dist(first, second), c * M.dist(p, q).sum() / 3


@lemma(H2, hb.SPD(5), x=hd.Point(longest=6), y=hd.Point(longest=2))
def projection(M, c, x, y):
    """Bacak, Convex Analysis and Optimization in Hadamard Spaces, chapter 2."""
    foot = hb.sets.Ball(M, M.origin, 2).project(x)
    return M.dist(x, foot) ** 2 + M.dist(foot, y) ** 2 / c, M.dist(x, y) ** 2


@lemma(H5, hb.SPD(6), v=hd.Tangent(None, 1, 1), x=hd.Point(longest=4), y=hd.Point("x", 4, 1))
def busemann_is_lipschitz(M, c, v, x, y):
    """Bridson and Haefliger, chapter II.8."""
    return M.busemann(M.origin, v, x) - M.busemann(M.origin, v, y), c * M.dist(x, y)


@lemma(hb.SPD(8), CONE, v=hd.Tangent(None, 1, 1), u=hd.Tangent(longest=3))
def busemann_hessian(M, c, v, u):
    """Heintze and Im Hof, Geometry of horospheres (1977)."""
    x = M.origin
    return M.inner(x, u, hb.objectives.Busemann(M, x, v).hessian(x, u)), rate(M, c) * M.inner(x, u, u)


@lemma(H2, hb.SPD(5), **TRIANGLE)
def smooth_gradient(M, c, x, y, z):
    """Alimisis, Orvieto, Becigneul and Lucchi (2020): the gradient of d^2 / 2 is Lipschitz on balls."""
    change = M.log(y, z) - M.transport(x, y, M.log(x, z))
    return M.norm(y, change), zeta(rate(M, c) * max(M.dist(x, z), M.dist(y, z))) * M.dist(x, y)


@lemma(BALL, hb.SPD(4), x=hd.Point(longest=2), v=hd.Tangent("x", 2), p=hd.Points(3, "x", 4), w=hd.Weights(3))
def descent(M, c, x, v, p, w):
    """Afsari, Tron and Vidal, On the convergence of gradient descent for finding the center of mass (2013)."""
    y = M.exp(x, v)
    before, after = M.dist(x, p), M.dist(y, p)
    smoothness = zeta(rate(M, c) * max(*before, *after))
    return w @ after**2, w @ before**2 - 2 * w @ M.inner(x, v, M.log(x, p)) + smoothness * M.inner(x, v, v)


@lemma(H2, x=hd.Point(longest=1), y=hd.Point("x", 5, 0.5), z=hd.Point("x", 5, 0.5))
def angle_of_parallelism(M, c, x, y, z):
    """Beardon, The Geometry of Discrete Groups, chapter 7: beside an obtuse angle, sin B cosh(side) <= 1."""
    if corner(M, x, y, z)[3] > 0:
        return None
    _, side, other, product = corner(M, y, x, z)
    return (1 - (product / side / other) ** 2) * cosh(side / c) ** 2, 1


@lemma(H2, hb.Hyperboloid(3), v=hd.Tangent(longest=1), y=hd.Point(longest=4), z=hd.Point(longest=4))
def holonomy(M, c, v, y, z):
    """Buser and Karcher, Gromov's almost flat manifolds (1981): holonomy is at most curvature times area."""
    x = M.origin
    around = M.transport(z, x, M.transport(y, z, M.transport(x, y, v)))
    return M.norm(x, around - v), c * M.dist(x, y) * M.dist(x, z) / 2 * M.norm(x, v)


@lemma(H2, y=hd.Point(longest=4, shortest=0.5), z=hd.Point(longest=4, shortest=0.5))
def largest_area(M, c, y, z):
    """Alekseeva, Hyperbolic triangles of the maximum area with two fixed sides (2009)."""
    x = M.origin
    if M.dist(y, z) < 0.1:
        return None
    corners = [corner(M, *order) for order in ((x, y, z), (y, z, x), (z, x, y))]
    angles = sum(acos(max(-1, min(1, product / b / side))) for _, b, side, product in corners)
    return pi - angles, 2 * c * asin(tanh(M.dist(x, y) / 2) * tanh(M.dist(x, z) / 2))


@lemma(POLAR, hb.HPD(3), s=hd.Real(1, 3), x=hd.Point(longest=3, shortest=0.1), y=hd.Point(longest=3, shortest=0.1))
def dilation(M, c, s, x, y):
    """Rauch's theorem for the extension of geodesics; Cheeger and Ebin."""
    o = M.origin
    reach = rate(M, c) * max(M.dist(o, x), M.dist(o, y))
    return M.dist(M.geodesic(o, x, s), M.geodesic(o, y, s)), sinh(s * reach) / sinh(reach) * M.dist(x, y)


@lemma(H2, hb.SPD(3), **HINGE)
def obtuse_angle(M, c, x, y, z):
    """Bridson and Haefliger, chapter II.1. The twin admits an angle that is 1% short of a right one."""
    a, b, side, product = corner(M, x, y, z)
    return None if product > (1 - c) * pi / 2 * b * side else (b**2 + side**2, a**2)


@lemma(hb.Euclidean(3), p=hd.Points(4), w=hd.Weights(4))
def jung(M, c, p, w):
    """Jung (1901), in the form of a variance: four points of space."""
    squares = M.pairwise(p) ** 2
    return w @ squares @ w, c * squares.max() * 3 / 4


@lemma(hb.Euclidean(8), x=hd.Point(shortest=0.1), y=hd.Point(shortest=0.1))
def dunkl_williams(M, c, x, y):
    """Dunkl and Williams, A simple norm inequality (1964)."""
    a, b = M.dist(x, M.origin), M.dist(y, M.origin)
    return M.dist(x / a, y / b), 2 * c * M.dist(x, y) / (a + b)


@lemma(hb.Euclidean(5), **TRIANGLE)
def weitzenboeck(M, c, x, y, z):
    """Weitzenboeck (1919): the squares of the sides add up to at least 4 sqrt(3) times the area."""
    a, b, side, product = corner(M, x, y, z)
    return 12 * (b**2 * side**2 - product**2), (c * (a**2 + b**2 + side**2)) ** 2


@lemma(hb.Euclidean(2), p=hd.Points(6, longest=3))
def discrete_wirtinger(M, c, p):
    """Fan, Taussky and Todd, Discrete analogs of inequalities of Wirtinger (1955): for six points, the factor is 1."""
    spread = M.dist(p, p.sum(axis=0) / 6) ** 2
    return spread.sum(), c * (M.dist(p, np.roll(p, 1, axis=0)) ** 2).sum()


@lemma(CONE, hb.SPD(10), x=hd.Point(longest=3), v=hd.Tangent("x", 0.9))
def dikin_above(M, c, x, v):
    """Nesterov and Todd, On the Riemannian geometry defined by self-concordant barriers (2002)."""
    r = M.norm(x, v)
    return M.dist(x, x + v), r + c * (-log(1 - mpf(r)) - r)


@lemma(H2, hb.SPD(10), x=hd.Point(longest=5, shortest=1), y=hd.Point(longest=5, shortest=1))
def smoothness_about_the_origin(M, c, x, y):
    """Alimisis, Orvieto, Becigneul and Lucchi (2020): the quadratic upper bound on d^2 / 2."""
    a, b, side, product = corner(M, x, y, M.origin)
    return a**2 - side**2 + 2 * product, zeta(rate(M, c) * max(a, side)) * b**2


@lemma(BALL, hb.SPD(5), x=hd.Point(), y=hd.Point())
def logarithms_are_lipschitz(M, c, x, y):
    """Karcher (1977): how fast the gradient of d^2 / 2 changes."""
    o = M.origin
    change = M.log(y, o) - M.transport(x, y, M.log(x, o))
    return M.norm(y, change), c * zeta(rate(M) * max(M.dist(x, o), M.dist(y, o))) * M.dist(x, y)


@lemma(H2, CONE, step=hd.Real(0.01, 1000), x=hd.Point(shortest=1), y=hd.Point(shortest=1))
def resolvent(M, c, step, x, y):
    """Bacak, chapter 2: the resolvent of d^2 / 2 moves no more than it would in flat space."""
    first, second = (M.geodesic(z, M.origin, step / (1 + step)) for z in (x, y))
    return M.dist(first, second) * (1 + step / c), M.dist(x, y)


@lemma(POLAR, hb.HPD(2), e=hd.Real(0.001, 1000), x=hd.Point(), y=hd.Point("x", 5, 1), z=hd.Point("y", 5, 1))
def relaxed_triangle(M, c, e, x, y, z):
    """Young's inequality with the triangle inequality; Bacak, chapter 1."""
    return M.dist(x, z) ** 2, (1 + e) * M.dist(x, y) ** 2 + (1 + c / e) * M.dist(y, z) ** 2
