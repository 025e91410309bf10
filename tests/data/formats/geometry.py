"""The claims behind claims-geometry.json and page-2.html."""

import horoball_derive as hd

M = hd.Hadamard()
x, y, z = M.points("x y z")

triangle = hd.theorem(M.dist(x, z) <= M.dist(x, y) + M.dist(y, z))
shortcut = hd.theorem(M.dist(x, z) <= M.dist(x, y), expect="refuted")
