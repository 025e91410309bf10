"""Draw the README's picture into the current folder: centres of the sample tree, and the digits of a distance."""

import csv
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import horoball as hb

HERE = Path(__file__).parent
DISC, SHEET = hb.PoincareBall(2), hb.Hyperboloid(2)
BLUE, ORANGE = "#0b5cad", "#c75000"


def draw_tree(axes):
    with (HERE / "tree.csv").open() as file:
        nodes = {row["label"]: [float(row["x"]), float(row["y"])] for row in csv.DictReader(file)}
    points, angles = np.array(list(nodes.values())), np.linspace(0, 2 * np.pi, 300)
    axes.plot(np.cos(angles), np.sin(angles), color="black", linewidth=0.8)
    for label in list(nodes)[1:]:
        edge = DISC.geodesic(nodes[label.rpartition(".")[0]], nodes[label], np.linspace(0, 1, 20))
        axes.plot(*edge.T, color="0.6", linewidth=0.8)
    axes.plot(*points.T, ".", color="0.3", markersize=4)
    horoball = hb.sets.Horoball(DISC, DISC.origin, [-1, 1], level=-0.3)
    rim = horoball.project_to_horosphere(0.999 * np.stack([np.cos(angles), np.sin(angles)], axis=1))
    axes.fill(*rim.T, color=ORANGE, alpha=0.12, linewidth=0)
    axes.plot(*hb.mean(DISC, points).point, "o", color=BLUE, label="mean")
    axes.plot(*hb.median(DISC, points).point, "^", color="black", label="median")
    axes.plot(*hb.mean(DISC, points, constraint=horoball).point, "s", color=ORANGE, label="mean in a horoball")
    axes.set(aspect="equal", title="A tree in the Poincaré disc")
    axes.legend(loc="lower right", bbox_to_anchor=(0.14, -0.08), frameon=False, handletextpad=0)
    axes.set_axis_off()


def draw_digits(axes):
    radii, generator = np.arange(31), np.random.default_rng(0)
    x = hb.convert([[[radius, angle] for angle in generator.uniform(0, 6, 25)] for radius in radii], hb.Polar(), SHEET)
    y = SHEET.geodesic(x, [0.75, 0, 1.25], 1 / SHEET.dist(x, [0.75, 0, 1.25]))
    truth = hb.Hyperboloid(2, digits=40).dist(x, y).astype(float)
    textbook = np.arccosh(np.maximum(x[..., 2] * y[..., 2] - (x * y)[..., :2].sum(axis=-1), 1))
    for found, style, colour, label in (
        (SHEET.dist(x, y), "-", BLUE, "horoball"),
        (textbook, "--", ORANGE, "arcosh(−⟨x, y⟩)"),
    ):
        errors = np.clip(abs(found / truth - 1).max(axis=1), 1e-16, 1)
        axes.plot(radii, -np.log10(errors), style, color=colour, label=label)
    axes.set(title="A distance of about 1, in float64", xlabel="radius", ylabel="correct digits, worst of 25 pairs")
    axes.legend(frameon=False, loc="center right")
    axes.spines[["top", "right"]].set_visible(False)


figure = Figure((8.4, 3.5), layout="constrained")
left, right = figure.subplots(1, 2)
draw_tree(left)
draw_digits(right)
figure.savefig("picture.png", dpi=110)
print("picture.png")
