"""The facts that a lower bound on the curvature gives, with the constant zeta as the statement spells it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import permutations
from math import ceil, isqrt
from math import sqrt as root
from math import tanh as tangent

from ..finders.proof import Fact
from ..finders.scope import Stuck
from ..logic import manifold
from ..logic.language import equal
from ..logic.manifold import dist
from ..logic.normal import Normaliser
from ..logic.procedures import ONE_VARIABLE, ZERO_TEST
from ..logic.reals import cosh, coth, sinh, sqrt, tanh
from ..logic.terms import Term, as_term, written_out
from ..theory import curvature, hyperbolic
from .stock import Stock


def _bounds_on(stock: Stock, term: Term) -> list[Term]:
    """The other sides of the facts at hand that bound it from above."""
    pairs = [
        pair
        for own in stock.numeric
        if not stock.offers[own].name
        for pair in [own.args] * (">" not in own.kind) + [own.args[::-1]] * ("<" not in own.kind)
    ]
    return [high for low, high in pairs if low.free == term.free and len({*map(Normaliser().key, (low, term))}) == 1]


def _factors(stock: Stock, kappa: Term, radius: Term) -> Iterator[Term]:
    """Numbers that are shown to be at least zeta."""
    p, zeta, angle = stock.proof, written_out(curvature.zeta(kappa, radius)), sqrt(kappa) * radius
    if not (stock.shows(radius > 0) and stock.shows(sqrt(kappa) > 0) and stock.shows(angle > 0)):
        return
    stock.add(curvature.zeta_bounds(c=angle), 0.1)
    bounds = p.apply(curvature.zeta_bounds(c=angle))
    arguments = dict.fromkeys(own.args[0] for own in stock.terms if own.data in (tanh, coth, sinh))
    spellings = [own for t in arguments for own in (t / tanh(t), t * coth(t), t * cosh(t) / sinh(t))]
    is_spelled = False
    for own in spellings:
        if (own.args[1] if own.kind == "*" else own.args[-1]) in stock.terms:
            with suppress(Stuck):
                same = p.have(equal(zeta, own), bounds, angle > 0, ZERO_TEST, effort=1)
                p.have(own >= 1, same, bounds)
                is_spelled = True
                for factor in (own, *_bounds_on(stock, own)):
                    stock.promise(zeta <= factor, "", partial(p.have, zeta <= factor, same))
                    yield factor
    stock.promise(zeta <= 1 + angle, "", lambda: bounds[2])
    if kappa.kind == radius.kind == "number" and not is_spelled:
        size = root(kappa.data) * float(radius.data)
        above = as_term(Fraction(ceil(size / tangent(size) * 10**6 + 1e-3), 10**6))
        stock.promise(zeta <= above, "", partial(_evaluated, stock, zeta <= above))
        yield above
    yield 1 + angle


def _evaluated(stock: Stock, formula: Term) -> Fact:
    return stock.proof.have(formula, ONE_VARIABLE)


def cosines(stock: Stock) -> None:
    """From above: with each bound that is known on a side, and with the side itself."""
    stock.draw_on([curvature.toponogov, curvature.constant_curvature])
    for (kappa,) in [own.args for own in stock.offers if own.data is curvature.hinged]:
        if (
            kappa.kind == "number"
            and (whole := Fraction(*map(isqrt, kappa.data.as_integer_ratio()))) ** 2 == kappa.data
        ):
            stock.shows(equal(sqrt(kappa), whole))
        factors: dict[Term, list[Term]] = {}
        is_in_use = any(own.data in (tanh, coth, sinh) for own in stock.terms)
        for x, z in permutations(stock.points, 2):
            side = next((own for own in (dist(x, z), dist(z, x)) if own in stock.terms), None)
            radii = [] if side is None else [*_bounds_on(stock, side), *[side] * is_in_use]
            for radius in radii:
                if radius not in factors:
                    factors[radius] = [*_factors(stock, kappa, radius)]
            for y in (own for own in stock.points if own not in (x, z)):
                for radius in radii:
                    for factor in factors[radius]:
                        stock.add(curvature.cosines(kappa=kappa, x=x, y=y, z=z, D=radius, zeta=factor))
                if side is not None and not radii:
                    stock.add(curvature.linear_cosines(kappa=kappa, x=x, y=y, z=z), 2)
        for x, y, z in permutations(stock.points, 3) if any(own.data is cosh for own in stock.terms) else ():
            law = hyperbolic.law_of_cosines if manifold.hyperbolic(kappa) in stock.offers else curvature.hinge
            stock.add(law(kappa=kappa, x=x, y=y, z=z), 0.02)
