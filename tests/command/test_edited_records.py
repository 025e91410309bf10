"""Every field of a stored run is checked by `horoball verify`, or is named as one that was not."""

import copy
import json
import random
import re
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import reduce
from operator import getitem
from pathlib import Path

import numpy as np
import pytest
import typer
from typer.testing import CliRunner

import horoball as hb
from horoball_cli.solve import stored
from oracle import mp, number
from spaces import cloud

TABLE = "a,0.5,0.25\nb,-0.125,0.5\na,0.1,-0.3\nb,0.3,0.3\na,-0.4,0.1\nb,0,-0.2\na,0.1,0.05\n"
RUNS = {
    "mean": "mean",
    "median": "median",
    "ball": "ball",
    "in a ball": "mean --ball-center 0.5,0.5 --ball-radius 0.25",
    "in a polyhedron": "mean --half-space 1,0,-0.5 --half-space 0,1,-0.5",
    "groups": "ball --group",
}
# Nothing else may be passed over. The options state the problem, so they are printed instead.
MAY_BE_UNCHECKED = ("versions", "results.residual", "results.iterations", "results.witness", "results.compare")
OTHER_WORDS = {"converged": "stalled", "mean": "median", "median": "mean", "ball": "mean", "poincare": "euclidean"}


@pytest.fixture
def record(command, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("points.csv").write_text(TABLE)

    def solve(words, digits=None, source="points.csv", space="poincare"):
        options = ["--space", space, "--record", "run.json", *["--digits", digits] * bool(digits)]
        assert command("solve", *words.split(), source, *options).exit_code == 0
        return json.loads(Path("run.json").read_text())

    return solve


@pytest.fixture
def verify():
    alone = typer.Typer(add_completion=False)  # quicker to start than the whole command
    alone.command()(stored.verify)

    def run_on(run):
        Path("edited.json").write_text(json.dumps(run))
        return CliRunner().invoke(alone, ["edited.json"], catch_exceptions=False)

    return run_on


def places(value, path=()):
    yield path, value
    for key, part in value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ():
        yield from places(part, (*path, key))


def replaced(run, path, value):
    if not path:
        return value
    twin = copy.deepcopy(run)
    reduce(getitem, path[:-1], twin)[path[-1]] = value
    return twin


def scaled(text, change):
    with localcontext(prec=400):
        return str(Decimal(text) * (1 + change) or change)


def another(path, value, generator, digits):
    """Numbers move by little more than the precision. A bound moves inwards, since a wider one is still true."""
    change = Decimal(10) ** -generator.randint(1, digits - 1 if digits else 10)
    if isinstance(value, dict):
        return value | {"remark": "checked twice"}
    if isinstance(value, list):
        return value[:-1] if value else ["1,1,0"]
    if isinstance(value, int):
        return not value if isinstance(value, bool) else value + 1
    if not isinstance(value, str) or not re.fullmatch(r"-?[\d.]+(e[+-]?\d+)?", value) or value.count(".") > 1:
        return OTHER_WORDS.get(value, "0.5")
    if path[-1] == "error_bound":
        return scaled(value, Decimal("-0.999"))
    if path[-2:] == ("value_bounds", 1):
        return scaled(value, -change)
    is_lower = path[-1] == "lower_bound" or path[-2:] == ("value_bounds", 0)
    return scaled(value, change if is_lower else change * generator.choice([-1, 1]))


def line(result, start):
    return next(text for text in result.stdout.splitlines() if text.startswith(start))


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("name", RUNS)
def test_each_edited_field_fails_or_is_named(record, verify, name, digits):
    if name == "mean":
        np.save("theirs.npy", [0.1, 0.1])
    run, generator = record(RUNS[name] + " --compare theirs.npy" * (name == "mean"), digits), random.Random(name)
    honest = verify(run)
    assert honest.exit_code == 0
    for path, value in places(run):
        result = verify(replaced(run, path, another(path, value, generator, digits)))
        if result.exit_code:
            assert "not verified" in result.output or "error:" in result.stderr
            continue
        field, unchecked = ".".join(key for key in path if isinstance(key, str)), line(result, "not checked")
        if excuse := next((start for start in MAY_BE_UNCHECKED if field.startswith(start)), None):
            assert excuse in unchecked, path
        elif isinstance(value, dict):
            assert f"{field}.'remark' (unknown)".lstrip(".") in unchecked, path
        else:
            assert path[0] == "options", path
            assert field in unchecked or line(result, "options") != line(honest, "options"), path


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("name", RUNS)
def test_wide_bounds_excuse_no_other_field(record, verify, name, digits):
    run, generator = record(RUNS[name], digits), random.Random(name)
    printed, result = verify(run).stdout, run["results"][-1]
    result |= {"value_bounds": ["0", "100"], "error_bound": "100"}
    result |= {"lower_bound": "0"} if "support" in result else {}
    assert verify(run).stdout == printed
    edits = [another(("value",), result["value"], generator, digits) for _ in range(6)]
    for value in ("0.001", "0e5", f"{float(result['value']):.2f}", *edits):
        edited = result | {"value": value, "radius": result["radius"] and value}
        assert "is not proved" in line(verify(replaced(run, ("results", -1), edited)), "not verified")
    assert verify(replaced(run, ("results", -1, "point", 0), "0.75")).exit_code == 1


@pytest.mark.parametrize("digits", [None, 20])
def test_a_false_support_fails(record, verify, digits):
    run = record("ball", digits)
    first, second, *rest = run["results"][0]["support"]
    shift = Decimal("1e-18" if digits else "1e-10")
    more, less = str(Decimal(first["weight"]) + shift), str(Decimal(second["weight"]) - shift)
    for support, words in (
        ([first | {"weight": more}, second | {"weight": less}, *rest], "not the mean"),
        ([first, second, *rest, {"row": 6, "label": "a", "weight": "1e-40"}], "not on the rim"),
        ([first, second, *rest, first | {"weight": "1e-40"}], "not a set"),
        ([first | {"weight": "1"}], "not the mean"),
        ([], "not a set"),
    ):
        assert words in line(verify(replaced(run, ("results", 0, "support"), support)), "not verified")


def test_an_estimated_support_is_disowned(record, verify):
    result = verify(record("ball --method long-step"))
    assert (result.exit_code, "results.support" in line(result, "not checked")) == (0, True)
    assert "rim" not in result.stdout


@pytest.mark.parametrize("digits", [None, 30])
def test_the_printed_bounds_hold_the_true_radius(record, verify, digits):
    Path("points.csv").write_text("0.5,0\n-0.5,0\n0,0.125\n")
    low, high = re.search(r"between (\S+) and (\S+)", verify(record("ball", digits)).stdout).groups()
    assert number(Fraction(low)) <= mp.log(3) <= number(Fraction(high))
    assert Fraction(high) - Fraction(low) < 10.0 ** -(digits or 17)


def test_missing_repeated_and_mistyped_fields_are_damage(record, verify, command):
    run = record("ball")
    result = run["results"][0]
    for key in result:
        rest = {name: value for name, value in result.items() if name != key}
        assert verify(replaced(run, ("results", 0), rest)).exit_code == 2, key
        assert verify(replaced(run, ("results", 0, key), True)).exit_code == 2, key
    Path("run.json").write_text(json.dumps(run).replace('"radius"', '"radius": "0.001", "radius"'))
    assert "'radius' twice" in command("verify", "run.json").stderr


def test_text_in_a_record_cannot_pass_for_a_verdict(record, verify):
    run = record("mean")
    run["results"][0] |= {"witness": None, "no_certificate": "\nverified", "\nverified": 1}
    assert not re.search("^verified", verify(run).stdout, re.MULTILINE)


@pytest.mark.parametrize(
    ("space", "M", "spread"),
    [
        ("poincare", hb.PoincareBall(3), 15),
        ("hyperboloid", hb.Hyperboloid(3), 1e-9),
        ("polar", hb.Polar(), 20),
        ("spd", hb.SPD(2), 8),
        ("hpd", hb.HPD(2), 1),
        ("lorentz-cone", hb.LorentzCone(4), 8),
        ("euclidean", hb.Euclidean(2), 1e100),
    ],
    ids=str,
)
@pytest.mark.parametrize("problem", ["mean", "median", "ball"])
def test_honest_records_of_hard_data_pass_and_edited_ones_fail(record, verify, problem, space, M, spread):
    np.save("points.npy", cloud(M, 5, spread=spread))
    run = record(problem, None, "points.npy", space)
    assert verify(run).exit_code == 0
    result = run["results"][0]
    value = scaled(result["value"], Decimal("-0.001"))
    result |= {"value": value, "radius": result["radius"] and value, "value_bounds": ["0", "1e300"]}
    assert verify(run).exit_code == 1


def test_a_time_coordinate_of_few_digits_passes(record, verify):
    for seed in range(4):
        np.save("points.npy", cloud(hb.Hyperboloid(3), 5, seed))
        assert verify(record("mean", 1, "points.npy", "hyperboloid")).exit_code == 0
