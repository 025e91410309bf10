"""The claim engine gives each of its five verdicts, and each kind of evidence can fail."""

from functools import partial

import pytest
import sympy as sp

import horoball as hb
from horoball_derive.evidence.claim import Claim, check, select
from horoball_derive.evidence.exact import Certificate, Counterexample, FalseTwin, Identity
from horoball_derive.evidence.experiment import Experiment, Outcome
from horoball_derive.evidence.positivity import Positive
from horoball_derive.evidence.sampled import Property
from horoball_derive.evidence.variables import Point, Real
from horoball_derive.evidence.verdict import Citation, Verdict

z = sp.Symbol("z", real=True)
PLANES = [partial(hb.Hyperboloid, 2)]


def triangle(factor):
    def sides(M, x, y):
        return M.dist(x, y), (M.dist(x, M.origin) + M.dist(y, M.origin)) * factor

    return Property("", PLANES, {"x": Point(None, 3), "y": Point(None, 3)}, sides, "<=")


def outcome(holds):
    return lambda: Outcome(holds, 1, 2)


PROOF = Identity("", lambda: [(sp.cosh(z) ** 2, 1 + sp.sinh(z) ** 2)])
EVIDENCE = [
    ("proved", PROOF),
    ("undecided", Identity("", lambda: [(sp.cosh(z), sp.sinh(z))])),
    ("undecided", Identity("", list)),
    ("refuted", Counterexample("", lambda: z**2 >= z, {z: "1/2"})),
    ("refuted", Counterexample("", lambda: sp.tanh(z) >= z, {z: "1e-30"})),
    ("undecided", Counterexample("", lambda: z**2 >= z, {z: "2"})),
    ("undecided", Counterexample("", lambda: z**2 >= z, {z: "1/2"}, hypotheses=[z > 1])),
    (
        "undecided",
        Counterexample("", lambda: sp.Eq(sp.cosh(z) ** 2, 1 + sp.sinh(z) ** 2, evaluate=False), {z: "1"}),
    ),
    ("proved", Certificate("", lambda: [(z**2 - 2 * z + 1, (z - 1) ** 2)])),
    ("undecided", Certificate("", lambda: [(z**2 - 3 * z + 1, (z - 1) ** 2)])),
    ("undecided", Certificate("", lambda: [(z**3, z**3)])),
    ("proved", Positive("", lambda: z - sp.tanh(z))),
    ("refuted", Positive("", lambda: sp.tanh(z) - z / 2)),
    ("proved", FalseTwin("", Positive("", lambda: sp.tanh(z) - z / 2))),
    ("undecided", FalseTwin("", Positive("", lambda: z - sp.tanh(z)))),
    ("tested", triangle(1)),
    ("refuted", triangle(0.9)),
    ("undecided", Property("", PLANES, {"t": Real(0, 1)}, lambda M, t: None)),
    (
        "undecided",
        Property("", PLANES, {"t": Real(1, 2)}, lambda M, t: (t + 10 ** (45 - 2 * M.digits) * t.context.one, t)),
    ),
    ("tested", Experiment("", {}, outcome(True))),
    ("refuted", Experiment("", {}, outcome(False), outcome(False))),
    ("undecided", Experiment("", {}, outcome(False), outcome(True))),
    ("undecided", Experiment("", {}, outcome(False))),
    ("cited", Citation("", "a textbook")),
]


def claim(name, *evidence, **more):
    return Claim(name, "", [], "", "", evidence, Verdict.PROVED, **more)


def verdicts(*claims):
    return [record.verdict for record in check(claims, claims)]


@pytest.mark.parametrize(("expected", "evidence"), EVIDENCE)
def test_verdicts_are_computed(expected, evidence):
    (record,) = check([claim("a", evidence)], [])
    assert record.verdict == expected
    assert record.as_expected == (expected == "proved")
    assert (record.as_json()["witness"] is not None) == (expected == "refuted")


def test_a_sampled_witness_replays():
    witness = triangle(0.9).examine().witness
    assert triangle(0.9).trial(PLANES[0], witness["cube"], digits=50).violated
    assert not triangle(1).trial(PLANES[0], witness["cube"], digits=50).violated


def test_the_weakest_part_decides_and_a_cross_check_can_only_refute():
    assert verdicts(
        claim("a", PROOF, triangle(1)),
        claim("b", PROOF, cross_checks=[triangle(1)]),
        claim("c", PROOF, cross_checks=[triangle(0.9)]),
    ) == ["tested", "proved", "refuted"]


def test_a_claim_is_no_stronger_than_what_it_rests_on():
    assert verdicts(
        claim("a", triangle(1)),
        claim("b", PROOF, rests_on=["a"]),
        claim("c", triangle(0.9)),
        claim("d", PROOF, rests_on=["c"]),
    ) == ["tested", "tested", "refuted", "undecided"]


def test_a_witness_does_not_refute_while_another_part_is_in_doubt():
    witness, doubt = Counterexample("", lambda: z**2 >= z, {z: "1/2"}), Identity("", lambda: [(z, 1)])
    assert verdicts(claim("a", witness, PROOF), claim("b", witness, doubt)) == ["refuted", "undecided"]


def test_faulty_declarations():
    with pytest.raises(ValueError, match="rests on itself"):
        verdicts(claim("a", PROOF, rests_on=["b"]), claim("b", PROOF, rests_on=["a"]))
    with pytest.raises(ValueError, match="nothing declares"):
        verdicts(claim("a", PROOF, rests_on=["b"]))
    with pytest.raises(ValueError, match="twice"):
        verdicts(claim("a", PROOF), claim("a", PROOF))
    with pytest.raises(ValueError, match="no evidence"):
        claim("a")


def test_a_prefix_ends_at_a_dot_or_a_hyphen():
    claims = [claim(name, PROOF) for name in ("p.eq-1", "p.eq-1-corrected", "p.eq-10", "pq.eq-1")]
    assert [len(select(claims, prefix)) for prefix in ("p", "p.eq-1", "p.e", "x")] == [3, 2, 3, 0]
