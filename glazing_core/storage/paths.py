"""Paths that some of the programs involved cannot take."""

import os
import sys
import tempfile
from pathlib import Path

# A run's folder, in bytes. Windows starts no process in a path beyond 260 characters, nor loads the FMU from one,
# and the engine's SQLite opens no file beyond 512.
_LONGEST_RUN_FOLDER = 120 if sys.platform == "win32" else 400


def resolved(path: Path) -> Path:
    try:
        return path.resolve()
    except OSError:  # Windows cannot follow a path that is very long, or on some virtual drives
        return Path(os.path.abspath(path))


def at_any_length(path: Path) -> Path:
    """The absolute path, in the form in which Windows takes more than 260 characters."""
    text = str(resolved(path))
    if sys.platform == "win32" and not text.startswith("\\\\?\\"):
        text = "\\\\?\\UNC" + text[1:] if text.startswith("\\\\") else "\\\\?\\" + text
    return Path(text)


def is_fit_to_run_in(path: Path) -> bool:
    """Besides its length: FMPy needs a path that is valid text, and Linux's loader replaces words such as $LIB."""
    is_loadable = str(path).isprintable() and (sys.platform == "win32" or "$" not in str(path))
    return is_loadable and len(os.fsencode(path)) <= _LONGEST_RUN_FOLDER


def temporary_folder() -> Path:
    """The usual one, unless a run could not be made below it."""
    usual = resolved(Path(tempfile.gettempdir()))
    shared = Path(os.environ.get("PUBLIC", "/tmp"))
    return usual if is_fit_to_run_in(usual / ("x" * 48)) or not os.access(shared, os.W_OK) else shared
