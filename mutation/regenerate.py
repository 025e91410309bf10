"""Write the generated files of one module of formulas; or of all, if its own do not change."""

import sys
from importlib import import_module

from horoball_derive.codegen import files


def regenerate(name: str) -> None:
    folder, changed = files.generated_folder(), []
    if subject := getattr(import_module(files.module_of(name)), "SUBJECT", None):
        own = {path: text for path, text in files.generate([subject]).items() if path.endswith(f"/{name}.py")}
        changed = [
            (folder / path).write_text(text) for path, text in own.items() if (folder / path).read_text() != text
        ]
    if not changed:
        files.write(files.generate(), folder)


if __name__ == "__main__":
    regenerate(sys.argv[1])
