"""`horoball check` and `horoball report`, as a user runs them, and the committed report."""

import html
import json
import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from horoball_derive.evidence.claim import Record, as_json, check, select
from horoball_derive.evidence.verdict import Verdict
from horoball_derive.papers import catalogue as papers
from horoball_derive.report.changes import changes
from horoball_derive.report.links import prefixes
from horoball_derive.report.page import render
from horoball_derive.report.sections import Section

REPORTS = Path(__file__).parents[2] / "reports"
PAGES = {path: path.read_text("utf-8") for path in REPORTS.rglob("*.html")}
OF_PAPERS = "".join(PAGES.get(REPORTS / f"{paper.key}.html", "") for paper in papers.PAPERS)
RECORDS = json.loads((REPORTS / "claims.json").read_text("utf-8"))["claims"]
MINE = """import horoball_derive as hd
square = hd.statement("x**2 >= 0")
cube = hd.statement("x**3 >= 0", expect="refuted")
"""


@pytest.fixture
def mine(command, monkeypatch, tmp_path):
    """The records of a user's file, which old.json also holds."""
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(MINE)
    Path("old.json").write_text(command("check", "mine.py", "--json").stdout)
    return json.loads(Path("old.json").read_text())


def test_the_command_writes_a_report(command, monkeypatch, tmp_path):
    paper = replace(papers.PAPERS[0], claims=select(papers.CLAIMS, "wl.eq-9"), exhibits=list)
    monkeypatch.setattr(papers, "PAPERS", [paper])
    monkeypatch.setattr("horoball_derive.report.library.chapters", lambda *explanations: [])
    (tmp_path / "proofs").mkdir()
    (gone := tmp_path / "proofs" / "gone.html").write_text("my own")
    assert (command("report", "--out", tmp_path).exit_code, gone.read_text()) == (2, "my own")
    gone.write_text('<meta name="horoball-format" content="2">')
    assert [command("report", "--out", tmp_path).exit_code for _ in range(2)] == [0, 0]
    assert {"claims.json", "index.html", "wl.html", "axioms.html"} <= {path.name for path in tmp_path.iterdir()}
    assert 'id="proof-wl.eq-9:step-1"' in (tmp_path / "proofs" / "wl.eq-9.html").read_text("utf-8")
    assert json.loads((tmp_path / "claims.json").read_text("utf-8"))["claims"][0]["verdict"] == "proved"
    assert not gone.exists()


def test_the_committed_records_are_those_of_the_declarations():
    """`.ci/installed` computes the verdicts again, and compares those."""
    declared = json.loads(json.dumps(as_json(Record(claim, claim.expected, []) for claim in papers.CLAIMS)))["claims"]
    for fresh, committed in zip(declared, RECORDS, strict=True):
        computed = {"evidence": [], "witness": None, "rests_on": [], "coq": False}
        assert fresh == {key: committed[key] for key in fresh} | computed, "run `make report`"


def test_the_committed_page_shows_the_committed_records():
    cards = re.findall(r'<article id="([^"]+)" class="claim is-(\w+)">\s*<h3>.*?</span> (.*?)</h3>', OF_PAPERS)
    assert [(name, verdict, html.unescape(title)) for name, verdict, title in cards] == [
        (record["id"], record["verdict"], record["title"]) for record in RECORDS
    ]
    errata = sorted(record["id"] for record in RECORDS if record["erratum"])
    assert sorted(re.findall(r'id="erratum-([^"]+)"', OF_PAPERS)) == errata


def test_each_experiment_links_to_its_claims():
    exhibits = re.findall(r'<article id="exhibit-(.*?)</article>', OF_PAPERS, re.DOTALL)
    assert len(exhibits) > 20
    assert [own[:40] for own in exhibits if "<dt>Claims</dt>" not in own] == []


def test_no_witness_has_a_name_from_the_code():
    shown = re.findall(r'<div class="witness">(.*?)(?:</li>|</dd>|Method:)', OF_PAPERS, re.DOTALL)
    names = r"lambda|a function|by the code|<code>|false|varepsilon|[a-z]_[a-z]|[A-Z][a-z]+\(\d|DistancePower"
    assert len(shown) > 100
    assert [own for own in shown if re.search(names, re.sub(r"<(?!code)[^>]*>", " ", own))] == []


def broken_links(pages):
    anchors = {path: re.findall(r' id="([^"]+)"', text) for path, text in pages.items()}
    assert all(len(own) == len(set(own)) for own in anchors.values())
    anchors = {path: {"", *own} for path, own in anchors.items()}
    for path, text in pages.items():
        for address in set(re.findall(r'href="(?!https://arxiv.org/abs/)([^"]+)"', text)):
            name, _, anchor = address.partition("#")
            target = Path(os.path.normpath(path.parent / name)) if name else path
            if not (anchor in anchors[target] if target in anchors else target.is_file()):
                yield path.name, address


