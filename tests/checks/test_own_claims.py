"""A user's claims: the search, the command, the report, and pytest."""

import json
import math
import subprocess
import sys
from pathlib import Path

import mpmath
import numpy as np
import pytest

import horoball as hb
import horoball_derive as hd
from horoball_derive.evidence.claim import check
from oracle import exact, oracle_for

EXAMPLE = Path(__file__).parents[2] / "examples" / "my_claims.py"
HEAD = "import horoball as hb\nimport horoball_derive as hd\n"
ON_THE_LINE = "@hd.claim(hb.Euclidean(1), t=hd.Real(0, 1), samples=20)\n"


def finding(test):
    (record,) = check([test._horoball_claim])
    return record.findings[0]


def concordance(constant, space, seed):
    """|T(v; u, u)| <= 2 constant H(v, v)^(1/2) H(u, u) for d^2 / 2. It is sharp only far away, in a thin cone."""
    f = {}

    @hd.claim(space, x=hd.Point(longest=100), v=hd.Tangent("x", 1), u=hd.Tangent("x", 1), seed=seed)
    def holds(M, x, v, u):
        half_square = f.setdefault(M, hb.objectives.DistancePower(M, [M.origin]))
        first, second = (M.inner(x, w, half_square.hessian(x, w)) for w in (v, u))
        return abs(half_square.third(x, v, u)), 2 * constant * mpmath.sqrt(first) * second

    return finding(holds)


def test_the_search_finds_that_049_is_too_small():
    assert sum(concordance(0.49, hb.Polar(), seed).verdict == "refuted" for seed in range(20)) >= 19
    assert concordance(0.5, hb.Polar(), 0).verdict == "tested"


def test_the_example_file(command):
    result = command("check", EXAMPLE, "--json")
    records = json.loads(result.stdout)["claims"]
    assert (result.exit_code, [record["verdict"] for record in records]) == (
        0,
        ["tested", "refuted", "tested", "proved"],
    )
    texts, oracle = records[1]["witness"]["values"], oracle_for(hb.Hyperboloid(2))
    assert all(len(entry.strip("-0.")) <= 3 for point in texts.values() for entry in point[:-1])
    x, y, z = map(exact, texts.values())
    a, b, c = oracle.dist(y, z), oracle.dist(x, y), oracle.dist(x, z)
    assert a**2 > c / 2 / c.context.tanh(c / 2) * b**2 + c**2 - 2 * oracle.inner(x, oracle.log(x, y), oracle.log(x, z))


@pytest.mark.parametrize(
    "M",
    [hb.PoincareBall(3), hb.Polar(), hb.UpperHalfSpace(3), hb.HPD(2), hb.Product(hb.Hyperboloid(1), hb.SPD(2))],
    ids=str,
)
def test_rounding_refutes_nothing_and_a_witness_replays(M):
    variables = {"x": hd.Point(longest=8), "v": hd.Tangent("x", 4), "samples": 60}
    assert finding(hd.claim(M, "==", **variables)(lambda M, x, v: (M.log(x, M.exp(x, v)), v))).verdict == "tested"

    def flat(M, x, v):
        return M.dist(M.exp(x, v), M.origin) ** 2, M.norm(x, v - M.log(x, M.origin)) ** 2

    values = finding(hd.claim(M, **variables)(flat)).witness["values"]
    fine = M._with_digits(30)
    left, right = flat(fine, fine.check_point(values["x"]), fine.transport(values["x"], values["x"], values["v"]))
    assert left > right


@pytest.mark.parametrize(
    ("sides", "check"),
    [
        (lambda M, x, y, t: (1e-7, M.dist(x, y) + (x == y).all() + (t == 0)), lambda t: t != 0),
        (lambda M, x, y, t: (M.dist(x, y) * t, 49.9), lambda t: 4.99 < t <= 5),
        (lambda M, x, y, t: (1e-3, abs(t - 1.2345) + abs(M.dist(x, y) - 3)), lambda t: abs(t - 1.2345) < 1e-3),
    ],
    ids=["near zero", "far out", "at one place"],
)
def test_small_regions_of_failure_are_found(sides, check):
    test = hd.claim(hb.Hyperboloid(2), x=hd.Point(longest=1), y=hd.Point("x"), t=hd.Real(-5, 5))(sides)
    assert check(float(finding(test).witness["values"]["t"]))


