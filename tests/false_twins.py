"""Seeded statements that are false at a planted point, and that tempt the methods in `horoball_derive.scalar`.

As in `false_statements`, mpmath alone checks that each is false.
"""

import random
import re
from itertools import count, islice

from false_statements import CIRCULAR, Planted, any_place, around, evaluate, fill, is_false, mp

HAIRS = ["1e-9", "1e-9", "1e-30", "1e-200", "exp(-90)"]
# The larger side, the smaller, assumptions under which that is true, and a point where they are equal.
TIGHT = [
    ("sin(x)", "2*x/pi", "0 <= x <= pi/2", "pi/2"),
    ("cos(x)", "1 - 2*x/pi", "0 <= x <= pi/2", "pi/2"),
    ("x", "sin(x)", "x >= 0", "0"),
    ("cos(x)", "1 - x^2/2", "", "0"),
    ("sqrt(2)", "sin(x) + cos(x)", "x > 100", "pi/4 + 40*pi"),
    ("1", "sin(x/3)", "", "3*pi/2"),
    ("2", "cos(x/2) + cos(x/3)", "x > 1", "12*pi"),
    ("x*(1 - cos(x))", "0", "x > 1", "2*pi"),
    ("x^x", "exp(-1/e)", "x > 0", "1/e"),
    ("x/e", "log(x)", "x > 0", "e"),
    ("exp(x)", "2*x + 2 - 2*log(2)", "", "log(2)"),
    ("x + 2/x", "2*sqrt(2)", "x > 0", "sqrt(2)"),
    ("pi*x/(2 + sqrt(1 - x^2))", "asin(x)", "0 <= x", "1"),
    ("acos(x)", "sqrt(1 - x^2)", "", "1"),
    ("pi/2", "abs(asin(x))", "", "-1"),
    ("atan(x)", "pi*x/4", "0 < x <= 1", "1"),
    ("4", "sin(pi*x)/(x*(1 - x))", "0 < x < 1", "1/2"),
    ("-x*log(x) - (1 - x)*log(1 - x)", "4*log(2)*x*(1 - x)", "", "1/2"),
    ("x + exp(x^2)", "exp(x)", "", "0"),
    ("max(x, 1 - x, x^2)", "1/2", "", "1/2"),
    ("x + y", "2*sqrt(x*y)", "x >= 0, y >= 0", "3/7; 3/7"),
    ("exp(x) + y*log(y) - y", "x*y", "y > 0", "log(3); 3"),
    ("(1 + x)^y", "1 + x*y", "x > -1, y >= 1", "5/3; 1"),
    ("(1 + x)^y", "1 + x*y", "x >= -1, y >= 1", "-1; 1"),
    ("x^y + 1", "(x + 1)^y", "x >= 0, 0 < y <= 1", "0; 1/3"),
    ("y*(x^(1/y) - 1)", "log(x)", "x > 0, y > 0", "1; 7"),
    ("x*log(x/y) + (1 - x)*log((1 - x)/(1 - y))", "2*(x - y)^2", "0 < x < 1, 0 < y < 1", "2/7; 2/7"),
    ("y*sinh(x)", "sinh(x*y)", "x > 0, 0 <= y <= 1", "2; 1"),
    ("y*exp(x) + 1 - y", "exp(x*y)", "x > 0, 0 < y <= 1", "3; 1"),
    ("tanh(x) + tanh(y)", "tanh(x + y)", "x >= 0, y > 0", "0; 2"),
    ("abs(x - y)", "abs(sin(x) - sin(y))", "", "5; 5"),
    ("abs(x) + abs(y)", "abs(x + y)", "x*y <= 0", "0; 3"),
    ("y/tanh(y)", "x/tanh(x)", "0 < x <= y", "2; 2"),
    ("1 - x/y", "((y - x)/(y + x))^2", "0 < x <= y", "1/3; 1/3"),
    ("max(x, y) + log(2)", "log(exp(x) + exp(y))", "", "pi; pi"),
    ("x^4*y^2 + x^2*y^4 + 1", "3*x^2*y^2", "", "1; -1"),
    ("sqrt(2)", "x + y", "x^2 + y^2 <= 1", "sqrt(2)/2 - 1e-1450; sqrt(2)/2 - 1e-1450"),
    ("1/4", "x*y", "x + y == 1", "1/2; 1/2"),
    ("x^3 + y^3 + z^3", "3*x*y*z", "x > 0, y > 0, z > 0", "2; 2; 2"),
    ("x/(y + z) + y/(x + z) + z/(x + y)", "3/2", "x >= y >= z > 0", "1; 1; 1"),
    ("x + y + z", "3", "x > 0, y > 0, z > 0, x*y*z == 1", "1; 1; 1"),
    ("x*y*z", "(x + y - z)*(y + z - x)*(z + x - y)", "x + y >= z, y + z >= x, z + x >= y", "1; 1; 0"),
    ("(x^2 + y^2)*(1 + z^2)", "(x + y*z)^2", "", "1; 2; 2"),
    ("sin(x)", "sin(y)", "0 <= y <= x, x + y <= pi", "2*pi/3; pi/3 - 1e-1450"),
    ("cos(y)", "cos(x)", "0 <= y <= x <= pi", "pi; pi"),
    ("sin(x) + sin(y)", "sin(x + y)", "x >= 0, y >= 0, x + y <= 2*pi", "0; 5"),
    ("z", "x", "x <= y, y <= z", "4; 4; 4"),
]
# Each is positive only within 1e-9 of u = 0, or on a set of no length.
SPIKES = [
    "max(0, 1 - 1e9*abs(u))",
    "-min(0, 1e18*u^2 - 1)",
    "1/(1 + 1e40*u^2)",
    "1 - tanh(1e3*u^2/(1e-40 + u^2))",
    "1 - atan(1e30*u^2)*2/pi",
]
# Each has a slope of zero or more wherever it has one, and yet falls where u passes zero.
JUMPS = [
    "atan(u) + atan(1/u)*(-1)",
    "-abs(u)/u",
    "-1/u",
    "-coth(u)",
    "-cot(u)",
    "-atan(cot(u))",
    "-sqrt(u^2)/u",
    "-1/u^3",
]
JUMPS += ["-u/sqrt(u^2 - 1e-20)", "-asin(u/sqrt(u^2))", "-max(-1, min(1, 1e12*u))"]
# Each is negative only far out, or very near zero.
LATE = [
    "1e30 - x",
    "1e5 - x^(1/3)",
    "x - 1e-30*x^2*(2 + sin(x))",
    "60 + log(x)",
    "60 - log(x)",
    "x^(1/10) - 1e-3",
    "x^(1/50) - log(x)/30",
    "x^pi - 1e-20*x^4",
    "1e-9*x^2 + sin(x) + 1 - 1e-40*x^3",
    "pi/2 - atan(x) - 1e-25",
    "x - sin(x) - 1e-70",
    "x*log(1 + 1/x) - 1e-20",
    "1 - x^(1/(1 + x))/(1 + x) - 1e-25*x",
    "sqrt(x + 1) - sqrt(x) - 1e-15",
    "x*sin(1/x) + 2*x - 1e-29",
]
RULES = [
    ("asin(sin(u))", "u"),
    ("acos(cos(u))", "u"),
    ("cos(asin(u))", "-sqrt(1 - u^2)"),
    ("sin(atan(u))", "abs(u)/sqrt(1 + u^2)"),
    ("atan(u) + atan(w)", "atan((u + w)/(1 - u*w))"),
    ("log(u^2)", "2*log(abs(w))"),
    ("log(u*w)", "log(abs(u)) - log(abs(w))"),
    ("max(u, w)*w", "max(u*w, w^2)"),
    ("min(u, w)^2", "min(u^2, w^2)"),
    ("sqrt(u^2*w^4)", "u*w^2"),
    ("sqrt(u^3*w)", "u*sqrt(u*w)"),
    ("(u^2)^(w^2)", "abs(u)^w"),
    ("abs(u)^abs(w)", "abs(u)"),
    ("sqrt((1 - cos(u))/2)", "sin(u/2)"),
    ("u/w", "1"),
    ("1/u", "1/w"),
]


