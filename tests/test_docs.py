"""The manual's commands and programs run as written. Its Python sessions are doctests."""

import doctest
import json
import re
import runpy
import shlex
import shutil
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import horoball as hb
import reference_page

ROOT = Path(__file__).parents[1]
PAGES = {page: page.read_text("utf-8") for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
BLOCK = re.compile(r"(?:as `(\w+\.py)`\.\n\n)?```(\w+)\n(.*?)```", re.S)
SCRIPTED = [page for page, text in PAGES.items() if "```sh" in text or "```console" in text]


@pytest.fixture
def clone(monkeypatch, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def output_of(command, line, status=0):
    program, *words = shlex.split(line, comments=True)
    if program == "make":  # `.ci/run` runs these
        assert f"\n{words[0]}:" in (ROOT / "Makefile").read_text()
        return ""
    if program == "python":
        runpy.run_path(*words)
        return ""
    result = command(*words)
    assert (Path(program).name, result.exit_code, bool(result.stdout)) == ("horoball", status, True), result.stderr
    return result.stdout


@pytest.mark.parametrize("page", SCRIPTED, ids=lambda page: page.name)
def test_commands(clone, command, page):
    for name, language, text in BLOCK.findall(PAGES[page]):
        if language == "python":
            Path(name).write_text(text)
        elif language == "console":
            line, shown = text.removeprefix("$ ").split("\n", 1)
            found = output_of(command, line, status=int(shown.startswith("undecided")))
            assert doctest.OutputChecker().check_output(shown, found, doctest.ELLIPSIS), found
        elif language == "sh":
            for line in text.splitlines():
                output_of(command, line)
        else:
            assert language == "pycon"


def test_each_call_in_the_index_of_the_papers():
    text, names = PAGES[ROOT / "docs" / "papers.md"], {}
    exec(BLOCK.search(text)[3], names)
    rows = re.findall(r"^\|.*", text.partition("## Convergence")[0], re.M)
    calls = [call for row in rows for call in re.findall(r"`(.*?)`", row)]
    solutions = [found for call in calls if isinstance(found := eval(call, names), hb.Solution)]
    assert len(solutions) >= 19
    assert all(solution.converged for solution in solutions)


@pytest.mark.parametrize("name", ["tree", "tree_mean", "tensors"])
def test_the_sample_data_come_from_their_scripts(clone, name):
    def numbers(path):
        return np.array([row.split(",")[-2:] for row in path.read_text().split()[1:]], float)

    (made := Path("examples", f"{name}.csv")).unlink()
    runpy.run_path(f"examples/{name}.py")
    np.testing.assert_allclose(numbers(made), numbers(ROOT / made), rtol=0, atol=2e-9)


def test_the_reference_is_current():
    assert PAGES[ROOT / "docs" / "reference.md"] == reference_page.page(), "run `make reference`"


def anchors(path):
    text = path.read_text("utf-8")
    headings = (
        re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in re.findall(r"^#+ (.*)", text, re.M)
    )
    return {*headings, *re.findall(r' id="([^"]+)"', text)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", re.sub(r"`.*?`", "", BLOCK.sub("", PAGES[page]))):
        if target.startswith("https://arxiv.org/abs/"):
            assert any(target in path.read_text("utf-8") for path in (ROOT / "reports").glob("*.html"))
            continue
        path = page.parent / target if target else page
        assert path.exists() and (not anchor or anchor in anchors(path)), (target, anchor)


def test_the_readme_links_to_every_page():
    assert [
        page.name for page in PAGES if page.parent != ROOT and f"(docs/{page.name})" not in PAGES[ROOT / "README.md"]
    ] == []


def test_the_readme_counts_the_committed_verdicts():
    claims = json.loads((ROOT / "reports" / "claims.json").read_bytes())["claims"]
    faults = [claim["erratum"]["fault"] for claim in claims if claim["erratum"]]
    counts = Counter(claim["verdict"] for claim in claims) + Counter("errata" for own in faults if "damage" not in own)
    assert all(f"{count} {verdict}" in PAGES[ROOT / "README.md"] for verdict, count in counts.items())
