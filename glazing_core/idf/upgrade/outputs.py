"""Renames output variables, meters, actuators and internal variables in every field that names one."""

import re
from collections.abc import Collection, Iterator, Mapping
from functools import cache, partial

from ..document import Version, folded
from .draft import Draft, Fields
from .renamed import ACTUATORS, METER_PARTS, VARIABLES

_METERS = ("Output:Meter", "Output:Meter:MeterFileOnly", "Output:Meter:Cumulative")
_VARIABLE_FIELDS = {
    **dict.fromkeys((*_METERS, "Output:Meter:Cumulative:MeterFileOnly"), ("key_name",)),
    "Output:Variable": ("variable_name",),
    "Output:Table:TimeBins": ("variable_name",),
    "Output:Table:Monthly": ("variable_or_meter_name",),
    "Output:Table:Annual": ("variable_or_meter_or_ems_variable_or_field_name",),
    "Meter:Custom": ("output_variable_or_meter_name",),
    "Meter:CustomDecrement": ("source_meter_name", "output_variable_or_meter_name"),
    "EnergyManagementSystem:Sensor": ("output_variable_or_output_meter_name",),
    "ExternalInterface:FunctionalMockupUnitImport:From:Variable": ("output_variable_name",),
    "ExternalInterface:FunctionalMockupUnitExport:From:Variable": ("output_variable_name",),
    "DemandManagerAssignmentList": ("meter_name",),
    "UtilityCost:Tariff": ("output_meter_name",),
    "ElectricLoadCenter:Transformer": ("meter_name",),
    "ElectricLoadCenter:Distribution": ("generator_track_meter_scheme_meter_name", "storage_control_track_meter_name"),
}
_ACTUATORS = (
    "EnergyManagementSystem:Actuator",
    "ExternalInterface:Actuator",
    "ExternalInterface:FunctionalMockupUnitImport:To:Actuator",
    "ExternalInterface:FunctionalMockupUnitExport:To:Actuator",
)
_ACTUATOR_FIELDS = {
    **dict.fromkeys(_ACTUATORS, ("actuated_component_type", "actuated_component_control_type")),
    "EnergyManagementSystem:InternalVariable": ("internal_data_type",),
}
_OWN_METERS = ("Meter:Custom", "Meter:CustomDecrement")
_OWN_VARIABLES = (
    "EnergyManagementSystem:OutputVariable",
    "EnergyManagementSystem:MeteredOutputVariable",
    "PythonPlugin:OutputVariable",
)
_KEY_FIELDS = ("key_value", "key_name")  # how the fields end that name a variable's key
_KEYS_OF_OWN_VARIABLES = {"", "*", "ems", "pythonplugin"}
# A meter's name: a subcategory, then one or two parts that are EnergyPlus's own, then a zone or a space type.
# The first and the last are the user's. They are optional, and may hold any word and colons too.
_METER = re.compile(r"((?:.*?:)??)((?:[^:]*:)??[^:]*)((?::(?:Zone|SpaceType):.*)?)", re.I | re.S)


def _without_units(name: str) -> str:
    return name.partition("[")[0].rstrip()


def renamed(name: str, table: Mapping[str, str]) -> str:
    """By the first row that fits. Units in brackets may follow the name."""
    bare = _without_units(name)
    for old, new in table.items():
        if found := re.fullmatch(re.escape(old).replace(r"\*", "(.*)"), bare, re.I):
            return new.replace("*", "{}").format(*found.groups()) + name[len(bare) :]
    return name


def _table(tables: Mapping[Version, Mapping[str, str]], old: Version, new: Version) -> Mapping[str, str]:
    return tables.get(new, {}) if old < new else {after: before for before, after in tables.get(old, {}).items()}


def _renamed_meter(name: str, parts: Mapping[str, str]) -> str:
    found = _METER.fullmatch(name)
    assert found
    subcategory, middle, place = found.groups()
    return subcategory + ":".join(renamed(part, parts) for part in middle.split(":")) + place


def _names(draft: Draft, places: Mapping[str, Collection[str]]) -> Iterator[tuple[Fields, str, str]]:
    for item in draft.all(*places):
        for holder, key in item.cells():
            if key in places[item.kind] and isinstance(name := holder[key], str):
                yield holder, key, name


def rename_outputs(draft: Draft, old: Version, new: Version) -> None:
    """Meters and variables that the model defines itself keep their names."""
    variable = cache(partial(renamed, table=_table(VARIABLES, old, new)))
    own_meters = {item.word("name") for item in draft.all(*_OWN_METERS)}
    own_variables = {item.word("name") for item in draft.all(*_OWN_VARIABLES)}
    for holder, key, name in _names(draft, _VARIABLE_FIELDS):
        bare = folded(_without_units(name))
        keys = {folded(str(holder[other])) for other in holder if other != key and other.endswith(_KEY_FIELDS)}
        if bare not in own_meters and not (bare in own_variables and keys <= _KEYS_OF_OWN_VARIABLES):
            holder[key] = _renamed_meter(name, _table(METER_PARTS, old, new)) if ":" in name else variable(name)
    for holder, key, name in _names(draft, _ACTUATOR_FIELDS):
        holder[key] = renamed(name, _table(ACTUATORS, old, new))
