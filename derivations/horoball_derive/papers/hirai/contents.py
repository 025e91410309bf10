"""Hirai, On a manifold formulation of self-concordant functions."""

from ..declaring import with_remarks
from ..paper import Paper
from . import introduction, preliminaries
from .concordance import properties
from .distances import ball, conjecture, enclosing_steps, matrices, proofs, squared_distance
from .experiments.figures import exhibits
from .interior_point import barriers, log_barrier, newton, newton_runs, path_runs
from .remarks import REMARKS

_SECTIONS = (
    introduction,
    preliminaries,
    properties,
    newton,
    newton_runs,
    barriers,
    path_runs,
    log_barrier,
    squared_distance,
    conjecture,
    matrices,
    ball,
    enclosing_steps,
    proofs,
)
PAPER = Paper(
    key="hirai",
    authors="Hirai",
    title="On a manifold formulation of self-concordant functions",
    edition="arXiv:2212.10981, in the version dated 18 April 2023.",
    conventions=(
        "H is the Hessian, T(v; u, w) its covariant derivative along v, and ‖u‖ with the index f, x is the length in "
        "H. With that length, a function is σ-SC if "
        "|T(v; u, u)| ≤ 2σ‖v‖‖u‖², and σ-WSC if that holds for v = u. The curvature is −κ = −k², f is half the squared "
        "distance l from a point p, and z = kl. Subscripts r and t mark the parts along and across the ray from p. "
        "A ν-SCB is a self-concordant barrier with the parameter ν. Along a geodesic γ, τ is the parallel transport "
        "and δ its dual for H. A star marks the dual norm, λ is the Newton decrement, and x⁺ the next iterate. "
        "The paper's SC, WSC and SCB also ask for a closed, nondegenerate function on an open convex "
        "set. Here those are "
        "separate hypotheses where they are needed, and no conclusion asserts them."
    ),
    claims=with_remarks([claim for section in _SECTIONS for claim in section.CLAIMS], REMARKS),
    exhibits=exhibits,
    headlines={
        "hirai.theorem-4.1-sc": "In hyperbolic space, d²/2 is self-concordant with the constant √κ/2.",
        "hirai.conjecture": "The conjecture that √κ/2 serves whenever the curvature is at least −κ is false.",
    },
)
