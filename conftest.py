"""How pytest collects, in the tests and in the modules and pages that it reads for their doctests."""

import gc
from importlib.util import find_spec

# Modules that need an optional package are left out without it.
_NEEDS = {
    "reference/horoball/torch.py": ["torch"],
    "reference/horoball/_tensors/torch_eager.py": ["torch"],
    "reference/horoball/jax.py": ["jax"],
    "reference/horoball/_tensors/jax_float64.py": ["jax"],
    "docs/tensors.md": ["torch", "jax", "geoopt"],
}
collect_ignore = [path for path, packages in _NEEDS.items() if not all(map(find_spec, packages))]
collect_ignore.append("reference/horoball/_tensors/geoopt_manifold.py")  # it has none, and geoopt warns on import

# The claims are millions of small objects that live to the end. Python would search them for cycles again and again.
gc.set_threshold(50_000, 20, 20)


def pytest_collection_finish() -> None:
    gc.freeze()
