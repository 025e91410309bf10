"""Section 2: the geometry of the space forms."""

from ...evidence.claim import Erratum, Fault, Origin
from ...evidence.stated import Against
from ...evidence.values.ambient import WAVE, wave_partials, wave_rate
from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...formulas.spaces import hyperbolic as formulas
from ...logic.axioms import ambient, hyperboloid
from ...logic.axioms.ambient import E, G, delta, extends, has_partials, has_rate
from ...logic.language import (
    all_of,
    define,
    equal,
    forall,
    implies,
    positives,
    reals,
)
from ...logic.manifold import (
    dist,
    exp_map,
    functions,
    geodesic,
    gradient,
    hessian,
    hyperbolic,
    inner,
    log_map,
    norm,
    points,
    smooth,
    tangents,
    transport,
)
from ...logic.minkowski import ambients, arrow, derived, flipped, minkowski, position
from ...logic.procedures import ZERO_TEST
from ...logic.reals import acosh, cosh, sinh, sqrt
from ...logic.terms import Term
from ...theory import geometry
from ...theory import hyperbolic as sheet
from ...theory.analysis import calculus
from ..declaring import stated, twin, unproved
from .comparison import lemma_2
from .projections.convex_cones import prop_5

(kappa,), (t,), (f,) = positives("kappa"), reals("t"), functions("f")
p, q, x, y, z = points("p q x y z")
(v,), (a, b, g, h) = tangents("v", p), ambients("a b g h")
k, curved, d = sqrt(kappa), hyperbolic(kappa), dist(p, q)
_p, _q, _v = position(p), position(q), arrow(p, v)

Proj = define("Proj", r"\mathrm{Proj}_{#2}(#3)", [kappa, p, a], a + kappa * minkowski(_p, a) * _p)


def _onto(vector: Term) -> Term:
    return Proj(kappa, p, vector)


@lemma(
    "bfnz.eq-2.3",
    all_of(
        equal(_onto(a), derived(formulas.projection, x=_p, z=a, kappa=kappa)),
        equal(minkowski(_p, _onto(a)), 0),
        equal(minkowski(_onto(a), b), minkowski(a, _onto(b))),
        equal(_onto(_onto(a)), _onto(a)),
    ),
    [curved],
)
def projection(proof: Proof) -> None:
    proof.conclude()


_radicand = kappa**2 * minkowski(_p, _q) ** 2 - 1
_root, _across = sqrt(_radicand), sqrt(minkowski(_onto(_q), _onto(_q)))


@lemma(
    "bfnz.eq-2.4-2.7/roots",
    all_of(_radicand > 0, equal(_root, sinh(k * d)), equal(_across, sinh(k * d) / k)),
    [curved, d > 0],
)
def roots(proof: Proof) -> None:
    product = proof.apply(sheet.cosh_of_distance(kappa=kappa, x=p, y=q))
    proof.have(k > 0)
    proof.have(sinh(k * d) > 0, proof.have(k * d > 0), calculus.sinh_exceeds(x=k * d))
    square = proof.have(equal(_radicand, sinh(k * d) ** 2), product)
    proof.have(_radicand > 0, square, sinh(k * d) > 0)
    length = proof.have(equal(minkowski(_onto(_q), _onto(_q)), sinh(k * d) ** 2 / kappa), product, ZERO_TEST)
    proof.have(minkowski(_onto(_q), _onto(_q)) > 0, proof.have(sinh(k * d) ** 2 / kappa > 0), length)
    proof.have(equal(_root**2, sinh(k * d) ** 2), square)
    proof.have(equal(_root, sinh(k * d)), equal(_root**2, sinh(k * d) ** 2), sinh(k * d) > 0, _root >= 0)
    proof.have(equal(_across, sinh(k * d) / k), product, sinh(k * d) > 0, ZERO_TEST)
    proof.conclude()


_speed = norm(v)
_ray = equal(position(exp_map(p, t * v)), cosh(t * k * _speed) * _p + sinh(t * k * _speed) / (k * _speed) * _v)


@lemma("bfnz.eq-2.4-2.7/ray", _ray, [curved, inner(v, v) > 0])
def ray(proof: Proof) -> None:
    proof.have(_speed > 0)
    proof.have(equal(inner(v / _speed, v / _speed), 1))
    proof.conclude(sheet.unit_speed(kappa=kappa, x=p, u=v / _speed, t=t * _speed))


