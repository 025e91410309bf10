"""The kernel refuses what does not follow: side conditions, captured variables, zero divisors, forged certificates."""

import operator
import random
from fractions import Fraction
from functools import reduce

import pytest

import horoball as hb
from horoball_derive.finders.lemma import Lemma, checked, run
from horoball_derive.finders.scope import Stuck
from horoball_derive.logic import kernel
from horoball_derive.logic.axioms import geometry
from horoball_derive.logic.axioms.matrices import determinant, hermitian, inverse, invertible
from horoball_derive.logic.contradiction import CLASH, SUM, Certificate, Product, is_contradiction
from horoball_derive.logic.kernel import Rejected, Theorem, assume
from horoball_derive.logic.language import (
    PRIMITIVES,
    define,
    equal,
    exists,
    forall,
    iff,
    implies,
    natural,
    reals,
    symbol,
    symbols,
    unequal,
)
from horoball_derive.logic.manifold import (
    differentiable,
    dist,
    exp_map,
    functions,
    gradient,
    inner,
    log_map,
    points,
    prox,
    tangents,
)
from horoball_derive.logic.normal import Normaliser
from horoball_derive.logic.procedures import ONE_VARIABLE, ZERO_TEST
from horoball_derive.logic.reals import (
    CURVE,
    absolute,
    acosh,
    atanh,
    cosh,
    coth,
    exp,
    has_derivative,
    ln,
    sinh,
    sqrt,
    total,
)
from horoball_derive.logic.statement import Statement
from horoball_derive.logic.terms import (
    FALSE,
    MATRIX,
    REAL,
    TRUE,
    Operator,
    as_term,
    function,
    instance,
    make,
    negation,
    substitute,
    subterms,
    written_out,
)
from horoball_derive.logic.wellformed import obligation

x, y, z, n = reals("x y z n")
p, q, r = points("p q r")
(u, v), (w,), (f,) = tangents("u v", p), tangents("w", q), functions("f")
A, B, C = symbols("A B C", MATRIX)
F = symbol("F", CURVE)
ONE = as_term(1)


def follows(conclusion, *given, by=()):
    """Whether the finders, at their full effort, get a proof past the kernel."""
    try:
        run(Statement.of(conclusion, given), lambda proof: proof.conclude(*given, *by), [], searches=True)
    except Stuck:
        return False
    return True


def absurd(*facts):
    """A contradiction, from a fact and its negation, that also assumes the others."""
    return kernel.contradiction([assume(x > y), assume(x <= y), *map(assume, facts)], Certificate(CLASH))


def test_only_the_rules_make_a_theorem():
    with pytest.raises(Rejected):
        Theorem()
    with pytest.raises(Rejected):
        type("Forged", (Theorem,), {})
    with pytest.raises(Rejected):
        assume(x > 0).conclusion = FALSE
    with pytest.raises(AttributeError):
        (x > 0).kind = "<"
    lookalike = type("Lookalike", (), {"conclusion": (x > 0) & (y > 0), "assumptions": frozenset()})
    with pytest.raises(Rejected):
        kernel.part(lookalike, 0)


def test_assumptions_are_kept_until_a_rule_discharges_them():
    step = kernel.detach(assume(implies(x > 0, y > 0)), assume(x > 0))
    assert (step.conclusion, step.assumptions) == (y > 0, {implies(x > 0, y > 0), x > 0})
    assert kernel.discharge(x > 0, step).assumptions == {implies(x > 0, y > 0)}
    assert kernel.discharge(z > 0, step).assumptions == step.assumptions
    assert kernel.by_contradiction(x <= y, absurd()).assumptions == {x <= y}
    assert kernel.by_contradiction(x < y, absurd()).assumptions == {x > y, x <= y}
    either = (z > 0) | (z < 0)
    assert kernel.cases(assume(either), [absurd(z > 0), absurd(z > 0)]).assumptions == {either, z > 0, x > y, x <= y}
    chosen = kernel.choose(assume(exists(n, n > 0)), z, absurd(z > 0))
    assert chosen.assumptions == {exists(n, n > 0), x > y, x <= y}


