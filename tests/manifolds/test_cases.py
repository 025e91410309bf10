"""Small inputs, one for each kind of fault that other libraries are known for."""

import json
from pathlib import Path

import numpy as np
import pytest

import horoball as hb
from oracle import exact, length

CASES = json.loads((Path(__file__).parents[1] / "data" / "cases.json").read_text())["cases"]


def run(case, digits):
    inputs, operation = case["inputs"], case["op"]
    size = np.shape(next(iter(inputs.values())))[-1]
    M = {
        "spd": lambda: hb.SPD(size, digits=digits),
        "poincare": lambda: hb.PoincareBall(size, case["kappa"], digits=digits),
        "hyperboloid": lambda: hb.Hyperboloid(size - 1, case["kappa"], digits=digits),
    }[case["space"]]()
    if operation in ("mean", "median"):
        return getattr(hb, operation)(M, inputs["points"]).point
    if operation == "grad_sqdist":
        return hb.objectives.DistancePower(M, [inputs["y"]]).gradient(inputs["x"]) * 2
    if operation == "to_hyperboloid":
        return hb.convert(inputs["x"], M, hb.Hyperboloid(size, case["kappa"], digits=digits))
    return getattr(M, operation)(**inputs)


@pytest.mark.parametrize("digits", [None, 50])
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_case(case, digits):
    if case["expected"] == "error":
        with pytest.raises(hb.InputError) as refusal:
            run(case, digits)
        assert not isinstance(refusal.value, hb.RangeError)
        assert (refusal.value.argument, refusal.value.row) in [("y", None), ("points", 1)]
        return
    expected = exact(case["expected"])
    # The stored values have 50 digits. The spread mean has a matrix of condition number 6e6.
    tolerance = 1e-49 if digits else 1e-10 if case["id"] == "spd-mean-spread" else 1e-14
    assert length(exact(run(case, digits)) - expected) <= tolerance * length(expected)


def test_the_stored_cases_are_those_of_the_data_folder(real_data):
    originals = json.loads((real_data / "cases.json").read_text())
    assert [{key: value for key, value in case.items() if key != "why"} for case in originals] == CASES
