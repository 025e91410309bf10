"""The parts of the prover behind `horoball prove`, each against mpmath or against a case that it must refuse."""

import random
from contextlib import suppress
from fractions import Fraction

import pytest
import sympy as sp
from flint import arb, fmpq, fmpq_mpoly_ctx

from false_statements import evaluate, mp
from false_twins import expression
from horoball.arithmetic.arb import precision
from horoball_derive.evidence.inequalities.decision import BITS
from horoball_derive.evidence.inequalities.parsing import parse
from horoball_derive.evidence.inequalities.reading import cases
from horoball_derive.logic.scalar.ranges import ball
from horoball_derive.scalar.budget import Budget
from horoball_derive.scalar.canonical import canonical
from horoball_derive.scalar.constants import value
from horoball_derive.scalar.expansions import Expander, limit_beside
from horoball_derive.scalar.functions import slope
from horoball_derive.scalar.intervals import Interval, enclosure, taylor
from horoball_derive.scalar.methods.cones import on_a_cone
from horoball_derive.scalar.methods.limits import limit
from horoball_derive.scalar.methods.means import by_weighted_means
from horoball_derive.scalar.methods.squares import by_squares, is_certificate
from horoball_derive.scalar.methods.z3_client import solve
from horoball_derive.scalar.rings import factors

X, Y = sp.symbols("x y", real=True)
a, b, c = fmpq_mpoly_ctx.get(("g", 3), "lex").gens()


@pytest.fixture(autouse=True)
def bits():
    with precision(BITS):
        yield


def read(text, assume="0 < 1"):
    (claimed,) = parse(f"{text} > 0", "statement")
    (expr, _), region = cases(claimed, parse(assume, "assume"))[0]
    return expr, region


def drawn(names, count):
    for draw in map(random.Random, range(count)):
        with suppress(ValueError):
            text = expression(draw, names, 3)
            yield draw, text, *read(text)


@pytest.mark.parametrize("pole", ["cot(pi + pi)", "csc(max(x, pi))", "tan(pi/2)", "sec(3*pi/2)"])
def test_no_statement_is_planted_at_a_pole(pole):
    with pytest.raises(ArithmeticError):
        evaluate(pole, {"x": "0"})


def test_reading_and_rewriting_keep_values_and_points():
    checked = 0
    for draw, text, expr, region in drawn("xy", 250):
        point = {name: draw.choice(["3/7", "-2/3", "5/2", "-13/9", "1/11"]) for name in "xy"}
        balls = {X: value(sp.Rational(point["x"])), Y: value(sp.Rational(point["y"]))}
        try:
            true = arb(mp.nstr(evaluate(text, point), 80)) * arb(1, 1e-70) + arb(0, 1e-70)
            constant, parts = factors(canonical(expr, region.signs))
        except (ArithmeticError, ValueError):
            continue
        if ball(expr, balls).is_finite():
            found = ball(sp.Mul(constant, *(base**power for base, power in parts)), balls)
            span = enclosure(expr, {own: Interval.around(at - draw.random(), at + 1) for own, at in balls.items()})
            assert found.overlaps(true) and not (true < span.low or true > span.high), text
            for fact, allowed in region.facts:
                assert allowed & Interval.around(*[ball(fact, balls)] * 2).signs(), text
            checked += found.is_finite()
    assert checked > 130


def test_an_expansion_bounds_its_error():
    checked = 0
    for draw, text, expr, _ in drawn("x", 500):
        point, side = draw.choice([sp.S.Zero, sp.S.Zero, sp.S.One, sp.pi / 2, sp.oo]), draw.choice([1, -1])
        try:
            series = Expander(4, draw.choice([1, 2, 4])).expand(expr, point, side)
        except ValueError:
            continue
        for far in (arb(16), arb(23), arb(200)):

            def size(scale, far=far):
                growth = sum(value(own) * far**p * far.log() ** q for (p, q), own in scale.growth)
                return far**scale.p * far.log() ** scale.q * arb(growth).exp()

            true = ball(expr, {X: far if point == sp.oo else value(point) + side / far})
            rest = true - sum(value(own) * size(scale) for scale, own in series.terms)
            assert not abs(rest) > sum(bound * size(scale) for scale, bound in series.errors), (text, point, side)
            checked += rest.is_finite() and bool(series.error)
    assert checked > 400


