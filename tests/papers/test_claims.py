"""Every claim gets its expected verdict, and Hypothesis attacks every sampled property."""

import json
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from horoball.objectives.base import BaseObjective
from horoball_derive.evidence.claim import check
from horoball_derive.evidence.sampled import Property
from horoball_derive.evidence.stated import FalseTwin
from horoball_derive.evidence.trials import DIGITS, Outcome, Samples, outcome_of, spaces_for
from horoball_derive.evidence.values.sample import Sample
from horoball_derive.papers.catalogue import CLAIMS, PAPERS
from horoball_derive.papers.hirai.experiments import constants
from horoball_derive.papers.wilson.experiments import measures
from horoball_derive.papers.wilson.experiments.descent import at_second_precision, by_library, drifting, premature

COMMITTED = json.loads((Path(__file__).parents[2] / "reports" / "claims.json").read_text("utf-8"))
PROPERTIES = [
    pytest.param(evidence, id=claim.id)
    for claim in CLAIMS
    for evidence in (*claim.evidence, *claim.cross_checks)
    if isinstance(evidence, Property) and claim.expected != "refuted"
]
STATEMENTS = [
    pytest.param(evidence, id=claim.id)
    for claim in CLAIMS
    for evidence in (*claim.parts, *claim.checks)
    if isinstance(evidence, Samples) and claim.expected != "refuted"
]
SHARP = {
    "wl": "figure-2-corrected sampling-any-dimension",
    "hirai": (
        "intro-barrier-corrected lemma-3.2 proposition-3.4 proposition-3.5 proposition-3.6 "
        "eq-3.16-rewrite-corrected lemma-3.7 proposition-3.8 theorem-3.9 proposition-3.11 lemma-3.12 "
        "proposition-3.13 lemma-3.15 proposition-3.16-sharper theorem-4.1-sc theorem-4.1-wsc eq-4.15 "
        "matrix-entry corollary-4.2 proposition-4.3-bound-corrected "
        "example-4.4-accuracy-corrected theorem-3.9-region"
    ),
    "bfnz": "lemma-2 lemma-3-corrected lemma-4 prop-6 lemma-7 prop-8 eq-4.11-corrected lemma-22",
    "bhpp": (
        "lemma-2 lemma-5 lemma-9 busemann-upper remark-4 lemma-20 theorem-21-sharp theorem-22 "
        "safeguard-1-descent safeguard-2 safeguard-3"
    ),
    "greg": "curvature proposition-4-corrected epsilon-test proposition-6 proposition-7 corollary-3-corrected",
}


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_verdict(claim):
    (record,) = check([claim])
    assert record.as_expected, record.findings
    assert record.verdict != "refuted" or record.as_json()["witness"]


def test_every_refutation_has_a_witness_and_an_erratum():
    assert all(record["witness"] for record in COMMITTED["claims"] if record["verdict"] == "refuted")
    for claim in (claim for claim in CLAIMS if claim.expected == "refuted" and claim.origin != "ours"):
        assert bool(claim.erratum) == (claim.origin == "paper")
        assert f"{claim.id}-corrected" in {other.id for other in CLAIMS}


def test_what_is_neither_proved_nor_refuted_says_what_is_missing():
    assert [claim.id for claim in CLAIMS if claim.expected in ("tested", "cited") and not claim.missing] == []


def test_no_paper_is_blamed_for_a_statement_of_ours():
    assert [claim.id for claim in CLAIMS if claim.erratum and claim.origin == "ours"] == []


def test_the_headlines_are_few_and_each_has_its_claim():
    assert sum(len(paper.headlines) for paper in PAPERS) <= 7
    assert all(paper.headlines.keys() <= {claim.id for claim in paper.claims} for paper in PAPERS)


