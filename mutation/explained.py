"""Why a surviving fault changes nothing, by its file and the text that replaces the right one."""

from pathlib import Path

from .faults import Fault

_REASONS: dict[tuple[str, str], str] = {
    ("sampling.py", "(r + R)"): "it multiplies the envelope by a constant, which the next line divides out",
    ("fused.py", "jit.add_product(D_dot_x, x, D)"): "a product does not depend on the order of its factors",
    ("fused.py", "jit.add_product(Kw_dot_P, P, Kw)"): "a product does not depend on the order of its factors",
}


def reason(fault: Fault) -> str | None:
    return _REASONS.get((Path(fault.path).name, fault.after))
