"""Packing the native library and a set of tables into an FMU."""

import hashlib
import uuid
from collections.abc import Mapping
from pathlib import Path

from ..fmi.builder import NATIVE_TABLES, with_xml_names, write_archive
from ..fmi.model_description import native_description
from ..resources import shipped_folder
from ..thermal.runtime.bank import Description
from .tables_file import contents, tables_file


def build_native_fmu(
    tables: Description,
    path: Path,
    libraries: Mapping[str, bytes],
    *,
    description: str,
    is_building: bool,
    stores_heat: bool,
) -> None:
    tables = with_xml_names(tables)
    digest = hashlib.sha256(b"".join([contents(tables), *libraries.values()])).digest()
    guid = f"{{{uuid.UUID(bytes=digest[:16])}}}"
    members = {
        "modelDescription.xml": native_description(
            tables, guid, description, is_building=is_building, stores_heat=stores_heat
        ),
        NATIVE_TABLES: tables_file(tables, guid, stores_heat=stores_heat),
        "documentation/index.html": (shipped_folder("fmu_src") / "native.html").read_bytes(),
    }
    write_archive(path, members | {f"binaries/{name}": data for name, data in libraries.items()})
