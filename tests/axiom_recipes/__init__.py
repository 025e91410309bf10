"""How to draw samples that meet the hypotheses of an axiom. Each module has RECIPES, from axioms to recipes."""