_step = kernel.discharge(F(n) > 0, kernel.specialise(assume(forall(x, F(x) > 0)), n + 1))
MISUSES = {
    "assume a number": lambda: assume(x + 1),
    "detach the conclusion": lambda: kernel.detach(assume(implies(x > 0, y > 0)), assume(y > 0)),
    "detach from a disjunction": lambda: kernel.detach(assume((x > 0) | (y > 0)), assume(x > 0)),
    "combine too few": lambda: kernel.combine((x > 0) & (y > 0), [assume(x > 0)]),
    "combine half an equivalence": lambda: kernel.combine(iff(x > 0, y > 0), [assume(implies(x > 0, y > 0))] * 2),
    "miss a case": lambda: kernel.cases(assume((z > 0) | (z < 0)), [absurd()]),
    "a case without contradiction": lambda: kernel.cases(assume((z > 0) | (z < 0)), [absurd(), assume(z < 0)]),
    "no contradiction": lambda: kernel.by_contradiction(x > 0, assume(x <= 0)),
    "specialise an existence": lambda: kernel.specialise(assume(exists(x, x > 0)), y),
    "generalise over an assumption": lambda: kernel.generalise(forall(x, x > 0), x, assume(x > 0)),
    "generalise over a free variable": lambda: kernel.generalise(
        forall(x, x <= y), y, kernel.specialise(assume(forall(z, z <= z)), y)
    ),
    "generalise over a number": lambda: kernel.generalise(forall(x, x > 0), ONE, assume(ONE > 0)),
    "generalise another body": lambda: kernel.generalise(forall(x, x > 0), y, assume(z > 0)),
    "generalise to an existence": lambda: kernel.generalise(exists(x, z > 0), y, assume(z > 0)),
    "choose a variable in use": lambda: kernel.choose(assume(exists(n, n > 0)), x, absurd(x > 0)),
    "let the choice escape": lambda: kernel.choose(assume(exists(n, n > 0)), z, assume(z > 0)),
    "choose the bound itself": lambda: kernel.choose(assume(exists(n, n > z)), z, absurd(z > z)),
    "choose from all": lambda: kernel.choose(assume(forall(n, n > 0)), z, absurd(z > 0)),
    "induction from one": lambda: kernel.induction(n, assume(F(1) > 0), _step),
    "induction without a step": lambda: kernel.induction(
        n, assume(F(0) > 0), kernel.discharge(F(n) > 0, assume(z > 0))
    ),
    "induction on a conjunction": lambda: kernel.induction(
        n, assume(F(0) > 0), kernel.specialise(assume(forall(x, (F(x) > 0) & (F(x + 1) > 0))), n)
    ),
    "induction with a fact about n": lambda: kernel.induction(
        n, assume(F(0) > 0), kernel.discharge(F(n) > 0, assume(F(n + 1) > 0))
    ),
    "open a primitive": lambda: kernel.definition(dist(p, q)),
    "functions equal somewhere": lambda: kernel.extensionality(assume(exists(x, equal(F(x), x)))),
    "functions in order": lambda: kernel.extensionality(assume(forall(x, F(x) <= x))),
    "a false certificate": lambda: kernel.contradiction([assume(x > 0), assume(x > 1)], Certificate(CLASH)),
}


@pytest.mark.parametrize("misuse", MISUSES.values(), ids=MISUSES)
def test_each_side_condition_is_checked(misuse):
    with pytest.raises(Rejected):
        misuse()


def test_induction_gives_all_natural_numbers():
    found = kernel.induction(n, assume(F(0) > 0), _step)
    assert found.conclusion is make("forall", n, implies(natural(n), F(n) > 0))
    assert found.assumptions == {F(0) > 0, forall(x, F(x) > 0)}


def test_no_variable_is_captured():
    larger = instance(forall(x, exists(y, y > x)), y)
    assert larger.free == {y}
    assert instance(larger, z) is (z > y)
    assert function(x, function(y, x - y))(y)(z) is y - z
    assert substitute(x + y, {x: y, y: x}) is y + x
    assert substitute(forall(x, x > y), {x: z}) is forall(x, x > y)
    assert function(x, function(y, F(y) + x)(x))(z) is F(z) + z
    with pytest.raises(hb.InputError):
        substitute(x + 1, {x: p})


