"""Write tree_mean.csv: the mean of tree.csv, as ten steps of plain gradient descent leave it."""

from pathlib import Path

import numpy as np

import horoball as hb

DISC = hb.PoincareBall(2)
points = np.loadtxt(Path(__file__).with_name("tree.csv"), delimiter=",", skiprows=1, usecols=(1, 2))
x = DISC.origin
for _ in range(10):
    x = DISC.exp(x, 0.3 * DISC.log(x, points).mean(axis=0))
Path(__file__).with_suffix(".csv").write_text(f"x,y\n{x[0]:.9f},{x[1]:.9f}\n")
