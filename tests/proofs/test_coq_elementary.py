"""Coq accepts the scripts for goals about elementary functions, and a false goal gets none."""

import shutil
import subprocess
from fractions import Fraction

import pytest

from horoball_derive.coq.elementary import script
from horoball_derive.coq.goals import Goal, Unsupported
from horoball_derive.coq.language import first_names
from horoball_derive.coq.printing import SOURCES, Printer
from horoball_derive.logic.language import equal, symbol, unequal
from horoball_derive.logic.reals import acosh, asinh, atanh, cos, cosh, coth, exp, ln, sin, sinh, sqrt, tanh
from horoball_derive.logic.terms import REAL, as_term

x, y = symbol("a0", REAL), symbol("a1", REAL)
FILES = ["Numbers", "Signs", "Functions", "Enclosures", "ExponentialSums", "Elementary"]
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")


def goal(claim, *facts):
    return Goal((x, y), facts, claim)


def zero(gap, *facts):
    return goal(equal(gap, 0), *facts)


def positive(gap):
    return as_term(0) < gap


def nonnegative(gap):
    return as_term(0) <= gap


TRUE = [
    zero(tanh(x + y) * (1 + tanh(x) * tanh(y)) - tanh(x) - tanh(y)),
    zero(exp(x / 2) * exp(x / 3) - exp(5 * x / 6)),
    zero((coth(x * y) * sinh(x * y) - cosh(x * y)) / y, unequal(x, 0), unequal(y, 0)),
    zero(cos(x - y) - cos(x) * cos(y) - sin(x) * sin(y) + cos(2 * x) - cos(0) + 2 * sin(x) ** 2 + sin(0)),
    zero(sqrt(8 * x**2) + 2 * sqrt(2) * x + abs(y) ** 2 - y**2, nonnegative(-x)),
    zero(ln(6 * x / y) - ln(2 * x) - ln(3) + ln(y), positive(x), positive(y)),
    zero(exp(ln(x) / 3) ** 3 - exp(ln(x) / 2) * sqrt(x), positive(x)),
    zero(sinh(asinh(-x)) + atanh(tanh(x)) + cosh(acosh(y)) - y, nonnegative(y - 1)),
    goal(nonnegative(1 + x**2 / 3 - x * coth(x)), unequal(x, 0)),  # each side of a zero of high order
    goal(nonnegative(tanh(x) - x / 2), nonnegative(x), nonnegative(1 - x)),  # false further out
    goal(positive(exp(x) - x**3), nonnegative(x - 5)),  # false further in
    goal(positive(exp(x) - Fraction(27, 10) * x), positive(x)),  # a narrow gap in the middle
    goal(nonnegative((x - 1) * ln(x)), positive(x)),
    goal(nonnegative(x**2 + x + ln(1 - x)), positive(x), nonnegative(Fraction(1, 2) - x)),
    goal(nonnegative(exp(x) - exp(1) * x)),
    goal(positive(sin(x) - cos(1) / 5), nonnegative(x - 1), nonnegative(3 - x)),
    goal(positive(sqrt(2) / ln(2) - Fraction(2040278, 10**6))),
]
FALSE = [
    zero(sinh(2 * x) - 2 * sinh(x)),
    zero(sqrt(x**2) - x),
    zero(sqrt(x) ** 2 - x),
    zero(exp(ln(x)) - x, nonnegative(-x)),
    zero(coth(x) * tanh(x) - 1),
    zero(ln(x * y) - ln(x) - ln(y), positive(x * y)),
    goal(positive(cosh(x) - 1)),
    goal(nonnegative(sinh(x) - x)),
    goal(nonnegative(2 * x - sinh(x)), nonnegative(x), nonnegative(3 - x)),
    goal(positive(exp(x) - x**3), nonnegative(x - 4)),
    goal(positive(exp(x) - Fraction(272, 100) * x), positive(x)),
    goal(positive(sqrt(2) / ln(2) - Fraction(2040279, 10**6))),
]


def lemma(name, own):
    printer = Printer(first_names())
    facts = " ".join(f"(_f{i} : {printer(fact)})" for i, fact in enumerate(own.facts))
    head = f"Lemma {name} {printer.binders(own.variables)} {facts} : {printer(own.claim)}."
    return f"{head}\nProof.\n{script(own, printer)}\nQed.\n"


def coqc(folder, name):
    return subprocess.run(["coqc", "-Q", ".", "Horoball", f"{name}.v"], cwd=folder, capture_output=True, text=True)


def checked(folder, text):
    (folder / "Goals.v").write_text(f"From Horoball Require Import Elementary.\n{text}")
    return coqc(folder, "Goals")


@needs_coq
def test_coq_accepts_each_script_and_none_with_a_changed_number(tmp_path):
    for name in FILES:
        shutil.copy(SOURCES / f"{name}.v", tmp_path)
        assert coqc(tmp_path, name).returncode == 0
    lemmas = [lemma(f"goal_{i}", own) for i, own in enumerate(TRUE)]
    result = checked(tmp_path, "".join(lemmas))
    assert result.returncode == 0, result.stderr
    # In the statement and the script alike, so that only the enclosure is wrong.
    assert "Unable to unify" in checked(tmp_path, lemmas[-1].replace("1020139", "1020140")).stderr


@pytest.mark.parametrize("own", FALSE, ids=lambda own: repr(own.claim))
def test_a_false_goal_gets_no_script(own):
    with pytest.raises(Unsupported):
        script(own, Printer(first_names()))


def test_an_identity_that_would_exhaust_coq_gets_no_script():
    gap = sum(Fraction(1, 10**90 * k + 1) * (sinh(x) ** k - (cosh(x) - exp(-x)) ** k) for k in range(1, 8))
    with pytest.raises(Unsupported, match="too large"):
        script(zero(gap), Printer(first_names()))