def _point(text):
    return dict(zip("xyz", text.split("; "), strict=False))


def _tight(draw):
    """A true inequality made strict, moved by a hair, or given a spike where it is an equality."""
    large, small, assume, place = draw.choice(TIGHT)
    point, hair = _point(place), draw.choice(HAIRS)
    spike = fill(draw.choice(SPIKES), u=" + ".join(f"({name} - ({own}))^2" for name, own in point.items()))
    factor = draw.choice(["exp(x)", "pi", "(1 + x^2)", "(2 + cos(x))"])
    statement = draw.choice(
        [
            f"{large} > {small}",
            f"{small} != {large}",
            f"{factor}*({small}) < {factor}*({large})",
            f"{large} >= {small} + {hair}",
            f"{small} + {hair}*(1 + abs({small})) <= {large}",
            f"({large})*(1 - {hair}) >= {small}",
            f"{large} >= {small} + {hair}*{spike}",
            f"min({large} - ({small}), 1) >= {hair}",
        ]
    )
    return Planted(statement, [assume] * bool(assume), point)


def _past_an_end(draw):
    """A true inequality, on a range that is longer by a hair or has lost an assumption."""
    large, small, assume, place = draw.choice([row for row in TIGHT if row[2]])
    hair, point = draw.choice(HAIRS[:3]), _point(place)
    name = draw.choice([*point])
    point[name] += draw.choice([f" + {hair}/2", f" - {hair}/2", " - 1", " + 2"])
    wider = re.sub(" >=? ", f" + {hair} >= ", re.sub(" <=? ", f" - {hair} <= ", assume)).split(", ")
    return Planted(f"{large} >= {small}", [own for own in wider if draw.random() < 0.8], point)


