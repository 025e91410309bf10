"""Convex cones in Minkowski space."""

from ...calculus.vectors import ambient
from ...formulas.projections import onto_hyperboloid
from ..language import all_of, define, equal, positives, primitive
from ..manifold import hyperbolic
from ..minkowski import ambients, derived, euclidean, minkowski, position, time_part
from ..reals import maximum
from ..terms import AMBIENT, POINT
from .base import Kind, axiom

a, b = ambients("a b")
kappa, scale = positives("kappa lambda")

timelike = define("timelike", r"#1 \in \mathrm{int}\, L", [a], (minkowski(a, a) < 0) & (time_part(a) > 0))
normalised = primitive("normalised", r"\mathrm{nz}(#1)", [a], POINT, domain=timelike(a))
positive_part = primitive("positive_part", r"\max(#1, 0)", [a], AMBIENT)  # in each coordinate

derived_normalisation = axiom(
    "derived-normalisation",
    equal(position(normalised(a)), derived(onto_hyperboloid(*ambient("a")), a=a, kappa=kappa)),
    [hyperbolic(kappa), timelike(a)],
    source="formulas/projections.py",
    kind=Kind.DERIVED,
)

_kept = positive_part(a)
positive_parts = axiom(
    "positive-parts",
    all_of(
        equal(positive_part(_kept), _kept),
        equal(positive_part(scale * a), scale * _kept),
        equal(time_part(_kept), maximum(time_part(a), 0)),
        equal(euclidean(a - _kept, _kept), 0),
        euclidean(a - _kept, positive_part(b)) <= 0,
    ),
    source="Hiriart-Urruty and Lemarechal, Convex Analysis and Minimization Algorithms",
)
