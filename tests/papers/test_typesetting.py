"""Formulas and derivations reach the page whole."""

from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pytest
import sympy as sp
from markupsafe import escape

import horoball._generated
import horoball_derive as hd
from horoball_derive.calculus.vectors import Dot, apply
from horoball_derive.evidence.inequalities.notation import formulas
from horoball_derive.formulas.smooth import SMOOTH_SUBJECTS
from horoball_derive.formulas.spaces import ball
from horoball_derive.formulas.subjects import SUBJECTS
from horoball_derive.papers.catalogue import CLAIMS
from horoball_derive.report.explanations import EXPLANATIONS
from horoball_derive.report.explanations.smooth import SMOOTH_EXPLANATIONS
from horoball_derive.report.latex import abbreviated, latex, stable_form
from horoball_derive.report.mathml import mathml, typeset

PAGE = (Path(__file__).parents[2] / "reports" / "derivations.html").read_text("utf-8")


def pieces(formula):
    return [["".join(piece.itertext()) for piece in clause] for clause in ElementTree.fromstring(mathml(formula))]


def test_a_formula_is_cut_only_outside_brackets():
    assert pieces(r"-1 + (2 - 3)^2 \le |4 + 5|^2 + 1, \quad \text{if } 6 = -7") == [
        ["−1", "+(2−3)2", "≤|4+5|2", "+1,"],
        ["if ", "6", "=−7"],
    ]


def test_a_formula_that_cannot_be_typeset_is_an_error():
    with pytest.raises(ValueError, match="cannot typeset"):
        mathml(r"\nosuchcommand{x}")


@pytest.mark.parametrize(
    "formula",
    [
        r"\begin{aligned} a &\le b \\ &\le c \end{aligned}",
        r"a \not\le b",
        r"\boldsymbol{\alpha}",
        r"\mathcal{AB}",
        r"\cancel{b}",
        r"\text{for $x>0$} y",
        r"\operatorname*{arg\,min} x",
    ],
)
def test_a_users_formula_that_would_lose_its_meaning_is_shown_as_text(formula):
    assert ElementTree.fromstring(typeset(formula)).find("code").text == formula


def test_a_users_lines_and_dollars():
    assert typeset(r"$a \le b \\ -c \le d$") == mathml(r"a \le b") + mathml(r"-c \le d")
    assert "<mtable" in typeset(r"\begin{cases} a & b \\ c & d \end{cases}")
    with pytest.raises(horoball.InputError, match="raw string"):
        hd.claim(horoball.Euclidean(1), latex="\frac{a}{b}", t=hd.Real(0, 1))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/(2/x) <= x*2/3", r"\frac{1}{\frac{2}{x}} \le \frac{x \cdot 2}{3}"),
        ("a + b - (c - d) > -x^2", r"a + b - \left(c - d\right) > -{x}^{2}"),
        ("0 < (-x)^2 < 1e-3^pi", r"0 < {\left(-x\right)}^{2} < {\left(1 \cdot 10^{-3}\right)}^{\pi}"),
        ("sqrt(x_1) != abs(cosh(y))", r"\sqrt{\mathrm{x\_1}} \ne \left|\mathrm{cosh}\left(y\right)\right|"),
    ],
)
def test_a_statement_is_shown_as_it_was_written(text, expected):
    assert formulas(text) == [expected]
    assert pieces(expected)


def test_a_word_is_not_taken_for_a_function():
    assert latex(sp.Symbol("sinh") * sp.Symbol("x")) == r"\mathrm{sinh} \cdot x"


def test_every_claim_has_a_statement_that_is_well_formed():
    for shown in (claim.shown() for claim in CLAIMS):
        context = [] if shown["in_words"] else [*shown["hypotheses"], *shown["variables"], *shown["definitions"]]
        assert shown["statement"] and all(map(pieces, [*shown["statement"], *context]))


def test_each_kernel_is_told_in_exactly_one_derivation():
    explanations = (*EXPLANATIONS, *SMOOTH_EXPLANATIONS)
    assert [explanation.subject for explanation in explanations] == [*SUBJECTS, *SMOOTH_SUBJECTS.values()]
    for explanation in explanations:
        told = [kernel for derivation in explanation.derivations for kernel in derivation.kernels]
        assert Counter(told) == Counter(explanation.subject.kernels)


@pytest.mark.parametrize("target", ["float64", "tensors"])
def test_the_committed_page_shows_the_code_that_the_library_runs(target):
    for path in Path(horoball._generated.__file__).with_name(target).glob("*.py"):
        for function in path.read_text("utf-8").split("\n\n\n")[1:]:
            assert str(escape(function.strip())) in PAGE, "run `make report`"


def test_abbreviations_expand_to_the_formula():
    ((_, derived),) = ball.log().statement
    named, (short,) = abbreviated([derived])
    for name in reversed(named):
        short = short.subs(name, named[name])
    values = {atom: sp.Rational(1, 7 + i) for i, atom in enumerate(sorted(derived.atoms(Dot), key=str))}
    found, expected = (
        apply(lambda c: c.xreplace(values).subs(ball.kappa, 2).n(30), value).terms for value in (short, derived)
    )
    assert len(named) >= 3
    assert all(abs(found.get(name, 0) - expected.get(name, 0)) < 1e-25 for name in found | expected)


def test_a_stable_form_is_the_steps_of_its_kernel():
    assert [line.partition(" = ")[0] for line in stable_form(ball.dist())][2:-1] == [r"\mathbf{D}", r"\mathrm{DD}", "s"]
