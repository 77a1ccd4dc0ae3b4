"""Renames output variables, meters, actuators and internal variables in every field that names one."""

import re
from collections.abc import Mapping
from functools import cache, partial

from ..document import Version
from .draft import Draft
from .renamed import ACTUATORS, VARIABLES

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
_DEFINED_BY_THE_USER = (
    "Meter:Custom",
    "Meter:CustomDecrement",
    "EnergyManagementSystem:OutputVariable",
    "EnergyManagementSystem:MeteredOutputVariable",
    "PythonPlugin:OutputVariable",
)


def renamed(name: str, table: Mapping[str, str]) -> str:
    """By the first row that fits. Units in brackets may follow the name."""
    bare = name.partition("[")[0].rstrip()
    for old, new in table.items():
        if found := re.fullmatch(re.escape(old).replace(r"\*", "(.*)"), bare, re.I):
            return new.replace("*", "{}").format(*found.groups()) + name[len(bare) :]
    return name


def _table(tables: Mapping[Version, Mapping[str, str]], old: Version, new: Version) -> Mapping[str, str]:
    return tables.get(new, {}) if old < new else {after: before for before, after in tables.get(old, {}).items()}


def rename_outputs(draft: Draft, old: Version, new: Version) -> None:
    own = {item.name.lower() for item in draft.all(*_DEFINED_BY_THE_USER)}
    for tables, places in ((VARIABLES, _VARIABLE_FIELDS), (ACTUATORS, _ACTUATOR_FIELDS)):
        rename = cache(partial(renamed, table=_table(tables, old, new)))
        for item in draft.all(*places):
            for holder, key in item.cells():
                name = holder[key]
                if key in places[item.kind] and isinstance(name, str) and name.lower() not in own:
                    holder[key] = rename(name)
