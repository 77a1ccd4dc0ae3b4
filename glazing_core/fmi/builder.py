"""Packing tables, the slave and the thermal code into an FMU, with pythonfmu."""

import hashlib
import importlib.metadata
import io
import platform
import re
import shutil
import tempfile
import zipfile
from pathlib import Path

import numpy as np
from pythonfmu.builder import FmuBuilder

from ..errors import SimulationError
from ..resources import shipped_folder
from ..thermal import runtime
from ..thermal.runtime.bank import Description
from ..writing import write_whole
from . import pythonfmu_faults
from .model_description import completed, xml_text

NATIVE_TABLES = "resources/glazing-core-tables.bin"  # in an FMU of `native/fmu.py`
_XML = "modelDescription.xml"
_OTHER_PYTHONFMU = (
    "the installed pythonfmu is not the one that glazing-core was tested with, and an FMU built with it could crash "
    "the program that loads it. Install the right one with: pip install --force-reinstall pythonfmu==0.7.0"
)


def has_binary() -> bool:
    """pythonfmu ships its FMI library for 64-bit x86 Linux and Windows only."""
    return bool(FmuBuilder.has_binary()) and platform.machine().lower() in ("x86_64", "amd64")


def is_ours(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            is_native = NATIVE_TABLES in archive.namelist()
            return is_native or archive.read("resources/slavemodule.txt").startswith(b"glazing_core_fmu_")
    except (OSError, KeyError, zipfile.BadZipFile):
        return False


def _as_packed(name: str, data: bytes) -> bytes:
    packed = pythonfmu_faults.mended_library(data) if name.startswith("binaries/") else data
    if packed is None:
        raise SimulationError(_OTHER_PYTHONFMU)
    return packed


def _documentation() -> dict[str, bytes]:
    licence = importlib.metadata.distribution("pythonfmu").read_text("licenses/LICENSE")
    if licence is None:
        raise SimulationError(_OTHER_PYTHONFMU)
    page = (shipped_folder("fmu_src") / "host.html").read_bytes()
    return {"documentation/index.html": page, "documentation/licenses/pythonfmu.txt": licence.encode()}


def with_xml_names(tables: Description) -> Description:
    return tables._replace(names=np.array([xml_text(name) for name in tables.names]))


def write_archive(path: Path, members: dict[str, bytes]) -> None:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    write_whole(path, packed.getvalue(), "-o")


def build_fmu(tables: Description, path: Path, *, description: str, is_building: bool, is_shared: bool = False) -> None:
    """A building's FMU puts `window[i].` before each variable's name.

    One that `is_shared` also lets a master in its own process share memory with it, as `FmpyMaster` does.
    """
    tables = with_xml_names(tables)
    slave = (shipped_folder("fmu_src") / "glazing_slave.py").read_text(encoding="utf-8")
    sources = [*sorted(Path(runtime.__file__).parent.glob("*.py")), Path(pythonfmu_faults.__file__)]
    digest = hashlib.sha256(slave.encode() + b"".join(source.read_bytes() for source in sources))
    module = f"glazing_core_fmu_{digest.hexdigest()[:12]}"
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        script, package = folder / f"{module}.py", folder / f"{module}_runtime"
        script.write_text(re.sub(r"from glazing_core[\w.]*\.", f"from {package.name}.", slave), encoding="utf-8")
        package.mkdir()
        for source in sources:
            shutil.copyfile(source, package / source.name)
        tables.save(folder / "tables.npz")
        (folder / "requirements.txt").write_text("numpy>=2.0\n", encoding="utf-8")
        with pythonfmu_faults.importing(module):
            built = FmuBuilder.build_FMU(
                script,
                dest=folder / "built.fmu",
                project_files=[file for file in folder.iterdir() if file != script],
                needsExecutionTool=False,  # PyFMI refuses pythonfmu's default
                canGetAndSetFMUstate=True,
                canSerializeFMUstate=True,
            )
        with zipfile.ZipFile(built) as bare:
            members = {name: _as_packed(name, bare.read(name)) for name in bare.namelist()} | _documentation()
    members[_XML] = completed(members[_XML], tables, description, is_building=is_building, is_shared=is_shared)
    write_archive(path, members)
