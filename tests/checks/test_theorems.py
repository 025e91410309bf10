"""`hd.theorem`, as a user writes it."""

import json

import pytest
import sympy as sp

import horoball as hb
import horoball_derive as hd
from horoball_derive.evidence.claim import check

M = hd.Hadamard()
x, y, s = M.points("x y s")
u, v = M.tangents("u v", at=x)
f, C = M.function("f"), M.convex_set("C")
t, c = sp.symbols("t c", real=True)
mu = sp.Symbol("mu", positive=True)
d = M.dist
after, given = f.prox(f.prox(x, 1), 1), [f.convex(), f.has_minimiser(s)]


def record(*arguments, **options):
    (found,) = check([hd.theorem(*arguments, **options)._horoball_claim])
    return found.as_json()


@pytest.mark.parametrize(
    ("conclusion", "hypotheses", "verdict"),
    [
        (d(C.project(x), C.project(y)) <= d(x, y), [], "proved"),
        (d(C.project(x), C.project(y)) <= d(x, y) * 0.9, [], "refuted"),
        (d(C.project(x), y) <= d(x, y), [C.contains(y)], "proved"),
        (d(C.project(x), y) <= d(x, y), [], "refuted"),
        (f(after) - f(s) <= d(x, s) ** 2 / 4, given, "proved"),
        (f(after) - f(s) <= d(x, s) ** 2 / 8, given, "proved"),
        (f(after) - f(s) <= d(x, s) ** 2 / 16, given, "refuted"),
        (f(f.prox(x, mu)) <= f(x), [f.strongly_convex(mu)], "proved"),
        (d(M.exp(x, u), M.exp(x, v)) >= M.norm(x, u - v), [], "proved"),
        (hd.equal(M.log(x, M.exp(x, t * u)), u * t), [], "proved"),
        (sp.Eq(d(x, y), d(y, x)), [], "proved"),
        (hd.equal(C.project(x), x), [], "refuted"),
        (sp.cosh(d(x, y)) >= 1, [], "proved"),
        (t * d(x, y) / d(x, y) <= t, [], "undecided"),
        (t * d(x, y) / d(x, y) <= t, [d(x, y) > 0], "proved"),
        (f(f.prox(x, 1)) <= f(x), [], "undecided"),
        (M.norm(x, f.gradient(x)) >= 0, [f.convex()], "undecided"),
        (M.norm(x, f.gradient(x)) >= 0, [f.smooth(mu)], "proved"),
        (M.norm(x, f.gradient(x)) >= 0, [f.differentiable()], "proved"),
    ],
    ids=lambda value: repr(value)[:50],
)
def test_verdicts(conclusion, hypotheses, verdict):
    assert record(conclusion, hypotheses)["verdict"] == verdict


def test_the_record_shows_what_was_proved():
    found = record(mu * d(C.project(x), y) <= mu * d(x, y), [C.contains(y), t > 0])
    assert found["statement"] == [r"\mu\, d(P_{{C}}({x}), {y}) \le \mu\, d({x}, {y})"]
    assert r"\mu > 0" in found["hypotheses"] and found["unneeded"] == ["t > 0"]
    assert {"comparison", "projection"} <= {*found["axioms"]} and found["trusts"] == []
    assert all(step["formula"] and step["by"] for step in found["proof"])


def test_the_curvature_is_a_hypothesis():
    H = hd.Hyperbolic(mu)
    p, q, r = H.points("p q r")
    flat = H.norm(p, H.log(p, q) - H.log(p, r))
    assert record(H.dist(q, r) <= flat)["witness"]["space"].startswith("Hyperboloid")
    a, b, e = (E := hd.Hadamard(0)).points("a b e")
    assert record(E.dist(b, e) <= E.norm(a, E.log(a, b) - E.log(a, e)))["verdict"] == "proved"


def test_a_proof_that_fails_leaves_a_true_statement_undecided():
    triangle = d(x, s) <= d(x, y) + d(y, s)
    assert record(triangle, proof=lambda p: p.conclude(hd.cite("triangle")(z=s, x=x, y=y)))["verdict"] == "proved"
    assert record(triangle, proof=lambda p: p.conclude())["verdict"] == "undecided"


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda: M.inner(y, u, v), "is tangent at x"),
        (lambda: hd.theorem(M.norm(x, u + M.log(y, x)) >= 0), "is tangent at y"),
        (lambda: M.dist(x, u), "does not apply"),
        (lambda: x + y, "does not apply"),
        (lambda: hd.theorem(d(x, y) == d(y, x)), "equal"),
        (lambda: hd.theorem(0 <= d(x, y) <= 1), "two relations"),
        (lambda: hd.theorem(d(x, y)), "a relation is needed"),
        (lambda: hd.theorem(t**2 >= 0), "already reduced"),
        (lambda: hd.theorem(sp.gamma(t) <= d(x, y)), "cannot hold"),
        (lambda: hd.theorem(d(x, *hd.Hyperbolic(1).points("p")) >= 0), "two different manifolds"),
        (lambda: hd.theorem(mu * d(x, y) >= sp.Symbol("mu", real=True)), "both written"),
        (lambda: hd.Hyperbolic(-1), "positive"),
        (lambda: hd.cite("flatness"), "neither an axiom"),
        (lambda: hd.cite("triangle")(w=x), "no variable w"),
    ],
)
def test_an_ill_formed_statement_gets_a_clear_error(mistake, words):
    with pytest.raises(hb.InputError, match=words):
        mistake()


def test_a_file_of_theorems_gives_a_report(command, tmp_path):
    path = tmp_path / "own.py"
    lines = ["import horoball_derive as hd", "M = hd.Hadamard()", "sign = hd.theorem(M.dist(*M.points('x y')) >= 0)"]
    path.write_text("\n".join(lines))
    assert command("report", path, "--out", tmp_path / "out").exit_code == 0
    (found,) = json.loads((tmp_path / "out" / "claims.json").read_text())["claims"]
    assert (found["id"], found["verdict"], found["axioms"]) == ("own.sign", "proved", ["distance"])
    assert 'id="axiom-distance"' in (tmp_path / "out" / "index.html").read_text()


def test_a_huge_power_or_number_gets_a_plain_answer():
    M = hd.Hadamard()
    x, y = M.points("x y")
    (record,) = check([hd.theorem(M.dist(x, y) ** 256 >= 0)._horoball_claim])
    assert record.verdict in ("proved", "tested")
    with pytest.raises(hb.InputError, match="more than 1000 digits"):
        hd.theorem(M.dist(x, y) <= 10**5000)


def test_a_quotient_that_may_be_undefined_is_undecided_without_a_warning():
    M = hd.Hadamard()
    distance = M.dist(*M.points("x y"))
    (record,) = check([hd.theorem(distance / distance <= 1)._horoball_claim])
    assert record.surprise == "undecided, not tested or proved"
    assert "Warning" not in str(record.as_json())
