"""The claims of each paper, in the paper's order."""

from .bergmann.contents import PAPER as BERGMANN
from .diaz_millan.contents import PAPER as DIAZ_MILLAN
from .gregorio.contents import PAPER as GREGORIO
from .hirai.contents import PAPER as HIRAI
from .wilson.contents import PAPER as WILSON

PAPERS = (WILSON, HIRAI, BERGMANN, DIAZ_MILLAN, GREGORIO)
CLAIMS = tuple(claim for paper in PAPERS for claim in paper.claims)
