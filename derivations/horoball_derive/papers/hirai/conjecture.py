"""The conjecture after Theorem 4.1, and the surfaces on which it fails."""

from functools import cache, partial

import sympy as sp

from ...calculus.connections import levi_civita
from ...calculus.vectors import Expr
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, FalseTwin, Identity
from ...evidence.positivity import Positive
from ...evidence.verdict import Verdict
from ..notation import Pairs, ours

r, theta = sp.symbols("r theta", positive=True)
_x = sp.Symbol("x", nonnegative=True)
_ONSET = 36
_PIECEWISE = r + (r - _ONSET) ** 4  # beyond the onset; before it, the surface is flat
_ANALYTIC = r + sp.sinh(r) ** 3 / (10**60 + 10**19 * sp.sinh(r) ** 2)


@cache
def _surface() -> tuple[Expr, Expr, Expr]:
    """For the metric dr^2 + G^2 dtheta^2: G, the curvature, and the ratio of r^2 / 2 for radial v and angular u."""
    G = sp.Function("G")(r)
    connection, f = levi_civita([r, theta], [1, G**2]), r**2 / 2
    ratio = connection.third(f, 0, 1, 1) / (2 * sp.sqrt(connection.hessian(f, 0, 0)) * connection.hessian(f, 1, 1))
    return G, sp.cancel(connection.curvature(0, 0, 1, 1) / G**2), sp.cancel(ratio)


def _of(expr: Expr, circle: Expr) -> Expr:
    return expr.subs(_surface()[0], circle).doit()


def _curvature_bounds() -> Pairs:
    curvature, G = (_of(part, _PIECEWISE).subs(r, _ONSET + _x) for part in (_surface()[1], _PIECEWISE))
    return [(-curvature, 12 * _x**2 / G), (1 + curvature, (_x + (_x**2 - 6) ** 2) / G)]


def _at_most(bound: Expr, circle: Expr) -> Expr:
    return sp.Le(_of(_surface()[2], circle), bound, evaluate=False)


def _in_constant_curvature() -> Pairs:
    k = sp.Symbol("k", positive=True)
    _, curvature, ratio = (_of(part, sp.sinh(k * r) / k) for part in _surface())
    return [(curvature, -(k**2)), (ratio, k * (sp.tanh(k * r) - sp.coth(k * r) + 1 / (k * r)) / 2)]


_SURFACE = "surfaces with the metric dr² + G(r)² dθ², with p at the pole"
_HADAMARD = [
    "a complete surface with a pole and no positive curvature is a Hadamard manifold, and r is the distance to p"
]
_SMOOTH_SURFACE = [
    Positive("The analytic surface has negative curvature.", lambda: -_of(_surface()[1], _ANALYTIC)),
    Positive("And curvature above −1.", lambda: 1 + _of(_surface()[1], _ANALYTIC)),
]

CLAIMS = [
    Claim(
        "hirai.conjecture",
        "The constant √κ/2 holds whenever the curvature is at least −κ",
        [r"-\kappa \le K \le 0 \;\Rightarrow\; |T(v; u, u)| \le \sqrt{\kappa}\, H(v, v)^{1/2} H(u, u)"],
        source="section 4, the paragraph after Theorem 4.1",
        domain=f"Hadamard manifolds; the witnesses are {_SURFACE}",
        hypotheses=["K is the sectional curvature"],
        note=(
            "The first witness, G = r + sinh³r/(10⁶⁰ + 10¹⁹ sinh²r), is odd and analytic, so its surface is as smooth "
            "as the paper assumes. The second, G = r + max(r − 36, 0)⁴, is only three times differentiable, but can be "
            "checked by hand."
        ),
        evidence=[
            Identity(
                "For G = sinh(kr)/k, the surface's formulas are those of hyperbolic space.", _in_constant_curvature
            ),
            *_SMOOTH_SURFACE,
            Counterexample(
                "Yet its ratio |T(v; u, u)|/(2‖v‖‖u‖²), for v along the ray and u across it, exceeds 1/2.",
                partial(_at_most, sp.S.Half, _ANALYTIC),
                {r: "47"},
            ),
            Certificate("The second surface has curvature between −1 and 0.", _curvature_bounds, rules=_HADAMARD),
            Counterexample(
                "Its ratio exceeds 1/2 too.", partial(_at_most, sp.S.Half, _PIECEWISE), {r: "37"}, [r >= _ONSET]
            ),
        ],
        erratum=Erratum(
            Fault.CONJECTURE,
            "The paper conjectures that half the squared distance is √κ/2-self-concordant on every Hadamard manifold "
            "with curvature at least −κ. It is not, on a surface of revolution that is nearly flat far around p and "
            "then curves quickly. The flat stretch keeps the Hessian small, and the onset of curvature makes it grow "
            "fast.",
            conclusion_survives=True,
            consequence="The paper offers it only as a conjecture, and proves nothing from it.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "hirai.conjecture-corrected",
        "Curvature bounds allow a ratio above √κ",
        [r"\exists M: \quad -1 \le K \le 0, \quad \frac{|T(v; u, u)|}{2 H(v, v)^{1/2} H(u, u)} > 1"],
        source="replaces the conjecture",
        domain=_SURFACE,
        hypotheses=["K is the sectional curvature of M"],
        note=(
            "So even twice the conjectured constant fails. The witness changes its curvature quickly, which no "
            "symmetric space does."
        ),
        evidence=[
            *_SMOOTH_SURFACE,
            FalseTwin(
                "Its ratio is not always at most 1.", Counterexample("", partial(_at_most, 1, _ANALYTIC), {r: "47"})
            ),
        ],
        expected=Verdict.PROVED,
    ),
]
