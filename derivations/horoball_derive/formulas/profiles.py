"""Convex nondecreasing functions of one variable with three derivatives, and proximal steps in closed form."""

import sympy as sp

from ..calculus.equations import solve_unique
from ..calculus.kernel import Kernel, as_derived
from ..calculus.vectors import Expr
from .catalogue import Subject

f, top, t = sp.symbols("f top t", real=True)
size, p, tau, mu, weight, L = sp.symbols("size p tau mu weight L", positive=True)


def _jet(profile: Expr, variable: Expr) -> list[Expr]:
    return [sp.powsimp(sp.factor(profile.diff(variable, order))) if order else profile for order in range(4)]


def _proximal_share(term: Expr) -> Expr:
    """The minimiser lies on the geodesic towards the term's point, at distance L. This is its share of the way."""
    return sp.factor(solve_unique((term + mu * (t * L) ** 2 / 2).diff(t), t))


share_for_square = _proximal_share(weight * ((1 - t) * L) ** 2 / 2)
share_for_distance = _proximal_share(weight * (1 - t) * L)


def power() -> Kernel:
    return as_derived("power", "size^p and its three derivatives.", [size, p], *_jet(size**p, size))


def exponential() -> Kernel:
    summary = "exp((f - top) / tau) and its three derivatives."
    return as_derived("exponential", summary, [f, top, tau], *(sp.exp((f - top) / tau).diff(f, k) for k in range(4)))


def logarithm() -> Kernel:
    summary = "The inverse of `exponential`, and its three derivatives."
    inverse = solve_unique(sp.exp((f - top) / tau) - size, f)
    return as_derived("logarithm", summary, [size, top, tau], *_jet(sp.expand_log(inverse), size))


def towards_square() -> Kernel:
    summary = "The share of the way to its point that a proximal step on weight d^2 / 2 goes."
    return as_derived("towards_square", summary, [weight, mu], share_for_square)


def towards_distance() -> Kernel:
    summary = "The same for weight d, if that is at most 1."
    return as_derived("towards_distance", summary, [weight, mu, L], share_for_distance)


SUBJECT = Subject(
    "profiles", "Profiles and proximal steps", [power, exponential, logarithm, towards_square, towards_distance]
)
