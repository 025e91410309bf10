"""The one-variable prover proves what is true, and refutes its nearest false twins."""

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from false_statements import evaluate, is_proved_without_a_search
from horoball_derive.calculus.exponential_sums import factors
from horoball_derive.calculus.held import hold
from horoball_derive.evidence.inequalities.decision import decide

Q = "(coth(z) - 1/z)"
W = f"(3*{Q} - tanh(z))"

TWINS = [
    (f"1/2 - {Q}/2", f"0.499 - {Q}/2"),
    ("1/2 - tanh(z)/2", "1/2 - 1e-30 - tanh(z)/2"),
    (f"1 - {Q}", f"1 - 1e-30 - {Q}"),
    (f"2 - {W}", f"1.99 - {W}"),
    (f"4*z^3/15 - {W}", f"(4/15 - 1e-30)*z^3 - {W}"),
    (f"0.471 - tanh(z) + {Q}", f"0.470 - tanh(z) + {Q}"),
    ("sinh(z) - z - z^3/6", "sinh(z) - z - z^3/6 - z^5/119"),
    ("exp(z/3) - z/3 - 1", "exp(z/3) - z/2 - 1"),
    ("(z - 40)^2 + 1e-30*cosh(z/50)", "(z - 40)^2 - 1e-30*cosh(z/50)"),
    ("z^2 - 2*z + 2", "1/(z - 1)"),
    ("1", "-1"),
]


@pytest.mark.parametrize(("true", "false"), TWINS, ids=str)
def test_twins(true, false):
    assert decide(f"{true} > 0", ["z > 0"]).verdict == "proved"
    assert not evaluate(f"{false} > 0", decide(f"{false} > 0", ["z > 0"]).witness["values"])


@pytest.mark.parametrize(
    ("statement", "assume", "verdict"),
    [
        ("sinh(z) < 3", "0 < z <= 9/5", "proved"),
        ("sinh(z) < 3", "1 <= z <= 2", "refuted"),
        ("exp(z) > z^10", "z >= 36", "proved"),
        ("exp(z) > z^10", "z >= 35", "refuted"),
        ("z > 4", "z >= 4", "refuted"),
    ],
)
def test_intervals(statement, assume, verdict):
    assert decide(statement, [assume]).verdict == verdict


@pytest.mark.parametrize("touching", ["(z^2 - 2)^2", "(exp(z) - 3)^2", "(z - 1)^2"])
def test_a_zero_without_a_change_of_sign_is_never_proved(touching):
    assert not is_proved_without_a_search(f"{touching} > 0", ["z > 0"])


@pytest.mark.parametrize("outside", ["sin(z) + 2", "exp(z**2)", "sqrt(z)", "0.5 + z", "exp(z + pi)", "z + w"])
def test_other_functions_are_no_exponential_sums(outside):
    with pytest.raises(ValueError, match="not a rational function"):
        factors(hold(sp.sympify(outside)), sp.Symbol("z"))


@given(st.lists(st.tuples(st.integers(-5, 5), st.integers(0, 2), st.integers(-2, 2)), min_size=2, max_size=5))
def test_a_proof_never_contradicts_a_value(terms):
    statement = " + ".join(f"({c})*z^{i}*exp({j}*z)" for c, i, j in terms) + " > 0"
    if is_proved_without_a_search(statement, ["z > 0"]):
        assert all(evaluate(statement, {"z": f"1.25^({k})"}) for k in range(-30, 25, 2))
