"""The claims of each paper, in the paper's order, and then horoball's own."""

import sys

from .. import theory
from ..finders.lemma import Lemma
from ..theory import curvature, flat, geometry, hyperbolic  # noqa: F401  (their lemmas are listed below)
from ..theory.analysis import calculus  # noqa: F401  (their lemmas are listed below)
from .bergmann.contents import PAPER as BERGMANN
from .diaz_millan.contents import PAPER as DIAZ_MILLAN
from .gregorio.contents import PAPER as GREGORIO
from .hirai.contents import PAPER as HIRAI
from .library.contents import PAPER as LIBRARY
from .rates.contents import PAPER as RATES
from .wilson.contents import PAPER as WILSON

PAPERS = (WILSON, HIRAI, BERGMANN, DIAZ_MILLAN, GREGORIO, LIBRARY, RATES)
CLAIMS = tuple(claim for paper in PAPERS for claim in paper.claims)


def _lemmas() -> tuple[Lemma, ...]:
    """All that have a proof, in the modules of the papers and of the theory that are loaded by now."""
    prefixes = (f"{__package__}.", f"{theory.__name__}.")
    modules = [module for name, module in sorted(sys.modules.items()) if name.startswith(prefixes)]
    return tuple(
        {own: None for module in modules for own in vars(module).values() if isinstance(own, Lemma) and own.script}
    )


LEMMAS = _lemmas()
