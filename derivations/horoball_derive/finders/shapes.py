"""What follows from the shape of a term alone. A proof gets these facts without naming them."""

from __future__ import annotations

from collections.abc import Iterator

from ..logic.axioms import analysis, geometry, hyperboloid
from ..logic.language import natural
from ..logic.manifold import dist, exp_map, inner, log_map, transport
from ..logic.minkowski import arrow, position, time_axis
from ..logic.reals import absolute, acosh, cosh, exp, ln, sinh, sqrt
from ..logic.statement import Instance
from ..logic.terms import Term

# An instance of an axiom, and which parts of its conclusion to take.
Shaped = tuple[Instance, tuple[int, ...]]


def facts_of(term: Term, kappa: Term | None) -> Iterator[Shaped]:
    """`kappa` is given if the manifold is hyperbolic space."""
    operator, args = term.data, term.args
    if operator is sqrt:
        yield analysis.root(x=args[0]), (0, 1)
    elif operator is absolute:
        yield analysis.absolute_value(x=args[0]), (0, 1, 2)
    elif operator is exp:
        yield analysis.exponential(x=args[0]), (0,)
    elif operator in (cosh, sinh):
        yield analysis.hyperbolic_cosine(x=args[0]), (0, 1)
    elif operator is acosh:
        yield analysis.inverse_cosine(x=args[0]), (0, 1)
    elif operator is ln:
        yield analysis.logarithm(x=args[0]), (0,)
    elif operator is natural:
        yield analysis.naturals_are_apart(n=args[0], m=args[0]), (0,)
    elif operator is inner and args[0] is args[1]:
        yield geometry.metric(x=geometry.x, v=args[0]), (0,)
    elif operator in (dist, log_map):
        yield geometry.distance(x=args[0], y=args[1]), (0, 1) if operator is log_map else (0,)
    elif term is time_axis:
        yield hyperboloid.minkowski_space(a=term), (0,)
    elif operator is position and kappa is not None:
        yield hyperboloid.sheet(kappa=kappa, x=args[0], y=args[0]), (0, 1)
    if operator is log_map and args[1].data is exp_map and args[1].args[0] is args[0]:
        yield geometry.log_of_exp(x=args[0], v=args[1].args[1]), (0,)
    if operator is exp_map and args[1].data is log_map and args[1].args[0] is args[0]:
        yield geometry.exp_of_log(x=args[0], y=args[1].args[1]), (0,)


def facts_of_pair(first: Term, second: Term, kappa: Term | None) -> Iterator[Shaped]:
    """Of two vectors that are carried, or seen in Minkowski space, in the same way."""
    if first.data is transport is second.data and first.args[:2] == second.args[:2]:
        x, y, u = first.args
        yield geometry.transport_keeps_products(x=x, y=y, u=u, v=second.args[2]), (0,)
    if first.data is arrow is second.data and first.args[0] is second.args[0] and kappa is not None:
        yield hyperboloid.tangent_space(kappa=kappa, x=first.args[0], u=first.args[1], v=second.args[1]), (0, 1)
