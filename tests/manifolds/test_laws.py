"""One suite of laws, over every space and both arithmetics."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from oracle import oracle_for
from spaces import close, cloud, every_space, point, tangent, tolerance

times = st.floats(-1, 2)


def components(M):
    size = 2 / np.sqrt(M.dim)
    return st.lists(st.floats(-size, size), min_size=M.dim, max_size=M.dim)


def points(data, M, count):
    return [point(M, data.draw(components(M))) for _ in range(count)]


def vectors(data, M, x, count):
    return [tangent(M, x, data.draw(components(M))) for _ in range(count)]


@every_space
@given(data=st.data())
def test_distance_is_a_metric(M, data):
    x, y, z = points(data, M, 3)
    assert M.dist(x, x) == 0
    assert close(M.dist(x, y), M.dist(y, x), tolerance(M))
    assert M.dist(x, z) <= M.dist(x, y) + M.dist(y, z) + tolerance(M)


@every_space
@given(data=st.data())
def test_exp_and_log_are_inverse_and_keep_lengths(M, data):
    x, y = points(data, M, 2)
    (v,) = vectors(data, M, x, 1)
    assert M.dist(M.exp(x, M.log(x, y)), y) <= tolerance(M)
    assert close(M.log(x, M.exp(x, v)), v, tolerance(M))
    assert close(M.norm(x, M.log(x, y)), M.dist(x, y), tolerance(M))
    assert close(M.inner(x, v, v), M.norm(x, v) ** 2, tolerance(M))


@every_space
@given(data=st.data(), s=times, t=times)
def test_geodesics_have_constant_speed(M, data, s, t):
    x, y = points(data, M, 2)
    at_s, at_t, *ends = M.geodesic(x, y, [s, t, 0, 1])
    distance = M.dist(x, y)
    assert close(M.dist(at_s, at_t), abs(distance * s - distance * t), 100 * tolerance(M))
    assert M.dist(ends, [x, y]).max() <= tolerance(M)
    assert M.dist(at_t, M.exp(x, M.log(x, y) * t)) <= 100 * tolerance(M)


@every_space
@given(data=st.data())
def test_transport_is_an_isometry_that_carries_the_velocity(M, data):
    x, y = points(data, M, 2)
    u, v = vectors(data, M, x, 2)
    moved_u, moved_v, velocity = M.transport(x, y, [u, v, M.log(x, y)])
    assert close(M.inner(y, moved_u, moved_v), M.inner(x, u, v), tolerance(M))
    assert close(M.transport(y, x, moved_u), u, tolerance(M))
    assert close(velocity, -M.log(y, x), tolerance(M))


@every_space
@given(data=st.data())
def test_curvature_is_not_positive(M, data):
    x, y, z = points(data, M, 3)
    a, b, c, median = M.dist([z, z, x, z], [x, y, y, M.geodesic(x, y, 0.5)])
    assert median**2 <= (a**2 + b**2) / 2 - c**2 / 4 + 100 * tolerance(M)


@every_space
@given(data=st.data())
def test_the_frame_is_orthonormal_and_tangent_vectors_project_to_themselves(M, data):
    (x,) = points(data, M, 1)
    frame = np.array([tangent(M, x, unit) for unit in np.eye(M.dim)])
    assert close(M.inner(x, frame[0], frame), np.eye(M.dim)[0], tolerance(M))
    assert close(M.to_tangent(x, frame), frame, tolerance(M))


@every_space
def test_operations_match_the_textbook(M):
    truth, (x, y, z) = oracle_for(M), cloud(M, 3, spread=1.5)
    v = M.log(x, z)
    assert close(M.dist(x, y), truth.dist(x, y), tolerance(M))
    assert close(M.log(x, y), truth.log(x, y), tolerance(M))
    assert truth.dist(M.exp(x, -v), truth.exp(x, -v)) <= tolerance(M)
    assert close(M.transport(x, y, v), truth.transport(x, y, v), tolerance(M))
    assert close(M.inner(x, v, M.log(x, y)), truth.inner(x, v, truth.log(x, y)), tolerance(M))


@every_space
def test_leading_axes_broadcast(M):
    X, Y = cloud(M, 2), cloud(M, 3, seed=1)
    distances, logs = M.dist(X[:, None], Y), M.log(X[:, None], Y)
    moved = M.transport(X[:, None], Y[0], logs)
    assert distances.shape == (2, 3)
    assert logs.shape == moved.shape == (2, 3, *M.point_shape)
    assert close(M.pairwise(X, Y), distances, tolerance(M))
    for i, j in np.ndindex(2, 3):
        assert close(distances[i, j], M.dist(X[i], Y[j]), tolerance(M))
        assert close(moved[i, j], M.transport(X[i], Y[0], M.log(X[i], Y[j])), tolerance(M))
    assert M.exp(X[0], logs[0, :0]).shape == (0, *M.point_shape)


@every_space
def test_a_zero_step_stays_and_inputs_are_left_alone(M):
    x = cloud(M, 2)
    before = x.copy()
    results = M.exp(x, M.log(x, x)), M.check_point(x)
    for result in results:
        assert close(result, x, 1e-15 if M.digits is None else tolerance(M))
        result *= 0
    assert (x == before).all()
