"""Real functions: what a derivative says about values."""

from ...finders.lemma import lemma
from ...finders.proof import Proof
from ...logic.axioms import analysis
from ...logic.language import between, equal, forall, implies, positives, reals, strictly_between, symbols
from ...logic.procedures import ONE_VARIABLE
from ...logic.reals import CURVE, absolute, has_derivative, sinh

a, b, s, t, x, y, c = reals("a b s t x y c")
delta, radius = positives("delta r")
F, D = symbols("F D", CURVE)

_rises = forall(t, implies(between(a, t, b), has_derivative(F, t, D(t)) & (D(t) >= 0)))


@lemma("calculus.monotone", F(a) <= F(b), [a <= b, _rises])
def monotone(p: Proof) -> None:
    with p.case(a < b) as apart:
        p.have(forall(t, implies(between(a, t, b), has_derivative(F, t, D(t)))), _rises)
        middle = p.obtain(analysis.mean_value, s)
        p.conclude(middle[1], p[_rises](s)[1])
    with p.case(a >= b) as same:
        p.have(equal(a, b))
    p.conclude(apart, same)


_right = forall(t, implies(strictly_between(0, t, radius), F(x + t) - F(x) >= c * t))


@lemma("calculus.slope-from-the-right", a >= c, [has_derivative(F, x, a), _right])
def slope_from_the_right(p: Proof) -> None:
    p.by_contradiction()
    near = p.obtain(analysis.derivative_is_a_limit(varepsilon=(c - a) / 2), delta)
    p.have(strictly_between(0, step := delta * radius / (delta + radius), radius) & (step < delta))
    size = p.have(equal(absolute(step), step))
    p.have(absolute(step) < delta, size)
    p.conclude(near[1](step), p[_right](step), size)


@lemma("calculus.sinh-is-positive", sinh(x) > x, [x > 0])
def sinh_exceeds(p: Proof) -> None:
    p.conclude(ONE_VARIABLE)
