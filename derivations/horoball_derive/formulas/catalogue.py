"""What a module of formulas hands to the generator."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..calculus.kernel import Kernel
from ..calculus.matrices import MatrixKernel


@dataclass(frozen=True)
class Subject:
    """The kernels of one generated module."""

    name: str
    title: str
    kernels: Sequence[Callable[[], Kernel | MatrixKernel]]