def test_a_renamed_variable_is_also_printed_differently():
    angle = symbol("angle", REAL, r"\theta")
    renamed = instance(forall(x, exists(angle, angle > x)), angle).args[0].data
    assert (renamed.name, renamed.latex) == ("angle'", r"\theta'")


def test_a_definition_is_conservative():
    with pytest.raises(hb.InputError, match="only its parameters"):
        define("leaky", "", [x], x + y)
    with pytest.raises(hb.InputError, match="distinct"):
        define("twice", "", [x, x], x)
    with pytest.raises(hb.InputError, match="no laws"):
        Operator("lopsided", "", (x, y), REAL, x - y, symmetric=(0, 1))
    with pytest.raises(hb.InputError, match="neither defined"):
        Statement.of(Operator("magic", "", (u,), REAL, linear=(0,))(u) >= 0)


def same(first, second, equations=(), nonzero=()):
    normaliser = Normaliser(equations, nonzero)
    return normaliser.key(as_term(first)) == normaliser.key(as_term(second))


def star(M):
    return make("adjoint", M)


def trace(M):
    return make("trace", M)


def test_normal_forms_identify_only_what_is_equal():
    assert same((x + y) ** 2, x * x + 2 * y * x + y**2) and not same((x - y) ** 2, x**2 - y**2)
    assert same(x / x, 1, nonzero=[x]) and not same(x / x, 1) and not same(x / x, 1, nonzero=[x + 1, y])
    assert not same(x * y / (x * y), 1, nonzero=[x]) and same(x / x, 1, nonzero=[x * y])
    assert not same(ONE / 0, ONE / 0 + 1) and not same((x - x) / (x - x), 1, nonzero=[x])
    assert same(inner(2 * u - v, v), 2 * inner(v, u) - inner(v, v)) and same(dist(p, q), dist(q, p))
    assert not same(log_map(p, q), log_map(q, p)) and not same(exp_map(p, 2 * u), exp_map(p, u))
    assert same(forall(x, x > z), forall(y, z < y)) and not same(forall(x, x > z), forall(z, z > z))
    assert not same(forall(x, exists(y, y > x)), forall(x, exists(y, x > y)))
    assert not same(forall(x, x > 0), exists(x, x > 0)) and not same(x > 0, x >= 0) and not same(x > y, x < y)
    assert not same(implies(x > 0, y > 0), implies(y > 0, x > 0)) and same(implies(x > 0, y > 0), (x <= 0) | (y > 0))
    assert not same(iff(x > 0, y > 0), implies(x > 0, y > 0)) and not same((x > 0) & (y > 0), (x > 0) | (y > 0))
    assert not same(equal(x, y), unequal(x, y)) and not same(function(x, x), function(y, x))
    assert same(star(A * B), star(B) * star(A)) and not same(A * B, B * A) and not same(star(A), A)
    assert same(trace(A * B * C), trace(C * A * B)) and not same(trace(A * B * C), trace(B * A * C))


