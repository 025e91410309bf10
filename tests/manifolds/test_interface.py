"""What each space says about itself is true."""

import numpy as np
import pytest

import horoball as hb
from horoball.files.space_names import SpaceName, space_for
from horoball.manifolds.catalogue import SPACES as LISTED
from horoball.manifolds.site import Site
from horoball.manifolds.slices import SliceKind, draw_slice
from spaces import SPACES, close, cloud, every_kind, tangent

HYPERBOLIC = {name: make for name, make in SPACES.items() if hasattr(make(), "kappa")}
ROTATING = {name: make for name, make in SPACES.items() if make()._geometry.rotating_coordinates}


def test_every_public_space_is_listed_and_tested():
    exported = {value for value in vars(hb).values() if isinstance(value, type) and issubclass(value, hb.Manifold)}
    assert exported - {hb.Manifold} == {*LISTED, hb.Product} == {type(make()) for make in SPACES.values()}


@pytest.mark.parametrize("name", sorted(set(SPACES) - {"product"}))
def test_a_name_and_the_points_give_the_space(name):
    M = SPACES[name]()
    assert space_for(SpaceName(M._listing.name), cloud(M, 1), getattr(M, "kappa", None), None) == M


@every_kind
@pytest.mark.parametrize("distance", [1e-3, 2])
def test_coordinates_stay_within_their_errors(make, distance):
    M = make(digits=20)
    x, steps = cloud(M, 1)[0], np.random.default_rng(0).standard_normal((12, M.dim))
    site = Site.at(M._geometry, x[None])
    errors = M._geometry.coordinate_errors(site.x, site.arithmetic.number(distance))[0]
    moved = np.array([abs(M.exp(x, tangent(M, x, step * distance / np.linalg.norm(step))) - x) for step in steps])
    assert (moved <= errors).all()
    assert distance > 1 or (moved * 10 > errors).any()


@every_kind
def test_mending_leaves_points_alone(make):
    M = make()
    assert close(M._geometry.mended(cloud(M, 3)), cloud(M, 3), 1e-14)


@pytest.mark.parametrize("make", ROTATING.values(), ids=ROTATING)
def test_rotations_are_isometries(make):
    M = make()
    points, turned, part = cloud(M, 4), cloud(M, 4), M._geometry.rotating_coordinates
    rotation = np.linalg.qr(np.random.default_rng(0).standard_normal((part.stop - part.start,) * 2))[0]
    turned[:, part] = points[:, part] @ rotation
    assert close(M.pairwise(turned), M.pairwise(points), 1e-13)
    if hasattr(M, "kappa"):
        before, after = hb.convert([points, turned], M, hb.Hyperboloid(M.dim, M.kappa))
        assert close(before[:, part] @ rotation, after[:, part], 1e-13)


@pytest.mark.parametrize("make", HYPERBOLIC.values(), ids=HYPERBOLIC)
def test_the_standard_frame_is_that_of_the_hyperboloid(make):
    M = make()
    H = hb.Hyperboloid(M.dim, M.kappa)
    points = cloud(M, 2)
    (x, y), (X, Y) = ([Site.at(N._geometry, own[None]) for own in hb.convert(points, M, N)] for N in (M, H))
    assert close(M._geometry.to_standard_frame(x.x, x.step_to(y)[None])[0], X.step_to(Y), 1e-13)
    assert M._geometry.has_standard_axes == close(x.step_to(y), X.step_to(Y), 1e-13)


@pytest.mark.parametrize("name", sorted(set(SPACES) - {"product"}))
@pytest.mark.parametrize("kind", [SliceKind.PLANE, SliceKind.BLOCK])
def test_steps_within_a_slice_stay_in_it(name, kind):
    M, generator = SPACES[name](), np.random.default_rng(0)
    axes = draw_slice(M._geometry, kind, generator)
    start = site = Site.at(M._geometry, M.origin[None])
    with np.errstate(all="ignore"):
        for _ in range(3):
            site = site.move(generator.standard_normal(len(axes)) @ axes)
        way = start.step_to(site)
    assert close(axes @ way @ axes, way, 1e-12)
