"""Why the known survivors of the first draw survive, by their file and the text that replaces the right one."""

from pathlib import Path

from .faults import Fault

_REASONS = {
    ("polar.py", "mp.difference_error(theta, phi)"): "in Arb this is zero, since the ball holds the rounding error",
    ("fused.py", "jit.add_product(u_dot_y, y, u)"): "a product commutes",
    ("fused.py", "jit.add_product(v_dot_x, x, v)"): "a product commutes",
    ("ball.py", "(t)"): "it picks the other of two branches that are proved equal, and mpmath makes up the lost digits",
    ("sweeps.py", "(at.logs - step)"): "the search tries each step in both directions",
}


def reason(fault: Fault) -> str | None:
    return _REASONS.get((Path(fault.path).name, fault.after))
