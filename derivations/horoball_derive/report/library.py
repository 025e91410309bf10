"""What the report says of horoball's own formulas, and of other libraries."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..experiments import accuracy_board, speed_board
from ..experiments.exhibits import Table
from .derivations import Chapter, chapters
from .explanations import EXPLANATIONS
from .explanations.smooth import SMOOTH_EXPLANATIONS


@dataclass(frozen=True)
class Library:
    chapters: Sequence[Chapter]
    accuracy: Sequence[Table]
    speed: Sequence[Table]


def library() -> Library:
    return Library(chapters(EXPLANATIONS, SMOOTH_EXPLANATIONS), accuracy_board.exhibits(), speed_board.exhibits())
