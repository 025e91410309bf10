"""The manifold of a user's theorem, and the functions and sets on it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from horoball import InputError

from ..logic import from_sympy, manifold  # noqa: F401  (the first lets SymPy's expressions be terms)
from ..logic.language import all_of, forall, guard_of, symbol, symbols
from ..logic.terms import POINT, REAL, TRUE, Term, as_term
from ..logic.wellformed import place_of


def _checked(term: Term) -> Term:
    place_of(term)
    return term


@dataclass(frozen=True)
class Function:
    """An unknown function on the manifold, from `Hadamard.function`, which a call evaluates at a point."""

    _term: Term

    def __call__(self, x: Any) -> Any:
        """The value at x."""
        return self._term(x)

    def gradient(self, x: Any) -> Any:
        """The gradient at x, for which the function must be known to be smooth or differentiable."""
        return manifold.gradient(self._term, x)

    def prox(self, x: Any, step: Any) -> Any:
        """The minimiser of f + d(., x)^2 / (2 step), for which the function must be known to be convex."""
        return manifold.prox(self._term, x, step)

    def convex(self) -> Any:
        """The hypothesis that it is convex along every geodesic."""
        return manifold.convex(self._term)

    def strongly_convex(self, mu: Any) -> Any:
        """The hypothesis that it is mu-strongly convex along every geodesic."""
        return manifold.strongly_convex(self._term, mu)

    def differentiable(self) -> Any:
        """The hypothesis that it has a gradient everywhere."""
        return forall(x := symbol("x", POINT), manifold.differentiable(self._term, x))

    def smooth(self, L: Any) -> Any:
        """The hypothesis that its gradient is L-Lipschitz, after parallel transport."""
        return manifold.lipschitz_gradient(self._term, L)

    def lipschitz(self, G: Any) -> Any:
        """The hypothesis that it is G-Lipschitz."""
        return manifold.lipschitz(self._term, G)

    def has_subgradient(self, x: Any, v: Any) -> Any:
        """The hypothesis that f(y) >= f(x) + <v, log_x y> for all y."""
        return _checked(manifold.subgradient(self._term, x, v))

    def has_minimiser(self, x: Any) -> Any:
        """The hypothesis that it is least at x."""
        return manifold.minimises(self._term, x)


@dataclass(frozen=True)
class ConvexSet:
    """An unknown set that is closed, convex and not empty, from `Hadamard.convex_set`."""

    _term: Term

    def contains(self, x: Any) -> Any:
        """The relation that x lies in the set."""
        return self._term(x)

    def project(self, x: Any) -> Any:
        """The point of the set that is nearest to x."""
        return manifold.project(self._term, x)


for _wrapper in (Function, ConvexSet):  # so that they can be put for the variables of an axiom
    as_term.register(_wrapper, lambda own: own._term)


class Hadamard:
    """Every Hadamard manifold, or with `kappa` every one whose curvature is at least -kappa.

    Its methods have the names of the library's, and build the terms of a `theorem`. A number is a SymPy expression, a
    Python number, or such a term.
    """

    def __init__(self, kappa: Any = None) -> None:
        self._curvature = TRUE if kappa is None else manifold.curvature_at_least(_kappa(kappa, may_be_zero=True))

    def _guard(self, _: Term) -> Term:
        """Each point brings the curvature along as a hypothesis."""
        return self._curvature

    def _checked(self, term: Term) -> Term:
        """The points of another manifold would drop this one's curvature."""
        for own in term.free if self._curvature is not TRUE else ():
            if own.sort == POINT and guard_of(own) is not self._curvature:
                raise InputError("is a point of another manifold", str(own))
        return _checked(term)

    def points(self, names: str) -> list[Any]:
        """Variables for points, from names with spaces between them."""
        return _one_or_more(symbols(names, POINT, guard=self._guard))

    def tangents(self, names: str, at: Any) -> list[Any]:
        """Variables for tangent vectors at one point, which add, subtract, and multiply or divide by numbers."""
        if as_term(at).sort != POINT:
            raise InputError(f"must be a point, and {at} is a {as_term(at).sort}", "at")
        return _one_or_more(manifold.tangents(names, at))

    def function(self, name: str) -> Function:
        """A variable for a function from points to numbers."""
        return Function(symbol(name, manifold.FUNCTION))

    def convex_set(self, name: str) -> ConvexSet:
        """A variable for a set that is closed, convex and not empty."""
        return ConvexSet(symbol(name, manifold.SET, guard=manifold.closed_convex))

    def dist(self, x: Any, y: Any) -> Any:
        """The distance from x to y."""
        return self._checked(manifold.dist(x, y))

    def exp(self, x: Any, v: Any) -> Any:
        """The point that the geodesic from x with velocity v reaches at time 1."""
        return self._checked(manifold.exp_map(x, v))

    def log(self, x: Any, y: Any) -> Any:
        """The velocity at x of the geodesic that reaches y at time 1."""
        return self._checked(manifold.log_map(x, y))

    def geodesic(self, x: Any, y: Any, t: Any) -> Any:
        """The point at time t on the geodesic that is at x at 0 and at y at 1."""
        return self._checked(manifold.geodesic(x, y, t))

    def transport(self, x: Any, y: Any, v: Any) -> Any:
        """The parallel transport of v from x to y."""
        return self._checked(manifold.transport(x, y, v))

    def inner(self, x: Any, u: Any, v: Any) -> Any:
        """The inner product of two tangent vectors at x."""
        self.exp(x, u)
        return self._checked(manifold.inner(u, v))

    def norm(self, x: Any, v: Any) -> Any:
        """The length of a tangent vector at x."""
        self.exp(x, v)
        return self._checked(manifold.norm(v))

    def busemann(self, q: Any, v: Any, x: Any) -> Any:
        """The Busemann function at x of the ray from q along v."""
        return self._checked(manifold.busemann(q, v, x))


class Hyperbolic(Hadamard):
    """Hyperbolic space of curvature -kappa, in every dimension."""

    def __init__(self, kappa: Any = 1) -> None:
        own = _kappa(kappa, may_be_zero=False)
        is_signed = own.kind == "number" or (own.kind == "variable" and own.data.guard is not None)
        self._curvature = all_of(manifold.hyperbolic(own), *([] if is_signed else [own > 0]))


def _kappa(kappa: Any, may_be_zero: bool) -> Term:
    term = as_term(kappa)
    if term.sort != REAL or (term.kind == "number" and (term.data < 0 or (term.data == 0 and not may_be_zero))):
        raise InputError(
            f"must be a {'number from 0 on' if may_be_zero else 'positive number'}: the curvature is -kappa", "kappa"
        )
    return term


def _one_or_more(found: list[Any]) -> list[Any]:
    if not found:
        raise InputError("names no variable", "names")
    return found
