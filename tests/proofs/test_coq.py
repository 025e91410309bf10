"""Coq accepts what is exported, and nothing false. `make coq` compiles all of the papers' proofs."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from typer.testing import CliRunner

from horoball_cli.main import app
from horoball_derive.finders import store

ROOT = Path(__file__).parents[2]
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")

THEOREMS = """
import sympy as sp
import horoball_derive as hd

M = hd.Hadamard()
x, fun, α = M.points("x fun α")
f, C = M.function("project"), M.convex_set("M")
t = sp.Symbol("conj", positive=True)

nonexpansive = hd.theorem(M.dist(C.project(x), C.project(fun)) <= M.dist(x, fun))
Qed = hd.theorem(f(f.prox(α, t)) <= f(α) - M.dist(α, f.prox(α, t)) ** 2 / t, [f.convex()])
false = hd.theorem(M.dist(x, fun) <= 1, expect="refuted")
scalar = hd.statement("z^2 >= 0")
"""


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a user's folder")
    (folder / "mine.py").write_text(THEOREMS, "utf-8")
    result = CliRunner().invoke(app, ["export", "--coq", str(folder / "coq"), str(folder / "mine.py"), "bfnz.thm-19"])
    assert result.exit_code == 0, result.stderr
    return folder / "coq", result.stderr


def compiled(folder):
    subprocess.run(["make", "Makefile.coq"], cwd=folder, check=True, capture_output=True)
    return subprocess.run(["make", "-f", "Makefile.coq", "Theorems.vo"], cwd=folder, capture_output=True, text=True)


def test_what_is_left_out_is_named(exported):
    folder, messages = exported
    assert [*json.loads((folder / "theorems.json").read_text())["theorems"]] == [
        "mine.nonexpansive",
        "mine.Qed",
        "bfnz.thm-19",
    ]
    assert "mine.false: the kernel has no proof" in messages
    assert "mine.scalar: it is not declared with `theorem`" in messages


def test_only_the_hypotheses_of_one_section_are_assumed(exported):
    for path in exported[0].glob("*.v"):
        assert not re.search(r"\b(Axioms?|Admitted|admit|Parameters?|Conjecture|Unset)\b", path.read_text("utf-8")), (
            path
        )


@needs_coq
def test_coq_accepts_the_export_and_no_planted_constant(exported, tmp_path):
    accepted = compiled(exported[0])
    assert accepted.returncode == 0, accepted.stderr
    # The bound of Theorem 19 is made smaller: in the theorem alone, and then also in the lemma that stands behind it.
    for names, failing in ((["Theorems.v"], "Theorems.v"), (["Theorems.v", "Lemmas.v"], "Proofs1.v")):
        folder = shutil.copytree(exported[0], tmp_path / failing)
        for name in names:
            before, last, after = (folder / name).read_text("utf-8").rpartition("(N + 1)")
            assert last
            (folder / name).write_text(f"{before}(N + 2){after}", "utf-8")
        refused = compiled(folder)
        assert refused.returncode != 0
        assert re.search(rf'{failing}".*\nError:.*while it is expected to have type', refused.stderr, re.S)


def test_an_export_replaces_only_an_export(command, tmp_path):
    (tmp_path / "Theorems.v").write_text("mine")
    result = command("export", "--coq", tmp_path, "bfnz.thm-19")
    assert (result.exit_code, [*tmp_path.iterdir()]) == (2, [tmp_path / "Theorems.v"])
    assert "not from an export" in result.stderr
    assert "is not a folder" in command("export", "--coq", tmp_path / "Theorems.v" / "inside", "bfnz.thm-19").stderr
    assert [command("export", "--coq", tmp_path / "new", "bfnz.thm-19").exit_code for _ in range(2)] == [0, 0]


def test_nothing_is_written_without_a_theorem(command, tmp_path):
    result = command("export", "--coq", tmp_path / "new", "wl.figure-1")
    assert (result.exit_code, [*tmp_path.iterdir()]) == (1, [])


def test_todays_listing_has_the_keys_of_the_stored_one(exported):
    stored = json.loads((ROOT / "tests/data/formats/theorems.json").read_text())
    found = json.loads((exported[0] / "theorems.json").read_text())
    assert {**found, "theorems": {}} == {**stored, "theorems": {}}


def test_a_changed_statement_is_not_called_checked():
    from horoball_derive import cite

    formula, other = (cite(name).statement.formula for name in ("bfnz.thm-19", "bfnz.thm-18"))
    assert store.is_checked_by_coq("bfnz.thm-19", formula)
    assert not store.is_checked_by_coq("bfnz.thm-19", other)


def test_coq_checks_the_main_results():
    records = json.loads((ROOT / "reports/claims.json").read_text("utf-8"))["claims"]
    checked = {own["id"] for own in records if own["coq"]}
    assert checked == {*json.loads((store.FOLDER / "coq.json").read_text())["theorems"]}
    assert len(checked) >= 90
    main = "bfnz.thm-18 bfnz.thm-19 bfnz.thm-21 bfnz.thm-26 bhpp.theorem-21-convergence bhpp.theorem-21-sharp "
    main += "greg.theorem-4 greg.theorem-5 hirai.theorem-3.9 hirai.theorem-4.1-sc"
    assert {*main.split(), *(own["id"] for own in records if own["id"].startswith("lib."))} <= checked
