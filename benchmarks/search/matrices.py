"""Lemmas of matrix analysis. They were used to tune the search."""

import numpy as np
from lemma import lemma
from mpmath import exp, log, mpf, sqrt

import horoball as hb
import horoball_derive as hd

PAIR = {"A": hd.Point(longest=4), "B": hd.Point(longest=4)}


def logs(A):
    return np.array([log(value) for value in hd.eigenvalues(A)])


def power(M, A, t):
    return M.geodesic(M.origin, A, t)


@lemma(hb.SPD(6), hb.HPD(3), t=hd.Real(0, 1), A=hd.Point(longest=3), B=hd.Point("A", 4, 1))
def arithmetic_and_geometric(M, c, t, A, B):
    """Kubo and Ando, Means of positive linear operators (1980)."""
    return hd.loewner(M.geodesic(A, B, t), A * (1 - t) + B * (c * t))


@lemma(hb.SPD(2), hb.SPD(5), A=hd.Point(longest=4), V=hd.Tangent(longest=2), t=hd.Real(0, 1))
def loewner_heinz(M, c, A, V, t):
    """Loewner (1934): powers up to 1 are operator monotone."""
    return hd.loewner(power(M, A, t / c), power(M, A + V @ V, t / c))


@lemma(hb.SPD(3), hb.HPD(4), t=hd.Real(1, 2), **PAIR)
def operator_convexity(M, c, t, A, B):
    """Bhatia, Matrix Analysis, chapter V: powers from 1 to 2 are operator convex."""
    t = 1 + (t - 1) / c
    return hd.loewner(power(M, (A + B) / 2, t), (power(M, A, t) + power(M, B, t)) / 2)


@lemma(hb.HPD(4), U=hd.Tangent(None, 4, 1), V=hd.Tangent(None, 4, 1))
def golden_thompson(M, c, U, V):
    """Golden (1965) and Thompson (1965)."""
    one = M.origin
    return np.trace(M.exp(one, U + V)), c * np.trace(M.exp(one, U) @ M.exp(one, V))


@lemma(hb.SPD(10), A=hd.Point(longest=6, shortest=3), B=hd.Point(longest=6, shortest=3))
def minkowski(M, c, A, B):
    """Minkowski's inequality for determinants; Horn and Johnson, Matrix Analysis, section 7.8."""
    tenth = mpf(1) / 10
    return hd.det(A) ** tenth + hd.det(B) ** tenth / c, hd.det(A + B) ** tenth


@lemma(hb.SPD(4), hb.SPD(10), A=hd.Point(longest=4, shortest=1))
def kantorovich(M, c, A):
    """Kantorovich (1948), along the first axis."""
    values = hd.eigenvalues(A)
    ratio = (values[-1] / values[0]) ** c
    return A[0, 0] * power(M, A, -1)[0, 0], (1 + ratio) ** 2 / (4 * ratio)


@lemma(hb.HPD(5), **PAIR)
def stein_divergence(M, c, A, B):
    """Sra, Positive definite matrices and the S-divergence (2016)."""
    return 8 * (log(hd.det((A + B) / 2)) - log(hd.det(A) * hd.det(B)) / 2), c * M.dist(A, B) ** 2


@lemma(hb.SPD(10), **PAIR)
def thompson_metric(M, c, A, B):
    """Sra (2016): the Riemannian distance is at most sqrt(n) times Thompson's."""
    return M.dist(A, B), c * sqrt(len(A)) * abs(logs(power(M, A, -1) @ B)).max()


@lemma(hb.SPD(10), hb.HPD(6), **PAIR)
def determinant_is_lipschitz(M, c, A, B):
    """Nesterov and Todd (2002): a barrier of parameter n is sqrt(n)-Lipschitz in its own metric."""
    return abs(log(hd.det(A) / hd.det(B))), c * sqrt(len(A)) * M.dist(A, B)


@lemma(hb.SPD(8), A=hd.Point(longest=5, shortest=2), B=hd.Point("A", 5, 2))
def spectra_are_closer(M, c, A, B):
    """Gelfand and Naimark; Bhatia, Matrix Analysis, chapter III."""
    return ((logs(A) - logs(B)) ** 2).sum(), (c * M.dist(A, B)) ** 2


@lemma(hb.HPD(2), hb.SPD(5), **PAIR)
def pinsker(M, c, A, B):
    """Hiai, Ohya and Tsukada, Sufficiency, KMS condition and relative entropy (1981)."""
    rho, sigma = A / np.trace(A).real, B / np.trace(B).real
    entropy = np.trace(rho @ (M.log(M.origin, rho) - M.log(M.origin, sigma))).real
    return abs(hd.eigenvalues(rho - sigma)).sum() ** 2 / 2, c * entropy


@lemma(hb.SPD(10), hb.HPD(5), U=hd.Tangent(), V=hd.Tangent())
def commutator(M, c, U, V):
    """Boettcher and Wenzel, The Frobenius norm and the commutator (2008)."""
    return (abs(U @ V - V @ U) ** 2).sum(), 2 * c * (M.norm(M.origin, U) * M.norm(M.origin, V)) ** 2


@lemma(hb.SPD(10), A=hd.Point(longest=3, shortest=1))
def largest_eigenvalue(M, c, A):
    """Wolkowicz and Styan, Bounds for eigenvalues using traces (1980)."""
    n = len(A)
    mean = np.trace(A) / n
    return hd.eigenvalues(A)[-1], mean + c * sqrt(((A - M.origin * mean) ** 2).sum() * (n - 1) / n)


@lemma(hb.SPD(3), A=hd.Point(longest=8), B=hd.Point(longest=8))
def powers_stoermer(M, c, A, B):
    """Powers and Stoermer, Free states of the canonical anticommutation relations (1970)."""
    return ((power(M, A, 0.5) - power(M, B, 0.5)) ** 2).sum(), c * abs(hd.eigenvalues(A - B)).sum()


@lemma(hb.SPD(4), r=hd.Integer(2, 4), A=hd.Point(None, 2, 1), B=hd.Point(None, 2, 1))
def ando_hiai(M, c, r, A, B):
    """Ando and Hiai, Log majorization and complementary Golden-Thompson type inequalities (1994)."""
    return logs(M.geodesic(power(M, A, r), power(M, B, r), 0.5))[-1], c * r * logs(M.geodesic(A, B, 0.5))[-1]


@lemma(hb.SPD(7), U=hd.Tangent(longest=3))
def third_derivative(M, c, U):
    """Nesterov and Nemirovskii, Interior-Point Polynomial Algorithms (1994): -log det is self-concordant."""
    return abs(np.trace(U @ U @ U)), c * M.norm(M.origin, U) ** 3


@lemma(hb.SPD(4), t=hd.Real(0, 1), A=hd.Point(longest=2), B=hd.Point("A", 3, 1))
def specht(M, c, t, A, B):
    """Tominaga, Specht's ratio in the Young inequality (2002)."""
    spread = abs(logs(power(M, A, -1) @ B)).max() * c
    exponent = spread / (exp(spread) - 1)
    return hd.loewner(A * (1 - t) + B * t, M.geodesic(A, B, t) * (exp(exponent - 1) / exponent))
