"""A stored sample of each format still opens, and today's output keeps its keys. Samples are never rewritten."""

import json
import re
import runpy
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import horoball_derive as hd

SAMPLES = Path(__file__).parents[1] / "data" / "formats"
POINTS = "points.csv --space poincare"
PRINTED_BY = {
    "solution.json": f"solve ball {POINTS} --json --digits 20",
    "groups.json": f"solve mean {POINTS} --json --group",
    "comparison.json": f"solve mean {POINTS} --json --compare solution.json",
    "filter.json": "filter field.csv --out new.csv --json",
    "claims.json": "check lemmas.py --json",
    "claims-geometry.json": "check geometry.py --json",
    "statement.json": "prove 'x**3 >= 0' --json",
    "vectors.json": "audit vectors",
    "score.json": "audit score results.json --json",
    "vectors-2.json": "audit vectors --dtype float32 --dimension 2 --radius 1 --space poincare --operation log "
    "--derivative value,gradient",
    "score-2.json": "audit score results-2.json --json",
}


@pytest.fixture
def run(command, monkeypatch, tmp_path):
    monkeypatch.chdir(shutil.copytree(SAMPLES, tmp_path / "samples"))
    return lambda line: command(*shlex.split(line))


def stored(name):
    return json.loads((SAMPLES / name).read_text("utf-8"))


def shape(value, path=""):
    """The type at each path. The items of a list share one."""
    if isinstance(value, dict):
        return {entry for key, part in value.items() for entry in shape(part, f"{path}.{key}")}
    if isinstance(value, list):
        return {(path, "list"), *(entry for part in value for entry in shape(part, f"{path}[]"))}
    return {(path, type(value).__name__)}


@pytest.mark.parametrize("name", PRINTED_BY)
def test_todays_output_has_every_stored_key(run, name):
    found = json.loads(run(PRINTED_BY[name]).stdout)
    assert (found["format"], shape(stored(name)) - shape(found)) == (stored(name)["format"], set())


@pytest.mark.parametrize("name", ["ball", "constrained-mean", "two-files"])
def test_stored_runs_verify(run, name):
    assert run(f"verify run-{name}.json").stdout.startswith("verified")


@pytest.mark.parametrize(
    ("name", "problem"), [("ball", f"ball {POINTS} --digits 20"), ("two-files", "mean left.csv right.csv --space spd")]
)
def test_todays_run_has_every_stored_key(run, name, problem):
    run(f"solve {problem} --record new.json")
    assert shape(stored(f"run-{name}.json")) - shape(json.loads(Path("new.json").read_text())) == set()


@pytest.mark.parametrize(("name", "problem"), [("solution.json", "ball"), ("groups.json", "mean --group")])
def test_stored_solutions_are_read_as_answers(run, name, problem):
    found = json.loads(run(f"solve {problem} {POINTS} --json --compare {name}").stdout)
    assert all(float(own["compare"]["at_most"]) < 1e-15 for own in found.get("groups", [found]))


@pytest.mark.parametrize("suffix", ["csv", "npy", "nii"])
def test_stored_fields_are_read_whole(run, suffix):
    assert run(f"filter filtered.{suffix} --out new.npy --radius 0 --order dipy").exit_code == 0
    expected = [[1, 0, 1, 0, 0, 1], [2, 0, 3, 0, 0, 1], [4, 0, 9, 0, 0, 1]]
    np.testing.assert_allclose(np.load("new.npy").reshape(3, 6), expected, atol=1e-9)


def test_stored_results_get_the_stored_grades(run):
    def grades(card):
        return [(row["space"], row["operation"], row["with_13_digits"], row["faults"]) for row in card["rows"]]

    assert grades(json.loads(run(PRINTED_BY["score.json"]).stdout)) == grades(stored("score.json"))


def test_stored_results_of_the_second_edition_meet_their_cases(run):
    def grades(card):
        return [(row["operation"], row["derivative"], row["table"]["digits"], row["faults"]) for row in card["rows"]]

    assert grades(json.loads(run(PRINTED_BY["score-2.json"]).stdout)) == grades(stored("score-2.json"))
    today = json.loads(run(PRINTED_BY["vectors-2.json"]).stdout)["cases"]
    assert all(case in today for case in stored("vectors-2.json")["cases"])


def test_stored_claims_are_compared(run):
    result = run("report lemmas.py --against claims.json")
    assert result.exit_code == 0
    assert not {"verdict", "added", "removed"} & set(result.stdout.split())
    assert '<meta name="horoball-format" content="2">' in Path("reports/lemmas/index.html").read_text("utf-8")


@pytest.mark.parametrize(("page", "claims"), [("page-1.html", "lemmas"), ("page-2.html", "geometry")])
def test_a_stored_page_is_replaced_by_one_with_the_anchors_of_its_claims(run, page, claims):
    def anchors(path):
        return set(re.findall(rf' id="({claims}\.[^"]+)"', Path(path).read_text("utf-8")))

    Path("out").mkdir()
    shutil.copy(page, "out/index.html")
    assert run(f"report {claims}.py --out out").exit_code == 0
    assert set() < anchors(page) <= anchors("out/index.html")


def test_a_stored_module_and_todays_offer_the_same(tmp_path):
    (tmp_path / "new.py").write_text(hd.derive(sp.cosh(hd.distance())).module())
    for path in (SAMPLES / "module.txt", tmp_path / "new.py"):
        module = runpy.run_path(path)
        assert (module["FORMAT"], {"value", "gradient", "hessian", "third"} - set(module)) == (1, set())
        assert float(module["value"]([0.75, 0, 1.25], {"d": [0, 0, 1]}, kappa=1, digits=20)) == 1.25
