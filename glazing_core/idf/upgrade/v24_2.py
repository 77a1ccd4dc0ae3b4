"""24.1 to 24.2: more objects may name spaces, and a VRF terminal's variable fan becomes a Fan:SystemModel."""

from .draft import Draft, Fields, Item, word
from .step import Step

_FAN_FIELDS = {
    "maximum_flow_rate": "design_maximum_air_flow_rate",
    "pressure_rise": "design_pressure_rise",
    "motor_in_airstream_fraction": "motor_in_air_stream_fraction",
}
_TERMS = ("constant", "x", "x_2", "x_3", "x_4")
_HEAT_PUMPS = ("WaterHeater:HeatPump:PumpedCondenser", "WaterHeater:HeatPump:WrappedCondenser")
_FLOW_SHARE = "relative_ratios_of_air_flow_rates_passing_through"


def _minimum_flow_fraction(draft: Draft, fan: Item) -> float:
    if fan.word("fan_power_minimum_flow_rate_input_method") != "fixedflowrate":
        return fan.number("fan_power_minimum_flow_fraction")
    least = fan.number("fan_power_minimum_air_flow_rate") if fan.has("fan_power_minimum_air_flow_rate") else 0.0
    if least and fan.word("maximum_flow_rate") == "autosize":
        draft.note(fan, "an autosized fan of a VRF terminal can no longer have a fixed least flow for its power.")
        return 0.0
    return least and least / max(least, fan.number("maximum_flow_rate"))


def _replace_variable_fan(draft: Draft, terminal: Item) -> None:
    if terminal.word("supply_air_fan_object_type") != "fan:variablevolume":
        return
    terminal.fields["supply_air_fan_object_type"] = "Fan:SystemModel"
    fan = draft.find(terminal.value("supply_air_fan_object_name"), "Fan:VariableVolume")
    if fan is None:
        return
    curve: Fields = {"minimum_value_of_x": 0, "maximum_value_of_x": 1, "minimum_curve_output": 0}
    curve |= {f"coefficient{n}_{term}": fan.take(f"fan_power_coefficient_{n}") or 0 for n, term in enumerate(_TERMS, 1)}
    curve["maximum_curve_output"] = 5
    least = _minimum_flow_fraction(draft, fan)
    fan.fields = {_FAN_FIELDS.get(key, key): x for key, x in fan.fields.items() if not key.startswith("fan_power_min")}
    fan.fields |= {
        "speed_control_method": "Continuous",
        "electric_power_minimum_flow_rate_fraction": least,
        "design_electric_power_consumption": "Autosize",
        "design_power_sizing_method": "TotalEfficiencyAndPressure",
        "electric_power_function_of_flow_fraction_curve_name": draft.add(
            fan, "Curve:Quartic", f"{fan.name}_curve", curve
        ),
    }
    draft.recast(fan, "Fan:SystemModel")


def _name_heat_pump_type(draft: Draft, equipment: Item) -> None:
    key = "zonehvac_or_air_terminal_equipment_object"
    for group in equipment.groups:
        if word(group, f"{key}_type") == "waterheater:heatpump":
            heater = draft.find(group.get(f"{key}_name", ""), *_HEAT_PUMPS)
            group[f"{key}_type"] = heater.kind if heater else _HEAT_PUMPS[0]


def _size_spaces_like_zones(draft: Draft, files: Item) -> None:
    if files.has("output_zone_sizing"):
        files.fields["output_space_sizing"] = files.value("output_zone_sizing")


def _unique_manager_name(draft: Draft, manager: Item) -> None:
    """Managers of different types could share a name. Nothing refers to one by it."""
    kinds = draft.kinds("SetpointManager:")
    if draft.find(manager.name, *kinds[: kinds.index(manager.kind)]):
        draft.recast(manager, manager.kind, draft.free_name(manager.name, *kinds))
        draft.note(
            manager, "from 24.2, setpoint managers of different types cannot share a name. A number is added to it."
        )


STEP = Step(
    old=(24, 1),
    new=(24, 2),
    rules={
        "ZoneHVAC:TerminalUnit:VariableRefrigerantFlow": _replace_variable_fan,
        "RoomAir:Node:AirflowNetwork:HVACEquipment": _name_heat_pump_type,
        "SetpointManager:": _unique_manager_name,
        "OutputControl:Files": _size_spaces_like_zones,
    },
    fields={
        "IndoorLivingWall": {f"{key}_": key for key in ("led_intensity_schedule_name", "led_nominal_intensity")},
        "Output:IlluminanceMap": {"zone_name": "zone_or_space_name"},
        "ZoneCoolTower:Shower": {"zone_name": "zone_or_space_name"},
        "ZoneRefrigerationDoorMixing": {f"zone_{n}_name": f"zone_or_space_name_{n}" for n in (1, 2)},
        "ZoneThermalChimney": {
            **{f"zone_{n}_name": f"zone_or_space_name_{n}" for n in range(1, 21)},
            **{f"{_FLOW_SHARE}_zone_{n}": f"{_FLOW_SHARE}_inlet_{n}" for n in range(1, 21)},
        },
    },
    regrouped=["MaterialProperty:PhaseChange", "MaterialProperty:VariableThermalConductivity"],
    unused={"OutputControl:Files": ["output_space_sizing"]},
)
