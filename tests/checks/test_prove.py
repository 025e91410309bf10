"""`horoball prove`: its parser, and verdicts that are right."""

import json
import subprocess
from collections import Counter
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import horoball as hb
from false_statements import CIRCULAR, FUNCTIONS, evaluate, false_statements, is_proved_without_a_search
from false_twins import false_twins
from horoball.arithmetic.arb import precision
from horoball_derive.evidence.inequalities import decision
from horoball_derive.evidence.inequalities.decision import decide
from horoball_derive.evidence.inequalities.one_line import OneLine, one_line_claim
from horoball_derive.evidence.verdict import Verdict

UNIT_SQUARE = "0 <= x <= 1, 0 <= y <= 1"

# Each true statement comes with a false neighbour.
PAIRS = [
    ("z*coth(z) >= 1", "z*coth(z) >= 1.000001", "z > 0"),
    ("z*coth(z) > 1", "z*coth(z) > 1 + 1e-30", "z != 0"),
    ("z*coth(z) <= 1 + z^2/3", "z*coth(z) <= 1 + z^2/3.0001", "z > 0"),
    ("1 <= z*coth(z) <= 1 + z", "1 <= z*coth(z) <= 1 + 0.999*z", "z > 0"),
    ("exp(z) >= 1 + z", "exp(z) > 1 + z", ""),
    ("exp(z - 1/7) >= z + 6/7", "exp(z - 1/7) > z + 6/7", ""),
    ("exp(z - 1/7) >= z + 6/7", "exp(z - 1/7) >= z + 6/7 + 1e-20", ""),
    ("cosh(z) >= cosh(1)", "cosh(z) > cosh(1)", "z >= 1"),
    ("(z^2 - 2)^2 >= 0", "(z^2 - 2)^2 >= 1e-30", ""),
    ("z*(1 - z) > 0", "z*(0.999999 - z) > 0", "0 < z < 1"),
    ("tanh(z) >= z", "tanh(z) >= 0.9999*z", "z <= 0"),
    ("(3*z - 1)*(exp(3*z) - e) >= 0", "(3*z - 1)*(exp(3*z) - 2.71828) >= 0", ""),
    ("1/(z - 1/3)^2 > 0", "1/(z - 1/3)^3 > 0", ""),
    ("exp(z) >= z^100", "exp(z) >= z^101", "z >= 650"),
    ("log(1 + z) <= z", "log(1 + z) <= z - z^2/2", "z > -1"),
    ("log(z) < z - 1", "log(z) < z - 1.00001", "z > 1"),
    ("sqrt(z) <= (1 + z)/2", "sqrt(z) < (1 + z)/2", "z >= 0"),
    ("exp(z^2) >= 1 + z^2", "exp(z^2) >= 1 + 1.001*z^2", ""),
    ("sin(z) <= z", "sin(z) <= 0.9999*z", "0 <= z <= 2"),
    ("log(z) >= log(2)", "log(z) > log(2)", "2 <= z <= 5"),
    ("abs(z) >= z", "sqrt(z^2) <= z", ""),
    ("cosh(z)^2 - sinh(z)^2 == 1", "sinh(2*z) == 2*sinh(z)", ""),
    ("e^pi > pi^e", "e^pi < pi^e", ""),
    ("x^2 + y^2 >= 2*x*y", "x^2 + y^2 > 2*x*y", ""),
    ("sinh(x + y) >= sinh(x) + sinh(y)", "sinh(x + y) >= 1.001*sinh(x) + sinh(y)", "x >= 0 and y >= 0"),
    ("exp(x + y) >= 1 + x + y", "exp(x + y) >= 1 + x + 1.01*y", UNIT_SQUARE),
    ("(x - 0.3137)^2 + sinh(y - 0.7219)^2 + x*y/100 > 0.002", "(x - 0.3137)^2 + (y - 0.7219)^2 >= 1e-9", UNIT_SQUARE),
    ("x*y > 0", "x*y > 1e-9", "0 < x < 1, 0 < y < 1"),
    ("exp(0.693*z) >= 1 + 0.693*z", "exp(0.693*z) >= 1 + 0.694*z", ""),
    ("z^0 > 1/2", "z^0 > 2", "z > 0"),
    ("sqrt(x*y) == sqrt(x)*sqrt(y)", "sqrt(x*y) < (x + y)/2", "x >= 0, y >= 0"),
    ("log(x*y) == log(x) + log(y)", "log(x + y) == log(x) + log(y)", "x > 0, y > 0"),
    ("x^y > 0", "x^y > 1", "x > 0"),
    ("sin(pi/4)^2 == 1/2", "sin(pi/4)^2 > 1/2", ""),
    ("a > c", "a > c + 1e-9", "a > b, b > c"),
    ("1/L <= 1/mu", "1/L < 1/mu", "0 < mu <= L"),
    ("x*y <= 1/4", "x*y <= 1/4 - 1e-12", "x + y == 1"),
    ("x + y <= sqrt(2)", "x + y <= 1.41421356", "x^2 + y^2 <= 1"),
    ("max(x, y, 1) >= min(x + y, 2)/2", "max(x, y, 1) > min(x + y, 2)/2", ""),
    ("cos(x) < 3", "cos(x/7) + sin(x) < 1.97", ""),
    ("sin(x) <= x", "sin(x) <= x - 1e-40*x^4", "x >= 0"),
    ("sin(x) >= 2*x/pi", "sin(x) > 2*x/pi", "0 < x <= pi/2"),
    ("x^x >= exp(-1/e)", "x^x > exp(-1/e)", "x > 0"),
    ("(z^2 - 2)^2 + 1e-99 > 0", "(z^2 - 2)^2 > 0", ""),
    ("asin(x) <= pi*x/2", "acos(x) >= pi*(1 - x)/1.999", "0 <= x <= 1"),
    ("x*cot(x) < 1", "sec(x) >= 1", "0 < x < pi"),
    ("(1 + x)^r >= 1 + r*x", "(1 + x)^r > 1 + r*x", "x >= -1, r >= 1"),
    ("sin(x) - sin(y) < x - y", "sin(x) - sin(y) < 0.999*(x - y)", "x > y"),
    ("4*atan(1/5) - atan(1/239) == pi/4", "4*atan(1/5) - atan(1/238) == pi/4", ""),
    ("x^y >= 0", "x^y > 0", "x >= 0, y > 0"),
    ("(x + y)^p <= x^p + y^p", "(x + y)^p <= x^p + 0.999*y^p", "x > 0, y > 0, 0 < p <= 1"),
    ("(a - b)/log(a/b) > sqrt(a*b)", "(a - b)/log(a/b) > 1.000001*sqrt(a*b)", "0 < b < a"),
    ("sin(x*y) + cos(x + y) + x^2 + y^2 > 0.9", "sin(x*y) + cos(x + y) + x^2 + y^2 > 1", ""),
]


