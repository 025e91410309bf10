"""Operators on matrices, for NumPy and mpmath. They work on whole stacks, and call the kernel of their factor."""

from __future__ import annotations

from ..calculus.operators import OperatorKernel
from .expressions import docstring, indent

_ADJOINT = ".conj().swapaxes(-1, -2)"


def _one_letter(kernel: OperatorKernel, call: str) -> list[str]:
    (V,) = kernel.word
    return [
        "i, j = np.tri(a.shape[-1], k=-1, dtype=bool).nonzero()",
        f"factors = np.full((*a.shape, a.shape[-1]), {kernel.diagonal}, a.dtype)",
        f"factors[..., i, j] = factors[..., j, i] = {call}a[..., i], a[..., j])",
        f"return lambda {V}: Q @ ((back @ {V} @ Q)*factors) @ back",
    ]


def _two_letters(kernel: OperatorKernel, call: str, kind: str) -> list[str]:
    V, U = kernel.word
    term = [
        f"factors = {call}a[..., :, None], a[..., k, None, None], a[..., None, :])",
        f"return {V}[..., :, k, None]*{U}[..., None, k, :]*factors",
    ]
    apply = [
        f"{V}, {U} = back @ {V} @ Q, back @ {U} @ Q",
        f"half: {kind} = sum(term({V}, {U}, k) for k in range(a.shape[-1]))",
        f"return Q @ (half + half{_ADJOINT}) @ back",
    ]
    return [
        *("", f"def term({V}: {kind}, {U}: {kind}, k: int) -> {kind}:", *indent(term)),
        *("", f"def apply({V}: {kind}, {U}: {kind}) -> {kind}:", *indent(apply)),
        *("", "return apply"),
    ]


def print_operator(kernel: OperatorKernel, kind: str, context: str = "") -> list[str]:
    """`kind` is the type of an array. `context` names the first argument of the target's kernels, if they have one."""
    inputs = ", ".join(f"{name}: {kind}" for name in (context, "a", "Q") if name)
    call = f"{kernel.factor.name}(" + f"{context}, " * bool(context)
    body = _one_letter(kernel, call) if len(kernel.word) == 1 else _two_letters(kernel, call, kind)
    lines = [*docstring(kernel.summary), f"back = Q{_ADJOINT}", *body]
    return [f"def {kernel.name}({inputs}) -> Callable[..., {kind}]:", *(line.rstrip() for line in indent(lines))]