def value_at(term, values):
    """In exact arithmetic, by the meaning of each kind of term."""
    if term.kind in ("variable", "number"):
        return Fraction(values.get(term, term.data))
    parts = [value_at(part, values) for part in term.args]
    if term.kind == "**":
        return parts[0] ** term.data
    meanings = {
        "+": operator.add,
        "-": operator.sub,
        "*": operator.mul,
        "/": operator.truediv,
        "negative": operator.neg,
    }
    meanings |= {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
    return meanings[term.kind](*parts)


@pytest.mark.parametrize("name", ["add", "sub", "mul", "truediv", "lt", "le", "gt", "ge"])
@pytest.mark.parametrize("number", [0, 1, 3, -2, 0.5, Fraction(-2, 7)], ids=str)
def test_pythons_operators_mean_what_they_do_for_numbers(name, number):
    operation, exact = getattr(operator, name), Fraction(number)
    for value in (Fraction(3), Fraction(-5, 3)):
        assert value_at(operation(number, x), {x: value}) == operation(exact, value)
        if number or name != "truediv":
            assert value_at(operation(x, number), {x: value}) == operation(value, exact)


def test_powers_and_sums_mean_what_they_do_for_numbers():
    for exponent in range(-3, 4):
        for written in (exponent, float(exponent), Fraction(exponent)):
            assert value_at((-x) ** written, {x: Fraction(2, 3)}) == Fraction(-2, 3) ** exponent
    assert x**0.5 is sqrt(x) and x**-1.5 is 1 / sqrt(x) ** 3 and written_out(2**x) is exp(x * ln(2))
    assert sum([u, v]) is u + v and sum([x, y], 1) is ONE + x + y


@pytest.mark.parametrize(
    "build",
    [
        lambda: 1 + u,
        lambda: u + x,
        lambda: p - q,
        lambda: u * v,
        lambda: x / u,
        lambda: u**2,
        lambda: u < v,
        lambda: equal(p, u),
        lambda: equal(x > 0, y > 0),
        lambda: (x > 0) & y,
        lambda: make("**", x, data=-1),
        lambda: make("**", x, data=Fraction(1, 2)),
        lambda: make("forall", ONE, x > 0),
        lambda: make("call", x, data="sqrt"),
        lambda: F(p),
        lambda: dist(p, u),
        lambda: dist(p),
        lambda: dist(p, q, r),
        lambda: sqrt(u),
        lambda: define("double", "", [x], 2 * x)(u),
    ],
)
def test_parts_of_the_wrong_sort_make_no_term(build):
    with pytest.raises(hb.InputError, match="does not apply"):
        build()


def test_a_term_is_shown_as_it_was_written():
    shown = {
        unequal(x, y): "(x != y)",
        ~(x < y): "not((x < y))",
        ~natural(n): "not(natural(n))",
        (x - y) ** 2 / 3: "((x - y)**2 / 3)",
        F(dist(p, q)): "F(dist(p, q))",
    }
    assert {term: repr(term) for term in shown} == shown


@pytest.mark.parametrize("seed", range(10))
def test_the_normal_form_of_a_quotient_keeps_its_value(seed):
    draw, divisors = random.Random(seed), [x, y, x + y, 2 * x - 3, (x + y) * y, as_term(-4)]
    values = {own: Fraction(draw.randint(1, 99), 101) for own in (x, y)}
    term, normaliser = x, Normaliser(nonzero=divisors)
    for operation in draw.sample([operator.add, operator.sub, operator.mul] * 2, 6):
        term = operation(term, (draw.choice(divisors) / draw.choice(divisors)) ** draw.randint(1, 2))
        ratio = normaliser.number(term)
        assert value_at(normaliser.as_term(ratio.top) / normaliser.as_term(ratio.bottom), values) == value_at(
            term, values
        )
    assert {*normaliser.atoms} <= {x, y}


def test_bound_variables_never_meet():
    deeper = total(n, 1, n) * 0
    assert not same(forall(x, exists(y, y + deeper > 0)), forall(x, exists(y, x > 0)))
    assert same(forall(x, exists(y, y + deeper > x)), forall(y, exists(z, z > y)))
    (normaliser := Normaliser()).key(forall(x, x > 0))
    (leaked,) = normaliser.atoms
    facts = [exists(x, unequal(x, 0)), forall(x, equal(0, 0)), equal(leaked, 0)]
    assert not is_contradiction(facts, Certificate(CLASH, (2,)))


@pytest.mark.parametrize(
    "formula",
    [
        exists(symbol("x1", REAL), symbol("x1", REAL) > symbol("x_1", REAL)),
        define("D", "D(#1)", [x], x)(y) < define("D", "D(#1)", [x], x + 1)(y),
        symbol("2", REAL) < 0,
        forall(p, equal(log_map(p, exp_map(p, u)), u)),
    ],
    ids=repr,
)
def test_a_statement_that_would_be_misread_is_refused(formula):
    with pytest.raises(hb.InputError):
        Statement.of(formula)


def test_equations_rewrite_only_to_what_they_say():
    assert same(cosh(x), cosh(y + 1), [(x, y + 1)]) and not same(x, y, [(x, y + 1)])
    assert same(cosh(x + y), cosh(2 * z), [(x + y, 2 * z)]) and not same(x, 2 * z, [(x + y, 2 * z)])
    assert not same(x, y, [(2 * x, y + 0 * z)]) and not same(x, 1, [(x / y, ONE)], [y])
    assert same(u, (log_map(p, q) - v) / 2, [(2 * u + v, log_map(p, q))])
    assert not same(u, 0 * v, [(x * u, 0 * v)]) and same(u, 0 * v, [(x * u, 0 * v)], [x])
    assert same(B * star(A) * A * C, B * C, [(star(A) * A, make("identity"))])
    assert not same(B * A * star(A), B, [(star(A) * A, make("identity"))])
    assert not same(forall(x, x > 0), forall(z, y > 0), [(x, y)])


def test_an_equation_rewrites_its_left_side_if_it_can():
    for left, right, kept in ((x, y, y), (y, x, x), (F(x), y, y), (x + y, z, x + y), (x, x * y, x * y)):
        normaliser = Normaliser([(left, right)])
        assert normaliser.as_term(normaliser.number(kept).top).free == kept.free
        assert normaliser.key(left) == normaliser.key(right)


@pytest.mark.parametrize("before", range(3))
@pytest.mark.parametrize("after", range(3))
def test_an_equation_of_matrices_rewrites_its_longest_product_wherever_it_stands(before, after):
    def within(middle):
        return reduce(operator.mul, [*[C] * before, middle, *[star(C)] * after])

    for stretch in (A * B, A * B * A):
        equations = [(2 * stretch + A, B)]
        assert same(within(stretch), within((B - A) / 2), equations)
        assert not same(within(stretch), within((B + A) / 2), equations)
        assert len(Normaliser(equations).form(within(A))) == 1


def product(coefficient, *positions, factor=ONE):
    return Product(Fraction(coefficient), positions, as_term(factor))


FORGED = {
    "nothing": ([x > 0], []),
    "no strict part": ([x >= 0, x <= 0], [product(1, 0), product(1, 1)]),
    "a negative weight": ([x > 0, x > 0], [product(1, 0), product(-1, 1)]),
    "a zero weight": ([x > 0], [product(0, 0)]),
    "a remainder": ([x > 0, x < 1], [product(1, 0), product(1, 1)]),
    "a square that may vanish": ([x >= 0, x <= 0], [product(1, 0, 1), product(1, factor=x)]),
    "a square that is zero": ([x > 0], [product(1, 0, factor=x - x)]),
    "a factor that is not squared": ([x > 0], [product(1, 0), product(1, 0, factor=-1)]),
    "half strict": ([x > 0, y >= 0, y <= 0], [product(1, 0, 1), product(1, 0, 2)]),
    "an equation as strict": ([equal(x, 0)], [product(1, 0), product(-1, 0)]),
    "division by zero": ([equal(x, 0)], [product(1), product(-1, 0, factor=1 / x)]),
    "a disequation as a sign": ([unequal(x, 0), x < 0], [product(1, 0), product(1, 1)]),
    "a fact that is not there": ([x > 0], [product(1, 0), product(1, 1)]),
    "a vector as factor": ([x > 0], [product(1, 0, factor=u)]),
    "a float": ([x > 0, x < 0], [Product(1.0, (0,), ONE), product(1, 1)]),
}


@pytest.mark.parametrize(("facts", "products"), FORGED.values(), ids=FORGED)
def test_a_forged_certificate_is_refused(facts, products):
    assert not is_contradiction(facts, Certificate(SUM, (), tuple(products)))


def test_a_true_certificate_is_accepted():
    assert is_contradiction([x**2 + 1 < 2 * x], Certificate(SUM, (), (product(1, 0), product(1, factor=x - 1))))
    assert is_contradiction([equal(x * y, 0), x > 0, y < 0], Certificate(SUM, (), (product(1, 0), product(1, 1, 2))))
    assert not is_contradiction([x > 0, y < 0], Certificate("trust me"))
    assert not is_contradiction([unequal(x, y), x <= y], Certificate(CLASH, (1,)))


@pytest.mark.parametrize(
    ("procedure", "claim", "enough", "too_little"),
    [
        (ZERO_TEST, equal(sqrt(x) ** 2, x), x >= 0, y >= 0),
        (ZERO_TEST, equal(sqrt(x**2), x), (x >= 0) & (x**2 >= 0), x**2 >= 0),
        (ZERO_TEST, equal(absolute(x), -x), x <= 0, x >= 0),
        (ZERO_TEST, equal(exp(ln(x)), x), x > 0, x >= 0),
        (ZERO_TEST, equal(cosh(acosh(x)), x), x >= 1, x >= 0),
        (ZERO_TEST, equal(coth(x) * sinh(x), cosh(x)), unequal(x, 0), x >= 0),
        (ZERO_TEST, equal(exp(ln(x - x + y)), y), y > 0, y < 0),
        (ZERO_TEST, equal(sqrt(dist(p, q)) ** 2, dist(p, q)), dist(p, q) >= 0, dist(p, r) >= 0),
        (ZERO_TEST, equal(exp(ln(F(x))), F(x)), F(x) > 0, F(y) > 0),
        (ONE_VARIABLE, sinh(inner(u, v)) > inner(u, v), inner(u, v) > 0, inner(u, u) > 0),
        (ONE_VARIABLE, sinh(x) > x, x > 0, x >= 0),
        (ONE_VARIABLE, exp(x) <= 3, x <= 1, x >= 1),
        (ONE_VARIABLE, exp(x) >= 2, 2 * x >= 2, 2 * x >= 1),
        (ONE_VARIABLE, sqrt(x) >= 0, x >= 0, x <= 0),
        (ONE_VARIABLE, x * coth(x) > 1, (x > 0) & unequal(x, 0), x >= 0),
    ],
    ids=repr,
)
def test_a_procedure_needs_each_term_to_be_defined(procedure, claim, enough, too_little):
    def is_shown(fact):
        return is_contradiction(
            [negation(claim), *(fact.args if fact.kind == "and" else [fact])], Certificate(procedure)
        )

    assert is_shown(enough)
    assert not is_shown(too_little)


@pytest.mark.parametrize(
    "claim", [equal(exp(ln(as_term(0))), 0), equal(sqrt(as_term(-1)) ** 2, -1), equal(p, q), x > y]
)
def test_a_procedure_refuses_what_is_not_its_own(claim):
    assert not any(is_contradiction([negation(claim)], Certificate(own)) for own in (ZERO_TEST, ONE_VARIABLE))


@pytest.mark.parametrize(
    ("conclusion", "needed"),
    [
        (equal(x / x, x / x), unequal(x, 0)),
        (equal(0 * sqrt(x), 0), x >= 0),
        (equal(ln(x), ln(x)), x > 0),
        (forall(y, implies(y > x, equal(1 / y, 1 / y))), x >= 0),
        ((x > 0) | equal(1 / x, 1 / x), unequal(x, 0)),
    ],
    ids=repr,
)
def test_a_term_outside_its_domain_is_an_obligation(conclusion, needed):
    assert follows(conclusion, needed)
    assert not follows(conclusion)


OWED = {
    TRUE: TRUE,
    FALSE: TRUE,
    x / 2: TRUE,
    x / 0: unequal(0, 0),
    u / y: unequal(y, 0),
    x**-2: unequal(x**2, 0),
    exp(x): TRUE,
    coth(x): unequal(x, 0),
    acosh(x): x >= 1,
    atanh(x): (as_term(-1) < x) & (x < 1),
    sqrt(1 / x): unequal(x, 0) & (1 / x >= 0),
    determinant(A): hermitian(A),
    inverse(A): invertible(A),
    differentiable(f, p): TRUE,
    gradient(f, p): differentiable(f, p),
    has_derivative(function(x, ln(x)), y, z): y > 0,
    define("unused", "", [x, y], x)(z, ln(y)): y > 0,
}


@pytest.mark.parametrize("term", OWED, ids=repr)
def test_a_term_owes_its_domain_and_no_more(term):
    assert obligation(term) is OWED[term]


@pytest.mark.parametrize("operation", [own for own in PRIMITIVES if own.domain is not None], ids=lambda own: own.name)
def test_each_domain_is_owed_unless_it_only_mentions_a_term(operation):
    owed, domain = obligation(operation(*operation.parameters)), operation.domain
    only_mentions = domain.kind == "=" and len({*domain.args}) == 1
    assert (domain in {*subterms(owed)}) != only_mentions


def test_gradients_and_proximal_maps_need_their_hypotheses():
    assert not follows(equal(gradient(f, p), gradient(f, p)))
    assert not follows(equal(prox(f, p, 1), prox(f, p, 1)))
    assert not follows(equal(y, y), 1 / x > 0 * y)


@pytest.mark.parametrize(
    "formula",
    [inner(u, w) >= 0, equal(u + w, u), equal(exp_map(q, u), q), equal(log_map(p, r), log_map(q, r))],
    ids=repr,
)
def test_vectors_at_different_points_are_refused(formula):
    with pytest.raises(hb.InputError, match="is tangent at"):
        Statement.of(formula)


def test_a_statement_takes_only_its_own_proof():
    statement = Statement.of(x > 0, [x > 1])
    proof = kernel.combine(statement.goal, [assume(x > 0), kernel.combine(statement.obligations, [])])
    with pytest.raises(Rejected, match="neither a hypothesis nor an axiom"):
        statement.established(proof, ())
    with pytest.raises(Rejected, match="something else"):
        statement.established(assume(x > 1), ())
    with pytest.raises(hb.InputError, match="both written"):
        Statement.of(x > symbol("other", REAL, "x"))


def test_a_lemma_rests_on_proved_lemmas_and_listed_axioms_alone():
    flat = Statement.of(equal(dist(q, r) ** 2, inner(log_map(p, q) - log_map(p, r), log_map(p, q) - log_map(p, r))))
    for unfounded in (Lemma("no proof", flat), type(geometry.comparison)("flat", flat, "nobody", "textbook fact")):
        with pytest.raises((Stuck, Rejected)):
            checked(Lemma("user", flat, lambda proof, own=unfounded: proof.conclude(own), is_stored=False))
    circular = Lemma("circular", flat, lambda proof: proof.conclude(circular), is_stored=False)
    with pytest.raises(Rejected, match="rests on itself"):
        checked(circular)


def random_term(draw, values, depth):
    """With its value, where a quotient by zero is zero."""
    if depth == 0:
        leaf = draw.choice([*values, *values, draw.randint(-2, 3)])
        return as_term(leaf), Fraction(values.get(leaf, leaf))
    (a, first), (b, second) = (random_term(draw, values, draw.randrange(depth)) for _ in range(2))
    operation = draw.choice([operator.add, operator.sub, operator.mul, operator.mul, operator.truediv, abs])
    if operation is abs:
        return abs(a), abs(first)
    return operation(a, b), Fraction(0) if operation is operator.truediv and not second else operation(first, second)


def relation_at(draw, values, holds):
    """It is tight at these values as often as not."""
    (a, first), (b, second) = (random_term(draw, values, 2) for _ in range(2))
    if draw.random() < 0.6:
        b, second = b + (first - second), first
    options = [
        (a < b, first < second),
        (a <= b, first <= second),
        (equal(a, b), first == second),
        (a > b, first > second),
    ]
    formula, truth = draw.choice(options)
    return formula if truth == holds else negation(formula)


@pytest.mark.parametrize("seed", range(40))
def test_a_random_false_goal_is_never_proved(seed):
    """The proof need not show that the terms are defined, so a cancelled zero would not be caught there."""
    draw = random.Random(seed)
    values = {own: draw.choice([0, 0, 1, -1, 2, Fraction(1, 2)]) for own in (x, y)}
    given, goal = [relation_at(draw, values, True) for _ in range(2)], relation_at(draw, values, False)

    def script(proof):
        proof.have(given[0], *given)
        with pytest.raises(Stuck):
            proof.have(goal, *given, *draw.choice([[], [ZERO_TEST], [ONE_VARIABLE]]), effort=2 + (seed % 8 == 1))
        raise StopIteration

    with pytest.raises(StopIteration):
        run(Statement(goal, tuple(given)), script, [], searches=True)