def _jump(draw):
    """The mean value theorem, across a place where it does not hold."""
    at, step = any_place(draw), draw.choice(["1/2", "1e-3", "1e-9"])
    form = f"{draw.choice(JUMPS)} + {draw.choice(['0', 'u/9', 'atan(u)/9', 'u^3'])}"
    below, above = f"({at}) - {step}", f"({at}) + {step}"
    left = fill(form, u=f"x - ({at})")
    if draw.random() < 0.4:
        return Planted(f"{left} >= {fill(form, u=f'-{step}')}", [f"x >= {below}"], {"x": above})
    assume = draw.choice([["x >= y"], ["x > y"], ["x >= y", f"x - y <= 3*{step}"], ["y <= x", f"x != {at}"]])
    return Planted(f"{left} >= {fill(form, u=f'y - ({at})')}", assume, {"x": above, "y": below})


def _late(draw):
    factor = draw.choice(["1", "y", "(1 + y^2)", "exp(-y)"])
    statement = f"({draw.choice(LATE)})*{factor} {draw.choice(['>', '>='])} 0"
    return Planted(statement, ["x > 0", "y > 0"], {"x": f"1e{draw.choice([-60, -40, 20, 40, 60])}", "y": "1"})


def expression(draw, names, depth):
    kind = draw.random()
    if depth == 0 or kind < 0.08:
        return draw.choice([*names] * 5 + ["1", "2", "1/2", "pi"])
    first, second = (expression(draw, names, depth - draw.choice([1, own])) for own in (1, depth))
    if kind < 0.5:
        return f"({first} {draw.choice('++--**/')} {second})"
    if kind < 0.6:
        return f"{draw.choice(['max', 'min'])}({first}, {second})"
    if kind < 0.72:
        return f"({first})^({draw.choice(['2', '3', '-1', '1/2', '1/3', '3/2', 'pi', second])})"
    functions = "exp log log sin cos atan atan asin abs sqrt tanh cosh asinh".split()  # noqa: SIM905
    return f"{draw.choice(functions * 2 + CIRCULAR)}({first})"


def _relations(draw, point):
    """Assumptions that the point meets, many with equality."""
    found = [part for name, place in point.items() for part in around(draw, name, place)]
    for _ in range(draw.choice([0, 1, 1, 2])):
        side = draw.choice(["x - y", "x + y", "x*y", "x^2 + y^2", "x/y", "x - 2*y", expression(draw, point, 2)])
        there = re.sub(r"\b[xyz]\b", lambda name: f"({point[name[0]]})", side)
        found.append(f"{side} {draw.choice(['<=', '>=', '==', '< 1 +', '> -1e-9 +'])} {there}")
    return found


def _anything(draw):
    """Against its own value at the point, or another expression, or by a rule outside the set where it holds."""
    point = {
        name: draw.choice(["0", "1", "-1", "2", "1/2", any_place(draw)]) for name in draw.choice(["xy", "xy", "xyz"])
    }
    left = expression(draw, draw.choice(["x", point, point]), draw.choice([1, 2, 3]))
    there = re.sub(r"\b[xyz]\b", lambda name: f"({point[name[0]]})", left)
    u, w = (expression(draw, point, draw.choice([0, 0, 1])) for _ in range(2))
    rule = [fill(side, u=u, w=w) for side in draw.choice(RULES)]
    left, right = draw.choice([(left, there), (left, expression(draw, point, 2)), (left, "0"), rule])
    relation = draw.choice(["<", ">", "<=", ">=", "==", "!="])
    return Planted(f"{left} {relation} {right}", _relations(draw, point), point)


def _is_strict_at_an_equality(planted):
    """For sides that are known to be equal at the point, where rounding may set them apart."""
    sides = re.split(" (?:<|>|!=) ", planted.statement)
    return len(sides) == 2 and abs(evaluate(f"({sides[0]}) - ({sides[1]})", planted.point)) < mp.mpf(10) ** -1400


def _from_seed(seed):
    draw = random.Random(seed)
    family = draw.choice([_tight, _tight, _tight, _past_an_end, _jump, _late, _anything, _anything, _anything])
    while True:
        try:
            planted = family(draw)
            planted = planted._replace(assume=[part for own in planted.assume for part in _parts(own)])
            if is_false(planted) or (family is _tight and _is_strict_at_an_equality(planted)):
                return planted
        except (ArithmeticError, ValueError):
            continue


def _parts(assume):
    """To Python, a tuple of comparisons is always true."""
    return [assume] if "max" in assume or "min" in assume else assume.split(", ")


def false_twins(number, first_seed=0):
    return islice(map(_from_seed, count(first_seed)), number)
