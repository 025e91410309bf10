"""Each derivation in words, from its definition to its kernels. Any module here may hold `EXPLANATIONS`."""

from importlib import import_module
from pkgutil import iter_modules

from ...formulas.subjects import SUBJECTS
from .explanation import Explanation

_MODULES = [import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__)]
_BY_SUBJECT = {own.subject.name: own for module in _MODULES for own in getattr(module, "EXPLANATIONS", ())}
EXPLANATIONS: tuple[Explanation, ...] = tuple(_BY_SUBJECT[subject.name] for subject in SUBJECTS)
