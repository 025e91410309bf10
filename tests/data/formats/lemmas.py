"""The claims behind claims.json."""

import horoball_derive as hd

square = hd.statement("x**2 >= 0")
cube = hd.statement("x**3 >= 0", expect="refuted")
