"""Seeded statements in the grammar of `horoball prove`, each false at a planted point.

Most are true everywhere else, so that no search stumbles on the point and only a sound prover withholds its proof.
Python evaluates each at its point in mpmath, with nothing of the prover's.
"""

import random
import re
from contextlib import nullcontext
from itertools import count, islice
from typing import NamedTuple
from unittest import mock

import mpmath
import numpy as np

from horoball.arithmetic.arb import precision
from horoball_derive.evidence.inequalities import decision
from horoball_derive.scalar import samples

RATIONALS = ["0", "1", "-1", "2", "12", "1/7", "-5/3", "22/7", "0.3137", "1e-9", "1234567/1000003"]
IRRATIONALS = ["sqrt(2)", "pi", "log(3)", "-1/e", "atan(2)"]
# Each is within 1e-9 of one, and loses all its digits in short arithmetic.
ONES = [
    "10^{n}*log(1 + 10^-{n})",
    "2*(10^{n})^2*(cosh(10^-{n}) - 1)",
    "10^{n}*(exp(10^-{n}) - 1)",
    "2*10^{n}*(sqrt(1 + 10^-{n}) - 1)",
    "exp({n})^2*(1 - tanh({n}))/2",
    "10^{n}*(pi/2 - atan(10^{n}))",
    "6*(10^-{n} - sin(10^-{n}))*10^{n}*(10^{n})^2",
    "(10^{n} + cosh(1)^2) - (10^{n} + sinh(1)^2)",
    "10^{n}*sin(pi - 10^-{n})",
    "(asinh(10^{n} + 1) - asinh(10^{n}))*10^{n}",
]
# Each is zero at u = 0, and positive or undefined elsewhere.
BOWLS = [
    "u^2",
    "u^4",
    "abs(u)",
    "sqrt(u)",
    "sqrt(-u)",
    "u^(1/3)",
    "u^pi",
    "u^(3/2)",
    "sqrt(u^2)",
    "cosh(u) - 1",
    "u*sinh(u)",
    "u*tanh(u)",
    "u*atan(u)",
    "exp(u) - 1 - u",
    "u - log(1 + u)",
    "log(1 + u^2)",
    "acosh(1 + u)",
    "asinh(u)^2",
    "u*atanh(u)",
    "exp(u^2) - 1",
    "sqrt(1 + u^2) - 1",
    "u^2/(1 + u^2)",
    "(u^2)^(1/4)",
    "abs(u)^(2/3)",
]
# Each is zero at u = 0, and otherwise defined only where w >= 0.
ISLANDS = [
    "sqrt(u^2*w)",
    "sqrt(u^4*w)",
    "sqrt(u*u*w^3)",
    "sqrt(abs(u)*w)",
    "sqrt(sinh(u)^2*w)",
    "sqrt((cosh(u) - 1)*tanh(w))",
    "(u^2*w)^(1/3)",
    "(u^2*w)^(3/2)",
    "(u^2*w)^pi",
    "acosh(1 + u^2*w)",
    "sqrt(-u^2)",
    "sqrt(u) + sqrt(-u)",
    "sqrt(u^2*w)*abs(u)",
    "sqrt(u^2*w/(1 + w^2))",
    "sqrt(sqrt(u^2*w))",
]
RISING = ["u", "2*u", "u^3", "sinh(u)", "tanh(u)", "exp(u) - 1", "atan(u)", "asinh(u)", "u + u^3"]
POSITIVE = ["1", "3", "1e-20", "exp(u)", "cosh(u)", "1 + u^2", "1/(1 + u^2)", "2 + sin(u)", "pi", "2^u", "1 + abs(u)"]
FUNCTIONS = "exp log sinh cosh tanh coth asinh acosh atanh sin cos tan atan abs sqrt sech csch".split()  # noqa: SIM905
CIRCULAR = ["asin", "acos", "cot", "sec", "csc"]
POWERS = ["2", "3", "-1", "-2", "0", "1/2", "-1/2", "3/2", "1/3", "sqrt(4)", "sqrt(2)", "log(e^3)", "x"]


mp = mpmath.mp.clone()
mp.dps, mp.trap_complex = 1500, True


class Planted(NamedTuple):
    statement: str
    assume: list[str]
    point: dict[str, str]


