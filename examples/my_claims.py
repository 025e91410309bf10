"""Claims of one's own.

Two are about triangles, one is about a step of gradient descent, and one is proved.
"""

from mpmath import sqrt, tanh

import horoball as hb
import horoball_derive as hd

SPACES = [hb.Hyperboloid(2), hb.PoincareBall(3, kappa=4)]
TRIANGLE = {"x": hd.Point(longest=2), "y": hd.Point("x"), "z": hd.Point("x")}


def stretch(M, length):
    """The largest eigenvalue of the Hessian of d^2 / 2 at this distance."""
    t = sqrt(M.kappa) * length
    return t / tanh(t) if t else 1


@hd.claim(SPACES, latex=r"a^2 \le \frac{\sqrt{\kappa} c}{\tanh(\sqrt{\kappa} c)} b^2 + c^2 - 2 b c \cos A", **TRIANGLE)
def cosine_bound(M, x, y, z):
    """The cosine bound of Zhang and Sra."""
    a, b, c = M.dist(y, z), M.dist(x, y), M.dist(x, z)
    return a**2, stretch(M, c) * b**2 + c**2 - 2 * M.inner(x, M.log(x, y), M.log(x, z))


@hd.claim(SPACES, expect="refuted", **TRIANGLE)
def cosine_bound_at_half(M, x, y, z):
    """The same bound, with the stretch at half the side."""
    a, b, c = M.dist(y, z), M.dist(x, y), M.dist(x, z)
    return a**2, stretch(M, c / 2) * b**2 + c**2 - 2 * M.inner(x, M.log(x, y), M.log(x, z))


@hd.claim(hb.Hyperboloid(2), x=hd.Point(), p=hd.Point(), q=hd.Point(), share=hd.Real(0, 1), samples=1000)
def descent_lemma(M, x, p, q, share):
    """A step towards the mean of two points gains half its rate times the squared gradient."""
    f = hb.objectives.DistancePower(M, [p, q])
    gradient = f.gradient(x)
    rate = share / stretch(M, 2 * M.dist(x, [p, q]).max())
    return f.value(M.exp(x, -gradient * rate)), f.value(x) - rate / 2 * M.inner(x, gradient, gradient)


stretch_is_at_least_one = hd.statement("t / tanh(t) >= 1", assume="t > 0")
