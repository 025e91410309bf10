"""Where float64 should leave a series for the closed form, chosen by measured error."""

from dataclasses import dataclass
from functools import cache

import mpmath
import sympy as sp

from ..calculus.series import Regular, RegularCall, taylor
from ..calculus.vectors import Expr

_TOLERATED_ROUNDINGS = 6
_SMALLEST_PROBE, _LARGEST_SWITCH = -40, 1  # as powers of two
_MOST_TERMS = 56
_PROBES_PER_OCTAVE = 16


@dataclass(frozen=True)
class Switch:
    """Below `point`, use the even series with these coefficients. At 0, only the limit is needed."""

    point: Expr
    coefficients: list[Expr]
    worst_roundings: float


def _evaluate(expr: Expr, t: Expr, context: mpmath.MPContext) -> Expr:
    """Evaluate with one rounding an operation, which is the same on every machine."""
    if expr.is_Symbol or expr.is_Rational:
        return context.mpf(t) if expr.is_Symbol else context.mpf(expr.p) / expr.q
    parts = [_evaluate(part, t, context) for part in expr.args]
    if expr.is_Add or expr.is_Mul or expr.is_Pow:
        result = parts[0]
        for part in parts[1:]:
            result = result + part if expr.is_Add else result * part if expr.is_Mul else result**part
        return result
    return getattr(context, expr.func.__name__)(*parts)


@cache
def choose_switch(regular: Regular) -> Switch:
    """The smallest power of two above which the closed form keeps all but a few roundings, up to 2."""
    double, wide = mpmath.MPContext(), mpmath.MPContext()
    double.prec, wide.prec = 53, 600

    def roundings(form: Expr, t: Expr, context: mpmath.MPContext = double) -> float:
        truth = _evaluate(regular.closed_form, t, wide)
        return float(abs((truth - _evaluate(form, t, context)) / truth) * 2**53)

    def worst_in_octave(form: Expr, octave: int) -> float:
        probes = (2.0**octave * (1 + (i + 1 / 3) / _PROBES_PER_OCTAVE) for i in range(_PROBES_PER_OCTAVE))
        return max(roundings(form, t) for t in probes)

    errors = {octave: worst_in_octave(regular.closed_form, octave) for octave in range(_SMALLEST_PROBE, 5)}
    poor = [octave for octave, error in errors.items() if error > _TOLERATED_ROUNDINGS]
    if not poor:
        return Switch(sp.S.Zero, [regular.limit], max(errors.values()))
    point = sp.Integer(2) ** min(max(poor) + 1, _LARGEST_SWITCH)
    coefficients = taylor(regular.closed_form, regular.t, 2 * _MOST_TERMS)
    if any(coefficients[1::2]):
        raise ValueError(f"{regular.name} is not even")
    for count in range(1, _MOST_TERMS + 1):
        series = sp.Add(*(c * regular.t ** (2 * i) for i, c in enumerate(coefficients[::2][:count])))
        if roundings(series, int(point.p) / int(point.q), wide) < 1 / 8:
            worst = max(error for octave, error in errors.items() if 2**octave >= point)
            return Switch(point, coefficients[::2][:count], worst)
    raise ValueError(f"the series of {regular.name} converges too slowly at {point}")


def without_series(call: RegularCall) -> Expr:
    """The closed form at the call's argument, for the targets that print no series."""
    regular = call.regular
    if choose_switch(regular).point != 0:
        raise NotImplementedError(f"{regular.name} needs a series, which fused kernels do not have")
    return regular.closed_form.subs(regular.t, call.args[0])
