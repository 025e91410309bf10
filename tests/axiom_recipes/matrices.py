from horoball_derive.evidence.values.matrices import any_diagonal, any_invertible, identity, spectrum
from horoball_derive.logic.axioms import matrices as words

RECIPES = {
    words.spectral_theorem: {
        words.c: [lambda sample: spectrum(sample, sample[words.A])[1]],
        words.b: [lambda sample: identity(sample) * spectrum(sample, sample[words.A])[0]],
    },
    words.commuting: {words.A: any_diagonal},
    words.cone_points: {words.A: words.F * words.star(words.F)},
    words.cone_tangents: {words.V: [lambda sample: sample[words.x].vector(sample[words.v])]},
    words.diagonal_geodesic: {words.F: any_invertible, words.x: words.point_of(words.F * words.star(words.F))},
}