def test_what_stays_undecided():
    declare = hd.claim(hb.Euclidean(1), "==", t=hd.Real(0, 1), samples=20)
    assert "met the hypotheses" in finding(declare(lambda M, t: None)).facts["why"]
    assert "finite sides" in finding(declare(lambda M, t: (mpmath.sqrt(-1 - t), 0))).facts["why"]
    assert "1 / 3" in finding(declare(lambda M, t: (t / 3, 1 / 3 * t))).facts["why"]


@pytest.mark.parametrize(
    ("sides", "high"),
    [
        (lambda M, t: (mpmath.exp(-2 * t), 1 - mpmath.tanh(t)), 200),
        (lambda M, t: (0.5, mpmath.cosh(t) ** 2 - mpmath.sinh(t) ** 2), 200),
        (lambda M, t: (t / 3 - t * (1 / 3), 0), 1),
        (lambda M, t: (10 * t - 1, 0), 0.1),
    ],
)
def test_cancellation_and_floats_refute_nothing(sides, high):
    assert finding(hd.claim(hb.Euclidean(1), t=hd.Real(0, high), samples=60)(sides)).verdict != "refuted"


def test_bad_declarations():
    M = hb.Euclidean(1)
    for declare, words in (
        (lambda: hd.claim(hb.Hyperboloid, t=hd.Real(0, 1)), "must be a space"),
        (lambda: hd.claim(M, "<", t=hd.Real(0, 1)), "relation"),
        (lambda: hd.Real(1, np.inf), "finite"),
        (lambda: hd.claim(M, v=hd.Tangent("x"))(lambda M, v: None), "not an earlier Point"),
        (lambda: hd.claim(M, t=(0, 1))(lambda M, t: None), "must be a Point"),
        (lambda: hd.claim(M, t=hd.Real(0, 1))(lambda t: None), "must take the space"),
        (lambda: hd.claim(M, t=hd.Real(0, 1))(lambda M, t: (math.cosh(t) - 1, t)), "only 16 digits"),
    ):
        with pytest.raises(hb.InputError, match=words):
            declare()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x = 1\n", "declares no claim"),
        ("def (\n", "SyntaxError"),
        (HEAD + "hd.Real(1, 0)\n", "line 3"),
        (HEAD + ON_THE_LINE + "def a(M, t):\n    return t, typo\n", "line 5: NameError"),
        (HEAD + ON_THE_LINE + "def a(M, t):\n    return t <= 1\n", "two sides"),
    ],
    ids=lambda text: text[:17],
)
def test_bad_files_get_one_line(command, tmp_path, text, words):
    (tmp_path / "mine.py").write_text(text)
    result = command("check", tmp_path / "mine.py")
    assert (result.exit_code, result.stderr.count("\n"), words in result.stderr) == (2, 1, True), result.stderr


def test_a_report_of_a_file(command, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    declaration = ON_THE_LINE.replace("samples", r"latex=r'\href{javascript:x}{a} < b', samples")
    others = (
        ON_THE_LINE.replace("samples", r"latex=r'\left( <i> \nothing', samples") + "def b(M, t):\n    return t, 2\n"
    )
    text = f'"""<u>Mine</u>"""\n{HEAD}print(1)\n{declaration}def a(M, t):\n    "<b>é"\n    return t, 0.5\n{others}'
    Path("my file.py").write_bytes(text.replace("\n", "\r\n").encode("utf-8-sig"))
    result = command("report", "my file.py")
    page = Path(result.stdout.strip()).read_text("utf-8")
    assert (result.exit_code, Path(result.stdout.strip()).parent) == (1, Path("reports", "my file"))
    assert [part for part in ("<u>", "<b>", "<i>", '="javascript', 'id="derivations"') if part in page] == []
    assert "horoball check &#39;my file.py::a&#39;" in page
    assert command("check", "my file.py::b").exit_code == 0


def test_the_same_file_runs_under_pytest(tmp_path):
    text = f"{HEAD}{ON_THE_LINE}def good(M, t):\n    return t, 1\n{ON_THE_LINE}def bad(M, t):\n    return t, 0.75\n"
    (tmp_path / "mine.py").write_text(text)
    ended = subprocess.run([sys.executable, "-m", "pytest", "mine.py"], cwd=tmp_path, capture_output=True, text=True)
    assert "1 failed, 1 passed" in ended.stdout
    assert "witness on Euclidean(1): t = " in ended.stdout
