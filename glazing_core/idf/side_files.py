"""The other files that a model names."""

import re
from pathlib import Path

from ..errors import InputError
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


def side_files(model: Model) -> list[tuple[Entry, str, Path]]:
    """Each field that names another file, and where that file is: as written, or else beside the model."""
    found = []
    missing: dict[str, Entry] = {}
    for kind, key in _FILE_FIELDS.items():
        for entry in model.all(kind):
            if written := entry.text(key).replace("\\", "/"):
                places = [model.path.parent / written, model.path.parent / Path(written).name]
                path = next((place for place in places if place.is_file()), None)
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