@pytest.mark.parametrize(("true", "false", "assume"), PAIRS)
def test_verdicts(true, false, assume):
    assumptions = [assume] * bool(assume)
    assert decide(true, assumptions).verdict == "proved"
    witness = decide(false, assumptions).witness
    assert not assume or all(evaluate(f"({assume},)" if "," not in assume else assume, witness["values"]))
    assert witness["left"] == witness["right"] or not evaluate(false, witness["values"])


@pytest.mark.parametrize(
    ("statement", "assume"),
    [
        ("(exp(z) - z - 2)^2 > 0", []),
        ("sqrt(-1 - z^2) >= 0", []),
        ("x <= y", ["x > y", "y > x"]),
        ("1/(z - z) > 0", []),
        ("sqrt(-1 - z^2)^0 > 0", []),
        ("x^n > 0", ["x < 0"]),
    ],
)
def test_what_is_beyond_it_stays_undecided(statement, assume):
    assert decide(statement, assume).verdict == "undecided"


@pytest.mark.parametrize(
    ("spellings", "assume"),
    [
        (["exp(x/(1 + x)) <= 1 + x", "x <= (1 + x)*ln(1 + x)", "e^(1/(x + 1))*(x + 1) >= e"], "x > -1"),
        (
            ["tan(x) > x", "sin(x) > x*cos(x)", "cot(x) < 1/x", "arctan(x) < x", "sin(2*x)/(1 + cos(2*x)) > x"],
            "0 < x < pi/2",
        ),
        (["abs(x + y) <= abs(x) + abs(y)", "sqrt(x^2) + max(y, -y) >= sqrt(x^2 + 2*x*y + y^2)"], "x < 9"),
    ],
)
def test_spelling_does_not_matter(spellings, assume):
    assert [text for text in spellings if decide(text, [assume]).verdict != "proved"] == []


