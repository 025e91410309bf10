"""The derivations behind horoball, and tools that derive your objective and check your claim.

The public interface is what `__all__` lists. It loads on first use, so that the generator runs without the library.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .claims.manifolds import Hadamard, Hyperbolic
    from .claims.own import claim, statement
    from .claims.theorems import cite, equal, theorem
    from .evidence.variables import Point, Real, Tangent
    from .objectives.concordance import Concordance, estimate_self_concordance
    from .objectives.formula import Formula, derive
    from .objectives.terms import busemann, distance, total

_HOMES = {
    "claims.manifolds": ("Hadamard", "Hyperbolic"),
    "claims.own": ("claim", "statement"),
    "claims.theorems": ("cite", "equal", "theorem"),
    "evidence.variables": ("Point", "Real", "Tangent"),
    "objectives.concordance": ("Concordance", "estimate_self_concordance"),
    "objectives.formula": ("Formula", "derive"),
    "objectives.terms": ("busemann", "distance", "total"),
}

__all__ = [
    "Concordance",
    "Formula",
    "Hadamard",
    "Hyperbolic",
    "Point",
    "Real",
    "Tangent",
    "busemann",
    "cite",
    "claim",
    "derive",
    "distance",
    "equal",
    "estimate_self_concordance",
    "statement",
    "theorem",
    "total",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{home}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
