"""Runs a user's file one statement at a time, so that a declaration that fails does not take the others with it."""

import __future__

import ast
import inspect
import re
from collections.abc import Callable, Iterator
from types import ModuleType

from horoball import InputError

from ..evidence.claim import Claim, Origin
from ..evidence.verdict import Verdict
from .constants import BestConstant
from .failures import Failure

_DECLARERS = {"claim", "theorem", "statement", "best_constant"}


def _claims_in(name: str, value: object) -> Iterator[tuple[str, Claim]]:
    """What is assigned to a name may be a declaration, or a list or a dict of them."""
    is_test = inspect.isfunction(value) or isinstance(value, BestConstant)
    if is_test and (own := getattr(value, "_horoball_claim", None)):
        yield name, own
    elif isinstance(value, list | tuple | dict):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value, 1):
            if callable(part):
                yield from _claims_in(name + "_" + re.sub(r"\W", "_", str(key)), part)


def _bound_names(node: ast.stmt) -> list[str] | None:
    """None unless the statement is there to bind names, and to change nothing else."""
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return [node.name]
    if not isinstance(node, ast.Assign | ast.AnnAssign):
        return None
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    parts = [part for target in targets for part in ast.walk(target)]
    if any(isinstance(part, ast.Attribute | ast.Subscript) for part in parts):
        return None
    return [part.id for part in parts if isinstance(part, ast.Name)]


def _declared_name(node: ast.stmt) -> str | None:
    """Of the claim that a statement seems to declare, for when it has not run."""
    if isinstance(node, ast.FunctionDef):
        return node.name if node.decorator_list else None
    if isinstance(node, ast.Assign | ast.AnnAssign) and (names := _bound_names(node)):
        calls = (ast.unparse(own.func).rpartition(".")[2] for own in ast.walk(node) if isinstance(own, ast.Call))
        return names[0] if _DECLARERS.intersection(calls) else None
    return None


def _stand_in(node: ast.stmt, error: InputError) -> Claim:
    source, evidence = f"line {node.lineno}", [Failure(str(error))]
    return Claim("", "", [], source, "unknown", evidence, Verdict.TESTED, origin=Origin.USER)


def declared_claims(
    text: str, filename: str, module: ModuleType, blamed: Callable[[BaseException], InputError]
) -> dict[str, Claim]:
    """By name, in the order of the file. A statement that raises becomes a claim that is undecided.

    The names that it would have bound are deleted, so that no later claim is judged with their earlier values. Any
    other statement may have done half its work, so the file stops there. With no claim left, it raises.
    """
    try:
        flags = compile(text, filename, "exec", dont_inherit=True).co_flags & __future__.annotations.compiler_flag
        tree = ast.parse(text)
    except Exception as error:
        raise blamed(error) from None
    module.__doc__, names = ast.get_docstring(tree), vars(module)
    order: dict[str, Claim | None] = {}
    errors: list[InputError] = []
    stopped_at = None
    for node in tree.body:
        name = _declared_name(node)
        if stopped_at:
            if name:
                names.pop(name, None)
                reason = f"line {node.lineno}: was not reached, because of the error at line {stopped_at}"
                order[name] = _stand_in(node, InputError(reason, filename))
        elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):  # it would become `__doc__`
            try:
                exec(compile(ast.Module([node], []), filename, "exec", flags, dont_inherit=True), names)
            except (Exception, SystemExit) as error:
                errors.append(blamed(error))
                order[name or f"line-{node.lineno}"] = _stand_in(node, errors[-1])
                stopped_at = node.lineno if (bound := _bound_names(node)) is None else None
                for lost in bound or ():
                    names.pop(lost, None)
            order |= {new: None for new in names if new not in order}
    declared = {name: found for name, value in names.items() if (found := dict(_claims_in(name, value)))}
    if errors and not declared:
        raise errors[0]
    alone = {id(found[name]) for name, found in declared.items() if name in found}
    every = (item for name, failed in order.items() for item in declared.get(name, {name: failed}).items())
    return {name: own for name, own in every if own and (name in declared or id(own) not in alone)}
