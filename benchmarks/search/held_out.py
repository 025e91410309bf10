"""Lemmas that were written after the search had been tuned, and that it must not be tuned on."""

import numpy as np
from lemma import corner, lemma, rate, sinhc, zeta
from mpmath import asinh, cosh, exp, log, mpf, sinh, sqrt

import horoball as hb
import horoball_derive as hd

H2 = hb.Hyperboloid(2)


@lemma(hb.SPD(10), hb.Polar(), x=hd.Point(longest=3), u=hd.Tangent("x", 5), v=hd.Tangent("x", 5))
def tangent_cosine_bound(M, c, x, u, v):
    """Zhang and Sra (2016), as a bound on how far exp spreads two vectors."""
    excess = zeta(rate(M, c) * M.norm(x, u)) - 1
    return M.dist(M.exp(x, u), M.exp(x, v)) ** 2, M.norm(x, u - v) ** 2 + excess * M.inner(x, v, v)


@lemma(hb.HPD(6), H2, p=hd.Point(longest=4), x=hd.Point("p", 4, 0.5), y=hd.Point("p", 4, 0.5))
def cosh_is_convex(M, c, p, x, y):
    """Alexander and Bishop, FK-convex functions on metric spaces (2003), at a third of the way."""
    k, length = rate(M, c), M.dist(x, y)
    ends = 2 * sinhc(2 * k * length / 3) * cosh(k * M.dist(p, x)) + sinhc(k * length / 3) * cosh(k * M.dist(p, y))
    return ends / 3, sinhc(k * length) * cosh(k * M.dist(p, M.geodesic(x, y, mpf(1) / 3)))


@lemma(hb.PoincareBall(4), hb.LorentzCone(6), v=hd.Tangent(None, 1, 1), x=hd.Point(longest=4), y=hd.Point("x", 4))
def busemann_at_a_midpoint(M, c, v, x, y):
    """Heintze and Im Hof (1977): exp(k b) bends no more than in constant curvature."""
    k = rate(M, c)
    first, middle, last = (exp(k * M.busemann(M.origin, v, z)) for z in (x, M.geodesic(x, y, 0.5), y))
    return first + last, 2 * cosh(k * M.dist(x, y) / 2) * middle


@lemma(hb.SPD(8), H2, x=hd.Point(longest=2), u=hd.Tangent("x", 3), y=hd.Point("x", 4))
def parallel_geodesics(M, c, x, u, y):
    """Rauch's second theorem, of Berger; Cheeger and Ebin."""
    ends = M.exp(x, u), M.exp(y, M.transport(x, y, u))
    return M.dist(*ends), cosh(rate(M, c) * M.norm(x, u)) * M.dist(x, y)


@lemma(H2, hb.SPD(5), step=hd.Real(0, 1), x=hd.Point(longest=4), p=hd.Points(2, "x", 4))
def longest_safe_step(M, c, step, x, p):
    """Afsari, Tron and Vidal (2013): a step of 2 / L does not climb. It stays within 3 R of the data."""
    f = hb.objectives.DistancePower(M, p)
    smoothness = zeta(rate(M) * 3 * M.dist(x, p).max())
    return f.value(M.exp(x, f.gradient(x) * (-2 * step / smoothness / c))), f.value(x)


@lemma(hb.Hyperboloid(3), t=hd.Real(0, 1), x=hd.Point(), y=hd.Point())
def gromov_product(M, c, t, x, y):
    """Bridson and Haefliger, chapter III.H: no point of a side is nearer to the apex than the Gromov product."""
    o = M.origin
    return (M.dist(o, x) + M.dist(o, y) - M.dist(x, y)) / 2, c * M.dist(o, M.geodesic(x, y, t))


