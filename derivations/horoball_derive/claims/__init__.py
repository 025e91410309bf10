"""The claims of each paper, in the paper's order."""

from . import bfnz, hirai, wl

PAPERS = (wl.PAPER, hirai.PAPER, bfnz.PAPER)
CLAIMS = tuple(claim for paper in PAPERS for claim in paper.claims)
