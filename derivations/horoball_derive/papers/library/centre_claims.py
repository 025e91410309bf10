"""The claims about means, medians and balls, with their samples and their real certificates."""

from functools import partial, reduce
from typing import Any

import horoball as hb
from horoball._internal.certificates import Problem

from ...evidence.claim import Origin
from ...evidence.values.sample import Recipes
from ...formulas import bounds
from ...logic.manifold import dist, exp_map, geodesic, log_map, norm, tangents
from ...logic.minkowski import derived
from ...logic.reals import maximum, sqrt
from ...logic.terms import Term, as_term, substitute
from ..declaring import stated, twin
from . import ball, means, median
from .certified import PLANE, TENSORS, TRIANGLE, Certified, exactly, on_the_plane
from .means import data, w, x, y
from .median import S, bend, excess, near, offset, omega
from .sums import g, m, n, z

ours = partial(stated, origin=Origin.OURS)
(_nudge,) = tangents("nudge", y)


def pull(count: int, at: Term = z) -> Term:
    return reduce(Term.__add__, (w(i) * log_map(at, data(i)) for i in range(count)))


THREE: Recipes = {n: 3, w(0): (0.1, 0.3), w(1): (0.1, 0.3), w(2): 1 - w(0) - w(1), g: pull(3)}
_FLAT_PAIR: Recipes = {n: 2, w(0): 0.5, w(1): 0.5, g: pull(2), y: geodesic(data(0), data(1), 0.5)}

MEAN = ours(
    means.mean_bound,
    "The error of a mean is at most the norm of the gradient",
    "hb.certify",
    note="g is the weighted sum of the logarithms, which is minus the gradient of F at z.",
    draw=THREE | {data(2): exp_map(y, -pull(2, y) / w(2))},
    cross_checks=[
        Certified(Problem("mean", hb.SPD(2), TENSORS, [1, 2, 4])).check(
            means.mean_bound, norm(g), lambda _: {g: pull(3)}
        ),
        twin(
            means.mean_bound,
            dist(z, y) <= 0.999 * norm(g),
            "In flat space the bound is the error.",
            _FLAT_PAIR,
            partial(hb.Euclidean, 2),
        ),
    ],
)

_largest = reduce(maximum, (dist(z, data(i)) ** 2 for i in range(3)))


def _dual_weights(proof: Any) -> Recipes:
    shares = dict(zip(proof.witness.indices, proof.witness.weights, strict=True))
    whole = [exactly(shares.get(i, 0)) for i in range(3)]
    return {w(i): lambda sample, i=i: whole[i](sample) / sum(own(sample) for own in whole) for i in range(3)}


BALL = ours(
    ball.ball_bound,
    "The error of an enclosing ball, from any dual weights",
    "hb.certify",
    note=(
        "L is at least the largest squared distance from z. The weights are any that add up to 1; the library gives "
        "none to the points outside the support."
    ),
    draw=THREE
    | {
        y: geodesic(data(0), data(1), 0.5),
        data(2): geodesic(data(0), data(1), 0.3),
        ball.r: dist(y, data(0)),
        ball.L: _largest,
        ball.rho: reduce(maximum, (dist(x, data(i)) for i in range(2))),
    },
    cross_checks=[
        Certified(Problem("ball", PLANE, on_the_plane([1, 0.25], [-1, 1.5], [-0.25, -1]))).check(
            ball.ball_bound,
            ball.distance,
            lambda proof: (
                _dual_weights(proof)
                | {g: pull(3), ball.L: _largest, ball.r: reduce(maximum, (dist(y, data(i)) for i in range(3)))}
            ),
        )
    ],
)


def _median_terms(count: int, radius: Term) -> Recipes:
    """Each as small, or as large, as the hypotheses allow."""
    return {
        n: count,
        g: reduce(Term.__add__, (w(i) * median.nu(i) for i in range(count))),
        excess: median.least_excess,
        offset: median.least_offset,
        S: sqrt(median.gram_square(median.factors(radius), median.nu)),
        bend: median.most_bend(radius),
    }


# Two pairs of points that face each other across y, and y itself.
_CROSS: Recipes = {
    data(2): exp_map(y, -log_map(y, data(0))),
    data(3): exp_map(y, -log_map(y, data(1)) / 2),
    **dict.fromkeys([w(0), w(2)], 0.3),
    **dict.fromkeys([w(1), w(3)], (0.4 - omega(0)) / 2),
    m: 1,
    near(0): y,
    omega(0): (0, 0.01),
}
_ZERO = as_term(0)
_SQUARE = on_the_plane([1, 0], [0, 1], [-1, 0], [0, -1])
_first_bend = substitute(median.most_bend(_ZERO), {S: sqrt(median.gram_square(median.factors(_ZERO), median.nu))})
_guess = derived(bounds.median_guess, bend=_first_bend, excess=excess, offset=offset)


def _at_a_point(_: Any) -> Recipes:
    return _median_terms(2, _ZERO) | {m: 1, near(0): data(2), omega(0): w(2)}


MEDIANS = [
    ours(
        median.median_bound,
        "A radius at which the mean distance has risen all round holds every median",
        "hb.certify",
        note=(
            "The data are split in any way into points p that differ from z, and points q that count as z. e is the "
            "excess, o the offset and β the bend. S bounds the Frobenius norm of a Gram matrix. The library tries "
            "1.1 times the positive root of the condition on r, with the bend of the radius 0, and doubles that until "
            "the condition holds."
        ),
        draw=_CROSS | _median_terms(4, median.r) | {z: exp_map(y, _nudge / 5000), median.r: 0.3},
        cross_checks=[
            Certified(Problem("median", PLANE, TRIANGLE, [3, 4, 5])).check(
                median.median_bound,
                1.1 * _guess,
                lambda proof: _median_terms(3, median.r) | {m: 0, median.r: proof.radius},
            )
        ],
    ),
    ours(
        median.median_at_a_point,
        "The error of a median near a point that outweighs the pull of the others",
        "hb.certify",
        note="The points q count as z, and the points p differ from it. e is the excess and o the offset.",
        draw=_median_terms(2, _ZERO)
        | {m: 1, near(0): y, omega(0): (0.55, 0.9), w(0): (0, 0.1), w(1): 1 - omega(0) - w(0)},
        cross_checks=[
            Certified(Problem("median", PLANE, TRIANGLE, [1, 2, 4])).check(
                median.median_at_a_point, derived(bounds.median_reach, excess=excess, offset=offset), _at_a_point
            )
        ],
    ),
    ours(
        median.median_exact,
        "A point where the pulls balance exactly, and the points bend, is the only median",
        "hb.certify",
        note="The library's bound is then exactly zero, even if no data point outweighs the rest.",
        draw=_CROSS | _median_terms(4, _ZERO) | {z: y},
        cross_checks=[
            Certified(Problem("median", hb.Euclidean(2), _SQUARE[:, :2])).check(
                median.median_exact, _ZERO, lambda _: _median_terms(4, _ZERO) | {m: 0}
            )
        ],
    ),
]
