"""Section 2: the geometry of the space forms."""

from typing import Any

import sympy as sp

import horoball as hb

from ...calculus.vectors import TIME, ZERO, Expr, Vector, dot, spatial, substitute
from ...evidence.claim import Claim, Erratum, Fault
from ...evidence.exact import Certificate, Counterexample, Identity
from ...evidence.positivity import Positive
from ...evidence.verdict import Citation, Verdict
from ...formulas import hyperbolic, radial
from ...formulas.hyperbolic import at, g, h, kappa, length, origin, t, v, w
from .. import triangles
from ..model import HYPERBOLIC, e1, k, log, out
from ..notation import CAUCHY_SCHWARZ, INTEGRATION, MEAN_VALUE, Pairs, gap, ours, slack
from . import twins
from .samples import Sample, sampled
from .symbols import J, Proj, for_points, p, q, u, z

s, L, angle = sp.symbols("s L z", positive=True)


def _projection() -> Pairs:
    pairs = [(Proj(p, z), hyperbolic.projection), (dot(Proj(p, z), p), 0), (Proj(p, Proj(p, z)), Proj(p, z))]
    return for_points([*pairs, (dot(Proj(p, z), u), dot(z, Proj(p, u)))])


def _maps() -> Pairs:
    d, sinh, norm = sp.acosh(-kappa * dot(p, q)) / k, sp.sqrt(kappa**2 * dot(p, q) ** 2 - 1), sp.sqrt(dot(v, v))
    segment = p * (sp.cosh(t * k * d) + kappa * dot(p, q) * sp.sinh(t * k * d) / sinh) + q * (sp.sinh(t * k * d) / sinh)
    towards = Proj(p, q) * (k * d / sinh)
    exp = p * sp.cosh(k * norm) + v * (sp.sinh(k * norm) / (k * norm))
    pairs = [(d, hyperbolic.distance), (segment, hyperbolic.geodesic), (exp, hyperbolic.exp), (towards, hyperbolic.log)]
    return for_points([*pairs, (dot(towards, towards), d**2)])


def _gradient() -> Pairs:
    """For a tangent vector, the Euclidean product with f' is its rate of change of f."""
    (partials, probe), (partial_t, probe_t) = spatial("a b"), sp.symbols("a_t b_t", real=True)
    gradient = Proj(p, g)
    flipped = (dot(J(partials + TIME * partial_t), probe + TIME * probe_t), dot(partials, probe) + partial_t * probe_t)
    return for_points(
        [flipped, (dot(gradient, w), dot(g, w)), (dot(gradient, p), 0), (gradient, g + p * (kappa * dot(g, p)))]
    )


def _transport_by_logarithms(numerator: Vector) -> Vector:
    there, back = hyperbolic.log, log(q, p)
    return w - (there + back) * (dot(w, numerator) / hyperbolic.distance**2)


def _first_components() -> Expr:
    sides = _transport_by_logarithms(log(q, p)), hyperbolic.transport
    end = (e1 * (s - 1 / s) + TIME * (s + 1 / s)) / 2
    return sp.Eq(
        *(substitute(dot(side, e1), {p: TIME, q: end, w: e1}).subs(kappa, 1) for side in sides), evaluate=False
    )


def _transport_as_matrix() -> Pairs:
    moved = w - (p + q) * (kappa * dot(q, w) / (kappa * dot(p, q) - 1))
    return for_points([(moved, hyperbolic.transport), (dot(moved, q), 0), (dot(moved, moved), dot(w, w))])


def _hessian_exceeds_the_metric() -> Pairs:
    across = dot(v, v) - dot(radial.l, v) ** 2 / length**2
    return [(dot(radial.half_square_hessian_of_v, v) - dot(v, v), (k * length / sp.tanh(k * length) - 1) * across)]


def _comparison(s: Sample) -> Pairs:
    return triangles.comparison(s.M, s.v, s.p, s.r)


def _jump_of_the_gradient() -> Expr:
    """On the line without its origin, the gradients of the distance to it at s and -s, compared at -s."""
    right, left = out(e1, s), out(e1, -s)
    gradient = hyperbolic.gradient(hyperbolic.distance)
    jump = at(hyperbolic.transport, x=right, y=left, w=at(gradient, x=right, y=origin)) - at(gradient, x=left, y=origin)
    return sp.Le(sp.sqrt(dot(jump, jump)).subs(kappa, 1), L * 2 * s, evaluate=False)


def _rate_of_the_gradient() -> Pairs:
    """Along a geodesic, against a parallel field. To first order, J f' is g + t h."""
    component = dot(Proj(hyperbolic.curve, g + h * t), hyperbolic.parallel_field)
    return for_points([(component.diff(t).subs(t, 0), dot(hyperbolic.ambient_hessian, w))])


def _jump_is_bounded() -> Pairs:
    """The jump is its component along a unit vector, and so the rate of that at one time. The speed is d(p, q) = s."""
    jump = (L - gap) * s - slack
    return [(L * s - jump, gap * s + slack)]


