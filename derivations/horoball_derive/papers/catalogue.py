"""The claims of each paper, in the paper's order."""

from . import bergmann, diaz_millan, gregorio, hirai, wilson

PAPERS = (wilson.PAPER, hirai.PAPER, bergmann.PAPER, diaz_millan.PAPER, gregorio.PAPER)
CLAIMS = tuple(claim for paper in PAPERS for claim in paper.claims)
