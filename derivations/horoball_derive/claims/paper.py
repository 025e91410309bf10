"""A paper, with all that is checked about it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..evidence.claim import Claim
from ..experiments.exhibits import Figure, Table


@dataclass(frozen=True)
class Paper:
    key: str
    authors: str
    title: str
    conventions: str
    claims: Sequence[Claim]
    exhibits: Callable[[], Sequence[Table | Figure]]
    path: str | None = None  # of a user's file
