"""The claims of each paper, in the paper's order."""

from . import bfnz, bhpp, greg, hirai, wl

PAPERS = (wl.PAPER, hirai.PAPER, bfnz.PAPER, bhpp.PAPER, greg.PAPER)
CLAIMS = tuple(claim for paper in PAPERS for claim in paper.claims)