@lemma(H2, hb.PoincareBall(5), x=hd.Point(), y=hd.Point(), z=hd.Point())
def inscribed_triangle(M, c, x, y, z):
    """Bridson and Haefliger, chapter III.H: triangles have a bounded insize, here that of the ideal one."""
    a, b, side, _ = corner(M, x, y, z)
    if min(b, side) < 0.01:
        return None
    way = (b + side - a) / 2
    return M.dist(M.geodesic(x, y, way / b), M.geodesic(x, z, way / side)), 2 * c * asinh(0.5)


@lemma(hb.Product(H2, hb.Euclidean(3)), p=hd.Points(4, longest=5), q=hd.Point(longest=5), w=hd.Weights(4))
def logarithms_spread_less(M, c, p, q, w):
    """Sturm (2003): mean squared distances exceed those of the logarithms. The twin has too large a variance."""
    logs = M.log(q, p)
    mean = w @ logs
    return 2 * (w @ M.inner(q, logs, logs)) / c, w @ M.pairwise(p) ** 2 @ w + 2 * M.inner(q, mean, mean)


@lemma(hb.SPD(10), A=hd.Point(longest=6, shortest=1))
def condition_number(M, c, A):
    """Bhatia, Positive Definite Matrices, chapter 6: the distance from the identity bounds the spread."""
    values = hd.eigenvalues(A)
    return log(values[-1] / values[0]), c * sqrt(2) * M.dist(M.origin, A)


@lemma(hb.SPD(6), hb.HPD(3), A=hd.Point(longest=3), B=hd.Point("A", 3))
def geometric_and_harmonic(M, c, A, B):
    """Kubo and Ando (1980), with Kantorovich's constant: A # B <= cosh(Thompson distance / 2) (A ! B)."""
    inverse = M.geodesic(M.origin, A, -1)
    values = hd.eigenvalues(inverse @ B)
    harmonic = M.geodesic(M.origin, (inverse + M.geodesic(M.origin, B, -1)) / 2, -1)
    return hd.loewner(M.geodesic(A, B, 0.5), harmonic * cosh(c * max(log(values[-1]), -log(values[0])) / 2))


@lemma(hb.SPD(7), A=hd.Point(longest=4), B=hd.Point(longest=4))
def translation_contracts(M, c, A, B):
    """Lee and Lim, Invariant metrics, contractions and nonlinear matrix equations (2008): a sum contracts."""
    largest = max(hd.eigenvalues(A)[-1], hd.eigenvalues(B)[-1])
    return M.dist(A + M.origin, B + M.origin), c * largest / (largest + 1) * M.dist(A, B)


@lemma(hb.SPD(9), n=hd.Integer(2, 5), U=hd.Tangent(None, 3, 1))
def traceless_powers(M, c, n, U):
    """Okumura, Hypersurfaces and a pinching problem (1974), for n = 3; and the norms of Schatten for other n."""
    size = len(U)
    V = U - M.origin * (np.trace(U) / size)
    factor = c * (size - 2) / sqrt(size * (size - 1)) if n == 3 else 1
    return abs((hd.eigenvalues(V) ** n).sum()), factor * M.norm(M.origin, V) ** n


@lemma(H2, hb.SPD(4), x=hd.Point(longest=6, shortest=1), y=hd.Point(longest=6, shortest=1))
def projection_onto_a_ball(M, c, x, y):
    """Bridson and Haefliger, chapter II.2, with the rate of constant curvature -1 where the space has it."""
    ball, nearer = hb.sets.Ball(M, M.origin, 1), min(M.dist(M.origin, x), M.dist(M.origin, y))
    factor = sinh(1) / sinh(nearer / c) if isinstance(M, hb.Hyperboloid) else c / nearer
    return sinh(M.dist(ball.project(x), ball.project(y)) / 2), factor * sinh(M.dist(x, y) / 2)


@lemma(H2, y=hd.Point(longest=8), z=hd.Point(longest=8))
def right_triangle(M, c, y, z):
    """Beardon, chapter 7: at a right or obtuse angle, the hypotenuse falls short of the legs by less than log 2."""
    a, b, side, product = corner(M, M.origin, y, z)
    return None if product > 0 else (b + side, a + c * log(2))