def _slope_rises_slowly() -> Pairs:
    """The velocity is parallel. So by time t the slope gains at most L times the way so far, times the speed."""
    velocity = hyperbolic.curve.diff(t) - substitute(hyperbolic.parallel_field, {w: v})
    lipschitz = sp.Symbol("Lipschitz", positive=True)
    stated = lipschitz / 2 * (t * length) ** 2
    return [
        (velocity.subs(dot(v, v), length**2), ZERO),
        (stated.subs(t, 0), 0),
        (stated.diff(t), lipschitz * (t * length) * length),
    ]


def _smooth(s: Sample) -> tuple[Any, Any]:
    """Half the squared distance to r, and a bound on its Hessian along the segment from v to q."""
    reach = s.M.kappa**0.5 * s.M.dist(s.r, [s.v, s.q]).max() + 1e-9
    return hb.objectives.DistancePower(s.M, [s.r]), reach / reach.context.tanh(reach)


def _lipschitz(s: Sample) -> Pairs:
    f, bound = _smooth(s)
    return [(s.M.norm(s.q, s.M.transport(s.v, s.q, f.gradient(s.v)) - f.gradient(s.q)), bound * s.M.dist(s.v, s.q))]


def _upper_bound(s: Sample) -> Pairs:
    f, bound = _smooth(s)
    linear = f.value(s.v) + s.M.inner(s.v, f.gradient(s.v), s.M.log(s.v, s.q))
    return [(f.value(s.q), linear + bound * s.M.dist(s.v, s.q) ** 2 / 2)]


_BY_LOGARITHMS = r"P_{pq} v = v - \frac{\langle v, \log_%s \rangle}{d(p, q)^2} (\log_q p + \log_p q)"