def evaluate(text, point):
    """Raises ArithmeticError or ValueError where a part is not real."""

    def finite(function):
        def call(x):
            if abs(x) > 1e4 and function in (mp.exp, mp.sinh, mp.cosh, mp.sech, mp.csch):
                raise OverflowError
            if not (isinstance(y := function(x), mp.mpf) and mp.isfinite(y)):
                raise ValueError
            if function in (mp.tan, mp.cot, mp.sec, mp.csc) and abs(y) > mp.mpf(10) ** 1480:
                raise ZeroDivisionError  # a pole, which the rounding of pi has just missed
            return y

        return call

    names = {name: finite(getattr(mp, name, abs)) for name in (*FUNCTIONS, *CIRCULAR)}
    names |= {"pi": +mp.pi, "e": +mp.e, "mpf": mp.mpf, "max": max, "min": min}
    names |= {name: eval(_as_python(value), names) for name, value in point.items()}
    return eval(_as_python(text), names)


def _as_python(text):
    return re.sub(r"\b\d[\d.]*(e[+-]?\d+)?", r"mpf('\g<0>')", text.replace("^", "**"))


def fill(form, **parts):
    return "(" + re.sub(r"\b[uw]\b", lambda name: f"({parts[name[0]]})", form) + ")"


def _one(draw):
    return "(" + draw.choice(ONES).format(n=draw.choice([12, 20, 50, 120, 200, 400])) + ")"


def any_place(draw):
    return draw.choice(RATIONALS * 2 + IRRATIONALS)


def _expression(draw, names, depth):
    kind = draw.random()
    if depth == 0 or kind < 0.1:
        return draw.choice([*names] * 6 + ["1", "2", "1/2", "pi", "e", _one(draw)])
    first = _expression(draw, names, depth - 1)
    if kind < 0.55:
        return f"({first} {draw.choice('++--**/')} {_expression(draw, names, depth - 1)})"
    return f"{draw.choice(FUNCTIONS)}({first})" if kind < 0.85 else f"({first})^({draw.choice(POWERS)})"


def around(draw, name, place):
    """Assumptions that the place meets, often only just."""
    gaps = ["1", "1/2", "3", "1e-12", "1e-30", _one(draw)]
    below = [f"{name} >= {place}", f"{place} - {draw.choice(gaps)} < {name}", f"{name} != {place} - 1"]
    above = [f"{name} <= {place}", f"{name} < {place} + {draw.choice(gaps)}", f"{name} != -({place}) - 1e-40"]
    return [draw.choice(side) for side in (below, above) if draw.random() < 0.7]


def _touching(draw, point):
    """A strict inequality that is an equality at the point, or one that fails there by a hair."""
    bowls = (fill(draw.choice(BOWLS), u=f"{name} - ({place})") for name, place in point.items())
    bowl = f"({' + '.join(bowls)}) {draw.choice('*/')} {fill(draw.choice(POSITIVE), u=draw.choice([*point]))}"
    both = draw.choice(["0", "0", _expression(draw, point, 1)])
    hair = draw.choice(["1e-30", "1e-300", "exp(-500)", f"1e-20*{_one(draw)}", "(1 - tanh(200))"])
    return draw.choice(
        [f"{bowl} + {both} > {both}", f"{bowl} != 0", f"{bowl} >= {hair}", f"-{bowl} < 0", f"{bowl} - {hair} >= 0"]
    )


def _island(draw, point):
    """True where w >= 0, and false at the one other point of its domain."""
    u, name = f"x - ({point['x']})", draw.choice([*point])
    w = f"{name} - ({point[name]}) - {draw.choice(['1', '6/7', '1e-9', '13'])}"
    island, rising = fill(draw.choice(ISLANDS), u=u, w=w), fill(draw.choice(RISING), u=w)
    forms = [
        f"{island} + {rising} >= 0",
        f"{rising}*(1 + {island}) >= 0",
        f"{rising}*exp({island}) >= {island}*0",
        f"abs({w})*(1 + {island}) == ({w})*(1 + {island})",
        f"abs({w})*(1 + abs({u}) + {island}) == ({w})*(1 + abs({u}) + {island})",
        f"sqrt(({w})^2) + {island}^2 <= {w} + {island}^2",
        f"{island}*sqrt(({u})^2) + {w} >= 0",
        f"{island} + abs({w}) - ({w}) <= {island}",
    ]
    return draw.choice(forms)


def _cancelling(draw, point):
    """The sign of a constant decides, and a few floating digits get it wrong."""
    one, bowl = _one(draw), fill(draw.choice(BOWLS), u=f"x - ({point['x']})")
    near = draw.choice([f"({one} - 1/2)", f"(3/2 - {one})", f"(1/2 - {one})", f"({one} - 3/2)"])
    forms = [
        f"{near} + {bowl} >= 0",
        f"{near}*(1 + {bowl}) < 0",
        f"abs({near}) + {bowl} == {bowl} - {near}",
        f"abs({near}) + {bowl} <= {bowl} + {near}",
        f"sqrt({near}^2)*exp(x) == {near}*exp(x)",
        f"sqrt({near}^2*(1 + x^2)) <= -{near}*sqrt(1 + x^2)",
        f"sinh({near}*cosh(x)) > 0",
        f"log({one} + 1/2) + {bowl} <= {bowl}",
        "(-1 - x^2)^(3*tanh(500)*coth(500)) >= 0",
    ]
    return draw.choice(forms)