def test_the_sample_of_inequalities(real_data):
    rows = json.loads((real_data / "inequalities.json").read_text())
    verdicts = Counter(
        (row["truth"], decide(row["statement"], [row["assume"]] * bool(row["assume"])).verdict) for row in rows
    )
    assert verdicts[False, "refuted"] == 19 and verdicts[True, "proved"] >= 45 and not verdicts[True, "refuted"]


def test_undecided_says_what_was_settled():
    reports = []
    found = decide("exp(z) > 0, (exp(z) - z - 2)^2 > 0", ["0 <= z <= 4"], reports.append)
    assert found.facts["settled"][0] == "everywhere, for exp(z) > 0" and reports[-1] == found
    (cell,) = found.facts["open"]
    root = {"z": "1.1461932206"}
    assert evaluate(cell.split(",")[0], root) and not evaluate(cell.split(",")[0], {"z": "1.2"})
    assert not any(evaluate(own.split(",")[0], root) for own in found.facts["settled"][1:])


def test_a_stopped_prover_keeps_its_last_whole_report(monkeypatch):
    report = json.dumps({"method": "Arb", "facts": {"settled": ["z <= 1"], "open": ["z >= 1"]}})

    def stopped(command, **_):
        raise subprocess.TimeoutExpired(command, 2, output=f"{report}\n{report[:20]}".encode())

    monkeypatch.setattr(subprocess, "run", stopped)
    why = OneLine("z > z - 1", [], 2).examine().facts["why"]
    assert why == "the limit of 2 seconds ran out. Proved: z <= 1. Open: z >= 1"


def test_the_record_names_z3_only_where_it_is_trusted(command):
    def trusts(*words):
        return json.loads(command("prove", *words, "--json").stdout)["trusts"]

    assert trusts("x*y <= 1/2", "--assume", "x^2 + y^2 == 1") == ["the scalar prover", "Z3"]
    assert trusts("sin(x) <= x", "--assume", "x >= 0") == ["the scalar prover"]


@pytest.mark.parametrize("statement", ["exp(atan(tan(z))) > 0.21", "log(atan(tan(z)) + 2) > -0.84"])
def test_a_constant_slope_does_not_make_a_line(statement):
    assert not evaluate(statement, {"z": "1.571"})
    assert decide(statement, ["0 <= z <= 2"]).verdict != "proved"


@pytest.mark.parametrize(
    ("statement", "assume", "witness"),
    [
        ("x < 1/2", ["x < 10^400*log(1 + 10^-400)"], None),
        ("x < 1/2", ["x < 10^40*log(1 + 10^-40)"], "1/2"),
        ("sqrt((x - 12)^2*(x - 13)) + x >= 13", [], "12"),
        ("sqrt((x - 1/7)^2*(x - 1)) + x >= 1", [], "1/7"),
        ("abs(x - 1)*(1 + abs(x) + sqrt(x^2*(x - 1))) == (x - 1)*(1 + abs(x) + sqrt(x^2*(x - 1)))", [], "0"),
        ("x^y > 0", ["x >= 0", "y > 0"], None),
        ("x^sqrt(9) >= 0", [], "-1"),
    ],
)
def test_false_at_an_awkward_point(statement, assume, witness):
    found = decide(statement, assume)
    assert found.verdict != "proved"
    assert witness is None or found.witness["values"] == {"x": witness}


@pytest.mark.parametrize("shift", ["1/7", "2/3", "3/11", "5/2"])
def test_exponentials_with_unlike_shifts_keep_them(shift):
    for one in ("cosh(1)^2 - sinh(1)^2", "cosh(1) - sinh(1)", "exp(1)/exp(2)"):
        statement = f"(cosh(x - {shift}) - 1)/(1 + x^2) >= 1e-20*({one})"
        assert not is_proved_without_a_search(statement, [f"x >= {shift}"])
    assert is_proved_without_a_search(f"cosh(x - {shift}) + sinh(1) >= 1 + sinh(1)*(1 - x^2)", [])


@pytest.mark.parametrize("first_seed", range(0, 300, 50))
def test_no_false_statement_is_proved(first_seed):
    assert is_proved_without_a_search("sqrt(x^2*(x - 1)) + x >= 1", ["x >= 1"])
    for planted in false_statements(50, first_seed):
        assert not is_proved_without_a_search(planted.statement, planted.assume, units=60), planted


