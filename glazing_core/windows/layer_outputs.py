"""Outputs and sensors that name a window's last layer by its number, which changes when the window gets other layers.

EnergyPlus reports the front of layer 1 and the back of the last layer. It reports the others for a BSDF window only.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from ..idf.document import Model
from ..idf.geometry import openings
from ..notes import Note
from .constructions import layer_names

SENSOR_FIELDS = ("output_variable_or_output_meter_index_key_name", "output_variable_or_output_meter_name")
_BACK_FACE = "Surface Window Back Face Temperature Layer"
_NUMBERED = re.compile(rf"{_BACK_FACE} (\d+)\b", re.IGNORECASE)
_TO_AN_FMU = ("output_variable_index_key_name", "output_variable_name")
SENSORS = {  # what reads a variable during the run, with its fields for the key and the variable
    "EnergyManagementSystem:Sensor": SENSOR_FIELDS,
    "ExternalInterface:FunctionalMockupUnitImport:From:Variable": _TO_AN_FMU,
    "ExternalInterface:FunctionalMockupUnitExport:From:Variable": _TO_AN_FMU,
}
# The objects that name an output variable: the field with its key, and the field with its name.
_READERS = SENSORS | dict.fromkeys(("Output:Variable", "Output:Table:TimeBins"), ("key_value", "variable_name"))
_TABLES = {
    "Output:Table:Monthly": "variable_or_meter_name",
    "Output:Table:Annual": "variable_or_meter_or_ems_variable_or_field_name",
}


def _layer_counts(model: Model) -> dict[str, int]:
    found = {x.key: model.find(x.entry.text("construction_name"), "Construction") for x in openings(model)}
    return {key: len(layer_names(construction)) for key, construction in found.items() if construction}


@contextmanager
def following_layers(model: Model, notes: list[Note]) -> Iterator[None]:
    """Renumbers them after the edits that are made inside, and adds a note for each."""
    before = _layer_counts(model)
    yield
    after = _layer_counts(model)

    def renumbered(key: str, variable: str) -> list[str]:
        """A key that is no window's name can stand for several windows, and those can now differ."""
        last = int(found[1]) if (found := _NUMBERED.match(variable)) else None
        counts = {after[x] for x in ([key] if key in before else before) if before[x] == last}
        names = [f"{_BACK_FACE} {count}" for count in sorted(counts)] if counts != {last} else []
        text = f"The window has other layers now, so this is read as {' and '.join(names)}. It is the same face."
        notes.extend([Note("output_renamed", variable, text)] if names else [])
        return names

    for kind, (key_field, field) in _READERS.items():
        for entry in model.all(kind):
            if names := renumbered(entry.word(key_field), entry.text(field)):
                model.update(entry, None, **{field: names[0]})
                for name in names[1:]:
                    model.copy(entry, entry.name, **{field: name})
    for kind, field in _TABLES.items():
        for table in model.all(kind):
            options = [(x, renumbered("*", str(x.get(field, "")))) for x in table.groups]
            if any(names for _, names in options):
                model.update(table, [y for x, names in options for y in [x | {field: name} for name in names] or [x]])
