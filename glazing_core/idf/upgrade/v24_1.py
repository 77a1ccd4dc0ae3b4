"""23.2 to 24.1: a heat exchanger's effectiveness at part flow becomes a curve, and idle air flow gets a switch."""

from ...errors import InputError
from .draft import Draft, Fields, Item, column
from .step import Step

_EXCHANGER = "HeatExchanger:AirToAir:SensibleAndLatent"
_EFFECTIVENESSES = [
    (f"{heat}_effectiveness_at_75_{mode}_air_flow", f"{heat}_effectiveness_at_100_{mode}_air_flow", curve)
    for mode in ("heating", "cooling")
    for heat in ("sensible", "latent")
    for curve in [f"{heat}_effectiveness_of_{mode}_air_flow_curve_name"]
]
_FLOW_RATIOS = "effectiveness_IndependentVariableList"
_LOW_SPEED = "no_load_supply_air_flow_rate_control_set_to_low_speed"
_UNITS = (
    "AirLoopHVAC:UnitarySystem",
    "ZoneHVAC:PackagedTerminalAirConditioner",
    "ZoneHVAC:PackagedTerminalHeatPump",
    "ZoneHVAC:WaterToAirHeatPump",
)
_BY_WATTS = ("Lights", "ElectricEquipment", "ElectricEquipment:ITE:AirCooled")
_BY_POWER = ("GasEquipment", "HotWaterEquipment", "SteamEquipment", "OtherEquipment")


def _flow_ratios(draft: Draft, exchanger: Item) -> str:
    """The list that all these tables share."""
    axis: Fields = {"interpolation_method": "Linear", "extrapolation_method": "Linear"}
    axis |= {"minimum_value": 0, "maximum_value": 10, "unit_type": "Dimensionless"}
    ratio = draft.share(exchanger, "Table:IndependentVariable", "HxAirFlowRatio", axis, column("value", [0.75, 1.0]))
    listing = column("independent_variable_name", [ratio])
    return draft.share(exchanger, "Table:IndependentVariableList", _FLOW_RATIOS, {}, listing)


def _effectiveness_to_curves(draft: Draft, exchanger: Item) -> None:
    for count, (part_key, full_key, curve_key) in enumerate(_EFFECTIVENESSES, start=1):
        part, full = exchanger.number(part_key), exchanger.number(full_key)
        exchanger.take(part_key)
        if part == full:
            continue
        if full == 0:
            raise InputError(f"from 24.1 {part_key} is a multiple of {full_key}, which is 0. Make both 0, or neither.")
        table: Fields = {
            "independent_variable_list_name": _flow_ratios(draft, exchanger),
            "normalization_method": "DivisorOnly",
            "normalization_divisor": full,
            "minimum_output": 0,
            "maximum_output": 10,
            "output_unit_type": "Dimensionless",
        }
        outputs = column("output_value", [part, full])
        exchanger.fields[curve_key] = draft.add(exchanger, "Table:Lookup", f"{exchanger.name}_{count}", table, outputs)


def _constant_effectiveness(draft: Draft, exchanger: Item) -> None:
    for part_key, full_key, _ in _EFFECTIVENESSES:
        exchanger.fields[part_key] = exchanger.value(full_key)


def _coil_types(unit: Item) -> list[str]:
    return [unit.word(f"{mode}_coil_object_type") for mode in ("cooling", "heating")]


def _idled_at_low_speed(unit: Item) -> bool:
    return any(kind.endswith(":dx:variablespeed") for kind in _coil_types(unit))


def _state_idle_flow(draft: Draft, unit: Item) -> None:
    unit.fields[_LOW_SPEED] = "Yes" if _idled_at_low_speed(unit) else "No"


def _imply_idle_flow(draft: Draft, unit: Item) -> None:
    has_speeds = any(kind.endswith(("multispeed", ":dx")) or "variablespeed" in kind for kind in _coil_types(unit))
    if has_speeds and (unit.word(_LOW_SPEED) == "yes") != _idled_at_low_speed(unit):
        former = "Yes" if _idled_at_low_speed(unit) else "No"
        raise InputError(
            f"before 24.1 {_LOW_SPEED} is always {former} for these coils. Set it so, or use EnergyPlus 24.1."
        )
    unit.take(_LOW_SPEED)


STEP = Step(
    old=(23, 2),
    new=(24, 1),
    rules={_EXCHANGER: _effectiveness_to_curves, **dict.fromkeys(_UNITS, _state_idle_flow)},
    rules_down={_EXCHANGER: _constant_effectiveness, **dict.fromkeys(_UNITS, _imply_idle_flow)},
    fields={
        **{kind: {"watts_per_zone_floor_area": "watts_per_floor_area"} for kind in _BY_WATTS},
        **{kind: {"power_per_zone_floor_area": "power_per_floor_area"} for kind in _BY_POWER},
    },
    choices={"ZoneAveraged": "EnclosureAveraged"},
    unused={"ComfortViewFactorAngles": ["zone_name"]},
)
