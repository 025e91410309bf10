"""The axioms, and the laws that the kernel applies unasked, as the page lists them."""

from collections.abc import Collection, Iterator
from typing import Any

from ..evidence.stated import shown
from ..logic.axioms import SUBJECTS
from ..logic.language import PRIMITIVES


def listed(names: Collection[str] | None) -> dict[str, list[dict[str, Any]]]:
    """By subject: those with these names, or all."""
    return {
        subject: [
            {"name": own.name, "kind": own.kind, "source": own.source, **shown(own.statement)}
            for own in axioms
            if names is None or own.name in names
        ]
        for subject, axioms in SUBJECTS.items()
    }


def laws() -> Iterator[str]:
    for operator in PRIMITIVES:
        names = [parameter.data.name for parameter in operator.parameters]
        parts = [
            f"{law} in {' and '.join(names[i] for i in positions)}"
            for law, positions in (("linear", operator.linear), ("symmetric", operator.symmetric))
            if positions
        ]
        if parts:
            yield f"{operator.name}({', '.join(names)}) is {', and '.join(parts)}."
    yield "The real part of a trace is linear, and unchanged by the adjoint and by a rotation of the factors."
