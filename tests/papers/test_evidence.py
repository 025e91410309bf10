"""The claim engine gives each of its five verdicts, and each kind of evidence can fail."""

from functools import partial

import pytest

import horoball as hb
from horoball_derive.evidence.claim import Claim, check, select
from horoball_derive.evidence.experiment import Experiment, Outcome
from horoball_derive.evidence.sampled import Property
from horoball_derive.evidence.stated import Against, FalseTwin, Stated
from horoball_derive.evidence.variables import Point, Real
from horoball_derive.evidence.verdict import Citation, Verdict
from horoball_derive.finders.lemma import Lemma
from horoball_derive.logic.language import equal, reals
from horoball_derive.logic.reals import cosh, sinh, tanh
from horoball_derive.logic.statement import Statement

(z,) = reals("z")
PLANES = [partial(hb.Hyperboloid, 2)]


def triangle(factor):
    def sides(M, x, y):
        return M.dist(x, y), (M.dist(x, M.origin) + M.dist(y, M.origin)) * factor

    return Property("", PLANES, {"x": Point(None, 3), "y": Point(None, 3)}, sides, "<=")


def outcome(holds):
    return lambda: Outcome(holds, 1, 2)


def formal(conclusion, given=(), script=None, **more):
    return Stated(Lemma("a", Statement.of(conclusion, given), script, is_stored=False), **more)


def against(value):
    return Against("", {z: value})


TRUE = formal(cosh(z) ** 2 >= 1, script=lambda p: p.conclude())
STATEMENTS = [
    ("proved", TRUE),
    ("undecided", formal(cosh(z) >= 2, script=lambda p: p.conclude(), draw=None)),
    ("tested", formal(cosh(z) >= 1)),
    ("refuted", formal(cosh(z) >= 2)),
    ("undecided", formal(z > 0, [z**2 < 0])),
    ("undecided", formal(z > 0, [z**2 < 0], script=lambda p: p.conclude(z**2 < 0))),
    ("refuted", formal(z**2 >= z, witness=against(0.5))),
    ("refuted", formal(z**2 > 0, witness=against(0))),
    ("refuted", formal(tanh(z) >= z, witness=against(1e-5))),
    ("undecided", formal(z**2 >= z, witness=against(2))),
    ("undecided", formal(z**2 >= z, [z > 1], witness=against(0.5))),
    ("undecided", formal(1 / z > 1, witness=against(0))),
    ("undecided", formal(equal(cosh(z) ** 2, 1 + sinh(z) ** 2), witness=against(1))),
]
EVIDENCE = [
    ("tested", FalseTwin(Statement.of(tanh(z) >= z / 2), against(3))),
    ("undecided", FalseTwin(Statement.of(tanh(z) <= z), against(3))),
    ("undecided", Property("", PLANES, {"t": Real(0, 1)}, lambda M, t: (t, t) if t < 0.1 else None)),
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


def claim(name, *evidence, statement=(), **more):
    return Claim(name, "", statement, "", "", evidence, Verdict.PROVED, **more)


def verdicts(*claims):
    return [record.verdict for record in check(claims)]


@pytest.mark.parametrize(("expected", "evidence"), EVIDENCE)
def test_verdicts_are_computed(expected, evidence):
    (record,) = check([claim("a", evidence)])
    assert record.verdict == expected
    assert not record.as_expected
    assert (record.as_json()["witness"] is not None) == (expected == "refuted")


def test_a_sampled_witness_replays():
    witness = triangle(0.9).examine().witness
    assert triangle(0.9).trial(PLANES[0], witness["cube"], digits=50).violated
    assert not triangle(1).trial(PLANES[0], witness["cube"], digits=50).violated


@pytest.mark.parametrize(("expected", "statement"), STATEMENTS)
def test_a_statement_is_judged_as_it_stands(expected, statement):
    assert verdicts(claim("a", statement=statement)) == [expected]


def test_the_weakest_part_decides_and_a_cross_check_can_only_refute():
    assert verdicts(
        claim("a", triangle(1), statement=TRUE),
        claim("b", statement=TRUE, cross_checks=[triangle(1)]),
        claim("c", statement=TRUE, cross_checks=[triangle(0.9)]),
    ) == ["tested", "proved", "refuted"]


def test_a_witness_does_not_refute_while_another_part_is_in_doubt():
    doubt = Experiment("", {}, outcome(False))
    assert verdicts(claim("a", triangle(0.9), triangle(1)), claim("b", triangle(0.9), doubt)) == [
        "refuted",
        "undecided",
    ]


def test_faulty_declarations():
    with pytest.raises(ValueError, match="twice"):
        verdicts(claim("a", statement=TRUE), claim("a", statement=TRUE))
    with pytest.raises(ValueError, match="no evidence"):
        claim("a")


def test_a_prefix_ends_at_a_dot_or_a_hyphen():
    claims = [claim(name, statement=TRUE) for name in ("p.eq-1", "p.eq-1-corrected", "p.eq-10", "pq.eq-1")]
    assert [len(select(claims, prefix)) for prefix in ("p", "p.eq-1", "p.e", "x")] == [3, 2, 3, 0]
