"""The claims of each paper, in the paper's order."""

from . import wl

PAPERS = (wl.PAPER,)
CLAIMS = tuple(claim for paper in PAPERS for claim in paper.claims)
