"""Which lemmas are tried, and at which points."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations, combinations_with_replacement, permutations

from ..finders.proof import Fact
from ..logic import manifold
from ..logic.axioms import convexity, geometry
from ..logic.language import between, equal
from ..logic.manifold import dist, exp_map, gradient, inner, log_map, transport
from ..logic.normal import Normaliser
from ..logic.reals import sqrt
from ..logic.terms import POINT, Term, as_term, subterms, written_out
from ..logic.wellformed import place_of
from ..theory import estimates, flat, geodesics, smoothness, subgradients
from ..theory import geometry as basics
from .stock import ROUTINE, Stock

FLAT = manifold.curvature_at_least(0)

# In this order, each finds what those before it have shown.
_PROPERTIES = (
    basics.strongly_convex_is_convex,
    smoothness.is_differentiable,
    convexity.proximal_step,
    subgradients.of_a_minimiser,
    subgradients.only_subgradient,
    subgradients.is_a_subgradient,
    geodesics.projection_is_inside,
    geodesics.inside,
    geodesics.inside,
)
_LINES = (
    geodesics.step_back,
    basics.logs_of_the_ends,
    geodesics.from_the_end,
)
_INEQUALITIES = (
    basics.strongly_convex_square,
    geodesics.share_of_the_way,
    geodesics.obtuse,
    subgradients.chord,
    subgradients.strong_chord,
    subgradients.support,
    subgradients.strong_support,
    subgradients.lipschitz_values,
    subgradients.bounded_subgradient,
    subgradients.bounded_gradient,
    smoothness.upper_bound,
    smoothness.lower_bound,
    smoothness.gap,
)


def _facts(stock: Stock, operator: object) -> list[tuple[Term, ...]]:
    return [own.args for own in stock.offers if own.data is operator]


def properties(stock: Stock) -> None:
    for own in [*stock.offers]:
        if own.kind == "forall" and own.args[0].sort == POINT and own.args[1].data is manifold.differentiable:
            for x in (part for part in stock.terms if part.sort == POINT):
                stock.shows(manifold.differentiable(own.args[1].args[0], x))
    stock.draw_on(_PROPERTIES)


def without_subgradients(stock: Stock) -> list[tuple[Term, Term]]:
    """Each convex function, with each point of a geodesic at which it has none yet. Its convexity is then at hand."""
    properties(stock)
    convex = {own.args[0] for own in [*stock.offers] if own.data is manifold.convex and stock.proved(own)}
    known = {(f, x) for f, x, _ in _facts(stock, manifold.subgradient)}
    steps = [own for own in stock.terms if own.data is exp_map]
    ends = {*steps, *(own.args[0] for own in steps), *(own.args[1] for own in subterms(*steps) if own.data is log_map)}
    values = (own.args for own in stock.terms if own.kind == "apply" and own.args not in known)
    return [(f, x) for f, x in values if f in convex and x in ends]


def _scale_and_direction(v: Term) -> tuple[Term, Term]:
    if v.kind not in ("*", "/", "negative"):
        return as_term(1), v
    scale, direction = _scale_and_direction(v.args[-1] if v.kind == "*" else v.args[0])
    return -scale if v.kind == "negative" else v.args[0] * scale if v.kind == "*" else scale / v.args[1], direction


def lines(stock: Stock) -> None:
    """Between the points of one geodesic, all logarithms are multiples of its velocity."""
    stock.draw_on([basics.same_point, geometry.log_of_exp], ROUTINE)
    stock.draw_on(_LINES)
    steps = [(own, *_scale_and_direction(own.args[1])) for own in stock.terms if own.data is exp_map]
    for (y, s, u), (z, t, v) in permutations(steps, 2):
        if y.args[0] is z.args[0] and u is v:
            stock.add(geodesics.collinear(x=y.args[0], y=y, z=z, v=v, s=s, t=t))


def plain(stock: Stock) -> None:
    lines(stock)
    stock.draw_on(_INEQUALITIES)
    for x, y in permutations(stock.points, 2):
        stock.add(geometry.distance(x=x, y=y), ROUTINE)
    for x in stock.points:
        for y, z in combinations([own for own in stock.points if own is not x], 2):
            stock.add((flat.cosines if FLAT in stock.offers else geometry.comparison)(x=x, y=y, z=z))


def _slope(normaliser: Normaliser, f: Term, y: Term, w: Term) -> Term | None:
    """The number c with grad f(y) = c log_y w."""
    own, towards = normaliser.form(gradient(f, y)), normaliser.form(log_map(y, w))
    if not own:
        return as_term(0)
    if len(own) > 1 or own.keys() != towards.keys() or not normaliser.is_invertible(b := next(iter(towards.values()))):
        return None
    a = next(iter(own.values()))
    return normaliser.as_term(a.top * b.bottom) / normaliser.as_term(a.bottom * b.top)


def _gradient_steps(stock: Stock) -> Iterator[tuple[Term, Term, Term, tuple[Term, Term] | None]]:
    """Each smooth function with its constant, each point, and a point along the gradient there with its `_slope`."""
    normaliser = stock.normaliser()
    for f, L in _facts(stock, manifold.lipschitz_gradient):
        for y in stock.points:
            slopes = ((w, _slope(normaliser, f, y, w)) for w in stock.points)
            yield f, L, y, next(((w, c) for w, c in slopes if c is not None), None)


def further_points(stock: Stock) -> list[Term]:
    """A gradient step from each point that has none yet."""
    return [
        exp_map(y, -gradient(f, y) / L) for f, L, y, step in _gradient_steps(stock) if not step and stock.shows(L > 0)
    ]


def cocoercivity(stock: Stock) -> None:
    """In flat space, these make the facts about a smooth convex function complete."""
    stock.draw_on([subgradients.weakly])
    equations = stock.equations

    def by_equations(formula: Term) -> Fact:
        return stock.proof.have(formula, *map(stock.proved, equations))

    steps = [*_gradient_steps(stock)]
    for f, L, y, step in steps:
        for own, mu in _facts(stock, manifold.strongly_convex) if step else ():
            assert step is not None
            along = equal(gradient(f, y), step[1] * log_map(y, step[0]))
            stock.promise(along, "", partial(by_equations, along))
            for x in (x for g, _, x, other in steps if g is f is own and other and x is not y):
                stock.add(flat.interpolation(f=f, L=L, mu=mu, x=x, y=y, w=step[0], c=step[1]))


def _pairing(stock: Stock, u: Term, a: Term, v: Term, b: Term) -> Fact:
    lengths = [
        basics.length_of_log(x=own.args[0], y=own.args[1]) for own, size in ((u, a), (v, b)) if size.data is dist
    ]
    use = estimates.pairing(x=place_of(u), u=u, v=v, a=a, b=b)
    return stock.proof.have(between(-a * b, inner(u, v), a * b), *lengths, use)


def lengths(stock: Stock) -> None:
    """Facts in which lengths stand without their squares."""
    squared = {own.args[0] for own in stock.terms if own.kind == "**" and own.data == 2}
    stated = {frozenset(own.args) for own in stock.terms if own.data is dist}
    is_small = len(stock.points) <= 7
    for x, y, z in permutations(stock.points, 3):
        is_stated = any(frozenset(pair) in stated for pair in combinations((x, y, z), 2))
        if stock.points.index(x) < stock.points.index(z) and (is_small or (is_stated and not squared)):
            stock.add(geometry.triangle(x=x, y=y, z=z), 2)
    for a, b, c, d in combinations(stock.points, 4) if is_small and FLAT not in stock.offers else ():
        for z, y, w in permutations((b, c, d)):
            stock.add(geodesics.reshetnyak(x=a, y=y, z=z, w=w), 3)
    roots = (own for own in stock.terms if own.data is sqrt and own.args[0].data is inner)
    measured = [(own.args[0].args[0], own) for own in roots if own.args[0].args[0] is own.args[0].args[1]]
    places = {place_of(v) for v, _ in measured}
    measured += [(log_map(x, y), dist(x, y)) for x, y in permutations(stock.points, 2) if x in places]
    measured += [(log_map(*ends), own) for own in stock.terms if own.data is dist for ends in permutations(own.args)]
    for (u, a), (v, b) in combinations(measured, 2):
        if place_of(u) is place_of(v):
            bound = between(-a * b, inner(u, v), a * b)
            stock.promise(bound, basics.cauchy_schwarz.name, partial(_pairing, stock, u, a, v, b), 2)


def transports(stock: Stock) -> None:
    """What holds of the vectors that the facts so far carry from point to point."""
    normaliser, carried = stock.normaliser(), dict[tuple[Term, Term], dict[Term, None]]()
    for own in subterms(*stock.formulas, *stock.offers):
        if own.data is transport:
            letters = (normaliser.letters[word[0]] for word in normaliser.form(own.args[2]))
            carried.setdefault((own.args[0], own.args[1]), {}).update(dict.fromkeys(letters))
    for (x, y), vectors in carried.items():
        stock.add(geodesics.carried_log(x=x, y=y))
        returning = [transport(y, x, own) for own in carried.get((y, x), ())]
        for own in returning:
            stock.add(geodesics.round_trip(x=y, y=x, u=own.args[2]))
        for u, v in combinations_with_replacement([*vectors, written_out(log_map(x, y)), *returning], 2):
            stock.add(geometry.transport_keeps_products(x=x, y=y, u=u, v=v), ROUTINE)
        if x is y:
            for u in vectors:
                stock.add(geometry.transport_along_a_line(x=x, u=u, v=u, s=0, t=0))
