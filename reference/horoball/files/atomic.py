"""Output that is either whole or absent."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import BinaryIO

from .._interrupts import uninterrupted

Content = str | Callable[[BinaryIO], object]  # text, or a function that writes to the open file


def write_all(contents: Mapping[Path, Content]) -> None:
    """Write every file beside its place first, and move them in only when all are complete."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.draft") for path in contents}
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with draft.open("wb") as file:
                content = contents[path]
                if isinstance(content, str):
                    file.write(content.encode())
                else:
                    content(file)
        with uninterrupted():
            for path, draft in drafts.items():
                draft.replace(path)
    finally:
        for draft in drafts.values():
            if draft.exists():
                draft.unlink()
