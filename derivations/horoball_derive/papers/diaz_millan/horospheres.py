"""Section 5: the projection onto a horosphere."""

from typing import Any

import sympy as sp

import horoball as hb

from ...calculus.vectors import TIME, Expr, Vector
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.verdict import Verdict
from ..model import e1, e2, unit_curvature
from ..notation import LIMITS, Pairs, gap, ours, reconstructed, room, slack
from . import rays
from .samples import sampled
from .symbols import HADAMARD, B, height, midpoint

_s = sp.Symbol("s", real=True)


def _arrives(M: hb.Manifold, q: Any, v: Any, p: Any, t: Any) -> Pairs:
    nearest = hb.sets.Horoball(M, q, v, t).project_to_horosphere(p)
    return [(M.busemann(q, v, nearest), t), (M.dist(p, nearest), abs(M.busemann(q, v, p) - t))]


def _is_nearest(M: hb.Manifold, q: Any, v: Any, p: Any, a: Any, t: Any) -> Pairs:
    return [tuple(M.dist(p, hb.sets.Horoball(M, q, v, t).project_to_horosphere([p, a])))]


def _on_the_horocycle(s: Expr) -> Vector:
    return e1 * (s**2 / 2) + e2 * s + TIME * (1 + s**2 / 2)


def _midpoint_stays() -> Expr:
    return sp.Eq(unit_curvature(B(e1, midpoint(_on_the_horocycle(_s), _on_the_horocycle(-_s)))), 0, evaluate=False)


def _horoballs() -> Pairs:
    """The ends are `gap` and `room` below the level, and the point divides their segment as 1 to r."""
    level, r = sp.Symbol("c", real=True), sp.Symbol("r", positive=True)
    between = (r * (level - gap) + (level - room)) / (1 + r) - slack
    return [(level - between, (r * gap + room) / (1 + r) + slack)]


CLAIMS = [
    reconstructed(
        "bhpp.lemma-19",
        "The projection onto a horosphere",
        [r"P(p) = \exp_p(-(B(p) - c) \nabla B(p)), \quad d(p, P(p)) = |B(p) - c|"],
        source="Lemma 19",
        domain=HADAMARD,
        evidence=[
            Identity(
                "It arrives at the level after the distance |B − c|, the least that the Lipschitz bound allows.",
                rays.arrives_at_the_level,
                [rays.SHORTEST],
            ),
            Certificate(
                "A way to the level that is as short starts in the same direction.",
                rays.no_other_point_is_as_near,
                [LIMITS],
            ),
        ],
        cross_checks=[
            sampled("From either side, it arrives at the level after that distance.", _arrives, "qvpt", "=="),
            sampled("Another point of the horosphere is no nearer.", _is_nearest, "qvpat"),
        ],
        rests_on=["bhpp.lemma-5", "bhpp.lemma-6-18"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bhpp.horosphere-convex",
        "Horospheres are geodesically convex",
        [r"B(p) = B(a) = c \;\Rightarrow\; B = c \text{ on the segment from } p \text{ to } a"],
        source="the prose of the proof of Lemma 19, and of Remark 4",
        domain=HADAMARD,
        evidence=[
            Counterexample(
                "In the hyperbolic plane, (s²/2, ±s) lie on the horosphere of e₁, and their midpoint does not.",
                _midpoint_stays,
                {_s: "1"},
                [sp.Eq(unit_curvature(height(e1, _on_the_horocycle(s))), 1, evaluate=False) for s in (_s, -_s)],
            )
        ],
        erratum=Erratum(
            Fault.MINOR,
            "The proof of Lemma 19 calls horospheres geodesically convex, as level sets of a convex function, and "
            "Remark 4 repeats it. A convex function has convex sublevel sets, but not convex level sets. "
            "In the hyperbolic plane, the segment between two points of a horosphere runs inside the horoball.",
            conclusion_survives=True,
            consequence=(
                "The argument needs only that the horoball is convex. The projection of Lemma 19 is right, and unique."
            ),
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "bhpp.horosphere-convex-corrected",
        "Horoballs are geodesically convex",
        [r"B(p) \le c,\; B(a) \le c \;\Rightarrow\; B \le c \text{ on the segment from } p \text{ to } a"],
        source="replaces the convexity of horospheres in the proof of Lemma 19",
        domain=HADAMARD,
        evidence=[Certificate("B is convex, as a limit of distances.", _horoballs, [rays.CONVEX, LIMITS])],
        expected=Verdict.PROVED,
    ),
]