@pytest.mark.parametrize("blind", [False, True])
def test_no_false_twin_is_proved(blind):
    assert is_proved_without_a_search("y*sinh(x) >= sinh(x*y)", ["x > 0", "0 <= y <= 1"], 3000, blind)
    for planted in false_twins(30, 30 * blind):
        assert not is_proved_without_a_search(planted.statement, planted.assume, 200, blind), planted


TERMS = st.sampled_from(
    ["1", "z", "z^2", "z^3", "exp(z)", "exp(-z/2)", "cosh(z - 1)", "z*sinh(z)", "tanh(z)", "1/(1 + z^2)"]
)


@settings(max_examples=40)
@given(st.lists(st.tuples(st.integers(-3, 3), TERMS), min_size=1, max_size=3), st.integers(-3, 2), st.integers(1, 4))
def test_random_statements_are_decided_rightly(terms, low, width):
    statement = " + ".join(f"({factor})*({term})" for factor, term in terms) + " >= 0"
    found = decide(statement, [f"{low} <= z <= {low + width}"])
    if found.verdict == "proved":
        grid = (str(low + Fraction(k * width, 32)) for k in range(33))
        assert all(evaluate(statement.replace(">= 0", ">= -1e-100"), {"z": z}) for z in grid)
    else:
        assert not evaluate(statement, found.witness["values"])


WORDS = "z x 1 0 2.5 1e9 9 pi + - * / ** ^ ( ) ( ) , < >= == and sinh( log( sqrt( . _ lambda if not [ ' j é"
PIECES = st.sampled_from([*WORDS.split(), " "])


@settings(max_examples=1500)
@given(st.one_of(st.text(max_size=30), st.lists(PIECES, max_size=14).map("".join).map("{} < z".format)))
def test_the_parser_gives_a_claim_or_a_clear_error(text):
    with suppress(hb.InputError):
        assert one_line_claim(text, [text], Verdict.PROVED).statement


NUMBERS = st.sampled_from(["z", "y", "0", "1", "-1", "1/2", "1e999", "1e-999", "pi", "e", "(z - z)", "1000"])
FORMULAS = st.recursive(
    NUMBERS,
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from(FUNCTIONS + CIRCULAR), inner)
        | st.builds("{}({}, {})".format, st.sampled_from(["max", "min"]), inner, inner)
    ),
    max_leaves=6,
)


@settings(max_examples=600)
@given(FORMULAS, FORMULAS)
def test_well_formed_text_gives_a_range_or_a_clear_error(formula, end):
    with suppress(hb.InputError), precision(decision.BITS):
        assert one_line_claim(f"{formula} < z", [f"z < {end}"], Verdict.PROVED).statement
        assert decision.read(f"{formula} < z", [f"z < {end}"])[2]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("__import__('os').system('true') > 0", "character"),
        ("z.real > 0", "not a number"),
        ("exit(1) > 0", "not one of the functions"),
        ("__class__ > 0", "not a number"),
        ("0x10 > 1j", "not a number"),
        ("2z > 0", "cannot be read"),
        ("max(z) > 0", "two arguments"),
        ("sin(z, 1) > 0", "one argument"),
        ("z + 1", "must compare"),
        ("z > 1/0", "divides by zero"),
        ("z" + "+z" * 600 + " > 0", "1000 characters"),
        ("-" * 200 + "z > 0", "nested"),
        ("(" * 400 + "z" + ")" * 400 + " > 0", "cannot be read"),
        ("9**9**9 > 0", "power beyond"),
        ("((z**99)**99) > 0", "power beyond"),
        ("1e9999 > z", "not a number"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(command, text, words):
    result = command("prove", text)
    assert (result.exit_code, result.stdout, result.stderr.count("\n"), words in result.stderr) == (2, "", 1, True)


def test_the_command(command):
    result = command("prove", "-z < 1", "--assume", "z > -1", "--assume", "z <= pi", "--json")
    assert (result.exit_code, json.loads(result.stdout)["verdict"]) == (0, "proved")
    result = command("prove", "z*coth(z) >= 2", "--assume", "z > 0")
    assert (result.exit_code, result.stdout.splitlines()[:2]) == (1, ["refuted", "witness: z = 1"])
    result = command("prove", "z > 0", "--seconds", 0.01)
    assert (result.exit_code, result.stdout.split()[0], "ran out" in result.stdout) == (1, "undecided", True)
    assert "--assume: leaves no value" in command("prove", "z > 0", "--assume", "1 < z < 0").stderr
