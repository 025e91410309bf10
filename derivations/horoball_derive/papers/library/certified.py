"""Real certificates of the library, held against the formulas of the theorems and against the true error."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import Any

import numpy as np
from flint import arb_mat

import horoball as hb
from horoball._internal.arb import as_fraction, eigenvectors, entries_of, midpoints, precision
from horoball._internal.certificates import Problem, enclosures_of, proof_behind
from horoball._internal.spaces import geometry_of, with_digits

from ...evidence.experiment import Experiment, Outcome
from ...evidence.trials import Outcome as Trial
from ...evidence.trials import outcome_of
from ...evidence.values.sample import Recipes, Sample
from ...finders.lemma import Lemma
from ...logic.axioms.matrices import inverse, matrices, matrix_log, root, star
from ...logic.manifold import dist, points
from ...logic.terms import Term
from . import logarithm
from .means import data, w, y
from .sums import n, z

DIGITS, _TRUE_DIGITS = 120, 50  # of the formulas, and of the minimiser
_AGREEMENT = 1e-6  # Arb keeps a ball's radius to 30 bits
_LOST_BITS = 16  # Arb's rounding widens the squared radius too, which may be a difference of nearly equal sums
(_answer,) = points("answer")


def sample_of(lemma: Lemma, space: hb.Manifold, recipes: Recipes) -> Sample:
    return Sample(lemma.statement, with_digits(space, DIGITS), np.random.default_rng(0).random, recipes)


def site_of(point: Any) -> Callable[[Sample], Any]:
    return lambda sample: sample.site(point)


def exactly(number: Any) -> Callable[[Sample], Any]:
    return lambda sample: sample.arithmetic.convert(np.array([number]))[0]


@dataclass(frozen=True, eq=False)
class Certified:
    """A small problem, and the certificate of its solution in float64."""

    problem: Problem

    @property
    def proof(self) -> Any:
        return proof_behind(_solved(self)[1])

    def values(self) -> Recipes:
        """The data as p and w, the witness as z, and the true minimiser as y."""
        (found, _, truth), count = _solved(self), len(self.problem.points)
        weights = [Fraction(own) for own in self.problem.weights or [1] * count]
        return {
            n: count,
            **{data(i): site_of(point) for i, point in enumerate(self.problem.points)},
            **{w(i): own / sum(weights) for i, own in enumerate(weights)},
            z: site_of(self.proof.witness.point),
            y: site_of(truth.point),
            _answer: site_of(found.point),
        }

    def check(self, lemma: Lemma, bound: Term, more: Callable[[Any], Recipes]) -> Experiment:
        """`more` gives the other variables from the certificate's proof."""

        def run() -> Outcome:
            sample = sample_of(lemma, self.problem.space, self.values() | more(self.proof))
            formula, radius = sample[bound], sample.number(self.proof.radius)
            error, stated = sample[dist(_answer, y)], _solved(self)[1].error_bound
            widest = formula**2 * (1 + _AGREEMENT) + sample.number(Fraction(2) ** (_LOST_BITS - self.proof.bits))
            is_the_formula = formula <= radius + sample.tie**2 and radius**2 <= widest
            holds = outcome_of(sample) is Trial.HOLDS and is_the_formula and error <= stated + sample.tie
            # The numbers themselves depend on the last bits of a float64 solve, so only a failure shows them.
            found = f"the radius is {float(radius):.6e}, the formula {float(formula):.6e}, the error {float(error):.6e}"
            return Outcome(bool(holds), "all three hold" if holds else found, "all three hold")

        about = (
            "At the witness of a real hb.certify the hypotheses hold, its radius is what the formulas give, and its "
            "bound covers the true error."
        )
        constraint = self.problem.constraint
        setup = {"problem": self.problem.kind, "space": repr(self.problem.space)}
        setup |= {} if constraint is None else {"set": type(constraint).__name__}
        return Experiment(about, setup, run, precision=f"{DIGITS} digits")


@cache
def _solved(own: Certified) -> tuple[Any, hb.Certificate, Any]:
    found = own.problem.solve()
    return found, hb.certify(found), own.problem.at(_TRUE_DIGITS).solve()


PLANE = hb.Hyperboloid(2, 2)


def on_the_plane(*rows: Any) -> Any:
    """Points from their spatial coordinates."""
    return np.array([[*row, np.sqrt(0.5 + np.dot(row, row))] for row in rows])


TRIANGLE = on_the_plane([1, 0.25], [-0.25, 1.5], [0.5, -1])
TENSORS = np.array([[[2, 1], [1, 3]], [[1, 0], [0, 4]], [[5, -1], [-1, 1]]], dtype=float)


def mean_in(constraint: Any) -> Certified:
    return Certified(Problem("mean", PLANE, TRIANGLE, None, constraint))


def _enclosed_logarithm(lemma: Lemma, bound: Term) -> Outcome:
    space, rows, (U,) = hb.SPD(3), [[4, 1, 1], [1, 4, 1], [1, 1, 4]], matrices("U")
    enclosures = enclosures_of(geometry_of(space))
    with precision(64):
        values, vectors = eigenvectors(arb_mat(rows))
        (enclosure,) = enclosures.logs(enclosures.points(np.eye(3)[None]), enclosures.points(np.array([rows], float)))
    given = {
        logarithm.S: np.array(rows),
        logarithm.D: np.diag([*map(as_fraction, values)]),
        U: midpoints(entries_of(vectors)),
    }
    recipes: Recipes = {name: partial(_matrix, own) for name, own in given.items()}
    recipes |= {logarithm.P: root(star(U) * U), logarithm.Q: U * inverse(logarithm.P)}
    sample = sample_of(lemma, space, recipes | {logarithm.delta: logarithm.frobenius(logarithm.off)})
    truth = sample.geometry.basis.flatten(sample[matrix_log(logarithm.S)][None])[0]
    middles, radii = (
        np.array([sample.number(as_fraction(own)) for own in part])
        for part in (enclosure, [own.rad() for own in enclosure])
    )
    holds = outcome_of(sample) is Trial.HOLDS and all(abs(truth - middles) <= radii) and sample[bound] <= min(radii)
    return Outcome(bool(holds), "it does" if holds else "it does not", "the enclosure holds both")


def _matrix(entries: Any, sample: Sample) -> Any:
    return sample.arithmetic.convert(entries.astype(object))


def enclosed_logarithm(lemma: Lemma, bound: Term) -> Experiment:
    about = (
        "For the library's own guess at a matrix with a repeated eigenvalue, the hypotheses hold, and its enclosure "
        "holds the true logarithm and is as wide as the bound or wider."
    )
    return Experiment(about, {"bits": 64}, partial(_enclosed_logarithm, lemma, bound), precision=f"{DIGITS} digits")
