from horoball_derive.evidence.values.matrices import spectrum
from horoball_derive.logic.axioms import eigenvalues as words
from horoball_derive.logic.axioms.matrices import size


def _eigenvalues(sample):
    return lambda k: spectrum(sample, sample[words.A])[0][int(k)]


RECIPES = {words.eigenvalues: {words.m: size, words.values: [_eigenvalues]}}
