"""The pieces that all methods share: the backtracking loop, Newton's loop around it, and jumps to an apex."""

from itertools import islice

import numpy as np
import pytest

import horoball as hb
from horoball.objectives import DistancePower
from horoball.objectives.base import expand_at
from horoball.solvers.apexes import ApexJumps, stationary_apex
from horoball.solvers.line_search import GiveUp, backtrack
from horoball.solvers.smooth.safeguarded_newton import newton_with_line_search

LINE = hb.Euclidean(1)
MEDIAN = DistancePower(LINE, [[0], [1], [8]], power=1)


def out_of_range(_):
    raise hb.RangeError("too far")


def test_backtracking_returns_the_first_trial_that_passes():
    assert backtrack(lambda rate: -rate, lambda trial, rate: trial == -rate and rate < 1, 8, 0.25) == (-0.5, 0.5)


def test_a_trial_out_of_range_is_too_long():
    assert backtrack(lambda rate: out_of_range(rate) if rate > 2 else "fine", lambda *_: True, 8, 0.5) == ("fine", 2)


def test_backtracking_ends_at_its_cap_or_when_the_test_gives_up():
    def gives_up_at_two(_, rate):
        if rate == 2:
            raise GiveUp
        return rate < 2

    capped, abandoned = [], []
    assert backtrack(capped.append, lambda *_: False, 8, 0.5, most_trials=2) is None
    assert backtrack(abandoned.append, gives_up_at_two, 8, 0.5) is None
    assert (capped, abandoned) == ([8, 4], [8, 4, 2])


@np.errstate(all="ignore")
def test_newtons_loop_falls_back_on_the_next_direction():
    f = DistancePower(LINE, [[3]])

    def points(*factors):
        run = newton_with_line_search(f, expand_at(f, [1], "x"), lambda here: [here.gradient * c for c in factors])
        return [(here.site.point[0], rate) for here, rate in islice(run, 5)]

    assert points(-1, -4) == [(1, None), (3, 1)]
    assert points(1, -4) == [(1, None), (3, 0.25)]
    assert points(1) == [(1, None)]


@np.errstate(all="ignore")
@pytest.mark.parametrize(
    ("evaluate", "ceiling", "lands", "is_tried_again"),
    [
        (MEDIAN._expand, 3, True, False),
        (MEDIAN._expand, 2, False, False),
        (out_of_range, 3, False, False),
        (lambda _: None, 3, False, True),
    ],
    ids=["lower", "higher", "ruled-out", "put-off"],
)
def test_an_apex_is_tried_once_unless_it_is_put_off(evaluate, ceiling, lands, is_tried_again):
    jumps, apex = ApexJumps(), expand_at(MEDIAN, [2], "x").nearest_apex
    assert (jumps.jump(apex, evaluate, ceiling) is not None) == lands
    assert (jumps.jump(apex, MEDIAN._expand, 3) is not None) == is_tried_again


@np.errstate(all="ignore")
def test_only_an_apex_that_is_a_minimiser_ends_a_run():
    assert stationary_apex(MEDIAN, expand_at(MEDIAN, [2], "x")).site.point == [1]
    assert stationary_apex(MEDIAN, expand_at(MEDIAN, [7], "x")) is None


def test_a_trial_whose_value_overflows_is_only_too_long():
    M, points = hb.PoincareBall(2), [[0.5, 0], [0, 0.5]]
    steep = DistancePower(M, points, power=200)
    with pytest.warns(hb.ConvergenceWarning):
        found = hb.minimize(steep, [-0.3, 0], "gradient", rate=hb.Armijo(1e6), max_iterations=3)
    assert found.iterations == 3 and found.value < steep.value([-0.3, 0])
