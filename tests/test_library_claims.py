"""The claims about certificates notice a library that departs from their formulas."""

import pytest

from horoball.certificates import bounds
from horoball.certificates.problem import Problem
from horoball_derive.logic.manifold import norm
from horoball_derive.papers.catalogue import PAPERS
from horoball_derive.papers.library.centre_claims import pull
from horoball_derive.papers.library.certified import PLANE, TRIANGLE, Certified
from horoball_derive.papers.library.means import mean_bound
from horoball_derive.papers.library.sums import g


@pytest.mark.parametrize(("percent", "verdict"), [(99, "undecided"), (100, "tested"), (101, "undecided")])
def test_a_bound_that_is_not_the_formula_is_noticed(percent, verdict, monkeypatch):
    def scaled(logs, weights, mean=bounds.mean):
        found = mean(logs, weights)
        return found._replace(distance=found.distance * percent / 100)

    monkeypatch.setattr(bounds, "mean", scaled)
    check = Certified(Problem("mean", PLANE, TRIANGLE)).check(mean_bound, norm(g), lambda _: {g: pull(3)})
    assert check.examine().verdict == verdict


def test_our_own_claims_are_no_papers():
    (own,) = (paper for paper in PAPERS if paper.is_own)
    assert {claim.origin for claim in own.claims} == {"ours"}