_segment = (cosh(t * k) + kappa * minkowski(_p, _q) * sinh(t * k) / _root) * _p + sinh(t * k) / _root * _q
_log = arrow(p, log_map(p, q))


@lemma(
    "bfnz.eq-2.4-2.7",
    all_of(
        equal(d, acosh(-kappa * minkowski(_p, _q)) / k),
        implies(d > 0, equal(position(geodesic(p, q, t / d)), _segment)),
        implies(inner(v, v) > 0, _ray),
        implies(d > 0, equal(_log, k * d / _root * _onto(_q)) & equal(_log, d / _across * _onto(_q))),
        equal(d, norm(log_map(p, q))),
    ),
    [curved],
)
def maps(proof: Proof) -> None:
    distance, segment, _, logarithm, length = proof.goal.args
    proof.have(k > 0)
    proof.apply(sheet.reversed_cauchy_schwarz(kappa=kappa, x=p, y=q))
    proof.have(distance, hyperboloid.derived_distance(kappa=kappa, x=p, y=q))
    proof.have(length, geometry.length_of_log(x=p, y=q))
    with proof.show(implies(inner(v, v) > 0, (_speed > 0) & _ray)) as along:
        proof.conclude(proof.have(_speed > 0), ray)
    defined = all_of(_radicand > 0, _root > 0, minkowski(_onto(_q), _onto(_q)) >= 0, _across > 0)
    with proof.show(implies(d > 0, all_of(defined, segment.args[1], logarithm.args[1]))) as apart:
        sines, product = proof.apply(roots), proof.apply(sheet.cosh_of_distance(kappa=kappa, x=p, y=q))
        proof.have(sinh(k * d) > 0, proof.have(k * d > 0), calculus.sinh_exceeds(x=k * d))
        proof.have((_root > 0) & (_across > 0), sines)
        proof.have(minkowski(_onto(_q), _onto(_q)) >= 0, _radicand > 0)
        log = proof.apply(hyperboloid.derived_log(kappa=kappa, x=p, y=q))
        for form in logarithm.args[1].args:
            proof.have(form, log, sines[1], sines[2], product, ZERO_TEST)
        proof.have(equal(inner(log_map(p, q) / d, log_map(p, q) / d), 1))
        line = proof.apply(sheet.unit_speed(kappa=kappa, x=p, u=log_map(p, q) / d, t=t))
        proof.have(segment.args[1], line, log, sines[1], product, ZERO_TEST)
        proof.conclude()
    proof.have(proof.statement.obligations, along, apart)
    proof.conclude(along, apart)


_b, _c = dist(x, y), dist(x, z)
cosine = define("cosine", r"\cos \theta_{#1}", [x, y, z], inner(log_map(x, y), log_map(x, z)) / (_b * _c))


@lemma(
    "bfnz.lemma-1",
    equal(cosh(k * dist(y, z)), cosh(k * _b) * cosh(k * _c) - sinh(k * _b) * sinh(k * _c) * cosine(x, y, z)),
    [curved, _b > 0, _c > 0],
)
def lemma_1(proof: Proof) -> None:
    proof.conclude(sheet.law_of_cosines)


@lemma(
    "bfnz.eq-2.8",
    equal(arrow(p, gradient(f, p)), _onto(flipped(g))),
    [curved, extends(E, f), has_partials(E, _p, g)],
)
def gradient_formula(proof: Proof) -> None:
    proof.apply(ambient.derived_gradient(kappa=kappa, E=E, f=f, x=p, g=g))


@lemma(
    "bfnz.eq-2.9",
    equal(arrow(p, hessian(f, p, v)), _onto(flipped(h) + kappa * minkowski(flipped(G(_p)), _p) * _v)),
    [
        curved,
        extends(E, f),
        smooth(f, p),
        forall(y, implies(dist(p, y) < delta, has_partials(E, position(y), G(position(y))))),
        has_rate(G, _p, _v, h),
    ],
)
def hessian_formula(proof: Proof) -> None:
    proof.apply(ambient.derived_hessian(kappa=kappa, E=E, G=G, f=f, x=p, v=v, h=h, delta=delta))


_moved, _back = arrow(q, transport(p, q, v)), arrow(q, log_map(q, p))


