"""What the report says of a proof is what the kernel did."""

import re

import sympy as sp

from horoball_derive.finders.hints import square
from horoball_derive.finders.lemma import Lemma
from horoball_derive.logic.language import PRIMITIVES, exists, forall, reals
from horoball_derive.logic.reals import sqrt
from horoball_derive.logic.statement import Statement
from horoball_derive.papers.catalogue import LEMMAS
from horoball_derive.report.graph import graph
from horoball_derive.report.proofs.reasons import Reason
from horoball_derive.report.proofs.shorthand import Shorthand
from horoball_derive.report.proofs.walkthrough import Opening, walkthrough
from horoball_derive.report.symbols import FAMILIAR, MEANINGS

x, y, z = reals("x y z")


def own_lemma(name, conclusion, given, script):
    return Lemma(name, Statement.of(conclusion, given), script, is_stored=False)


def as_sympy(formula):
    """Enough of LaTeX for polynomials."""
    text = re.sub(r"\\frac{(\d+)}{(\d+)}", r"(\1/\2)", formula).replace(r"\left", "").replace(r"\right", "")
    text = re.sub(r"\\,|\\cdot", "*", text).translate(str.maketrans("{}[]", "()()"))
    return sp.sympify(text.replace(r"\le", "<=").replace(r"\ge", ">="), evaluate=False)


def test_every_symbol_is_explained():
    assert {operator.name for operator in PRIMITIVES} == FAMILIAR | MEANINGS.keys()


def test_a_displayed_sum_vanishes_when_it_is_read_as_the_legend_says():
    given = [x >= 1, y >= 2, z > 3]
    found = own_lemma(
        "a",
        x * y + x**2 + z**2 + z > 2 * x * z + 5,
        given,
        lambda p: p.conclude(p[given[0]] * p[given[1]], square(x - z)),
    )
    workings = [own for line in walkthrough(found).lines for own in line.workings]
    assert len(workings) >= 2
    for working in workings:
        facts = {sp.Symbol(fact.letter): as_sympy(fact.formula) for fact in working.facts}
        total = as_sympy(" ".join(working.terms)).subs({name: own.gts - own.lts for name, own in facts.items()})
        assert sp.expand(total.doit()) == 0
    origins = {fact.formula: fact.origins for working in workings for fact in working.facts}
    assert origins["z > 3"] == (Reason("hypothesis", "3"),)
    assert workings[-1].facts[0].origins == (Reason("supposed"),)
    assert origins[r"\left(x - 1\right)\, \left(y - 2\right) \ge 0"] == (Reason("list", workings[0].label),)


def test_a_sum_is_shown_without_needless_denominators():
    fejer = next(own for own in LEMMAS if own.name == "bhpp.theorem-21")
    assert walkthrough(fejer).lines[-1].workings[-1].terms == ("+ [a]", "+ [b]", "+ [c]")


def test_a_part_that_crowds_one_formula_gets_a_short_name():
    part = sqrt(1 + x**2) / sqrt(2 + x**2)
    crowded = sum((part * y**power for power in range(2, 14)), part) > 0
    assert "sqrt" not in Shorthand([], [crowded]).latex(crowded)


def test_steps_name_their_lemmas_with_values_and_their_new_variables():
    def above(p):
        p.take(x + 1)

    larger = own_lemma("larger", exists(y, y > x), [], above)

    def script(p):
        with p.show(forall(x, exists(y, y > 2 * x)), x):
            p.obtain(larger(x=2 * x), z)
            p.take(z)

    chosen, *_, last = walkthrough(own_lemma("a", forall(x, exists(y, y > 2 * x)), [], script)).lines
    assert (chosen.variables, chosen.reasons) == ([r"z \in \mathbb{R}"], [Reason("lemma", "larger", (r"x := 2\, x",))])
    assert chosen.openings == [Opening("block", 1, 2), Opening("arbitrary", 1, formulas=[r"x \in \mathbb{R}"])]
    assert (last.openings, last.how) == ([Opening("take", 1, formulas=["y := z"])], "the block above")


def test_each_change_of_the_goal_is_told_where_it_happens():
    def script(p):
        with p.show(forall(z, z + 1 > z), z):  # not needed
            pass
        p.introduce(x)
        p.take(x + 1)
        p.by_contradiction()

    proof = walkthrough(own_lemma("a", forall(x, exists(y, y > x)), [], script))
    told = [(own.kind, *own.formulas) for own in proof.lines[0].openings]
    assert told == [("arbitrary", r"x \in \mathbb{R}"), ("take", "y := x + 1"), ("deny",)]
    assert (proof.lines[-1].formulas, proof.ending) == ([r"\bot"], [])
    assert walkthrough(own_lemma("b", x + 1 > x, [], lambda p: None)).ending is None


def test_a_short_name_never_hides_a_bound_variable():
    long = sqrt(1 + x**2) / sqrt(2 + x**2) + sqrt(3 + x**2) / sqrt(4 + x**2)
    short = Shorthand([], [long > 0, long > -1, long > -2])
    assert short.latex(long > 0) == r"\xi_{1} > 0" and short.meanings[0].startswith(r"\xi_{1} := \frac")
    assert r"\xi" not in short.latex(forall(x, long > 0))


def test_the_reasons_of_a_real_proof_name_each_lemma_that_it_cites_and_only_earlier_steps():
    for own in (own for own in LEMMAS if own.name.startswith(("bhpp.theorem-21", "hirai.theorem-4.1"))):
        told = walkthrough(own)
        named = [(number, reason) for number, line in enumerate(told.lines, 1) for reason in line.reasons]
        assert {reason.name for _, reason in named if reason.kind == "lemma"} == set(told.cites), own.name
        assert all(int(reason.name) < number for number, reason in named if reason.kind == "step")
        labels = []
        for working in (working for line in told.lines for working in line.workings):
            cited = {own.name for fact in working.facts for own in fact.origins if own.kind == "list"}
            assert cited <= set(labels) and working.label not in labels
            labels.append(working.label)


def test_each_claim_of_a_graph_stands_below_its_premises_and_lanes_do_not_overlap():
    rests = {"d": ["b", "c"], "b": ["a"], "lone": [], "c": ["a"], "e": ["d"]}
    nodes = graph([{"id": name, "rests_on": own} for name, own in rests.items()])
    assert [(node.id, node.lane, node.users) for node in nodes] == [
        ("a", 0, [1, 2]),
        ("b", 1, [3]),
        ("c", 2, [3]),
        ("d", 0, [4]),
        ("e", None, []),
    ]


def test_the_bounds_on_phi_need_no_prover_that_a_reader_cannot_repeat():
    told = [walkthrough(own) for own in LEMMAS if own.name.startswith("hirai.eq-4.15/")]
    procedures = {own.name for proof in told for line in proof.lines for own in line.reasons if own.kind == "procedure"}
    assert procedures == {"the zero test"}
