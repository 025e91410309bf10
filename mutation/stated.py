"""Print every formula that a module of derivations names, and so all that a claim or the report can read."""

import sys
from importlib import import_module

import sympy as sp

from horoball_derive.calculus.vectors import Vector

import_module("horoball_derive.formulas.subjects")
for name, module in sorted(sys.modules.items()):
    if name.startswith("horoball_derive.formulas."):
        print(name, {key: value for key, value in vars(module).items() if isinstance(value, sp.Basic | Vector)})
