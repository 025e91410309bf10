"""The one-variable prover proves what is true, and refutes its nearest false twins."""

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational as R
from sympy import cosh, coth, exp, sinh, tanh

from horoball_derive.evidence.positivity import prove_positive

z = sp.Symbol("z", positive=True)
Q = coth(z) - 1 / z
W = 3 * Q - tanh(z)
TINY = R(1, 10**30)

TWINS = [
    (R(1, 2) - Q / 2, R("0.499") - Q / 2),
    (R(1, 2) - tanh(z) / 2, R(1, 2) - TINY - tanh(z) / 2),
    (1 - Q, 1 - TINY - Q),
    (2 - W, R("1.99") - W),
    (4 * z**3 / 15 - W, (R(4, 15) - TINY) * z**3 - W),
    (R("0.471") - tanh(z) + Q, R("0.470") - tanh(z) + Q),
    (sinh(z) - z - z**3 / 6, sinh(z) - z - z**3 / 6 - z**5 / 119),
    (exp(z / 3) - z / 3 - 1, exp(z / 3) - z / 2 - 1),
    ((z - 40) ** 2 + TINY * cosh(z / 50), (z - 40) ** 2 - TINY * cosh(z / 50)),
    (z**2 - 2 * z + 2, 1 / (z - 1)),
    (sp.S.One + 0 * z, -sp.S.One),
]


@pytest.mark.parametrize(("true", "false"), TWINS, ids=str)
def test_twins(true, false):
    assert prove_positive(true, z).verdict == "proved"
    finding = prove_positive(false, z)
    assert finding.verdict == "refuted"
    assert false.subs(z, R(finding.witness["values"]["z"])).evalf(50, maxn=2000) <= 0


def test_intervals():
    assert prove_positive(3 - sinh(z), z, 0, R(9, 5)).verdict == "proved"
    assert prove_positive(3 - sinh(z), z, 1, 2).verdict == "refuted"
    assert prove_positive(exp(z) - z**10, z, 36).verdict == "proved"
    assert prove_positive(exp(z) - z**10, z, 35).verdict == "refuted"
    assert prove_positive(z - 4, z, 4).verdict != "proved"
    assert prove_positive(sp.S.Zero, z).verdict == "refuted"


@pytest.mark.parametrize("touching", [(z**2 - 2) ** 2, (exp(z) - 3) ** 2, 1 / (z - 3) ** 2, (z - 1) ** 2], ids=str)
def test_a_zero_or_a_pole_without_a_change_of_sign_is_never_proved(touching):
    assert prove_positive(touching, z).verdict != "proved"


@pytest.mark.parametrize(
    "outside", [sp.sin(z) + 2, exp(z**2), sp.sqrt(z), 0.5 + z, exp(z + sp.pi), z + sp.Symbol("w")], ids=str
)
def test_other_functions_are_refused(outside):
    with pytest.raises(ValueError, match="not a rational function"):
        prove_positive(outside, z)


@given(st.lists(st.tuples(st.integers(-5, 5), st.integers(0, 2), st.integers(-2, 2)), min_size=2, max_size=5))
def test_a_proof_never_contradicts_a_value(terms):
    expr = sp.Add(*(c * z**i * exp(j * z) for c, i, j in terms))
    if prove_positive(expr, z).verdict == "proved":
        assert all(expr.subs(z, R(5, 4) ** k).evalf(30) > 0 for k in range(-30, 25))