def test_the_pages_are_small_and_offline_and_their_links_all_lead_somewhere():
    assert list(broken_links(PAGES)) == []
    whole = "".join(PAGES.values())
    assert whole.count('src="data:image/svg+xml') == whole.count("src=") >= 3
    assert "<script" not in whole
    assert re.findall(r"&lt;/?(?:a|span|div|math|code)\b.{0,40}", whole) == []  # markup that was escaped as text
    assert max(len(text.encode()) for text in PAGES.values()) < 3_000_000


def test_the_index_has_an_anchor_for_each_id_and_prefix():
    anchors = set(re.findall(r' id="([^"]+)"', PAGES[REPORTS / "index.html"]))
    assert {own for record in RECORDS for own in (record["id"], *prefixes(record["id"]))} <= anchors
    assert {"hirai.theorem-4.1", "erratum-wl.eq-11", "axiom-metric", "derivation-ball", "accuracy", "speed"} <= anchors


def test_a_papers_page_links_to_arxiv_and_has_an_anchor_for_each_prefix():
    for key in ("wl", "hirai", "bfnz", "bhpp", "greg"):
        page = PAGES[REPORTS / f"{key}.html"]
        assert re.search(r'<a href="https://arxiv.org/abs/([\d.]+)">arXiv:\1</a>', page)
        wanted = {own for record in RECORDS if record["id"].startswith(f"{key}.") for own in prefixes(record["id"])}
        assert wanted <= set(re.findall(r' id="([^"]+)"', page))


def test_each_proved_claim_shows_the_steps_of_its_record_and_its_lemmas():
    proofs = "".join(text for path, text in PAGES.items() if path.parent.name == "proofs")
    steps = Counter(re.findall(r'<li id="proof-([^"]+):step-', proofs))
    for record in (record for record in RECORDS if record["verdict"] == "proved"):
        assert steps[record["id"]] == len(record["proof"])
        assert all(steps[name] for name in record["lemmas"])
    assert "<p><code>" not in proofs  # a formula that could not be typeset


def test_a_users_report_is_one_page_with_its_proofs_and_the_lemmas_that_they_cite(command, tmp_path):
    (tmp_path / "own.py").write_text(
        "import horoball_derive as hd\nM = hd.Hadamard()\nx, y = M.points('x y')\nC = M.convex_set('C')\n"
        "near = hd.theorem(M.dist(C.project(x), C.project(y)) <= M.dist(x, y))\n"
        "twice = hd.theorem(M.dist(C.project(x), C.project(y)) <= 2 * M.dist(x, y), using=near)\n"
    )
    assert command("report", tmp_path / "own.py", "--out", tmp_path / "out").exit_code == 0
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["claims.json", "index.html"]
    text = (page := tmp_path / "out" / "index.html").read_text("utf-8")
    assert list(broken_links({page: text})) == []
    assert all(part in text for part in ('id="proof-own.twice:step-1"', "<h3>Lemma ", "nearest to x"))


def test_each_erratum_has_a_repair_and_each_headline_a_claim():
    ids = {claim.id for claim in papers.CLAIMS}
    assert {f"{claim.id}-corrected" for claim in papers.CLAIMS if claim.erratum} <= ids
    assert {claim.origin for claim in papers.CLAIMS if claim.erratum} == {"paper"}
    assert {name for paper in papers.PAPERS for name in paper.headlines} <= ids


def test_a_headline_falls_with_its_verdict():
    paper = replace(papers.PAPERS[0], headlines={RECORDS[0]["id"]: "All is well."})
    assert "All is well." in render([Section(paper, RECORDS[:1])])["index.html"]
    page = render([Section(paper, [RECORDS[0] | {"verdict": "undecided"}])])["index.html"]
    assert ("All is well." in page, f"expected to be {RECORDS[0]['expected']}." in page) == (False, True)


def test_text_in_a_claim_stays_text():
    claim = replace(select(papers.CLAIMS, "greg.theorem-1")[0], title="<b>bold</b>", statement=[r"\text{<b>} a < b"])
    page = render([Section(papers.PAPERS[0], as_json(check([claim]))["claims"])])["index.html"]
    assert "<b>" not in page
    assert "&lt;b&gt;bold" in page


def test_the_records_do_not_depend_on_hashing_or_on_the_number_of_processes():
    def records(seed, jobs):
        words = "check", "wl.eq-11", "hirai.lemma-4.7", "bfnz.lemma-2", "greg.footnote-5", "--json", "--jobs", jobs
        environment = os.environ | {"PYTHONHASHSEED": seed}
        return subprocess.check_output([sys.executable, "-m", "horoball_cli", *words], env=environment)

    assert records("1", "1") == records("2", "2")


def test_against_lists_each_kind_of_change(command, mine):
    square, cube = mine["claims"]
    assert command("report", "mine.py", "--against", "old.json", "--fail-on-change").exit_code == 0
    mine["claims"] = [square | {"verdict": "tested", "title": "x"}, cube | {"id": "mine.gone"}]
    Path("old.json").write_text(json.dumps(mine, indent=2).replace("\n", "\r\n"), "utf-16")
    result = command("report", "mine.py", "--against", "old.json")
    assert (result.exit_code, result.stdout.splitlines()[1:]) == (
        0,
        [
            "verdict  mine.square: tested -> proved",
            "added    mine.cube: refuted",
            "removed  mine.gone: was refuted",
            "edited   mine.square: title",
        ],
    )
    assert command("report", "mine.py", "--against", "old.json", "--fail-on-change").exit_code == 1


