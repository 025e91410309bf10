"""`hb.certify` refuses every space, set and objective whose mathematics it does not know."""

import copy
import inspect
import random
from dataclasses import replace

import numpy as np
import pytest
from test_certificates import constraints

import horoball as hb
from horoball._kinds import UnknownKind
from horoball.certificates.known import NoCertificate, enclosures_of
from horoball.certificates.problem import Problem, Witness
from horoball.certificates.proof import prove
from horoball.manifolds.geometry import Geometry
from horoball.manifolds.hyperbolic.ball import BallGeometry
from horoball.manifolds.hyperbolic.base import HyperbolicGeometry, HyperbolicSpace
from horoball.objectives import DistancePower
from oracle import residual
from spaces import cloud, every_kind


def as_subclass(thing, **members):
    twin = copy.copy(thing)
    twin.__class__ = type("Own", (type(thing),), members)
    return twin


def with_overrides(thing, count=6):
    """Twins that each override one method, in a subclass or on the object. Even a faithful one is not trusted."""
    names = [name for name, _ in inspect.getmembers(type(thing), inspect.isfunction) if not name.startswith("__")]
    for name in random.Random(type(thing).__name__).sample(sorted(set(names) - {"_describe"}), count):
        yield name, as_subclass(thing, **{name: getattr(type(thing), name)})
        patched = copy.copy(thing)
        setattr(patched, name, getattr(thing, name))
        yield name, patched


def refusal(solution):
    certificate = hb.certify(solution)
    assert (certificate.error_bound, certificate.error_at_least, certificate.value_bounds) == (None, None, None)
    return certificate.reason


def sibling(geometry, base):
    """A class that works as this geometry does, and is not derived from its class."""
    members = {name: part for name, part in vars(type(geometry)).items() if not name.startswith("_abc")}
    twin = copy.copy(geometry)
    twin.__class__ = type("Trial", (base,), members)
    return twin


class TrialModel(HyperbolicSpace):
    def __init__(self):
        super().__init__(BallGeometry, 2, 1, None)
        self._geometry = sibling(self._geometry, HyperbolicGeometry)


def test_a_new_model_is_not_read_as_the_hyperboloid():
    points = [[0.5, 0.4], [0.5, -0.3], [0.5, 0.7]]
    found = hb.mean(hb.PoincareBall(2), points)
    assert "TrialModel" in refusal(replace(found, objective=DistancePower(TrialModel(), points)))
    with pytest.raises(NoCertificate, match="TrialModel"):
        prove(Problem("mean", TrialModel(), np.array(points)), Witness(found.point, 16))


@every_kind
def test_a_new_geometry_has_no_enclosures(make):
    geometry = make()._geometry
    with pytest.raises(UnknownKind, match="Trial"):
        enclosures_of(sibling(geometry, HyperbolicGeometry if isinstance(geometry, HyperbolicGeometry) else Geometry))


@every_kind
def test_a_space_that_overrides_anything_is_refused_also_as_a_factor(make):
    M = make()
    found = hb.mean(M, cloud(M, 3))
    spaces = list(with_overrides(M))
    for name, geometry in with_overrides(M._geometry):
        spaces.append((name, copy.copy(M)))
        spaces[-1][1]._geometry = geometry
    for name, space in spaces:
        nested = hb.Product(hb.Euclidean(1), hb.Product(space))
        for own in (space, nested):
            assert f"`{name}`" in refusal(replace(found, objective=DistancePower(own, [own.origin])))


@pytest.mark.parametrize("kind", constraints(hb.Hyperboloid(3)))
def test_a_set_that_overrides_anything_is_refused(kind):
    M = hb.Hyperboloid(3)
    found = hb.mean(M, cloud(M, 4), constraint=constraints(M)[kind])
    for name, constraint in with_overrides(found.constraint):
        assert f"`{name}`" in refusal(replace(found, constraint=constraint))
    assert "not in" in refusal(replace(found, constraint=constraints(hb.Hyperboloid(3, 2))[kind]))


@pytest.mark.parametrize("solver", [hb.mean, hb.median, hb.enclosing_ball])
def test_an_objective_that_overrides_anything_is_refused(solver):
    found = solver(hb.SPD(2), cloud(hb.SPD(2), 4))
    for name, objective in with_overrides(found.objective):
        assert f"`{name}`" in refusal(replace(found, objective=objective))


def test_an_unknown_problem_is_not_taken_for_the_median():
    with pytest.raises(hb.InputError, match="mean, median or ball"):
        Problem("mode", hb.Euclidean(1), np.zeros((1, 1)))


def test_a_subclass_that_only_adds_keeps_its_certificate():
    class Disc(hb.PoincareBall):
        """The plane."""

        def __init__(self):
            super().__init__(2)

        def area(self, radius):
            return 2 * np.pi * (np.cosh(radius) - 1)

    copy.copy(hb.PoincareBall(2)), copy.copy(Disc())  # Python then notes the slots of each class on it

    ball = as_subclass(hb.sets.Ball(Disc(), [0.5, 0], np.log(1.5)), name="mine")
    found = hb.mean(Disc(), [[0, 0.25], [0, -0.25]], constraint=ball)
    assert hb.certify(found, ["1/3", 0]).error_bound < 1e-15


def test_the_mean_of_a_new_model_reaches_its_digits():
    class OwnGeometry(BallGeometry):
        def to_hyperboloid(self, x):
            return super().to_hyperboloid(x)

    class OwnModel(HyperbolicSpace):
        def __init__(self):
            super().__init__(OwnGeometry, 2, 1, 30)

    points = [[0.5, 0.4], [0.5, -0.3], [-0.1, 0.7]]
    found = hb.mean(OwnModel(), points)
    assert found.converged
    assert residual(hb.PoincareBall(2, digits=30), found.point, points) < 1e-30
