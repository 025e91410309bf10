"""`horoball prove`: its parser, and verdicts that are right."""

import json
import re
from contextlib import suppress
from fractions import Fraction

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import horoball as hb
from horoball_derive.evidence.decision import decide
from horoball_derive.evidence.one_line import one_line_claim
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
]


def is_true_at(statement, values):
    """Python reads the statement itself here, in mpmath."""
    with mpmath.workdps(120):
        numbers = {
            name: mpmath.mpf(Fraction(text).numerator) / Fraction(text).denominator for name, text in values.items()
        }
        return eval(
            re.sub(r"\b\d[\d.]*(e-\d+)?", r"mpf('\g<0>')", statement.replace("^", "**")),
            {**vars(mpmath), **numbers, "abs": abs},
        )


@pytest.mark.parametrize(("true", "false", "assume"), PAIRS)
def test_verdicts(true, false, assume):
    assumptions = [assume] * bool(assume)
    assert decide(true, assumptions).verdict == "proved"
    witness = decide(false, assumptions).witness
    assert not assume or all(is_true_at(f"({assume},)" if "," not in assume else assume, witness["values"]))
    assert witness["left"] == witness["right"] or not is_true_at(false, witness["values"])


@pytest.mark.parametrize(
    ("statement", "assume"),
    [
        ("(z^2 - 2)^2 > 0", []),
        ("sqrt(-1 - z^2) >= 0", []),
        ("x <= y", ["x < y"]),
        ("1/(z - z) > 0", []),
        ("sin(z) < 1", []),
        ("sqrt(-1 - z^2)^0 > 0", []),
        ("x^n > 0", ["x < 0"]),
    ],
)
def test_what_is_beyond_it_stays_undecided(statement, assume):
    assert decide(statement, assume).verdict == "undecided"


@pytest.mark.parametrize("statement", ["exp(atan(tan(z))) > 0.21", "log(atan(tan(z)) + 2) > -0.84"])
def test_a_constant_slope_does_not_make_a_line(statement):
    assert not is_true_at(statement, {"z": "1.571"})
    assert decide(statement, ["0 <= z <= 2"]).verdict != "proved"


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
        assert all(is_true_at(statement.replace(">= 0", ">= -1e-100"), {"z": z}) for z in grid)
    else:
        assert not is_true_at(statement, found.witness["values"])


WORDS = "z x 1 0 2.5 1e9 9 pi + - * / ** ^ ( ) ( ) , < >= == and sinh( log( sqrt( . _ lambda if not [ ' j é"
PIECES = st.sampled_from([*WORDS.split(), " "])


@settings(max_examples=1500)
@given(st.one_of(st.text(max_size=30), st.lists(PIECES, max_size=14).map("".join).map("{} < z".format)))
def test_the_parser_gives_a_claim_or_a_clear_error(text):
    with suppress(hb.InputError):
        assert one_line_claim(text, [text], Verdict.PROVED).statement


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("__import__('os').system('true') > 0", "character"),
        ("z.real > 0", "not a number"),
        ("exit(1) > 0", "not one of the functions"),
        ("__class__ > 0", "not a number"),
        ("0x10 > 1j", "not a number"),
        ("2z > 0", "cannot be read"),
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
