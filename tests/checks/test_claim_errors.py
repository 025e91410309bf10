"""An error in one claim leaves the others their verdicts."""

import json

import pytest

HEAD = """import sys, numpy as np, horoball as hb, horoball_derive as hd
on_the_line = hd.claim(hb.Euclidean(1), t=hd.Real(0, 1), samples=20)
@on_the_line
def first(M, t):
    return t, 1
"""
TAIL = "@on_the_line\ndef last(M, t):\n    return t, 0.5\n"
BROKEN = {
    "name": ("@on_the_line\ndef name(M, t):\n    return t, typo", 3, "NameError"),
    "zero": ("@on_the_line\ndef zero(M, t):\n    return t, 1 / 0", 3, "ZeroDivisionError"),
    "late": ("@on_the_line\ndef late(M, t):\n    return t, [1, 1][int(2.5 * t)]", 3, "IndexError"),
    "leaves": ("@on_the_line\ndef leaves(M, t):\n    sys.exit(0)", 3, "SystemExit"),
    "numpy": ("@on_the_line\ndef numpy(M, t):\n    return np.linalg.det([[t]]), 2", 3, "hd.det"),
    "declared": ("@hd.claim(hb.SPD(0), t=hd.Real(0, 1))\ndef declared(M, t):\n    return t, 1", 1, "at least 1"),
    "stated": ("stated = hd.statement('x >')", 1, "statement"),
    "proof": (
        "H = hd.Hadamard()\nx, y = H.points('x y')\nproof = hd.theorem(H.dist(x, y) >= 0, proof=lambda p: {}['key'])",
        3,
        "KeyError",
    ),
}


def records_of(text):
    return {record["id"].partition(".")[2]: record for record in json.loads(text)["claims"]}


def why(record):
    assert record["verdict"] == "undecided"
    return record["evidence"][0]["facts"]["why"]


def test_each_error_is_named_with_its_line(command, tmp_path):
    text, wanted = HEAD, {}
    for name, (code, line, cause) in BROKEN.items():
        wanted[name] = (f"mine.py: line {text.count(chr(10)) + line}: ", cause)
        text += code + "\n"
    (path := tmp_path / "mine.py").write_text(text + TAIL)
    result = command("check", path, "--json")
    records = records_of(result.stdout)
    assert (result.exit_code, [*records]) == (2, ["first", *BROKEN, "last"])
    assert (records["first"]["verdict"], records["last"]["verdict"]) == ("tested", "refuted")
    for name, parts in wanted.items():
        assert all(part in why(records[name]) for part in parts), why(records[name])
        assert f"error: mine.{name}: {why(records[name])}" in result.stderr
    assert command("report", path, "--out", tmp_path, "--jobs", 2).exit_code == 2
    assert records_of((tmp_path / "claims.json").read_bytes()) == records
    assert "NameError" in (tmp_path / "index.html").read_text("utf-8")
    assert command("check", f"{path}::first").exit_code == 0


def test_no_claim_is_judged_with_a_stale_value(command, tmp_path):
    text = "bound = 2\nbound = typo\n@on_the_line\ndef uses(M, t):\n    return t, bound\n"
    (path := tmp_path / "mine.py").write_text(HEAD + text + TAIL)
    records = records_of(command("check", path, "--json").stdout)
    assert "'typo'" in why(records["line-7"])
    assert "'bound'" in why(records["uses"])
    assert records["last"]["verdict"] == "refuted"


@pytest.mark.parametrize("statement", ["sys.path.append(typo)", "sys.path[0] = typo", "import no_such_module"])
def test_a_file_stops_where_its_state_is_in_doubt(command, tmp_path, statement):
    (path := tmp_path / "mine.py").write_text(f"{HEAD}{statement}\n{TAIL}")
    result = command("check", path, "--json")
    records = records_of(result.stdout)
    assert (result.exit_code, records["first"]["verdict"]) == (2, "tested")
    assert "not reached, because of the error at line 6" in why(records["last"])


def test_a_file_runs_as_one_program(command, tmp_path):
    text = f'"""Mine."""\nfrom __future__ import annotations\n{HEAD}"Not the title."\nvalue: Unknown = 1\n'
    (path := tmp_path / "mine.py").write_text(text)
    assert command("report", path, "--out", tmp_path).exit_code == 0
    assert "Not the title" not in (tmp_path / "index.html").read_text("utf-8")
