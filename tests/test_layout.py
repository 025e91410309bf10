"""Rules for the source that the import contracts cannot state."""

import ast
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]


def modules(*folders):
    return [path for folder in folders for path in (ROOT / folder).rglob("*.py") if "_generated" not in path.parts]


def nodes(*folders):
    return [(path, node) for path in modules(*folders) for node in ast.walk(ast.parse(path.read_text("utf-8")))]


def private_members(*folders):
    """The names with one leading underscore that a class there defines or assigns."""
    found = set()
    for _, node in nodes(*folders):
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            found.add(node.attr)
        for member in node.body if isinstance(node, ast.ClassDef) else ():
            targets = getattr(member, "targets", [getattr(member, "target", member)])
            found |= {
                getattr(part, "id", getattr(part, "name", ""))
                for own in targets
                for part in [own, *getattr(own, "elts", ())]
            }
    return {name for name in found if name.startswith("_") and not name.startswith("__")}


def test_no_folder_has_more_than_16_modules():
    sizes = Counter(path.parent for path in modules("reference", "derivations", "tests", "benchmarks", "mutation"))
    assert {folder: size for folder, size in sizes.items() if size > 16} == {}


def test_the_command_and_the_checks_leave_private_attributes_of_the_library_alone():
    users, library = ("derivations", "reference/horoball_cli"), private_members("reference/horoball")
    own = {"_padded", "_size", "_base"}  # classes of the checks have these too
    assert {"_geometry", "_expand"} <= library and own <= private_members(*users)
    reached = [
        f"{path.name}: {ast.unparse(node)}"
        for path, node in nodes(*users)
        if isinstance(node, ast.Attribute)
        and node.attr in library - own
        and ast.unparse(node.value) not in ("self", "super()")
    ]
    assert reached == []
