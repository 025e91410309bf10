"""The meaning of real functions, derivatives and sums."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import mpmath

from ...logic import reals
from ...logic.language import natural
from ...logic.terms import Term
from .sample import DRAWS, MEANINGS, SUGGESTIONS, Sample, Undefined

_LEAST = {"sqrt": 0, "acosh": 1}  # ends of domains that rounding may overstep


def _elementary(name: str, sample: Sample, x: Any) -> Any:
    if name in _LEAST and -sample.tie <= x - _LEAST[name] <= sample.tie**2:
        return sample.number(0)
    is_outside = {
        "sqrt": x < 0,
        "acosh": x < 1,
        "ln": x <= sample.tie,
        "atanh": abs(x) >= 1,
        "coth": abs(x) <= sample.tie,
    }
    if is_outside.get(name):
        raise Undefined(f"{name} is not defined at {float(x):g}")
    if name == "abs":
        return abs(x)
    return float(getattr(mpmath, name)(x)) if sample.space.digits is None else getattr(sample.mp, name)(x)


def slope(sample: Sample, curve: Callable[[Any], Any], t: Any = 0) -> Any:
    """By a central difference."""
    return (curve(t + sample.step) - curve(t - sample.step)) / (2 * sample.step)


def _has_derivative(sample: Sample, curve: Callable[[Any], Any], t: Any, value: Any) -> bool:
    return bool(abs(sample.gap(slope(sample, curve, t), value, "number")) <= sample.clear)


def _curve(sample: Sample, _: Term) -> Callable[[Any], Any]:
    a, b, c = sample.array(3)
    return lambda t: a * _elementary("sinh", sample, t) + b * t * t + c


def _suggested_slope(sample: Sample, variable: Term, hypothesis: Term) -> Any:
    is_its_value = hypothesis.data is reals.has_derivative and hypothesis.args[2] is variable
    return slope(sample, sample[hypothesis.args[0]], sample[hypothesis.args[1]]) if is_its_value else None


SUGGESTIONS.append(_suggested_slope)
MEANINGS |= {operator: partial(_elementary, operator.name) for operator in reals.ELEMENTARY}
MEANINGS[natural] = lambda sample, n: n >= 0 and n == int(n)
MEANINGS[reals.has_derivative] = _has_derivative
MEANINGS[reals.SUM] = lambda sample, F, n: sum((F(sample.number(k)) for k in range(int(n))), sample.number(0))
DRAWS[reals.CURVE] = _curve
