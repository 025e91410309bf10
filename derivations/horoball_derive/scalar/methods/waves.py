"""Signs of sines and cosines whose angles stay within half a turn. Multiplying the angles out would hide them."""

from __future__ import annotations

import sympy as sp

from ...calculus import held
from ...calculus.vectors import Expr
from ..functions import NONNEGATIVE, NONZERO, POSITIVE, calls_in, is_algebraic, variables_of
from ..goals import Prover, shows
from ..regions import Region
from ..samples import seen


def _is_an_angle(expr: Expr, variables: tuple[Expr, ...]) -> bool:
    """Whether it is a sum of small multiples of several of the variables, and of pi."""
    terms = [term.as_coeff_Mul() for term in sp.Add.make_args(expr)]
    return len(variables_of(expr)) > 1 and all(own in (*variables, sp.pi) and abs(c) <= 4 for c, own in terms)


def with_waves(prover: Prover, expr: Expr, region: Region) -> Region:
    """For the waves in an expression of several variables, their halves, and the relations among their angles."""
    waves = calls_in(expr, held.sin, held.cos) if len(variables_of(expr)) > 1 else []
    relations = [held.sin(fact) for fact, _ in region.facts if _is_an_angle(fact, variables_of(*waves))]
    halves = [held.sin(call.args[0] / 2) for call in waves if len(seen(call, region)) == 2]
    for call in (*waves, *relations, *halves):
        angle = call.args[0] + sp.pi / 2 * int(call.func is held.cos)
        if region.signs(call) >= NONZERO and len(taken := seen(call, region)) == 1 and is_algebraic(angle):
            side = min(taken)
            for allowed in (POSITIVE, NONNEGATIVE):
                if all(shows(prover, (gap, allowed), region) for gap in (side * angle, sp.pi - side * angle)):
                    region = region.given((side * call, allowed))
                    break
    return region
