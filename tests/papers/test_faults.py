"""What a paper's page says is wrong with it, and how claims, derivations and experiments are tied."""

import ast
import re
from dataclasses import replace
from pathlib import Path

import pytest

from horoball_derive.evidence.claim import Record, as_json
from horoball_derive.papers import catalogue
from horoball_derive.papers.declaring import with_remarks
from horoball_derive.report.abbreviations import spelled_out
from horoball_derive.report.derivations import yielded
from horoball_derive.report.explanations import EXPLANATIONS
from horoball_derive.report.explanations.smooth import SMOOTH_EXPLANATIONS
from horoball_derive.report.latex import equations
from horoball_derive.report.library import Library
from horoball_derive.report.links import matching
from horoball_derive.report.mathml import mathml
from horoball_derive.report.page import render
from horoball_derive.report.sections import Section

IDS = [claim.id for claim in catalogue.CLAIMS]
DERIVATIONS = [
    (explanation, own) for explanation in (*EXPLANATIONS, *SMOOTH_EXPLANATIONS) for own in explanation.derivations
]


def test_each_flaw_is_listed_once_and_linked_both_ways_and_damage_stands_apart():
    flawed = [claim for claim in catalogue.HIRAI.claims + catalogue.BERGMANN.claims if claim.erratum or claim.remarks]
    records = as_json(Record(claim, claim.expected, []) for claim in flawed)["claims"]
    section = Section(replace(catalogue.HIRAI, claims=[], headlines={}), records)
    page = render([section], Library([], [], []))["hirai.html"]
    faults, cards = page.split('<h2 id="claims">')
    counted, damage = faults.split("The errata in full")[0].split('id="damage"')
    for claim in flawed:
        card = cards.split(f'<article id="{claim.id}"')[1].split("</article>")[0]
        anchors = {f"remark-{claim.id}:{n}": own for n, own in enumerate(claim.remarks, 1)}
        for anchor, flaw in (anchors | ({f"erratum-{claim.id}": claim.erratum} if claim.erratum else {})).items():
            assert f'href="#{anchor}"' in card
            assert f'.html#{claim.id}"' in re.split("</li>\n<li id|</article>", faults.split(f'id="{anchor}"')[1])[0]
            is_damage = "damage" in flaw.fault
            assert (f'{anchor}"' in counted, f'{anchor}"' in damage) == (not is_damage, is_damage)
    assert "sinh³r" in faults.split('id="erratum-hirai.conjecture"')[1].split("</p>")[0]


def test_a_remark_needs_a_claim():
    with pytest.raises(ValueError, match=r"remark on wl\.gone"):
        with_remarks(catalogue.WILSON.claims, {"wl.gone": []})


def test_each_experiment_names_claims_that_exist():
    """Read from the sources, since running them takes a minute."""
    sources = (path.read_text("utf-8") for path in Path(catalogue.__file__).parent.rglob("*.py"))
    nodes = (node for text in sources if "exhibits import" in text for node in ast.walk(ast.parse(text)))
    calls = [own for own in nodes if isinstance(own, ast.Call) and getattr(own.func, "id", "") in ("Table", "Figure")]
    assert len(calls) > 20
    for call in calls:
        named = ast.literal_eval(call.args[-1])
        assert named and all(matching([name], IDS) for name in named), named


def test_each_claim_that_a_derivation_names_exists():
    named = [name for _, own in DERIVATIONS for name in own.claims]
    assert named and [name for name in named if not matching([name], IDS)] == []


def test_each_derivation_shows_a_formula_and_none_has_a_word_from_the_code():
    for explanation, own in DERIVATIONS:
        letters = {**explanation.letters, **own.letters}
        built = {step.value: step.value() for step in own.steps if callable(step.value) and step.value in own.kernels}
        lines = [line for step in own.steps for line in yielded(step, letters, built)]
        lines += equations([*own.results], [*own.results.values()], letters) if own.results else []
        words = re.findall(r"\\math(?:rm|bf){(\w[\w\\]+)}", " ".join(line.split(" = ", 1)[1] for line in lines))
        assert lines and all(map(mathml, lines)), own.title
        assert {*words} <= {"arcosh", "arsinh", "artanh"}, own.title


def test_only_the_abbreviations_that_are_used_are_spelled_out():
    assert spelled_out("σ-WSC", ["on SPD(3)"], "DISC") == (
        "WSC: weakly self-concordant; SPD: the real symmetric positive definite matrices"
    )