CLAIMS = [
    Claim(
        "bfnz.eq-2.3",
        "The projection onto a tangent space is self-adjoint and idempotent",
        [r"\mathrm{Proj}_p x = x + \kappa \langle p, x \rangle\, p"],
        source="equation (2.3) and Remark 2",
        domain=HYPERBOLIC,
        evidence=[Identity("It is the derived projection, with these properties.", _projection)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.eq-2.4-2.7",
        "Distance, geodesic segment, exponential and logarithm",
        [
            r"d(p, q) = \frac{\mathrm{arcosh}(-\kappa \langle p, q \rangle)}{k} = \|\log_p q\|, "
            r"\quad \log_p q = \frac{k\, d(p, q)}{\sqrt{\kappa^2 \langle p, q \rangle^2 - 1}} \mathrm{Proj}_p q"
        ],
        source="equations (2.4) to (2.7)",
        domain=HYPERBOLIC,
        hypotheses=["p differs from q"],
        evidence=[Identity("Each printed formula is the derived one.", _maps)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.lemma-1",
        "The law of cosines",
        [r"\cosh ka = \cosh kb \cosh kc - \sinh kb \sinh kc \cos \theta"],
        source="Lemma 1",
        domain=HYPERBOLIC,
        evidence=[triangles.LAW_OF_COSINES],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.lemma-2",
        "The comparison inequality",
        [r"d(x, y)^2 + d(x, z)^2 - 2 \langle \log_x y, \log_x z \rangle \le d(y, z)^2"],
        source="Lemma 2",
        domain=HYPERBOLIC,
        evidence=[
            Identity(
                "The Hessian of d²/2 exceeds the metric by z coth z − 1 across the ray, and the claim is its Taylor "
                "bound.",
                _hessian_exceeds_the_metric,
                rules=["Taylor's theorem along the geodesic from x to z"],
            ),
            Positive("z coth z > 1.", lambda: angle * sp.coth(angle) - 1),
            triangles.COMPARISON_TWIN,
        ],
        cross_checks=[sampled("With the library's operations.", _comparison)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.eq-2.8",
        "The gradient",
        [r"\mathrm{grad} f(p) = \mathrm{Proj}_p (J f'(p))"],
        source="equation (2.8)",
        domain=HYPERBOLIC,
        evidence=[Identity("It is tangent, and represents the differential.", _gradient)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.eq-2.9",
        "The Hessian",
        [r"\mathrm{Hess} f(p)\, v = \mathrm{Proj}_p (J f''(p)\, v + \kappa \langle J f'(p), p \rangle\, v)"],
        source="equation (2.9)",
        domain=HYPERBOLIC,
        evidence=[
            Identity(
                "It is the covariant derivative of the gradient.",
                lambda: for_points([(Proj(p, h + v * (kappa * dot(g, p))), hyperbolic.ambient_hessian)]),
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.transport-1",
        "Parallel transport, written with logarithms",
        [_BY_LOGARITHMS % "q p"],
        source="section 2, the display after equation (2.9), first form",
        domain=HYPERBOLIC,
        hypotheses=["v is tangent at p, and P is here the parallel transport from p to q"],
        evidence=[
            Counterexample("From the origin to (3/4, 5/4), the first components differ.", _first_components, {s: "2"})
        ],
        erratum=Erratum(
            Fault.DAMAGE,
            "In the first form of the parallel transport after (2.9), the numerator pairs v with the logarithm of p at "
            "q. But v is tangent at p, so it must be the logarithm of q at p.",
            conclusion_survives=True,
            consequence="The matrix form beside it is right.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "bfnz.transport-1-corrected",
        "The same, with the logarithm at p",
        [_BY_LOGARITHMS % "p q"],
        source="replaces the first form of the transport",
        domain=HYPERBOLIC,
        hypotheses=["v is tangent at p, and P is here the parallel transport from p to q"],
        evidence=[
            Identity(
                "It is the derived transport.",
                lambda: for_points([(_transport_by_logarithms(hyperbolic.log), hyperbolic.transport)]),
            )
        ],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.transport-2",
        "Parallel transport as a matrix",
        [r"P_{pq} v = v - \frac{\kappa \langle q, v \rangle}{\kappa \langle p, q \rangle - 1} (p + q)"],
        source="section 2, the display after equation (2.9), second form",
        domain=HYPERBOLIC,
        hypotheses=["v is tangent at p, and P is here the parallel transport from p to q"],
        evidence=[Identity("It is the derived transport, tangent at q, and an isometry.", _transport_as_matrix)],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.lemma-3",
        "On any set, a bounded Hessian makes the gradient Lipschitz",
        [
            r"\|\mathrm{Hess} f\| \le L \text{ on } D "
            r"\;\Leftrightarrow\; \|P_{pq} \mathrm{grad} f(p) - \mathrm{grad} f(q)\| \le L\, d(p, q)"
        ],
        source="Lemma 3",
        domain="any subset D; the witness is the distance to the origin, on the line without its origin",
        hypotheses=["P is here the parallel transport, and p and q are any points of the set"],
        note="The jump is 2 however near the two points are, so no constant serves.",
        evidence=[
            Identity(
                "The Hessian of the distance vanishes along the line.",
                lambda: [(substitute(dot(radial.hessian(length), v), {v: e1, radial.l: e1 * length}), 0)],
            ),
            Counterexample(
                "Yet the gradients at s and −s differ by 2.", _jump_of_the_gradient, {s: "1/1000000", L: "1000"}
            ),
        ],
        erratum=Erratum(
            Fault.MINOR,
            "Lemma 3 is stated for any subset D, but a bound on the Hessian says nothing across a gap in D. "
            "The lemma needs the geodesic between any two points of D to stay in D.",
            conclusion_survives=True,
            consequence="The hypothesis is only left unsaid, and no proof in the paper uses the lemma.",
        ),
        expected=Verdict.REFUTED,
    ),
    ours(
        "bfnz.lemma-3-corrected",
        "On a convex set, a bounded Hessian makes the gradient Lipschitz",
        [
            r"\|\mathrm{Hess} f\| \le L \text{ on } C "
            r"\;\Rightarrow\; \|P_{pq} \mathrm{grad} f(p) - \mathrm{grad} f(q)\| \le L\, d(p, q)"
        ],
        source="replaces Lemma 3",
        domain=f"every twice continuously differentiable function, on every convex set in {HYPERBOLIC}",
        hypotheses=["P is here the parallel transport, and p and q are any points of the set"],
        note="This is the direction that fails as printed. The converse is not judged here.",
        evidence=[
            Identity(
                "Along a geodesic, the transported gradient changes at the rate of the Hessian.", _rate_of_the_gradient
            ),
            Certificate("So its jump is at most L times the length.", _jump_is_bounded, [MEAN_VALUE, CAUCHY_SCHWARZ]),
            twins.LIPSCHITZ,
        ],
        cross_checks=[sampled("With the largest eigenvalue of the Hessian between the points.", _lipschitz)],
        rests_on=["bfnz.eq-2.4-2.7", "bfnz.eq-2.9", "bfnz.transport-2"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.lemma-4",
        "The quadratic upper bound",
        [r"f(q) \le f(p) + \langle \mathrm{grad} f(p), \log_p q \rangle + \frac{L}{2} d(p, q)^2"],
        source="Lemma 4",
        domain=f"every differentiable function, on every convex set in {HYPERBOLIC}",
        hypotheses=["the gradient is L-Lipschitz on the set"],
        evidence=[
            Identity(
                "Along the geodesic, the slope gains at most L t d², whose integral is the last term.",
                _slope_rises_slowly,
                [CAUCHY_SCHWARZ, INTEGRATION],
            ),
            twins.UPPER_BOUND,
        ],
        cross_checks=[sampled("With the same constant.", _upper_bound)],
        rests_on=["bfnz.eq-2.4-2.7", "bfnz.transport-2"],
        expected=Verdict.PROVED,
    ),
    Claim(
        "bfnz.prop-5",
        "A set is convex exactly when its cone is",
        [r"C \text{ is convex} \Leftrightarrow K_C \text{ is convex}"],
        source="Proposition 5",
        domain=f"every subset of {HYPERBOLIC}",
        evidence=[
            Citation(
                "Geodesics are the sections by planes through 0.",
                "A statement about all sets, for which the paper cites its [21].",
            )
        ],
        expected=Verdict.CITED,
    ),
]