def test_measured_figures_are_listed_and_fail_nothing(command, mine):
    cube = mine["claims"][1]
    cube["witness"]["left"] = cube["evidence"][0]["witness"]["left"] = "-7"
    Path("old.json").write_text(json.dumps(mine))
    result = command("report", "mine.py", "--against", "old.json", "--fail-on-change")
    assert (result.exit_code, result.stdout.splitlines()[1:]) == (0, ["figures  mine.cube: evidence, witness"])
    weaker = cube | {"evidence": [cube["evidence"][0] | {"method": "sampling"}]}
    assert [change.kind for change in changes([cube], [weaker])] == ["edited"]


@pytest.mark.parametrize(
    ("old", "new", "changed"),
    [("import", "# a comment\nimport", ""), ("t, 2", "t, 1000", "code"), ("TOP = 1", "TOP = 0.1", "evidence")],
)
def test_against_sees_a_users_function_and_not_its_line(command, monkeypatch, tmp_path, old, new, changed):
    monkeypatch.chdir(tmp_path)
    text = "import horoball as hb, horoball_derive as hd\nTOP = 1\n"
    text += "@hd.claim(hb.Euclidean(1), t=hd.Real(0, TOP), samples=20)\ndef small(M, t):\n    return t, 2\n"
    Path("mine.py").write_text(text)
    command("report", "mine.py")
    Path("mine.py").write_text(text.replace(old, new))
    result = command("report", "mine.py", "--out", "new", "--against", "reports/mine", "--fail-on-change")
    assert result.stdout.splitlines()[1:] == [f"edited   mine.small: {changed}"] * bool(changed)
    assert result.exit_code == bool(changed)


@pytest.mark.parametrize("name", ["index.html", "claims.json"])
def test_a_report_replaces_only_a_report(command, mine, name):
    assert [command("report", "mine.py", "--out", ".").exit_code for _ in range(2)] == [0, 0]
    Path(name).write_text("my own")
    assert (command("report", "mine.py", "--out", ".").exit_code, Path(name).read_text()) == (2, "my own")
    assert "--out" in command("report", "mine.py", "other.py").stderr


def test_against_never_replaces_the_old_records(command, mine, tmp_path):
    (old := tmp_path / "claims.json").write_text(text := json.dumps(mine | {"claims": []}))
    result = command("report", "mine.py", "--out", ".", "--against", old)
    assert (result.exit_code, old.read_text(), Path("index.html").exists()) == (0, text, False)
    assert (result.stdout.count("added"), "nothing was written" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "see line 1, column 1"),
        ("[]", "no list of claims"),
        ("[" * 100_000, "not a claims.json"),
        ('{"format": 2, "claims": []}', "the format 2"),
        ('{"format": 1, "claims": [{"id": "a", "verdict": "proved"}, 3]}', "claim 2: has no id"),
        ('{"format": 1, "claims": [{"id": "a", "verdict": ["true"]}]}', "claim 1: has the verdict"),
        ('{"format": 1, "claims": [{"id": "a", "verdict": "cited"}, {"id": "a", "verdict": "cited"}]}', "repeats"),
    ],
    ids=range(7),
)
def test_bad_old_records_are_refused_before_any_work(command, tmp_path, text, cause):
    (tmp_path / "old.json").write_text(text)
    result = command("report", "--out", tmp_path / "new", "--against", tmp_path / "old.json")
    assert (result.exit_code, cause in result.stderr, (tmp_path / "new").exists()) == (2, True, False)


def test_check_prints_records_and_an_expected_refutation_passes(command):
    result = command("check", "wl.eq-11", "wl.eq-9", "--json")
    records = json.loads(result.stdout)
    assert (result.exit_code, records["format"]) == (0, 1)
    verdicts = {record["id"]: record["verdict"] for record in records["claims"]}
    assert verdicts == {"wl.eq-9": "proved", "wl.eq-11": "refuted", "wl.eq-11-corrected": "proved"}
    assert (records["claims"][1]["witness"]["left"], records["claims"][1]["witness"]["right"]) == (
        ["-0.5", "0.0", "0.0"],
        ["-2.0", "0.0", "0.0"],
    )


def test_exit_statuses(command, monkeypatch, tmp_path):
    assert command("check", "nobody").exit_code == 2
    (tmp_path / "file").write_text("kept")
    assert command("report", "--out", tmp_path / "file").exit_code == 2
    surprise = replace(select(papers.CLAIMS, "wl.eq-9")[0], expected=Verdict.REFUTED)
    monkeypatch.setattr(papers, "PAPERS", [replace(papers.PAPERS[0], claims=[surprise])])
    assert command("check").exit_code == 1
