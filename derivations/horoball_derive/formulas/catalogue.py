"""What a module of formulas hands to the generator and the report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ..calculus.kernel import Kernel
from ..calculus.matrices import MatrixKernel


@dataclass(frozen=True)
class Derived:
    """A derived formula, with the definition that it was derived from."""

    title: str
    definition: str
    value: Any


@dataclass(frozen=True)
class Subject:
    """One generated module: its derivations, and the kernels that evaluate them."""

    name: str
    title: str
    derived: Sequence[Derived]
    kernels: Sequence[Callable[[], Kernel | MatrixKernel]]
