"""Kernels that assemble an operator on Hermitian matrices from the eigenvalue factors of its entries."""

from __future__ import annotations

from dataclasses import dataclass

from .algebra import is_zero
from .entries import Entries, Word, on_the_diagonal
from .equivalence import NotEquivalentError
from .kernel import Kernel
from .matrices import MatrixKernel, matrices
from .vectors import Expr


@dataclass(frozen=True)
class OperatorKernel(MatrixKernel):
    """The `derived` entries in the eigenbasis of Q diag(a) Q*, as a function of the `inputs`.

    With one input, the code scales its entries by the kernel `factor`, taken as symmetric and as the constant
    `diagonal` on the diagonal. With two, it forms their word with that factor, and adds the adjoint.
    """

    derived: Entries
    factor: Kernel

    @property
    def word(self) -> Word:
        return tuple(self.inputs)

    @property
    def diagonal(self) -> Expr:
        return on_the_diagonal(self.derived[self.word])


def operator_kernel(name: str, summary: str, letters: str, derived: Entries, factor: Kernel) -> OperatorKernel:
    return OperatorKernel(name, summary, matrices(letters), derived.as_sum(), derived, factor)


def agree(first: Entries, second: Entries) -> bool:
    return set(first.factors) == set(second.factors) and all(is_zero(first[w] - second[w]) for w in first.factors)


def prove_assembly(kernel: OperatorKernel) -> int:
    """Prove that what the code forms is the derived operator, and count that as one branch."""
    ((_, factor),) = kernel.factor.statement
    formed = Entries({kernel.word: factor})
    if len(kernel.word) == 1:
        equal = agree(formed, kernel.derived) and agree(formed.adjoint(), formed) and kernel.diagonal.is_Integer
    else:
        equal = agree(formed + formed.adjoint(), kernel.derived)
    if not equal:
        raise NotEquivalentError(f"{kernel.name} was not proved equal to its derivation")
    return 1
