"""Small distances, for the definition of the gradient, and a constant that serves in the ball."""

from horoball_derive.logic.axioms import continuity as own
from horoball_derive.logic.manifold import gradient


def _near(radius):
    return lambda sample: sample.point(radius, sample[own.x])


def _gradient_or_not(sample):
    return sample[gradient(own.f, own.x)] + sample.choice([0, 0, 1])


def _largest_eigenvalue(sample):
    """Of the Hessian of half a squared distance of at most 2."""
    return 1 + 2 * sample.mp.sqrt(sample.geometry.curvature_bound)


def _along_the_axes(sample):
    return sample.moved(sample[own.x], sample.arithmetic.zeros((sample.space.dim,)) + sample.number(1e-5))


RECIPES = {
    own.differentiability: {
        own.v: _gradient_or_not,
        own.epsilon: [0.1, 0.01],
        own.delta: [1e-4],
        own.y: [_along_the_axes, _near(1e-4), _near(1e-4)],
    },
    own.log_is_locally_lipschitz: {own.r: 1, own.L: [_largest_eigenvalue]}
    | {point: [_near(1)] * 2 for point in (own.y, own.z, own.w)},
}