def attack(is_violated, examples):
    """`is_violated(data)` is None for a sample that misses a hypothesis. Most of the examples must not."""
    met = []

    @settings(max_examples=examples)
    @given(st.data())
    def one(data):
        assume((found := is_violated(data)) is not None)
        met.append(found)
        assert not found

    one()
    return len(met)


@pytest.mark.parametrize("evidence", PROPERTIES)
def test_property(evidence):
    def is_violated(data):
        space = data.draw(st.sampled_from(evidence.spaces))
        size = evidence.size(space)
        trial = evidence.trial(space, data.draw(st.lists(st.floats(0, 1), min_size=size, max_size=size)))
        return trial and trial.violated

    assert attack(is_violated, 25) > 12


@pytest.mark.parametrize("samples", STATEMENTS)
def test_statement(samples):
    spaces = samples.spaces or spaces_for(samples.statement)

    def is_violated(data):
        space = data.draw(st.sampled_from(spaces))(digits=DIGITS)
        outcome = outcome_of(
            Sample(samples.statement, space, data.draw(st.randoms(use_true_random=True)).random, samples.recipes)
        )
        return {Outcome.HOLDS: False, Outcome.VIOLATED: True}.get(outcome)

    assert attack(is_violated, 8) > 4


def test_every_sharp_constant_has_a_false_twin():
    sharp = {f"{paper}.{name}" for paper, names in SHARP.items() for name in names.split()}
    with_twins = {claim.id for claim in CLAIMS if any(isinstance(part, FalseTwin) for part in claim.checks)}
    assert sharp - with_twins == set()


def test_the_committed_verdicts_are_current():
    assert COMMITTED["format"] == 1
    assert [(record["id"], record["verdict"]) for record in COMMITTED["claims"]] == [(c.id, c.expected) for c in CLAIMS]


def test_the_correct_rows_of_wl_table_1():
    inf = float("inf")
    exponential = [34.368, 21.839, 15.173, 10.809, 8.258, 9.403, 13.182, inf, inf]
    retraction = [35.379, 22.768, 16.659, 13.672, 12.813, 15.260, inf, inf, inf]
    assert measures.row(by_library, "exponential") == pytest.approx(exponential, abs=1e-3)
    assert measures.row(by_library, "retraction") == pytest.approx(retraction, abs=1e-3)


def test_rounding_alone_separates_the_printed_row_of_wl_from_the_correct_one():
    assert (at_second_precision("exponential", 0.7).steps == by_library("exponential", 0.7).steps).all()
    assert drifting("exponential", 0.7).steps.mean() < 8
    assert len(premature(0.7)) > 1000


def test_the_best_constants_of_hirai_at_known_distances():
    found = [constants.half_square_constants(distance) for distance in (1, 2, 5, 10)]
    assert [strong for strong, _ in found] == pytest.approx([0.22427944, 0.29272382, 0.40320133, 0.45069606], abs=1e-7)
    assert [weak for _, weak in found] == pytest.approx([0.03416214, 0.12469160, 0.26950002, 0.32716516], abs=1e-7)
    assert [constants.barrier_constant(radius) for radius in (5, 10, 100)] == pytest.approx([1, 2.07, 31.8], rel=0.01)


def test_the_matrix_search_reaches_the_conjectured_constant():
    assert all(constants.matrix_search(space)[1].max() > 0.353 for space in constants.MATRIX_SPACES)


def test_the_sampled_checks_notice_a_constant_that_is_too_small(monkeypatch):
    monkeypatch.setattr(
        BaseObjective, "self_concordance", property(lambda f: f.space._geometry.arithmetic.number(1) / 50)
    )
    for name in (
        "proposition-3.4",
        "proposition-3.5",
        "proposition-3.6",
        "lemma-3.7",
        "proposition-3.8",
        "theorem-3.9",
    ):
        (claim,) = (claim for claim in CLAIMS if claim.id == f"hirai.{name}")
        *_, sampled = (part for part in claim.checks if isinstance(part, Samples | Property))
        assert sampled.examine().verdict != "tested", name
