"""What a model's own Python plugins may do to its windows, as far as the words in their source show."""

import os
import re
from pathlib import Path

from ..idf.document import Entry, Model

_QUOTED = re.compile(r"""["']([^"'\n]{4,100})(?=["'])""")
_MOST_BYTES = 5_000_000


def _source(instance: Entry) -> Path | None:
    model, module = instance.model, instance.text("python_module_name").replace(".", "/")
    listed = (name for paths in model.all("PythonPlugin:SearchPaths") for name in paths.names("search_path"))
    folders = [model.path.parent, Path(), *(model.path.parent / name.replace("\\", "/") for name in listed)]
    files = (folder / name for folder in folders for name in (f"{module}.py", f"{module}/__init__.py"))
    return next((path for path in files if os.path.isfile(path) and os.access(path, os.R_OK)), None)


def unread_modules(model: Model) -> list[str]:
    return [x.text("python_module_name") for x in model.all("PythonPlugin:Instance") if not _source(x)]


def quoted_words(model: Model) -> set[str]:
    """In lower case. The names of a plugin's actuators and variables are among them. The source is read, never run."""
    words = set()
    for path in filter(None, map(_source, model.all("PythonPlugin:Instance"))):
        with path.open(encoding="utf-8", errors="replace") as file:
            words |= set(_QUOTED.findall(file.read(_MOST_BYTES).lower()))
    return words