def _by_logarithms(paired: Term) -> Term:
    return equal(_moved, _v - minkowski(_v, paired) / d**2 * (_back + _log))


@lemma(
    "bfnz.transport-2",
    equal(_moved, _v - kappa * minkowski(_q, _v) / (kappa * minkowski(_p, _q) - 1) * (_p + _q)),
    [curved],
)
def transport_as_matrix(proof: Proof) -> None:
    proof.have(kappa * minkowski(_p, _q) - 1 < 0, sheet.reversed_cauchy_schwarz(kappa=kappa, x=p, y=q))
    proof.conclude(hyperboloid.derived_transport(kappa=kappa, x=p, y=q, v=v))


@lemma("bfnz.transport-1-corrected", _by_logarithms(_log), [curved, d > 0])
def transport_by_logarithms(proof: Proof) -> None:
    logs = [proof.apply(hyperboloid.derived_log(kappa=kappa, x=start, y=end)) for start, end in ((p, q), (q, p))]
    product = proof.apply(sheet.cosh_of_distance(kappa=kappa, x=p, y=q))
    proof.have(kappa * minkowski(_p, _q) - 1 < 0, sheet.reversed_cauchy_schwarz(kappa=kappa, x=p, y=q))
    proof.conclude(transport_as_matrix, *logs, product, ZERO_TEST)


_EXTENDED = "E is f as a function on Minkowski space, and E′ lists its partial derivatives."

CLAIMS = [
    stated(
        projection, "The projection onto a tangent space is self-adjoint and idempotent", "equation (2.3) and Remark 2"
    ),
    stated(
        maps,
        "Distance, geodesic segment, exponential and logarithm",
        "equations (2.4) to (2.7)",
        note=(
            "(2.4) to (2.6) are compared with the derived formulas, which are axioms, and (2.7) is the axiom distance."
        ),
    ),
    stated(lemma_1, "The law of cosines", "Lemma 1", note="The angle at x needs y and z to differ from x."),
    stated(
        lemma_2,
        "The comparison inequality",
        "Lemma 2",
        note="The proof starts from the law of cosines, and does not use the comparison axiom of Hadamard manifolds.",
        cross_checks=[
            twin(
                lemma_2,
                lemma_2.statement.conclusion.args[0] <= 0.999 * dist(y, z) ** 2,
                "On a line, 0.999 times the squared distance fails.",
                {z: geodesic(x, y, -1)},
            )
        ],
    ),
    stated(
        gradient_formula,
        "The gradient",
        "equation (2.8)",
        note=f"{_EXTENDED} The proof compares the printed formula with the derived one.",
        draw={**WAVE, g: wave_partials(_p)},
    ),
    stated(
        hessian_formula,
        "The Hessian",
        "equation (2.9)",
        note=(
            f"{_EXTENDED} The proof compares the printed formula with the derived one. "
            "It takes f to have three derivatives, where the paper asks for two."
        ),
        draw={**WAVE, h: wave_rate(_p, _v), ambient.eta: _v},
    ),
    stated(
        unproved("bfnz.transport-1", _by_logarithms(_back), [curved, d > 0]),
        "Parallel transport, written with logarithms",
        "section 2, the display after equation (2.9), first form",
        witness=Against(
            "From the origin to (3/4, 0, 5/4), the first components differ.",
            {p: lambda s: s.site([0, 0, 1]), q: lambda s: s.site(["3/4", 0, "5/4"]), v: log_map(p, q) / d},
        ),
        erratum=Erratum(
            Fault.DAMAGE,
            "In the first form of the parallel transport after (2.9), the numerator pairs v with the logarithm of p at "
            "q. But v is tangent at p, so it must be the logarithm of q at p.",
            conclusion_survives=True,
            consequence="The matrix form beside it is right.",
        ),
    ),
    stated(
        transport_by_logarithms,
        "The same, with the logarithm at p",
        "replaces the first form of the transport",
        origin=Origin.OURS,
    ),
    stated(
        transport_as_matrix,
        "Parallel transport as a matrix",
        "section 2, the display after equation (2.9), second form",
        note=("The proof only compares the printed formula with the one that SymPy derived, which is an axiom."),
    ),
    stated(
        prop_5,
        "A set is convex exactly when its cone is",
        "Proposition 5",
        note="The paper cites this from its [21]. The set is arbitrary, so the statement is not sampled.",
        draw=None,
    ),
]