def test_slopes_agree_with_series():
    checked = 0
    for _, text, expr, _ in drawn("x", 100):
        with suppress(ValueError):
            first = taylor(expr, at := arb(fmpq(3, 7)), 3)[1]
            found = ball(slope(expr, X), {X: at})
            assert first.overlaps(found), text
            checked += found.is_finite()
    assert checked > 60


@pytest.mark.parametrize("text", ["abs(x)", "sqrt(x^2)*x", "1/x", "asin(1 - x^2)", "log(x^2)", "(x^2)^(1/3)"])
def test_a_kink_has_no_series(text):
    with pytest.raises(ValueError, match="analytic"):
        taylor(read(text)[0], arb(0, 0.1), 3)


def test_limits():
    assert limit_beside(read("(1 + 1/x)^x")[0], sp.oo, -1) == read("e")[0]
    with pytest.raises(ValueError, match="no expansion"):
        limit_beside(read("sin(x)")[0], sp.oo, -1)
    others = read("y", "y > 0")[1]
    for text, point, expected in [("y*x*log(x) + y", 0, Y), ("x^y", 0, 0), ("(y*x + 1)/(x + y)", sp.oo, Y)]:
        assert limit(read(text)[0], X, point, 1 if point == 0 else -1, others, others.signs) == expected
    others = read("y", "y >= 0")[1]
    for text in ("x^y", "y/(x + y)", "y*log(x)"):  # each has another limit at y = 0
        with pytest.raises(ValueError, match="may be zero"):
            limit(read(text)[0], X, sp.S.Zero, 1, others, others.signs)


def test_squares_are_checked_exactly():
    blocks, hair = [(a**0, [a, b])], fmpq(1, 10**40)
    assert is_certificate((a - b) ** 2, blocks, [fmpq(1), fmpq(-1), fmpq(1)])
    assert not is_certificate((a - b) ** 2 - hair * b**2, blocks, [fmpq(1), fmpq(-1), fmpq(1)])
    assert not is_certificate((a - b) ** 2 - hair * b**2, blocks, [fmpq(1), fmpq(-1), 1 - hair])
    assert not is_certificate(2 * hair * a * b + b**2, blocks, [fmpq(0), hair, fmpq(1)])


@pytest.mark.parametrize("hair", [0, fmpq(1, 10**12)], ids=["true", "false"])
def test_certificates_for_polynomials(hair):
    vasc = (a**2 + b**2 + c**2) ** 2 - (3 + hair) * (a**3 * b + b**3 * c + c**3 * a)
    schur = a * (a - b) * (a - c) + b * (b - a) * (b - c) + c * (c - a) * (c - b) - hair * a * b * c
    assert by_squares(vasc, [], Budget(1e4)) == (hair == 0)
    assert on_a_cone(schur, [(a, False), (b, False), (c, False)], False, 800, Budget(1e4)) == (hair == 0)
    assert not on_a_cone(schur, [(a, False), (b, False)], False, 800, Budget(1e4))
    assert by_weighted_means(a**2 * b + b**2 * c + c**2 * a - (3 + hair) * a * b * c, Budget(1e4)) == (hair == 0)


def test_z3_answers_after_it_was_ended():
    assert solve(1, ["(not a formula"], 100, Budget(1e4)) == ("ended", [])
    assert solve(1, ["(< (* g0 g0) 0.0)"], 100, Budget(1e4)) == ("unsat", [])
    assert solve(1, ["(= (* 3.0 g0) 1.0)"], 100, Budget(1e4)) == ("sat", [Fraction(1, 3)])
