"""Packing tables, the slave and the thermal code into an FMU, with pythonfmu."""

import hashlib
import platform
import shutil
import struct
import sys
import tempfile
import threading
import zipfile
from pathlib import Path

import numpy as np
from pythonfmu.builder import FmuBuilder

from ..errors import InputError
from ..resources import shipped_folder
from ..thermal import runtime
from ..thermal.runtime.bank import Description
from .model_description import completed, xml_text

_IMPORTING = threading.Lock()  # pythonfmu's builder imports the slave by way of sys.path


def has_binary() -> bool:
    """pythonfmu ships its FMI library for 64-bit x86 Linux and Windows only."""
    return bool(FmuBuilder.has_binary()) and platform.machine().lower() in ("x86_64", "amd64")


def is_ours(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.read("resources/slavemodule.txt").startswith(b"glazing_core_fmu_")
    except (OSError, KeyError, zipfile.BadZipFile):
        return False


def _without_unload_hook(library: bytes) -> bytes:
    """pythonfmu's Linux library, less the second and last of the functions that it runs when it is unloaded.

    That one releases a pointer which the first releases too. At a host's exit it then writes to freed memory, and
    about one process in twenty aborts. ELF's dynamic section gives the list's size, under the tag DT_FINI_ARRAYSZ.
    """
    size_tag, function_bytes = 28, 8
    both, first = (struct.pack("<QQ", size_tag, count * function_bytes) for count in (2, 1))
    return library.replace(both, first) if library.count(both) == 1 else library


def build_fmu(tables: Description, path: Path, *, description: str, is_building: bool, is_shared: bool = False) -> None:
    """A building's FMU puts `window[i].` before each variable's name.

    One that `is_shared` also lets a master in its own process share memory with it, as `FmpyMaster` does.
    """
    tables = tables._replace(names=np.array([xml_text(name) for name in tables.names]))
    slave = (shipped_folder("fmu_src") / "glazing_slave.py").read_text(encoding="utf-8")
    code = Path(runtime.__file__).parent
    sources = sorted(code.glob("*.py"))
    digest = hashlib.sha256(slave.encode() + b"".join(source.read_bytes() for source in sources))
    module = f"glazing_core_fmu_{digest.hexdigest()[:12]}"
    with tempfile.TemporaryDirectory() as scratch, _IMPORTING:
        folder = Path(scratch)
        script, package = folder / f"{module}.py", folder / f"{module}_runtime"
        script.write_text(slave.replace(f"from {runtime.__name__}.", f"from {package.name}."), encoding="utf-8")
        package.mkdir()
        for source in sources:
            shutil.copyfile(source, package / source.name)
        tables.save(folder / "tables.npz")
        (folder / "requirements.txt").write_text("numpy>=2.0\n", encoding="utf-8")
        search_path = sys.path.copy()
        try:
            built = FmuBuilder.build_FMU(
                script,
                dest=folder / "built.fmu",
                project_files=[file for file in folder.iterdir() if file != script],
                needsExecutionTool=False,  # PyFMI refuses pythonfmu's default
                canGetAndSetFMUstate=True,
                canSerializeFMUstate=True,
            )
        except BaseException:
            for name in [name for name in sys.modules if name.startswith(module)]:  # their folder is about to go
                del sys.modules[name]
            raise
        finally:
            sys.path[:] = search_path
        with zipfile.ZipFile(built) as bare:
            members = {member: bare.read(member) for member in bare.infolist()}
            xml = bare.getinfo("modelDescription.xml")
        members[xml] = completed(members[xml], tables, description, is_building=is_building, is_shared=is_shared)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with zipfile.ZipFile(path, "w") as archive:
                for member, data in members.items():
                    archive.writestr(member, _without_unload_hook(data) if member.filename.endswith(".so") else data)
        except OSError as error:
            raise InputError(f"{path}: cannot write here: {error.strerror}.") from None
