"""The conjecture after Theorem 4.1 on positive definite matrices, where it seems to hold."""

from functools import partial
from typing import Any

import numpy as np
import sympy as sp

import horoball as hb

from ...calculus.vectors import Expr
from ...evidence.claim import Claim
from ...evidence.exact import Certificate, FalseTwin, Identity
from ...evidence.experiment import Experiment, Outcome
from ...evidence.positivity import Positive
from ...evidence.sampled import Property
from ...evidence.variables import Point, Real, Tangent
from ...evidence.verdict import Verdict
from ...formulas import positive_definite
from ...formulas.positive_definite import a, b, m
from ..model import unit_curvature
from ..notation import CAUCHY_SCHWARZ, LESS, MEAN_VALUE, Pairs, factored, false_twin, gap, ours, room, slack
from .experiments import constants
from .squared_distance import strong_family
from .symbols import C, Phi, z


def _search() -> Outcome:
    found = max(constants.matrix_search(space)[1].max() for space in constants.MATRIX_SPACES)
    return Outcome(bool(found <= np.sqrt(1 / 8)), f"{found:.5f}", f"at most {np.sqrt(1 / 8):.5f}")


def _library_obeys(M: hb.Manifold, p: Any, u: Any, v: Any) -> tuple[Any, Any]:
    f, x = hb.objectives.DistancePower(M, [p]), M.origin
    uu, vv = (M.inner(x, c, f.hessian(x, c)) for c in (u, v))
    return f.third(x, v, u) ** 2, vv * uu**2 / 2


def _one_entry(M: hb.Manifold, a: Any, m: Any, b: Any) -> tuple[Any, Any]:
    kernels = M._geometry.arithmetic.kernels("positive_definite")
    sides = (kernels.half_square_hessian(*pair)[()] for pair in ((a, m), (m, b), (a, b)))
    return 4 * kernels.half_square_third(a, m, b)[()] ** 2, np.prod(list(sides))


def _h(t: Expr) -> Expr:
    return C.subs(z, t / 2)


_K = (_h(a - b) - _h(m - b)) / (a - m) * _h(a - m)


def _entry_is_bounded() -> Pairs:
    """With C = z coth z and p >= |q|, the claim is C[p, q]^2 C(p - q) <= C(p) C(q), and C(q) is at least 1.

    For q >= 0, C[p, q] is at most 1 and C(p - q) at most C(p). For q = -w and p = w + e, C rises by at most e from w
    to p, and by at most w from p to p + w.
    """
    least, w, e = sp.symbols("least w e", positive=True)
    at_p, slope = w + e + room, e / (2 * w + e) / (1 + gap)
    return factored(least + room - least / (1 + gap) ** 2, at_p - slope**2 * (at_p + w - slack))


def _sum_is_bounded() -> Pairs:
    """v and u hold the sizes of the entries of V and U, times the root of h. So |T| is at most tr(v u u).

    Cauchy-Schwarz bounds its square by |u|^2 |v u|^2. Each entry of v u is bounded in turn by its row of v and its
    column of u, and those bounds add up to |v|^2 |u|^2. Size 2 shows every pattern of the two summed indices.
    """
    v, u = (sp.Matrix(2, 2, sp.symbols(f"{name}:4", nonnegative=True)) for name in "vu")
    rows, columns = v.tolist(), u.T.tolist()
    minors = sum((row[0] * column[1] - row[1] * column[0]) ** 2 for row in rows for column in columns)
    of_v, of_u, of_both = (sum(entry**2 for entry in matrix) for matrix in (v, u, v * u))
    return [(of_v * of_u**2 - (of_u * of_both - slack), of_u * minors + slack)]


CLAIMS = [
    Claim(
        "hirai.conjecture-spd",
        "The conjecture on positive definite matrices",
        [r"|T(V; U, U)| \le \frac{1}{\sqrt{2}}\, H(V, V)^{1/2} H(U, U)"],
        source="the conjecture after Theorem 4.1, for κ = 1/2",
        domain="SPD(2) to SPD(4), HPD(2) and HPD(3)",
        note="The search covers small sizes only. The constant that is proved for every size is 1/2.",
        evidence=[
            Experiment(
                "For random spectra, alternating maximisation over U and V comes close to 1/√8 and stays below.",
                {"spectra": constants.SPECTRA, "widest_gap": constants.WIDEST_GAP, "seed": constants.SEED},
                _search,
            ),
            Property(
                "The library's tensors obey it.",
                [partial(hb.SPD, 2), partial(hb.SPD, 3), partial(hb.HPD, 2)],
                {"p": Point(None, 20), "u": Tangent(None, 1), "v": Tangent(None, 1)},
                _library_obeys,
                "<=",
                samples=15,
            ),
            FalseTwin(
                "0.353 will not do for 1/√8: SPD(2) holds a totally geodesic hyperbolic plane with κ = 1/2.",
                Positive("", lambda: sp.Rational("0.353") ** 2 - unit_curvature(strong_family()) ** 2 / 2),
            ),
        ],
        expected=Verdict.TESTED,
    ),
    ours(
        "hirai.matrix-constant",
        "On positive definite matrices of any size, the constant 1/2 is safe",
        [
            r"4 K(a, m, b)^2 \le h(a - m)\, h(m - b)\, h(a - b), \quad h(t) = \frac{t}{2} \coth \frac{t}{2}",
            r"|T(V; U, U)| \le H(V, V)^{1/2} H(U, U)",
        ],
        source="the constant that the library uses for SPD and HPD",
        domain="real and complex matrices of every size, and all eigenvalues a, m and b of the gradient",
        hypotheses=["K is the derived factor of one entry of T"],
        note="The scalar inequality is sharp, but the constant 1/2 that follows from it need not be.",
        evidence=[
            Identity(
                "K is a divided difference of h, times h(a − m).",
                lambda: [(positive_definite.third_factor, _K), (positive_definite.hessian_factor, _h(a - b))],
                ["at equal eigenvalues both sides are continuous"],
            ),
            Identity("Φ is the slope of z coth z, and h is even.", lambda: [(C.diff(z), Phi), (_h(-a), _h(a))]),
            Positive("z coth z > 1.", lambda: C - 1),
            Positive("z coth z > z.", lambda: C - z),
            Certificate(
                "The inequality follows from those and 0 < Φ < 1, for b outside a and m or between them.",
                _entry_is_bounded,
                [MEAN_VALUE, "h is even, so a and m may be swapped and all signs changed"],
            ),
            Certificate(
                "Each term of T is then at most a product of three entries, weighted as in H, and so is their sum.",
                _sum_is_bounded,
                [
                    "in the eigenvectors of the gradient, T is twice the real part of the sum of K Vᵢₘ Uₘⱼ Uⱼᵢ, by the "
                    "formula of Daleckii and Krein",
                    CAUCHY_SCHWARZ,
                ],
            ),
            false_twin(
                "For m near b and far from a, 0.999 times the right side fails.",
                lambda: (4 * _K**2, LESS * _h(a - m) * _h(m - b) * _h(a - b)),
                {a: "100000", m: "0.001", b: "0"},
            ),
        ],
        cross_checks=[
            Property(
                f"For eigenvalues up to {size}.",
                [partial(hb.SPD, 3)],
                dict.fromkeys("amb", Real(-size, size)),
                _one_entry,
                "<=",
                samples=300,
            )
            for size in (5, 1000)
        ],
        rests_on=["hirai.eq-4.15"],
        expected=Verdict.PROVED,
    ),
]
