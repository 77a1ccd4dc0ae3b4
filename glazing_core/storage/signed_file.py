"""An exported model overwrites nothing but an earlier export that nobody has edited.

The name of the weld material, or of the plugin, holds a digest of the file. That tells an untouched export in either
format, and needs no second file.
"""

import hashlib
import re
from pathlib import Path

from ..coupling.plugin_objects import PLUGIN_NAME
from ..errors import InputError, not_ours
from ..idf.document import Model
from ..splitting.apply import WELD_NAME
from ..writing import writing_to

UNSIGNED = "0" * 8
_SIGNED_NAME = re.compile(f"({WELD_NAME}|{PLUGIN_NAME}) ([0-9a-f]{{{len(UNSIGNED)}}})")


def _signature(unsigned: str) -> str:
    return hashlib.sha256(unsigned.strip().encode(errors="replace")).hexdigest()[: len(UNSIGNED)]


def signed(model: Model, name: str) -> bytes:
    """The file of a model in which UNSIGNED follows this name."""
    as_saved = model.spelling.in_file
    return model.data().replace(as_saved(f"{name} {UNSIGNED}"), as_saved(f"{name} {_signature(model.text())}"))


def _is_untouched_export(path: Path) -> bool:
    try:
        text = Model.read(path).source
    except InputError:
        return False
    found = set(_SIGNED_NAME.findall(text))
    return any(_signature(text.replace(f"{name} {digits}", f"{name} {UNSIGNED}")) == digits for name, digits in found)


def require_free(output: Path, source: Path, data: bytes) -> None:
    with writing_to(output, "-o"):
        if output.exists() and source.exists() and output.samefile(source):
            raise InputError(f"{output} is the model itself, which is never overwritten. Give another -o.")
        if output.is_dir():
            raise InputError(f"{output}: this is a folder. Give the name of a file with -o.")
        if output.is_symlink() or (output.exists() and not output.is_file()):
            raise not_ours(output, "-o")
        is_same = output.exists() and output.stat().st_size == len(data) and output.read_bytes() == data
        if output.exists() and not is_same and not _is_untouched_export(output):
            raise InputError(
                f"{output} would be overwritten, and glazing-core did not write it, or it has been edited since. "
                "Move it, or change -o."
            )
