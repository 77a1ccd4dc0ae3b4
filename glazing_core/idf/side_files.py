"""The other files that a model names."""

import glob
import os
import re
from pathlib import Path

from ..errors import InputError, located
from ..wording import some_of
from .document import Entry, Model

SIDE_FILE_LIMIT_MB = 1000

_FILE_FIELDS = {
    "Schedule:File": "file_name",
    "Schedule:File:Shading": "file_name",
    "Construction:WindowDataFile": "file_name",
    "Coil:DX:ASHRAE205:Performance": "representation_file_name",
    "Chiller:Electric:ASHRAE205": "representation_file_name",
    "Table:IndependentVariable": "external_file_name",
    "Table:Lookup": "external_file_name",
}


def _in_any_case(folder: Path, written: Path) -> Path | None:
    """The file, as Windows would find it. The exact spelling comes first."""
    if os.path.isfile(folder / written):
        return folder / written
    pattern = "".join(f"[{x.lower()}{x.upper()}]" if x.isalpha() else glob.escape(x) for x in written.as_posix())
    found = sorted(folder / x for x in glob.glob(pattern, root_dir=folder) if os.path.isfile(folder / x))
    if len(found) > 1:
        raise InputError(f"'{written}' could be {' or '.join(map(str, found))}. Spell it like one of these.")
    return found[0] if found else None


def side_files(model: Model) -> list[tuple[Entry, str, Path]]:
    """Each field that names another file, and where that file is: as written, or else beside the model."""
    found = []
    missing: dict[str, Entry] = {}
    for kind, key in _FILE_FIELDS.items():
        for entry in model.all(kind):
            if written := entry.text(key).replace("\\", "/"):
                with located(entry):
                    folder, name = model.path.parent, Path(written).name
                    path = _in_any_case(folder, Path(written)) or _in_any_case(folder, Path(name))
                if path is None:
                    missing.setdefault(f"'{entry.text(key)}'", entry)
                    continue
                if path.stat().st_size > SIDE_FILE_LIMIT_MB * 1e6:
                    raise InputError(f"{path}: the file is larger than the limit of {SIDE_FILE_LIMIT_MB} MB.")
                found.append((entry, key, path))
    if missing:
        names, them = some_of([*missing]), "it" if len(missing) == 1 else "them"
        problem = f"the file {names} is missing" if len(missing) == 1 else f"the files {names} are missing"
        raise InputError(f"{next(iter(missing.values()))}: {problem}. Put {them} beside the model.")
    return found


def gather_side_files(model: Model) -> dict[str, Path]:
    """Points the model at plain local names, so that a run's folder stands alone. Returns name → file."""
    names: dict[Path, str] = {}
    for entry, key, path in side_files(model):
        plain = re.sub(r"[^\w.-]", "_", re.sub(r"^input-\d+-", "", path.name), flags=re.ASCII)
        model.update(entry, None, **{key: names.setdefault(path, f"input-{len(names) + 1}-{plain}")})
    return {name: path for path, name in names.items()}
