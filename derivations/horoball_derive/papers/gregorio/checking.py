"""The spaces on which the claims about matrices are sampled, and exact checks of their examples."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import sympy as sp

import horoball as hb

from ...evidence.experiment import Experiment, Outcome
from ..sampling import Spaces

Pairs = list[tuple[Any, Any]]
SAMPLED = "SPD(3), HPD(2) and the Lorentz cone with 5 coordinates"
SMALL: Spaces = [partial(hb.SPD, 2), partial(hb.HPD, 2)]
MATRICES: Spaces = [partial(hb.SPD, 3), partial(hb.HPD, 3)]
DOMAINS: Spaces = [partial(hb.SPD, 3), partial(hb.HPD, 2), partial(hb.LorentzCone, 5)]


def identities(about: str, pairs: Callable[[], Iterable[tuple[Any, Any]]]) -> Experiment:
    """SymPy must reduce each difference to zero. That supports an example, and proves no statement."""

    def run() -> Outcome:
        rest = [sp.simplify(sp.sympify(left - right).rewrite(sp.exp)) for left, right in pairs()]
        return Outcome(all(own == 0 for own in rest), f"the sides differ by {', '.join(map(str, rest))}", "by 0")

    return Experiment(about, {}, run, precision="exact arithmetic")
