"""Each axiom holds for the library, on every kind of space that it covers."""

import pkgutil
from importlib import import_module

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import axiom_recipes
from horoball_derive.evidence.trials import DIGITS, Outcome, Samples, outcome_of, spaces_for
from horoball_derive.evidence.values.sample import Sample
from horoball_derive.logic.axioms import AXIOMS
from horoball_derive.logic.printing import latex
from horoball_derive.report.mathml import mathml

RECIPES = {
    axiom: recipes
    for module in pkgutil.iter_modules(axiom_recipes.__path__)
    for axiom, recipes in import_module(f"axiom_recipes.{module.name}").RECIPES.items()
}
each_axiom = pytest.mark.parametrize("axiom", AXIOMS.values(), ids=lambda axiom: axiom.name)


@each_axiom
def test_enough_samples_meet_the_hypotheses_and_none_violates_it(axiom):
    found = Samples(axiom.statement, RECIPES.get(axiom, {}), count=16).examine()
    assert found.verdict == "tested", (found.facts, found.witness)
    assert all(mathml(latex(formula)) for formula in (*axiom.statement.hypotheses, axiom.statement.conclusion))


@each_axiom
@settings(max_examples=10)
@given(data=st.data())
def test_hypothesis_finds_no_violation(axiom, data):
    space = data.draw(st.sampled_from(spaces_for(axiom.statement)))(digits=DIGITS)
    sample = Sample(axiom.statement, space, lambda: data.draw(st.integers(0, 1000)) / 1000, RECIPES.get(axiom, {}))
    assert outcome_of(sample) is not Outcome.VIOLATED
