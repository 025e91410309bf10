"""The fewest correct digits in float64, over the grids of the accuracy tests."""

import sys
from pathlib import Path

import numpy as np

import horoball as hb

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
import edge_cases
import edge_grid
import grids


def print_row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |",
        flush=True,
    )


def print_edges() -> None:
    runs: dict[str, list[dict]] = {}
    for space in edge_cases.SPACES:
        runs.setdefault(type(space).__name__, []).append(edge_grid.digits_by_operation(space))
    print_row("operation", *runs)
    print_row(*["---"] * (1 + len(runs)))
    print_row("cases", *(sum(len(run["dist"]) for run in own) for own in runs.values()))
    for operation in edge_grid.OPERATIONS:
        columns = ([digits for run in own for digits, _ in run.get(operation, [])] for own in runs.values())
        print_row(f"`{operation}`", *(min(16.0, *column) if column else "" for column in columns))


def main() -> None:
    print_row("model", "cases", *grids.OPERATIONS)
    print_row(*["---"] * 6)
    for model in (hb.Hyperboloid, hb.PoincareBall, hb.Polar, hb.UpperHalfSpace):
        spaces = [space for space in grids.HYPERBOLIC_SPACES if isinstance(space, model)]
        runs = [
            grids.hyperbolic_digits(space, list(grids.storable(space, grids.hyperbolic_cases(space))))
            for space in spaces
        ]
        digits = [np.concatenate([run[operation] for run in runs]) for operation in grids.OPERATIONS]
        print_row(model.__name__, len(digits[0]), *(float(column.min()) for column in digits))
    print()
    print_row("condition number", "cases", *grids.OPERATIONS)
    print_row(*["---"] * 6)
    for condition in grids.CONDITIONS:
        runs = [run for space in grids.MATRIX_SPACES for run in grids.matrix_runs(space, condition)]
        print_row(
            f"{condition:.0e}",
            len(runs),
            *(float(min(run[operation] for run in runs)) for operation in grids.OPERATIONS),
        )
    print()
    print_edges()


if __name__ == "__main__":
    main()
