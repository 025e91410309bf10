"""The reference, from signatures, docstrings and help texts. `make reference` writes it to docs/reference.md."""

import inspect
import re

from horoball._tensors import spaces
from horoball.audit.adapters import ADAPTERS
from surface import _attributes, _parameters, command_entries, python_entries

PREFACE = """# Reference

This page lists all that is public; `make reference` writes it from the code. Programs that use these names, arguments,
flags and [file formats](formats.md) keep working in later releases. Every other name and module is private.
`help(hb.mean)` and `horoball solve --help` say more.
"""
HEADINGS = {
    "hb.objectives.": "Ready objectives",
    "<objective>": "Every objective",
    "hb.sets.": "Convex sets",
    "<set>": "Every set",
    "horoball.testing.": "Grading in a test suite",
    "hd.": "`import horoball_derive as hd`",
    "<function>": "A function in a theorem",
    "<convex set>": "A convex set in a theorem",
    "hb.": "`import horoball as hb`",
}
KINDS = {"bool": "", "str": "TEXT", "str...": "TEXT...", "Path": "PATH", "Path...": "PATH...", "int": "N", "float": "X"}
COMMANDS = """
## Commands

Results go to standard output, and messages to standard error. The exit status is 0 when done, and 2 for bad input.
It is 1 for no convergence, digits or a record that cannot be proved, an unexpected verdict, stale generated code,
or an audit below its threshold.
[Environment variables](speed.md#without-the-shortcuts) steer the shortcuts and the compiler.
"""


def row(name, doc):
    cells = name, re.sub(r"<(?=\w)", "&lt;", (doc or "").strip().partition("\n")[0])
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def python_tables():
    tables, owner = {heading: [] for heading in HEADINGS.values()}, "\0"
    for line, doc in python_entries():
        name, _, base = line.partition(" is ")
        rows = tables[next(heading for prefix, heading in HEADINGS.items() if name.startswith(prefix))]
        if name.startswith(f"{owner}."):
            rows.append(row(f"&emsp;`{name.removeprefix(owner)}`", doc))
        elif name not in ("hb.objectives", "hb.sets"):
            owner = name.partition("(")[0]
            rows.append(row(f"**`{name.strip('<>')}`**" + f", a `{base}`" * base.startswith("hb."), doc))
    last, *others = reversed(tables)
    for heading in (last, *reversed(others)):
        yield from (f"\n## {heading}\n", "| Name | Meaning |", "|---|---|", *tables[heading])


def tensor_table():
    """From the classes that both frameworks share, since neither need be installed."""
    yield from ("\n## `horoball.torch` and `horoball.jax`\n", "| Name | Meaning |", "|---|---|")
    for cls in (spaces.PoincareBall, spaces.Hyperboloid, spaces.SPD):
        yield row(f"**`{cls.__name__}{_parameters(cls)}`**", cls.__doc__)
    for title, cls in (("Each of them", spaces.Space), ("The first two", spaces.HyperbolicSpace)):
        yield row(f"**{title}**", cls.__doc__)
        for name, doc in _attributes(cls).items():
            yield from [row(f"&emsp;`.{name}`", doc)] * bool(doc)
        for name, member in vars(cls).items():
            if inspect.isfunction(member) and not name.startswith("_"):
                yield row(f"&emsp;`.{name}{_parameters(member)}`", member.__doc__)
    yield row("**`horoball.torch.geoopt_manifold(space)`**", "The space as a `geoopt.Manifold`.")


def command_table():
    first, *others = (f"horoball audit {library}" for library in sorted(ADAPTERS))
    yield from (COMMANDS, "| Command and flags | Meaning |", "|---|---|")
    for line, doc in command_entries():
        if line.startswith(tuple(others)):
            continue
        if line == first:
            yield row("**`horoball audit LIBRARY`**", f"Audit one of {', '.join(ADAPTERS)}.")
        elif found := re.search(r" (--\S+|argument \d): (\S+) (?:= )?(.*)", line):
            flag, kind, default = found.groups()
            detail = "" if default in ("None", "False") else f" ({default})"
            yield row(
                f"&emsp;`{' '.join([flag] * flag.startswith('--') + [KINDS.get(kind, kind)]).strip()}`{detail}", doc
            )
        else:
            yield row(f"**`{line}`**", doc)


def page():
    return "\n".join([PREFACE.rstrip(), *python_tables(), *tensor_table(), *command_table(), ""])


if __name__ == "__main__":
    print(page(), end="")
