"""An exported model overwrites nothing but an earlier export that nobody has edited.

The name of the weld material ends in a digest of the file. That tells an untouched export in either format, and
needs no second file.
"""

import hashlib
import re
from pathlib import Path

from ..errors import InputError, not_ours
from ..idf.document import Model
from ..splitting.apply import WELD_NAME
from ..writing import writing_to

_DIGITS = 8
UNSIGNED_WELD = f"{WELD_NAME} {'0' * _DIGITS}"


def _weld_name(unsigned: str) -> str:
    return f"{WELD_NAME} {hashlib.sha256(unsigned.strip().encode(errors='replace')).hexdigest()[:_DIGITS]}"


def signed(model: Model) -> bytes:
    """The file of a model whose weld has the name UNSIGNED_WELD."""
    as_saved = model.spelling.in_file
    return model.data().replace(as_saved(UNSIGNED_WELD), as_saved(_weld_name(model.text())))


def _is_untouched_export(path: Path) -> bool:
    try:
        text = Model.read(path).source
    except InputError:
        return False
    names = set(re.findall(f"{WELD_NAME} [0-9a-f]{{{_DIGITS}}}", text))
    return any(_weld_name(text.replace(name, UNSIGNED_WELD)) == name for name in names)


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
