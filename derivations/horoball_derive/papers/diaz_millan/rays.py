"""Exact steps for Busemann functions on any Hadamard manifold.

B is the limit of d(., far) - t, as the point `far` runs out along the ray. The directions from p to it have a limit u.
"""

import sympy as sp

from ...calculus.vectors import dot, spatial
from ..notation import Pairs, gap, room, slack

_t, _s, _far, _d = sp.symbols("t s far d", positive=True)  # `far` is the distance from p to that point
_B, _pairing, _level = sp.symbols("B pairing c", real=True)  # B is the value at p

COMPACT = "the unit vectors at a point form a compact set"
CONVEX = "the distance to a point is convex"
SHORTEST = "geodesics of a Hadamard manifold are shortest, and depend continuously on their direction"


def convex_and_lipschitz() -> Pairs:
    """At each t. The point a is the distance d from p, and another divides their segment as 1 to s."""
    other = sp.Symbol("other", positive=True)
    between = (_s * _far + other) / (1 + _s) - slack
    return [
        ((_s * (_far - _t) + (other - _t)) / (1 + _s) - (between - _t), slack),
        (_d - ((_far + _d - gap - _t) - (_far - _t)), gap),
    ]


def falls_at_unit_rate() -> Pairs:
    """The point s along u is `miss` from the point s towards the far one, and `miss` tends to 0.

    The triangle inequality bounds its distance to the far point from above through that point, and from below by p.
    """
    miss = sp.Symbol("miss", nonnegative=True)
    most, least = ((_far - _t) - (distance - _t) for distance in (_far - _s + gap, (_far - _s) + miss - slack))
    return [(_s - most, gap), (least - (_s - miss), slack)]


def gradient_is_squeezed() -> Pairs:
    """B(p) - s + d(., exp_p(s u)) touches B from above at p. Along w with <u, w> = pairing, it bounds both slopes.

    By convexity the slopes along w and -w add up to `room`. So the first is at least -pairing too.
    """
    above = _B - _s + sp.sqrt(_s**2 - 2 * _t * _s * _pairing)  # to first order in t
    bound = above.diff(_t).subs(_t, 0)
    forwards = room - (-bound - gap)
    return [(-_pairing - (bound - slack), slack), (forwards + _pairing, room + gap)]


def linear_along_the_gradient() -> Pairs:
    """From p, B falls by s to the time -s, and rises by at most s to the time s.

    Convexity then bounds that rise from below.
    """
    rise = sp.Symbol("rise", real=True)
    (convex,) = sp.solve(((_B - _s) + (_B + rise)) / 2 - slack - _B, rise)
    return [(convex - _s, 2 * slack)]


def same_function_from_another_base() -> Pairs:
    """The far point is `far` from a and far + r from p, so r tends to B(p) - B(a). The point y is s from a towards it.

    The triangle inequality bounds r by d(p, y) - s. Two comparisons at y bound the quotient of Proposition 8 by r and
    terms that vanish, first as `far` and then as s grows.
    """
    r, square = sp.symbols("r square", real=True)  # square is d(p, y)^2
    far = _s + _far
    at_y = [
        square + _s**2 + 2 * _s * _pairing + slack - _d**2,
        square + _far**2 - 2 * _far * _pairing + gap - (far + r) ** 2,
    ]
    quotient = (sp.solve(at_y, [square, _pairing])[square] - _s**2) / (2 * _s)
    to_y = sp.Symbol("y", nonnegative=True)
    return [
        ((to_y - _s) - ((to_y + _far - room) - far), room),
        (r + _d**2 / (2 * _s) + (r**2 - _d**2) / (2 * far) - quotient, (_far * slack + _s * gap) / (2 * _s * far)),
    ]


def arrives_at_the_level() -> Pairs:
    """By Lemma 18, the time t along the gradient adds t to B. The speed is 1."""
    time = -(_B - _level)
    return [(_B + time, _level), (sp.sqrt(time**2), sp.Abs(_B - _level))]


def no_other_point_is_as_near() -> Pairs:
    """Let the level be d away in value, and reached after the length d along the unit vector w.

    After the time t, the rest of the way gains at most d - t. So the mean slope up to t is at least 1, and in the limit
    so is the product of w with g, the unit gradient that is signed towards the level.
    """
    w, g = spatial("w g")
    slope = (_d - (_d - _t - slack)) / _t
    apart = dot(w - g, w - g).subs({dot(w, w): 1, dot(g, g): 1, dot(w, g): 1 + gap})
    return [(slope - 1, slack / _t), (-apart, 2 * gap)]
