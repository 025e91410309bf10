"""Lemmas with no proof given, their false twins, and best constants."""

import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import horoball as hb
import horoball_derive as hd
from horoball_derive.automatic.certifying.rounding import simplest
from horoball_derive.evidence.claim import check
from horoball_derive.evidence.stated import proof_of
from horoball_derive.evidence.trials import Outcome, outcome_of
from horoball_derive.evidence.values.explicit import Envelope
from horoball_derive.evidence.values.sample import Sample
from horoball_derive.evidence.worst_cases.curved import Climber
from horoball_derive.evidence.worst_cases.hunt import Hunt
from horoball_derive.logic.statement import Statement
from published_lemmas import LEMMAS

M = hd.Hadamard()
x, y, z, s = M.points("x y z s")
(u,) = M.tangents("u", at=x)
f, C, d = M.function("f"), M.convex_set("C"), M.dist
t, c = sp.symbols("t c", real=True)
lam, mu, L, G = sp.symbols("lambda mu L G", positive=True)
least = [f.convex(), f.has_minimiser(s)]
EXAMPLE = Path(__file__).parents[2] / "examples" / "sixth_paper.py"


def record(declared):
    (found,) = check([declared._horoball_claim])
    return found


def is_proved(conclusion, given):
    return proof_of(hd.theorem(conclusion, given)._horoball_claim.statement.proof()).verdict == "proved"


def iterate(*steps):
    point = x
    for step in steps:
        point = f.prox(point, step)
    return point


@pytest.mark.parametrize("name", LEMMAS)
def test_a_lemma_is_proved_and_its_twin_refuted(name):
    conclusion, given, twin = LEMMAS[name]
    assert is_proved(conclusion, given)
    assert record(hd.theorem(twin, given)).verdict == "refuted"


@pytest.mark.parametrize("name", [name for name, (_, given, _) in LEMMAS.items() if "(f" in repr(given)][::2])
def test_the_functions_of_the_search_obey_what_is_proved(name):
    trials = Climber(Statement.of(*LEMMAS[name][:2]), []).scattered(16)
    assert {own.outcome for own in trials} & {Outcome.HOLDS, Outcome.VIOLATED} == {Outcome.HOLDS}


@pytest.mark.parametrize(("modulus", "smoothness"), [(0, None), (0.5, None), (0, 2), (0.5, 2), (-2, 2)])
def test_an_envelope_has_its_constants_its_gradient_and_its_proximal_map(modulus, smoothness):
    random = np.random.default_rng(0)
    sample = Sample(Statement.of(d(x, y) >= 0), hb.Euclidean(3), random.random, {})
    own = Envelope.of(sample, random.normal(size=(5, 3)), random.normal(size=5), np.ones(3), modulus, smoothness)
    for a, b in ([sample.site(point) for point in pair] for pair in random.normal(size=(40, 2, 3))):
        step = b.point - a.point
        bend = 2 * (own(b) - own(a) - own.slopes(a)[0] @ step) / (step @ step)
        assert modulus - 1e-9 <= bend <= (smoothness or np.inf) + 1e-9
        if modulus >= 0:
            near = own.prox(a, 0.7)
            assert own(b) >= own(near) + (a.point - near.point) @ (b.point - near.point) / 0.7 - 1e-9


