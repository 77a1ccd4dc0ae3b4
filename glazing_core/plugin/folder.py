"""The folder beside an exported model: the plugin's code, the native libraries, its tables, and its plan."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath

from ..coupling import shifted_outputs
from ..coupling.building_fmu import building_tables
from ..coupling.closure_report import checked_windows
from ..coupling.host.model_check import fingerprints, read_objects
from ..coupling.survey import Survey
from ..coupling.timestep.exchange import SIGNATURES
from ..coupling.wiring import Wiring
from ..errors import not_ours
from ..idf.document import Model
from ..resources import PACKAGE
from ..thermal.runtime.records import Record
from ..thermal.runtime.variables import Outputs, Temperatures
from ..thermal.runtime.window import Work
from ..windows.description import WindowPlan
from ..wording import counted
from ..writing import write_whole, writing_to
from .watches import field_keys, watches

PLAN = "plan.json"
_WORKING_RECORDS: dict[str, type[Record]] = {"outputs": Outputs, "work": Work, "temperatures": Temperatures}


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def folder_of(output: Path) -> Path:
    """Its name is that of a Python package. The digits tell apart files whose names give the same letters."""
    letters = re.sub(r"\W+", "_", output.stem, flags=re.ASCII).strip("_")[:40]
    return output.with_name(f"{letters or 'model'}_plugin_{digest(output.name.encode(errors='replace'))[:4]}")


def plugin_files(
    survey: Survey,
    model: Model,
    plans: Sequence[WindowPlan],
    wiring: Wiring,
    pane_model: str,
    libraries: Mapping[str, bytes],
) -> dict[str, bytes]:
    """By name, with the plan last. `model` has all its edits, but for the plugin's own name."""
    tables = building_tables(survey, pane_model, is_for_run=True)
    arrays = wiring.arrays | {"states": tables.states, "stacks": tables.stacks, "light": tables.light}
    arrays |= {"thermal_windows": tables.windows, "inputs": tables.start_inputs}
    sizes = {name: rows.itemsize for name, rows in arrays.items()}
    stored, data = {}, b""
    for name, rows in arrays.items():
        if name != "seen":  # it starts empty, and its length depends on the timestep
            stored[name] = len(data), len(data := data + rows.view("u1").tobytes())
    binaries = {PurePosixPath(name).name: library for name, library in libraries.items()}
    files = {path.name: path.read_bytes() for path in sorted(PACKAGE.glob("coupling/host/*.py"))} | binaries
    files |= {"tables.bin": data, shifted_outputs.FILE: shifted_outputs.shifted_text(survey.shifted).encode()}
    is_transient = pane_model == "transient"
    watched = list(watches(model, is_transient=is_transient, has_radiant_heating=wiring.has_radiant_heating))
    as_read = model.spelling.encode(model.text()).decode(errors="replace")
    plan = {
        "format": 1,
        "pane_model": pane_model,
        "summary": f"the plugin gives the {pane_model} model to {counted(len(plans), 'window')}. Some of their outdoor "
        f"outputs are shifted: see {shifted_outputs.FILE} in the plugin's folder.",
        "files": {name: digest(content) for name, content in files.items()},
        "libraries": list(binaries),
        "engine_functions": list(SIGNATURES),
        "stored": stored,
        "record_sizes": sizes | {name: kind.dtype.itemsize for name, kind in _WORKING_RECORDS.items()},
        "windows": checked_windows(plans),
        **wiring.addresses._asdict(),
        "end_of_period": field_keys(model, "RunPeriod", ["end_month", "end_day_of_month"]),
        "watches": watched,
        "fingerprints": fingerprints(read_objects(as_read, [watch.kind for watch in watched]), watched),
    }
    return files | {PLAN: json.dumps(plan).encode()}  # in one line, so that no change of line ends can touch it


def _written_before(folder: Path) -> dict[str, str]:
    """The digest of each file of an earlier export."""
    try:
        data = (folder / PLAN).read_bytes()
        plan = json.loads(data)
        return {**plan["files"], PLAN: digest(data)} if "fingerprints" in plan else {}
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """It replaces only the untouched files of an earlier export. The plugin refuses a folder that is half written."""
    with writing_to(folder, "-o"):
        if folder.is_symlink() or (folder.exists() and not folder.is_dir()):
            raise not_ours(folder, "-o")
        before = _written_before(folder)
        for name, data in files.items():
            path = folder / name
            is_ours = path.is_file() and digest(path.read_bytes()) in (before.get(name), digest(data))
            if path.is_symlink() or (path.exists() and not is_ours):
                raise not_ours(path, "-o")
    for name, data in files.items():
        write_whole(folder / name, data, "-o")
