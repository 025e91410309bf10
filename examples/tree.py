"""Write tree.csv: a ternary tree of depth 3, laid out in the Poincare disc with edges of length 1.5."""

from pathlib import Path

import numpy as np

import horoball as hb

DISC = hb.PoincareBall(2)


def grow(label, point, heading, depth):
    yield f"{label},{point[0]:.9f},{point[1]:.9f}"
    for index, turn in enumerate((-1.2, 0, 1.2) if depth else ()):
        angle = heading + turn
        direction = np.array([np.cos(angle), np.sin(angle)])
        child = DISC.exp(point, 1.5 * direction / DISC.norm(point, direction))
        onwards = -DISC.log(child, point)
        yield from grow(f"{label}.{index}", child, np.arctan2(onwards[1], onwards[0]), depth - 1)


Path(__file__).with_suffix(".csv").write_text("\n".join(["label,x,y", *grow("root", DISC.origin, 0.5, 3), ""]))