@pytest.mark.parametrize(
    ("conclusion", "given"),
    [
        (hd.equal(C.project(M.geodesic(C.project(x), x, t)), C.project(x)), [t >= 0, t <= 1]),
        (hd.equal(M.geodesic(x, y, t), M.geodesic(y, x, 1 - t)), []),
        (hd.equal(M.log(f.prox(x, lam), x), lam * f.gradient(f.prox(x, lam))), [f.convex(), f.smooth(L)]),
        (C.contains(M.geodesic(C.project(x), C.project(y), 0.25)), []),
        (f.strongly_convex(mu / 2), [f.strongly_convex(mu)]),
        (f.has_minimiser(x), [f.convex(), f.differentiable(), hd.equal(M.norm(x, f.gradient(x)), 0)]),
        (2 * f(x) <= f(M.exp(x, u)) + f(M.exp(x, -u)), [f.convex()]),
        (d(M.geodesic(x, y, t), z) <= G, [d(x, z) <= G, d(y, z) <= G, t >= 0, t <= 1]),
        (d(M.geodesic(x, y, 0.5), z) < G, [d(x, z) <= G, d(y, z) <= G, d(x, y) > 0]),
        ((f(x) - f(s)) ** 2 <= (M.norm(x, u) * d(x, s)) ** 2, [f.has_subgradient(x, u), f.has_minimiser(s)]),
        (sp.Or(2 * d(x, y) >= d(x, z), 2 * d(y, z) >= d(x, z)), []),
        (d(x, z) <= 2, [sp.Or(d(x, y) <= 1, d(x, y) <= 0.5), d(y, z) <= 1]),
        (sp.Implies(d(x, y) <= 1, d(C.project(x), C.project(y)) <= 1), []),
        (f(iterate(0.37, 1.9, sp.Rational(2, 7), 5)) - f(s) <= d(x, s) ** 2 * sp.Rational(175, 5289), least),
        (d(y, M.geodesic(x, y, 1 / 3)) <= 2 / 3 * d(x, y), []),
        (d(x, y) * lam <= 1 / 3 * lam * d(x, y) * 3, []),
        (sp.sqrt(mu) * G / sp.tanh(sp.sqrt(mu) * G) * d(x, y) >= 0, []),
        ([d(x, y) <= 2, d(x, y) <= 3], [[d(x, y) <= 1], []]),
        (f(iterate(1000, 1000)) - f(s) <= d(x, s) ** 2 / 8000, least),
        (f(iterate(*[lam] * 5)) - f(s) <= d(x, s) ** 2 / (20 * lam), least),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_other_kinds_of_goal(conclusion, given):
    assert is_proved(conclusion, given)


def test_a_constant_that_is_barely_too_small_is_not_proved():
    assert not is_proved(f(iterate(1, 1)) - f(s) <= d(x, s) ** 2 * (sp.Rational(1, 8) - sp.Rational(1, 10**12)), least)


@pytest.mark.parametrize(
    "twin",
    [
        lambda H, p, q: (f(f.prox(p, 1)) - f(q) <= 0.99 * H.dist(p, q) ** 2 / 4, [f.convex(), f.has_minimiser(q)]),
        lambda H, p, q: (f(H.exp(p, -f.gradient(p))) <= f(p) - 0.505 * H.norm(p, f.gradient(p)) ** 2, f.smooth(1)),
        lambda H, p, q: (f(p) - f(q) <= 0.99 * H.dist(p, q), [f.lipschitz(1), hd.equal(H.dist(p, q), 2)]),
    ],
)
def test_hyperbolic_space_has_witnesses_of_its_own(twin):
    H = hd.Hyperbolic(2)
    found = record(hd.theorem(*twin(H, *H.points("p q")))).as_json()
    assert found["verdict"] == "refuted" and found["witness"]["space"].startswith("Hyperboloid")
    assert "where r is" in found["witness"]["values"]["f"]


def test_a_function_with_kinks_is_no_witness_against_a_differentiable_one():
    step = f.prox(x, 1)
    twin = Statement.of(hd.equal(M.log(step, x), f.gradient(step)), [f.convex(), f.differentiable()])
    assert {outcome_of(own.witness.sample(None)) for own in Climber(twin, []).scattered(40)} == {Outcome.HOLDS}


@pytest.mark.parametrize(
    ("conclusion", "given"),
    [
        (d(x, f.prox(x, lam)) <= lam * t, [f.convex(), f.lipschitz(t)]),
        (f.differentiable(), [f.lipschitz(0)]),
        (d(x, y) * d(z, s) < d(x, z) * d(y, s) + d(x, s) * d(y, z) + sp.exp(-100 * mu), []),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_true_statement_is_not_refuted(conclusion, given):
    assert Hunt(Statement.of(conclusion, given)).examine().verdict != "refuted"


@pytest.mark.parametrize(
    ("conclusion", "given"),
    [
        (f(M.geodesic(x, y, 0.5)) <= (f(x) + f(y)) / 2, [f.lipschitz(L)]),
        (f(M.geodesic(x, y, 0.5)) <= sp.Max(f(x), f(y)), []),
        (f(y) >= f(x) + M.inner(x, f.gradient(x), M.log(x, y)), [f.smooth(L), f.has_minimiser(s)]),
        (f.has_minimiser(x), [f.smooth(L), hd.equal(f.gradient(x), 0)]),
        (f(x) - f(s) >= 2 * d(x, s) ** 2, [f.strongly_convex(1), f.strongly_convex(2), f.has_minimiser(s)]),
        (d(y, z) ** 2 <= d(x, y) ** 2 + d(x, z) ** 2, [hd.equal(M.inner(x, M.log(x, y), M.log(x, z)), 0)]),
        (d(x, z) < d(x, y) + d(y, z), []),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_missing_hypothesis_is_caught(conclusion, given):
    assert Hunt(Statement.of(conclusion, given)).examine().verdict == "refuted"


def test_theorems_in_a_list_or_a_dict_are_checked(command, tmp_path):
    lines = [
        "import horoball_derive as hd; M = hd.Hadamard(); x, y = M.points('x y'); d = M.dist(x, y)",
        "first = hd.theorem(d >= 0)",
        "again = [first]",
        "rows = [hd.theorem(d <= k * d) for k in (1, 0.5)]",
        "named = {'lemma 1': hd.theorem(d >= -1)}",
    ]
    (path := tmp_path / "own.py").write_text("\n".join(lines))
    found = {own["id"]: own["verdict"] for own in json.loads(command("check", path, "--json").stdout)["claims"]}
    assert found == {
        "own.first": "proved",
        "own.rows_1": "proved",
        "own.rows_2": "refuted",
        "own.named_lemma_1": "proved",
    }


def test_a_failure_says_what_was_tried_and_what_was_left():
    ptolemy = record(hd.theorem(d(x, y) * d(z, s) <= d(x, z) * d(y, s) + d(x, s) * d(y, z)))
    text = "\n".join(ptolemy.details())
    assert ptolemy.verdict == "tested" and "smallest margin" in text
    assert "not shown: ((dist(x, y) * dist(z, s))" in text and "at 4 points" in text and "triangle" in text
    unsigned = record(hd.theorem(d(M.geodesic(x, y, t), z) <= 9 * d(x, z) + 9 * d(y, z), sp.exp(t) + sp.exp(-t) <= 3))
    assert "squared-distance-is-strongly-convex needs (0 <= t)" in "\n".join(unsigned.details())


@pytest.mark.parametrize(
    ("given", "remark"),
    [
        ([d(x, y) >= 2, d(x, y) <= 1], "contradict each other"),
        ([f.strongly_convex(1), f.lipschitz(1)], "no case was found"),
    ],
)
def test_hypotheses_that_nothing_meets_are_named(given, remark):
    found = record(hd.theorem(d(x, y) >= 0, given))
    assert found.verdict == "proved" and remark in "".join(found.details())


def test_lemmas_chain_and_the_papers_can_be_cited(command, tmp_path):
    (path := tmp_path / "own.py").write_text(
        """
import horoball_derive as hd
M = hd.Hadamard()
x, y, z, w = M.points("x y z w")
f, C, d = M.function("f"), M.convex_set("C"), M.dist
step = hd.theorem(d(f.prox(x, 1), f.prox(y, 1)) <= d(x, y) / 2, f.strongly_convex(1))
J = lambda p: f.prox(f.prox(f.prox(p, 1), 1), 1)
chained = hd.theorem(d(J(z), J(w)) <= d(z, w) / 8, f.strongly_convex(1), using=step)
inner = M.inner(x, M.log(x, y), M.log(x, C.project(y)))
cited = hd.theorem(d(x, C.project(y)) ** 2 <= inner, C.contains(x), using="bfnz.lemma-7")
false = hd.theorem(d(x, y) <= 1, expect="refuted")
misled = hd.theorem(d(z, w) <= 2, using=false, expect="refuted")
unsound = hd.theorem(d(x, y) <= 2, proof=lambda p: p.conclude(p.apply(hd.cite(false)(x=x, y=y))))
"""
    )
    found = {own["id"]: own for own in json.loads(command("check", path, "--json").stdout)["claims"]}
    assert (found["own.chained"]["verdict"], found["own.chained"]["rests_on"]) == ("proved", ["own.step"])
    assert (found["own.cited"]["verdict"], found["own.cited"]["rests_on"]) == ("proved", ["bfnz.lemma-7"])
    assert (found["own.misled"]["verdict"], found["own.unsound"]["verdict"]) == ("refuted", "refuted")


@pytest.mark.parametrize(
    ("conclusion", "given", "best", "weaker"),
    [
        (f(iterate(1, 1, 1)) - f(s) <= c * d(x, s) ** 2, least, Fraction(1, 12), 1),
        (f(iterate(lam)) - f(s) <= d(x, s) ** 2 / (c * lam), least, 4, -1),
        (f(x) - f(s) >= c * d(x, s) ** 2, [f.strongly_convex(3), f.has_minimiser(s)], Fraction(3, 2), -1),
        (d(iterate(1), s) <= c * d(x, s), [f.strongly_convex(2), f.has_minimiser(s)], Fraction(1, 3), 1),
        (d(x, z) <= c + d(x, y), d(y, z) <= 5, 5, 1),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_sharp_constant_is_bracketed(conclusion, given, best, weaker):
    found = hd.best_constant(conclusion, c, given)
    assert found.proved == best and 0 < weaker * (best - found.refuted) < best / 10**4
    assert found.witness["space"] == "Euclidean(1)"
    found()


def test_a_constant_that_is_not_sharp_lies_between_the_two():
    after = M.exp(x, -f.gradient(x))
    found = hd.best_constant(f(after) - f(s) <= c * d(x, s) ** 2, c, [*least, f.smooth(1)])
    assert abs(found.refuted - sp.Rational(1, 6)) < 1e-5 and found.proved == sp.Rational(3, 8)


def test_a_constant_that_no_case_attains():
    found = hd.best_constant(d(iterate(lam), s) <= c * d(x, s), c, [f.strongly_convex(mu), f.has_minimiser(s)])
    assert found.proved == 1 and found.refuted > 0.99


def test_no_constant_does_where_geodesics_spread():
    found = hd.best_constant(d(y, z) <= c * M.norm(x, M.log(x, y) - M.log(x, z)), c)
    assert found.proved is None and found.refuted > 2
    with pytest.raises(AssertionError, match="no c is proved"):
        found()


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: hd.best_constant(d(x, y) <= t, c), "occurs in the conclusion"),
        (lambda: hd.best_constant(d(x, y) <= c, 2), "SymPy symbol"),
        (lambda: hd.best_constant(hd.equal(d(x, y), c), c), "one inequality"),
        (lambda: hd.best_constant(d(x, y) <= c, c, d(x, y) <= 2 * c), "occurs in a hypothesis"),
        (lambda: hd.best_constant(d(x, M.exp(x, c * u)) <= 1, c), "moves a point"),
        (lambda: hd.best_constant(c * (f(x) - f(y)) <= 1, c).proved, "weaker at some points"),
        (lambda: hd.best_constant(f(f.prox(x, 1)) <= c, c).proved, "add a hypothesis"),
        (lambda: hd.best_constant(d(x, y) <= (k := sp.Symbol("k", negative=True)) + 2, k), "declared as real"),
        (lambda: hd.Hadamard(0).dist(x, y), "another manifold"),
        (lambda: hd.theorem(d(x, y) >= 0, using=[3]), "neither an id"),
    ],
)
def test_a_bad_question_gets_a_clear_error(mistake, words):
    with pytest.raises(hb.InputError, match=words):
        mistake()


def test_the_simplest_fraction():
    for low, high in np.sort(np.random.default_rng(0).integers(-400, 400, (200, 2))).tolist():
        low, high = Fraction(low, 97), Fraction(high, 97 + (high < 0 and low < high))
        found = simplest(low, high)
        assert low <= found <= high and not any(-(-low * q // 1) <= high * q for q in range(1, found.denominator))


def test_the_example_as_a_report_and_under_pytest(command, tmp_path):
    assert command("report", EXAMPLE, "--out", tmp_path).exit_code == 0
    claims = {own["id"]: own for own in json.loads((tmp_path / "claims.json").read_text())["claims"]}
    assert sum(own["verdict"] == "proved" for own in claims.values()) >= 20
    rate = claims["sixth_paper.best_rate"]
    assert rate["evidence"][0]["facts"]["proved"] == "1/12" and len(rate["points"]) == 3
    ended = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", f"{EXAMPLE}::best_rate"], capture_output=True, text=True
    )
    assert "1 passed" in ended.stdout
