"""Facts of real analysis, as in any first course."""

from functools import partial

from ..language import (
    all_of,
    between,
    equal,
    exists,
    forall,
    implies,
    natural,
    naturals,
    positives,
    reals,
    strictly_between,
    symbols,
    unequal,
)
from ..reals import (
    CURVE,
    absolute,
    acosh,
    asinh,
    cos,
    cosh,
    coth,
    derivative_is,
    exp,
    has_derivative,
    ln,
    sin,
    sinh,
    sqrt,
    tanh,
    total,
)
from .base import Kind, axiom

x, y, t, a, b, s = reals("x y t a b s")
k, m, n = naturals("k m n")
(delta,) = positives("delta")
F, G, D = symbols("F G D", CURVE)

_fact = partial(axiom, source="Rudin, Principles of Mathematical Analysis")
_definition = partial(_fact, kind=Kind.DEFINITION)

naturals_start = _definition("naturals-start", natural(0))
naturals_go_on = _definition("naturals-go-on", natural(n + 1))
naturals_are_apart = _fact("naturals-are-apart", (n >= 0) & implies(m < n, m + 1 <= n))
archimedes = _fact("archimedes", exists(n, n > x))
sums = _definition("sums", equal(total(k, 0, F(k)), 0) & equal(total(k, n + 1, F(k)), total(k, n, F(k)) + F(n)))

root = _definition("root", (sqrt(x) >= 0) & equal(sqrt(x) ** 2, x), [x >= 0])
absolute_value = _definition("absolute-value", (absolute(x) >= x) & (absolute(x) >= -x) & equal(absolute(x) ** 2, x**2))
exponential = _fact("exponential", (exp(x) > 0) & (exp(x) >= 1 + x))
exponential_of_a_sum = _fact("exponential-of-a-sum", equal(exp(x + y), exp(x) * exp(y)))
logarithm = _definition("logarithm", equal(exp(ln(x)), x), [x > 0])
hyperbolic_cosine = _fact("hyperbolic-cosine", (cosh(x) >= 1) & equal(cosh(x) ** 2 - sinh(x) ** 2, 1))
inverse_cosine = _definition("inverse-cosine", (acosh(x) >= 0) & equal(cosh(acosh(x)), x), [x >= 1])
increasing = _fact(
    "increasing",
    all_of(
        exp(x) < exp(y),
        sinh(x) < sinh(y),
        tanh(x) < tanh(y),
        implies(x > 0, ln(x) < ln(y)),
        implies(x >= 0, cosh(x) < cosh(y)),
        implies(x >= 1, acosh(x) < acosh(y)),
    ),
    [x < y],
)

# Derivatives

one_derivative = _fact("one-derivative", equal(a, b), [has_derivative(F, x, a), has_derivative(F, x, b)])
local_derivative = _fact(
    "local-derivative",
    has_derivative(G, x, a),
    [has_derivative(F, x, a), forall(t, implies(strictly_between(x - delta, t, x + delta), equal(F(t), G(t))))],
)
line_derivative = _fact("line-derivative", derivative_is(t, a * t + b, a, x))
_both = [has_derivative(F, x, a), has_derivative(G, x, b)]
sum_rule = _fact("sum-rule", derivative_is(t, F(t) + G(t), a + b, x), _both)
product_rule = _fact("product-rule", derivative_is(t, F(t) * G(t), a * G(x) + F(x) * b, x), _both)
chain_rule = _fact(
    "chain-rule", derivative_is(t, G(F(t)), b * a, x), [has_derivative(F, x, a), has_derivative(G, F(x), b)]
)
elementary_derivatives = _fact(
    "elementary-derivatives",
    all_of(
        implies(unequal(x, 0), derivative_is(t, 1 / t, -1 / x**2, x)),
        implies(x > 0, derivative_is(t, sqrt(t), 1 / (2 * sqrt(x)), x)),
        derivative_is(t, exp(t), exp(x), x),
        implies(x > 0, derivative_is(t, ln(t), 1 / x, x)),
        derivative_is(t, sinh(t), cosh(x), x),
        derivative_is(t, cosh(t), sinh(x), x),
        derivative_is(t, tanh(t), 1 - tanh(x) ** 2, x),
        implies(unequal(x, 0), derivative_is(t, coth(t), 1 - coth(x) ** 2, x)),
        derivative_is(t, asinh(t), 1 / sqrt(x**2 + 1), x),
        implies(x > 1, derivative_is(t, acosh(t), 1 / sqrt(x**2 - 1), x)),
        derivative_is(t, sin(t), cos(x), x),
        derivative_is(t, cos(t), -sin(x), x),
    ),
)
mean_value = _fact(
    "mean-value",
    exists(s, strictly_between(a, s, b) & equal(F(b) - F(a), (b - a) * D(s))),
    [a < b, forall(t, implies(between(a, t, b), has_derivative(F, t, D(t))))],
)
(epsilon,) = positives("varepsilon")
derivative_is_a_limit = _definition(
    "derivative-is-a-limit",
    exists(delta, forall(t, implies(absolute(t) < delta, absolute(F(x + t) - F(x) - a * t) <= epsilon * absolute(t)))),
    [has_derivative(F, x, a)],
)