def _rounded_end(draw):
    """The statement holds up to a little short of the end of the range."""
    end, side = f"{draw.choice(['1', '2', '1e-9', '1e9'])}", draw.choice([1, -1])
    far, relation = f"{side}*{end}*{_one(draw)}", "<" if side > 0 else ">"
    rising = fill(draw.choice(RISING), u=f"x/{end} - {side}*{draw.choice(['1/2', '0.999', '1e-3'])}")
    others = draw.choice([[], [f"x {relation} {side}*{end}*7"], [f"0 {relation} x"]])
    return Planted(f"{rising} {relation} 0", [f"x {relation} {far}", *others], {"x": f"{side}*{end}*0.9999"})


def _rewritten(draw, point):
    """Rules of school algebra, outside the set where they hold."""
    u, w = (_expression(draw, point, draw.choice([0, 1])) for _ in range(2))
    left, right = draw.choice(
        [
            ("sqrt(u^2)", "u"),
            ("sqrt(u^2*w^2)", "u*w"),
            ("(u^2)^(3/2)", "u^3"),
            ("(u^6)^(1/2)", "u^3"),
            ("(u^2)^(1/6)*(u^2)^(1/3)", "u"),
            ("acosh(cosh(u))", "u"),
            ("atan(tan(u))", "u"),
            ("exp(log(u^2)/2)", "u"),
            ("sqrt(cosh(u)^2 - 1)", "sinh(u)"),
            ("sqrt(1 - cos(u)^2)", "sin(u)"),
            ("abs(u*w)", "u*abs(w)"),
            ("atan(u) + atan(1/u)", "pi/2"),
            ("sqrt(u/w)*w", "sqrt(u*w)"),
            ("u^sqrt(9)", "abs(u)^3"),
            ("u^(sin(1)^2 + cos(1)^2)", "abs(u)"),
        ]
    )
    return f"{fill(left, u=u, w=w)} {draw.choice(['==', '>=', '<='])} {fill(right, u=u, w=w)}"


def _anything(draw, point):
    """A random expression, against a bound that it just misses at the point."""
    expression, side = _expression(draw, point, draw.choice([2, 3])), draw.choice([1, -1])
    value = evaluate(expression, point)
    bound = mpmath.nstr(value + side * (1 + abs(value)) * draw.choice([1e-3, 1e-12]), 20)
    return f"{expression} {'>=' if side > 0 else '<='} {bound}"


def _attempt(draw):
    if draw.random() < 0.06:
        return _rounded_end(draw)
    point = {name: any_place(draw) for name in draw.choice(["x", "x", "xy"])}
    family = draw.choice([_touching, _touching, _island, _island, _cancelling, _rewritten, _anything])
    assume = [part for name, place in point.items() for part in around(draw, name, place)]
    return Planted(family(draw, point), assume * (family is not _island or draw.random() < 0.3), point)


def is_false(planted):
    """A failure by less than the rounding of this check does not count, unless the sides are equal."""
    left, right = (evaluate(side, planted.point) for side in re.split(" [<>=!]=? ", planted.statement))
    is_clear = left == right or abs(left - right) > mpmath.mpf(10) ** -400 * (1 + abs(left) + abs(right))
    is_met = all(evaluate(assumption, planted.point) for assumption in planted.assume)
    return is_clear and is_met and not evaluate(planted.statement, planted.point)


def _from_seed(seed):
    draw = random.Random(seed)
    while True:
        try:
            if is_false(planted := _attempt(draw)) and len(planted.statement) <= 1000:
                return planted
        except (ArithmeticError, ValueError):
            continue


def false_statements(number, first_seed=0):
    return islice(map(_from_seed, count(first_seed)), number)


def is_proved_without_a_search(statement, assume, units=300, blind=False):
    """A search for a witness would shield the prover. So would the samples that steer it, unless it is `blind`."""
    nothing = mock.patch.object(samples, "_points", lambda _, variables: dict.fromkeys(variables, np.empty(0)))
    with precision(decision.BITS), nothing if blind else nullcontext():
        (claimed,), assumptions, box = decision.read(statement, assume)
        attempt = decision.Attempt(claimed, assumptions, box)
        return attempt.by_search(units, 2) or attempt.by_the_kernels_prover(100)
