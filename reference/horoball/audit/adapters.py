"""Run a library on the test vectors: python adapters.py LIBRARY VECTORS RESULTS.

This file stands alone, so that it runs in any Python that has the library. Each library is used
in float64, through its public functions and with their defaults. What it lacks is left out.
"""

import json
import os
import sys
import warnings
from collections.abc import Callable
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np

Operations = dict[str, Callable[..., Any]]  # dist(x, y), log(x, y), exp(x, v) and transport(x, y, v)


def _converted(operations: Operations, into: Callable[[Any], Any], back: Callable[[Any], Any]) -> Operations:
    def wrapped(operation: Callable[..., Any]) -> Callable[..., Any]:
        return lambda *arrays: back(operation(*map(into, arrays)))

    return {name: wrapped(operation) for name, operation in operations.items()}


def _with_time_first(operations: Operations) -> Operations:
    return _converted(operations, lambda array: np.roll(array, 1), lambda array: np.roll(array, -1))


def geoopt(space: str, kappa: Any) -> Operations:
    """Lorentz(k) has the curvature -1/k, and PoincareBall(c) has -c. Both take the default type of PyTorch."""
    torch, library = import_module("torch"), import_module("geoopt")
    torch.set_default_dtype(torch.float64)
    makers = {
        "hyperboloid": lambda: library.Lorentz(1 / kappa),
        "poincare": lambda: library.PoincareBall(float(kappa)),
        "spd": library.SymmetricPositiveDefinite,
    }
    if space not in makers:
        return {}
    M = makers[space]()
    own = {"dist": M.dist, "log": M.logmap, "exp": M.expmap, "transport": M.transp}
    operations = _converted(own, torch.from_numpy, lambda tensor: tensor.detach().numpy())
    return _with_time_first(operations) if space == "hyperboloid" else operations


def geomstats(space: str, kappa: Any) -> Operations:
    """The base point comes last. Its hyperbolic spaces have the curvature -1, and its ball has no transport."""
    os.environ["GEOMSTATS_BACKEND"] = "numpy"
    module, name = {
        "hyperboloid": ("hyperboloid", "Hyperboloid"),
        "poincare": ("poincare_ball", "PoincareBall"),
        "spd": ("spd_matrices", "SPDMatrices"),
        "hpd": ("hpd_matrices", "HPDMatrices"),
    }[space]
    g = getattr(import_module(f"geomstats.geometry.{module}"), name)(3).metric
    operations = {"dist": g.dist, "log": lambda x, y: g.log(y, x), "exp": lambda x, v: g.exp(v, x)}
    if space != "poincare":
        operations["transport"] = lambda x, y, v: g.parallel_transport(v, x, end_point=y)
    return {} if kappa not in (None, 1) else _with_time_first(operations) if space == "hyperboloid" else operations


def pymanopt(space: str, kappa: Any) -> Operations:
    """pymanopt's `transport` is a vector transport, not meant to be parallel, and its ball has the curvature -1."""
    names = {"poincare": "PoincareBall", "spd": "SymmetricPositiveDefinite", "hpd": "HermitianPositiveDefinite"}
    manifolds = import_module("pymanopt.manifolds")
    if space not in names or kappa not in (None, 1):
        return {}
    M = getattr(manifolds, names[space])(3)
    return {"dist": M.dist, "log": M.log, "exp": M.exp}


def pyriemann(space: str, kappa: Any) -> Operations:
    """Without the two flags, its tangent vectors are whitened."""
    distance, tangent = (import_module(f"pyriemann.geometry.{name}") for name in ("distance", "tangentspace"))
    operations = {
        "dist": distance.distance_riemann,
        "log": lambda x, y: tangent.log_map_riemann(y, x, C12=True),
        "exp": lambda x, v: tangent.exp_map_riemann(v, x, Cm12=True),
        "transport": lambda x, y, v: tangent.transport_riemann(v, x, y),
    }
    return operations if kappa is None else {}


def hyperbolix(space: str, kappa: Any) -> Operations:
    """The base point comes after the vector, and c is minus the curvature. JAX must be told to use float64."""
    jax = import_module("jax")
    jax.config.update("jax_enable_x64", True)
    manifolds = import_module("hyperbolix.manifolds")
    if kappa is None:
        return {}
    M, c = (
        (manifolds.Hyperboloid if space == "hyperboloid" else manifolds.Poincare)(dtype=jax.numpy.float64),
        float(kappa),
    )
    own: Operations = {
        "dist": lambda x, y: M.dist(x, y, c),
        "log": lambda x, y: M.logmap(y, x, c),
        "exp": lambda x, v: M.expmap(v, x, c),
        "transport": lambda x, y, v: M.ptransp(v, x, y, c),
    }
    operations = _converted({name: jax.jit(own[name]) for name in own}, jax.numpy.asarray, np.asarray)
    return _with_time_first(operations) if space == "hyperboloid" else operations


def horoball(space: str, kappa: Any) -> Operations:
    hb = import_module("horoball")
    make = {"hyperboloid": hb.Hyperboloid, "poincare": hb.PoincareBall, "spd": hb.SPD, "hpd": hb.HPD}[space]
    M = make(3) if kappa is None else make(3, kappa)
    return {"dist": M.dist, "log": M.log, "exp": M.exp, "transport": M.transport}


ADAPTERS = {adapter.__name__: adapter for adapter in (geoopt, geomstats, pymanopt, pyriemann, hyperbolix, horoball)}


def _array(written: Any) -> Any:
    return np.array(written["re"]) + 1j * np.array(written["im"]) if isinstance(written, dict) else np.array(written)


def _result(operation: Callable[..., Any], case: dict[str, Any]) -> Any:
    try:
        found = np.asarray(operation(*map(_array, case["inputs"].values())))
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"[:200]}
    if case["space"] == "hpd" and case["operation"] != "dist":
        return {"re": found.real.tolist(), "im": found.imag.tolist()}
    return found.real.tolist()


def run(library: str, vectors: dict[str, Any]) -> dict[str, Any]:
    offered: dict[tuple[str, Any], Operations] = {}
    results = {}
    for case in vectors["cases"]:
        if (key := (case["space"], case["kappa"])) not in offered:
            offered[key] = ADAPTERS[library](*key)
        if case["operation"] in offered[key]:
            results[case["id"]] = _result(offered[key][case["operation"]], case)
    return {
        "format": 1,
        "edition": vectors["edition"],
        "library": library,
        "version": version(library),
        "results": results,
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    Path(sys.argv[3]).write_text(json.dumps(run(sys.argv[1], json.loads(Path(sys.argv[2]).read_text()))))
