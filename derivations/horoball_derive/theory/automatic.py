"""A proof that nobody wrote: the axioms and basic lemmas at the points of the statement, and then arithmetic."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, permutations
from typing import Any

from ..finders.proof import Fact, Proof
from ..finders.scope import Stuck
from ..logic import manifold
from ..logic.axioms import convexity, geometry
from ..logic.statement import Instance
from ..logic.terms import POINT, REAL, Term, subterms, written_out
from . import geometry as lemmas

_MOST_POINTS = 6


def _parts(p: Proof) -> list[Term]:
    formulas = [*p.statement.hypotheses, p.statement.conclusion]
    return [*subterms(*formulas, *map(written_out, formulas))]


def _points(p: Proof) -> list[Term]:
    return [*dict.fromkeys(written_out(own) for own in _parts(p) if own.sort == POINT)][:_MOST_POINTS]


def _at(p: Proof, use: Instance) -> Iterator[Fact]:
    with suppress(Stuck):
        yield p.apply(use)


def domains(p: Proof) -> None:
    """Show what the hypotheses say about where gradients and proximal maps are defined."""
    for own in p.statement.hypotheses:
        if own.data is manifold.strongly_convex:
            [*_at(p, lemmas.strongly_convex_is_convex(f=own.args[0], c=own.args[1]))]
        if own.data is manifold.lipschitz_gradient:
            p.have(p[own][0].formula, p[own][0])


def _from_hypotheses(p: Proof, points: list[Term]) -> Iterator[Fact]:
    lines = [own.args for own in _parts(p) if own.data is manifold.geodesic]
    for own in p.statement.hypotheses:
        if own.data in (manifold.subgradient, manifold.minimises):
            yield from map(p[own], points)
        elif own.data is manifold.lipschitz:
            yield from (p[own](*pair) for pair in permutations(points, 2))
        elif own.data in (manifold.convex, manifold.strongly_convex):
            yield from (p[own](*line) for line in lines)


def _from_terms(p: Proof, points: list[Term]) -> Iterator[Fact]:
    parts = _parts(p)
    for own in parts:
        if own.data is manifold.project:
            yield from (fact[0] for fact in _at(p, convexity.projection(C=own.args[0], x=own.args[1])))
    for own in parts:
        args = own.args
        if own.data is manifold.project:
            for y in points:
                for fact in _at(p, lemmas.nearest_point(C=args[0], x=args[1], y=y)):
                    yield from (fact, p.apply(convexity.projection(C=args[0], x=args[1], y=y))[1]())
        elif own.data is manifold.prox:
            for fact in _at(p, convexity.proximal_step(f=args[0], x=args[1], step=args[2])):
                yield from map(fact, points)
        elif own.data is manifold.geodesic:
            for z in points:
                yield from _at(p, lemmas.strongly_convex_square(x=args[0], y=args[1], t=args[2], z=z))
        elif own.data is manifold.exp_map:
            yield p.apply(geometry.distance(x=args[0], y=own))
        elif own.data is manifold.inner and args[0] is not args[1]:
            yield from (p.apply(lemmas.cauchy_schwarz(u=args[0], v=v))[1] for v in (args[1], -args[1]))


def _triangles(points: list[Term]) -> Iterator[Instance]:
    for x in points:
        for y, z in combinations([own for own in points if own is not x], 2):
            yield from (geometry.comparison(x=x, y=y, z=z), geometry.triangle(x=y, y=x, z=z))


def _quadrilaterals(points: list[Term]) -> Iterator[Instance]:
    for a, b, c, d in combinations(points, 4):
        yield from (lemmas.quadrilateral(x=a, z=z, y=y, w=w) for z, y, w in ((b, c, d), (c, b, d), (d, b, c)))


def _is_shown(p: Proof, hints: list[Any], effort: int) -> bool:
    """An inequality of lengths is often one of their squares."""
    with suppress(Stuck):
        p.conclude(*hints, effort=effort)
        return True
    if p.goal.kind in ("<=", "<", ">=", ">") and p.goal.args[0].sort == REAL:
        low, high = p.goal.args if "<" in p.goal.kind else reversed(p.goal.args)
        with suppress(Stuck):
            p.conclude(p.have(high >= 0, effort=2), p.have(low**2 <= high**2, *hints, effort=effort))
            return True
    return False


def automatic(p: Proof) -> None:
    domains(p)
    points = _points(p)
    own: list[Any] = [
        *(p[hypothesis] for hypothesis in p.statement.hypotheses),
        *_from_hypotheses(p, points),
        *_from_terms(p, points),
    ]
    own += [lemmas.same_point(x=x) for x in points]
    general = [*_quadrilaterals(points), *_triangles(points)]
    for hints, effort in ((own, 1), ([*own, *general], 1), (own, 3), ([*own, *general], 2)):
        if _is_shown(p, hints, effort):
            return
    raise Stuck(f"it does not follow by arithmetic from the axioms at its {len(points)} points")
