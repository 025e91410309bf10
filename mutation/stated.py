"""Print every formula that a module of derivations names, and so all that a claim or the report can read."""

import sys

import sympy as sp

from horoball_derive.calculus.vectors import Vector
from horoball_derive.formulas.subjects import SUBJECTS

for name, module in sorted(sys.modules.items()):
    if name.startswith("horoball_derive.formulas."):
        print(name, {key: value for key, value in vars(module).items() if isinstance(value, sp.Basic | Vector)})
print([derived.value for subject in SUBJECTS for derived in subject.derived])
