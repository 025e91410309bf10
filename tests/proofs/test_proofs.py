"""Each stored proof fits its own statement and no other."""

import re
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path

import pytest

from horoball import InputError
from horoball_derive import automatic
from horoball_derive.evidence.claim import Formal, check
from horoball_derive.evidence.stated import Stated, unneeded
from horoball_derive.finders import store
from horoball_derive.finders.lemma import Lemma, checked, replayed, run
from horoball_derive.finders.scope import Stuck
from horoball_derive.logic.axioms import AXIOMS
from horoball_derive.logic.kernel import Rejected
from horoball_derive.logic.language import equal
from horoball_derive.logic.reals import cos, cosh, sqrt
from horoball_derive.logic.statement import Statement
from horoball_derive.logic.terms import TRUTH, as_term, make, negation, written_out
from horoball_derive.papers.catalogue import CLAIMS, LEMMAS

BY_ID = {claim.id: claim for claim in CLAIMS}
PROVED = [claim.statement.lemma for claim in CLAIMS if claim.expected == "proved"]
each_proved = pytest.mark.parametrize("lemma", PROVED, ids=lambda lemma: lemma.name)
_REVERSED = {"<=": ">=", "<": ">", ">=": "<=", ">": "<"}
_MOST_CONSTANTS = 2


def edits(term, edit):
    """The term with one part replaced, for each part that `edit` has replacements for. Each comes with that pair."""
    for new in edit(term):
        yield new, (term, new)
    for i, part in enumerate(term.args):
        is_premise = term.kind == "implies" and i == 0
        for new, pair in () if is_premise else edits(part, edit):
            yield make(term.kind, *term.args[:i], new, *term.args[i + 1 :], data=term.data), pair


def is_accepted(lemma, statement, monkeypatch=None, pair=None):
    """The stored certificates are offered for the edited facts too, so that it is the kernel that must refuse them."""
    if pair:
        old, new = map(written_out, pair)
        same, digest = (
            {new: old} | ({negation(new): negation(old)} if old.sort == TRUTH else {}),
            store.digest.__wrapped__,
        )
        monkeypatch.setattr(store, "digest", store.cache(lambda term: digest(same.get(term, term))))
    try:
        run(statement, lemma.script, store.load(lemma.name), searches=False)
    except (Stuck, Rejected, InputError):  # the last, where a script takes its goal apart
        return False
    finally:
        if pair:
            monkeypatch.undo()
    return True


def test_the_stored_certificates_are_those_of_the_proofs():
    assert store.stored_names() == {lemma.name for lemma in LEMMAS}
    assert len({lemma.name for lemma in LEMMAS}) == len(LEMMAS)
    assert all(checked(lemma).assumptions <= AXIOMS.keys() for lemma in LEMMAS)


def test_every_lemma_serves_a_claim_or_the_automatic_prover():
    rules = "".join(path.read_text("utf-8") for path in Path(automatic.__file__).parent.glob("*.py"))
    offered = [
        own
        for own in LEMMAS
        if ".theory." in own.script.__module__ and re.search(rf"[.(]{own.script.__name__}\b", rules)
    ]
    pending, used = [*PROVED, *offered], set()
    while pending:
        used.add(lemma := pending.pop())
        pending += {*replayed(lemma).cited} - used
    assert [lemma.name for lemma in LEMMAS if lemma not in used] == []


@each_proved
def test_a_changed_statement_loses_its_proof(lemma, monkeypatch):
    conclusion, hypotheses = lemma.statement.conclusion, lemma.statement.hypotheses
    assert replayed(lemma).theorem.conclusion is lemma.statement.formula

    for i in range(len(hypotheses)):
        if i not in unneeded(lemma):
            assert not is_accepted(lemma, Statement(conclusion, hypotheses[:i] + hypotheses[i + 1 :])), hypotheses[i]

    def reverse(part):
        return [make(_REVERSED[part.kind], *part.args)] if part.kind in _REVERSED else []

    def scale(part):
        is_constant = part.kind == "number" and part.data != 0
        return [as_term(part.data * Fraction(n, 1009)) for n in (1008, 1010)] if is_constant else []

    reversals = [*islice(edits(conclusion, reverse), 1)] or [(negation(conclusion), None)]
    for changed, pair in (*reversals, *islice(edits(conclusion, scale), 2 * _MOST_CONSTANTS)):
        assert not is_accepted(lemma, Statement(changed, hypotheses), monkeypatch, pair), changed


def with_statement(name, conclusion=None, hypotheses=None):
    """The verdict of the claim with its proof and another statement, with no samples to give it away."""
    claim = BY_ID[name]
    own = claim.statement.lemma.statement
    statement = Statement(
        own.conclusion if conclusion is None else conclusion, own.hypotheses if hypotheses is None else hypotheses
    )
    changed = Stated(replace(claim.statement.lemma, statement=statement), draw=None)
    (record,) = check([replace(claim, statement=changed, cross_checks=())])
    return record.verdict


def first_edit(name, edit):
    return next(edits(written_out(BY_ID[name].statement.lemma.statement.conclusion), edit))[0]


def test_faults_that_once_stayed_proved():
    assert with_statement("greg.proposition-1") == "proved"
    assert with_statement("greg.proposition-1", equal(0, 1)) != "proved"
    for name, edit in {
        "hirai.theorem-4.1-sc": lambda part: [part / 100] if part.data is sqrt else [],
        "hirai.theorem-3.9": lambda part: [part.args[0] ** 9] if part.kind == "**" else [],
        "wl.eq-3": lambda part: [cos(*part.args)] if part.data is cosh else [],
        "bfnz.lemma-17": lambda part: [1999 - part.args[1]] if part.kind == "-" and part.args[0] is as_term(1) else [],
    }.items():
        assert with_statement(name, first_edit(name, edit)) != "proved", name
    for name in ("bhpp.theorem-21", "greg.proposition-6"):
        assert with_statement(name, hypotheses=BY_ID[name].statement.lemma.statement.hypotheses[:-1]) != "proved"


def test_a_statement_in_words_is_never_proved():
    claim = BY_ID["greg.proposition-1"]
    (record,) = check([replace(claim, statement=["0 = 1"], evidence=claim.parts)])
    assert record.verdict == "tested"
    with pytest.raises(ValueError, match="come from its statement"):
        replace(claim, hypotheses=["every Hadamard manifold is flat"])
    assert all(isinstance(claim.statement, Formal) for claim in CLAIMS if claim.expected == "proved")


def test_no_proved_claim_is_an_axiom():
    assert [lemma.name for lemma in PROVED if lemma.statement.formula in AXIOMS] == []
    assert all(isinstance(lemma, Lemma) for lemma in PROVED)
