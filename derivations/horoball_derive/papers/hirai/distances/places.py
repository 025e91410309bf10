"""Points and directions for the samples and the witnesses of section 4."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ....evidence.values.sample import Sample
from ....logic.manifold import exp_map, transport
from ....logic.terms import Term, as_term
from ..concordance.notions import u, v, x
from .distance_forms import centre, e_1, e_2, k

Recipe = Callable[[Sample], Any]


def place(*coordinates: float) -> Recipe:
    return lambda sample: sample.site([Fraction(str(own)) for own in coordinates])


def components(*first: Any) -> Recipe:
    """A tangent vector, by its first components in the frame of its point. The others are zero."""

    def vector(sample: Sample) -> Any:
        values = sample.arithmetic.zeros((sample.space.dim,))
        values[: len(first)] = [sample[as_term(own)] for own in first]
        return values

    return vector


def far_out(length: Any, u_parts: tuple[Any, Any], v_parts: tuple[Any, Any]) -> dict[Term, Any]:
    """A plane, x at length / √κ from the centre, and u and v by their parts along and across the ray."""
    end = exp_map(centre, length / k * e_1)
    vectors = {own: transport(centre, end, a * e_1 + b * e_2) for own, (a, b) in ((u, u_parts), (v, v_parts))}
    return {e_1: components(1, 0), e_2: components(0, 1), x: end} | vectors


def polar(length: float, u_parts: tuple[Any, Any], v_parts: tuple[Any, Any] = (0, 1)) -> dict[Term, Any]:
    """The same for `Polar`, which reaches any distance, where x, u and v are quantified."""
    return {centre: place(0, 0), x: [place(length, 0)], u: [components(*u_parts)], v: [components(*v_parts)]}


def free(recipes: dict[Term, Any]) -> dict[Term, Any]:
    """The same recipes, where the variables are not quantified."""
    return {own: recipe[0] if isinstance(recipe, list) else recipe for own, recipe in recipes.items()}


# One point and one pair of vectors for each "for all", since a function that is spelled out costs many differences.
ONCE = {x: [lambda sample: sample.point(1)], u: [lambda sample: sample.tangent()], v: [lambda sample: sample.tangent()]}
LARGE_BALL = polar(10**4, (100, 1))  # of the radius 10^7; the directions are those that make Theorem 4.1 tight
