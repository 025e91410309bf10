"""Every fault that could be planted, and a draw among them that nobody chooses."""

import ast
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

ROOT = Path(__file__).parents[1]
AREAS = {
    "derivations": "derivations/horoball_derive/formulas",
    "kernels": "reference/horoball/_generated",
    "solvers": "reference/horoball/solvers",
    "logic": "derivations/horoball_derive/logic",
}
KINDS = ("sign", "lost kappa", "swapped arguments", "short series", "lost condition")
_TRUSTED = {"kernel", "contradiction", "normal", "procedures", "statement", "terms", "wellformed"}  # of the logic
_SYMMETRIC = {"dot", "min", "max", "minimum", "maximum", "Max", "Min", "Add", "Mul", "Eq", "dist", "hypot"}


@dataclass(frozen=True)
class Fault:
    area: str
    kind: str
    path: str
    line: int
    before: str
    after: str
    span: tuple[int, int]  # in bytes

    def __str__(self) -> str:
        before, after = (" ".join(text.split()) for text in (self.before, self.after))
        return f"{self.path.removeprefix(AREAS[self.area])[1:]}:{self.line}: {before[:70]} -> {after[:70]}"

    def plant(self, root: Path) -> None:
        data = (root / self.path).read_bytes()
        (root / self.path).write_bytes(data[: self.span[0]] + self.after.encode() + data[self.span[1] :])


def _is_number(node: ast.expr) -> bool:
    is_text = isinstance(node, ast.JoinedStr) or isinstance(getattr(node, "value", None), str)
    return not (is_text or isinstance(node, ast.List | ast.Tuple | ast.ListComp | ast.Set))


def _are_alike(first: ast.expr, second: ast.expr, types: dict[str, str]) -> bool:
    """A swap of unlike arguments would only crash."""
    if not (isinstance(first, ast.Name) and isinstance(second, ast.Name)) or first.id in (second.id, "mp"):
        return False
    return max(len(first.id), len(second.id)) <= 2 or types.get(first.id, 1) == types.get(second.id, 2)


def _changes(node: ast.AST, types: dict[str, str]) -> Iterator[tuple[str, str]]:
    match node:
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right) if _is_number(left) and _is_number(right):
            other = ast.Sub() if isinstance(sign, ast.Add) else ast.Add()
            yield "sign", f"({ast.unparse(ast.BinOp(left, other, right))})"
        case ast.UnaryOp(ast.USub(), operand) if not isinstance(operand, ast.Constant):
            yield "sign", f"({ast.unparse(operand)})"
        case ast.Name("kappa", ast.Load()) | ast.Attribute(_, "kappa" | "curvature_bound", ast.Load()):
            yield "lost kappa", f"({ast.unparse(node)}**0)"
        case ast.BinOp(ast.Name() as left, ast.Div(), ast.Name() as right):
            yield "swapped arguments", f"({right.id} / {left.id})"
        case ast.Call(function, [*others, first, second], keywords) if _are_alike(first, second, types):
            if ast.unparse(function).split(".")[-1] not in _SYMMETRIC:
                yield "swapped arguments", ast.unparse(ast.Call(function, [*others, second, first], keywords))


def _lost_conditions(node: ast.AST) -> Iterator[tuple[str, str]]:
    """A side condition of a rule that is not checked, or half of a test."""
    match node:
        case ast.Call(ast.Name("_require" | "_require_arbitrary")):
            yield "lost condition", "None"
        case ast.BoolOp(ast.And() as both, [*others, _]):
            yield "lost condition", f"({ast.unparse(ast.BoolOp(both, others) if len(others) > 1 else others[0])})"


def _in_file(area: str, path: Path) -> Iterator[Fault]:
    data, name = path.read_bytes(), path.relative_to(ROOT).as_posix()
    starts = [0, *(match.end() for match in re.finditer(b"\n", data))]
    tree = ast.parse(data)
    types = {
        node.arg: ast.dump(node.annotation) for node in ast.walk(tree) if isinstance(node, ast.arg) and node.annotation
    }
    texts = {part for node in ast.walk(tree) if isinstance(node, ast.JoinedStr) for part in ast.walk(node)}
    for node in (node for node in ast.walk(tree) if isinstance(node, ast.expr) and node not in texts):
        span = starts[node.lineno - 1] + node.col_offset, starts[node.end_lineno - 1] + node.end_col_offset
        for kind, after in (*_changes(node, types), *(_lost_conditions(node) if area == "logic" else ())):
            yield Fault(area, kind, name, node.lineno, data[slice(*span)].decode(), after, span)
    for series in re.finditer(rb"(    series = series\*square .*\n)+", data):
        terms = series[0].decode().splitlines(keepends=True)
        span, line = (
            (series.start(), series.start() + len("".join(terms[: len(terms) // 2]))),
            data[: series.start()].count(b"\n") + 1,
        )
        yield Fault(
            area,
            "short series",
            name,
            line,
            f"{len(terms) // 2} of {len(terms) + 1} terms",
            "    series = series*0\n",
            span,
        )


def _lot(fault: Fault, seed: int) -> bytes:
    """It depends on the fault's text and not on its line, so that edits elsewhere leave the draw alone."""
    return hashlib.sha256(f"{seed} {fault.path} {fault.before} {fault.after}".encode()).digest()


def draw(count: int, seed: int) -> list[Fault]:
    """So many for each area, with the kinds in turn while they last."""
    drawn = []
    for area, folder in AREAS.items():
        paths = (path for path in sorted((ROOT / folder).rglob("*.py")) if area != "logic" or path.stem in _TRUSTED)
        faults = [fault for path in paths for fault in _in_file(area, path)]
        by_lot = {_lot(fault, seed): fault for fault in faults}
        kinds = ([by_lot[lot] for lot in sorted(by_lot) if by_lot[lot].kind == kind] for kind in KINDS)
        drawn += [fault for turn in zip_longest(*kinds) for fault in turn if fault][:count]
    return drawn
