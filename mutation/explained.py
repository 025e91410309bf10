"""Why a surviving fault changes nothing, by its file and the text that replaces the right one."""

from pathlib import Path

from .faults import Fault

_REASONS: dict[tuple[str, str], str] = {
    ("sampling.py", "(r + R)"): "it multiplies the envelope by a constant, which the next line divides out",
}


def reason(fault: Fault) -> str | None:
    return _REASONS.get((Path(fault.path).name, fault.after))
