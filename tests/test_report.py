"""`horoball check` and `horoball report`, as a user runs them."""

import json
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from horoball_derive.claims import papers as claims
from horoball_derive.evidence.claim import as_json, check, select
from horoball_derive.evidence.verdict import Verdict
from horoball_derive.report.mathml import mathml
from horoball_derive.report.page import render


def test_the_command_writes_a_report(command, monkeypatch, tmp_path):
    paper = replace(claims.PAPERS[0], claims=select(claims.CLAIMS, "wl.eq-9"), exhibits=list)
    monkeypatch.setattr(claims, "PAPERS", [paper])
    monkeypatch.setattr("horoball_derive.codegen.files.proved_subjects", list)
    assert command("report", "--out", tmp_path / "new").exit_code == 0
    assert sorted(path.name for path in (tmp_path / "new").iterdir()) == ["claims.json", "index.html"]
    assert 'id="wl.eq-9"' in (tmp_path / "new" / "index.html").read_text("utf-8")
    assert json.loads((tmp_path / "new" / "claims.json").read_text("utf-8"))["claims"][0]["verdict"] == "proved"


def test_the_report_is_one_offline_page_with_every_claim():
    folder = Path(__file__).parents[1] / "reports"
    page = (folder / "index.html").read_text("utf-8")
    records = json.loads((folder / "claims.json").read_text("utf-8"))["claims"]
    assert [record["id"] for record in records] == [claim.id for claim in claims.CLAIMS]
    anchors = re.findall(r' id="([^"]+)"', page)
    assert len(anchors) == len(set(anchors))
    assert {record["id"] for record in records} <= set(anchors)
    assert set(re.findall(r'href="#?([^"]+)"', page)) <= {*anchors, "claims.json"}
    assert page.count('src="data:image/svg+xml') == page.count("src=") >= 3
    assert "<script" not in page
    assert len(page.encode()) < 5_000_000
    formulas = re.findall(r"<math.*?</math>", page)
    assert len(formulas) > len(records)
    assert not any("\\" in "".join(ElementTree.fromstring(formula).itertext()) for formula in formulas)


def test_a_formula_that_cannot_be_typeset_is_an_error():
    with pytest.raises(ValueError, match="cannot typeset"):
        mathml(r"\nosuchcommand{x}")


def test_text_in_a_claim_stays_text():
    claim = replace(select(claims.CLAIMS, "wl.eq-9")[0], title="<b>bold</b>", statement=[r"\text{<b>} a < b"])
    page = render(as_json(check([claim], []))["claims"], [(claims.PAPERS[0], [])], [])
    assert "<b>" not in page
    assert "&lt;b&gt;bold" in page


def test_check_prints_records_and_an_expected_refutation_passes(command):
    result = command("check", "wl.eq-11", "wl.eq-9", "--json")
    records = json.loads(result.stdout)
    assert (result.exit_code, records["format"]) == (0, 1)
    verdicts = {record["id"]: record["verdict"] for record in records["claims"]}
    assert verdicts == {"wl.eq-9": "proved", "wl.eq-11": "refuted", "wl.eq-11-corrected": "proved"}
    assert (records["claims"][1]["witness"]["left"], records["claims"][1]["witness"]["right"]) == (
        "-2",
        "-1/2",
    )


def test_exit_statuses(command, monkeypatch, tmp_path):
    assert command("check", "nobody").exit_code == 2
    (tmp_path / "file").write_text("kept")
    assert command("report", "--out", tmp_path / "file").exit_code == 2
    surprise = replace(select(claims.CLAIMS, "wl.eq-9")[0], expected=Verdict.REFUTED)
    monkeypatch.setattr(claims, "PAPERS", [replace(claims.PAPERS[0], claims=[surprise])])
    assert command("check").exit_code == 1
