"""The model files of other programs, which people give in place of an IDF file."""

import os
import re
from contextlib import suppress
from pathlib import Path

from ..errors import InputError

_FROM_OPENSTUDIO = "In the OpenStudio Application, choose File > Export > IDF, and use that file."
_THROUGH_A_MODELLER = "Import it into a program that writes IDF files, such as OpenStudio or DesignBuilder."
_THROUGH_GBXML = f"Export the building as a gbXML file. {_THROUGH_A_MODELLER}"
_FROM_HONEYBEE = "Run `honeybee-energy translate model-to-idf FILE --output-file model.idf`, and use that file."
# The suffix, a mark near the start of the file, what the file is, and how to get its IDF file.
_KINDS = (
    (".osm", rb"(?m)^[ \t]*OS:\w[\w:]*,", "an OpenStudio model", _FROM_OPENSTUDIO),
    (".osw", rb'"seed_file"\s*:', "an OpenStudio workflow", "Run it in OpenStudio, and use the in.idf that it writes."),
    (".dfjson", rb'"unique_stories"', "a Dragonfly model", "Write its IDF file with Dragonfly first."),
    (".hbjson", rb'"type"\s*:\s*"Model(Properties)?"', "a Honeybee model", _FROM_HONEYBEE),
    (".dsb", None, "a DesignBuilder model", "Simulate it in DesignBuilder, and use in.idf from its EnergyPlus folder."),
    (".gbxml", rb"<(\w+:)?gbXML\b", "a gbXML file", _THROUGH_A_MODELLER),
    (".ifc", rb"^\W*ISO-10303-21;|<(\w+:)?ifcXML\b", "an IFC file", _THROUGH_GBXML),
    (".rvt", None, "a Revit model", _THROUGH_GBXML),
    (".epw", rb"^\W*LOCATION,.*\s+DESIGN CONDITIONS,", "a weather file", "Give it with --weather."),
)


def refuse_other_programs(path: Path, wanted: str = "an EnergyPlus model (IDF or epJSON)") -> None:
    """By the file's suffix or, if it has been renamed, by how it starts. A file that cannot be read passes."""
    if not os.path.isfile(path):
        return
    head = b""
    with suppress(OSError), path.open("rb") as file:
        head = file.read(8000).replace(b"\0", b"")  # Revit writes UTF-16
    found = [x for x in _KINDS if x[0] == path.suffix.lower()] or [x for x in _KINDS if x[1] and re.search(x[1], head)]
    if found:
        *_, what, advice = found[0]
        raise InputError(f"{path}: this is {what}, not {wanted}. {advice}")
