"""Files that a command writes: whole or absent, and never over an input."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from horoball.files.atomic import Content, write_all

from .messages import refuse


def require_new_places(outputs: Mapping[str, Path | None], inputs: Iterable[Path | None]) -> None:
    """By option. This is checked before the work is done."""
    sources, taken = [path for path in inputs if path and path.exists()], set()
    for option, path in outputs.items():
        if path is None:
            continue
        if path.is_dir() or path.resolve() in taken:
            refuse(f"{option}: {path} is {'a folder' if path.is_dir() else 'named twice'}")
        if path.exists() and any(map(path.samefile, sources)):
            refuse(f"{option}: {path} is an input, which is never overwritten")
        taken.add(path.resolve())


def write_outputs(contents: Mapping[Path, Content]) -> None:
    try:
        write_all(contents)
    except OSError as error:
        refuse(f"{' and '.join(map(str, contents))}: cannot be written: {error.strerror}")
