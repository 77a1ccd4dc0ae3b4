"""22.1 to 22.2: air exchange may name spaces, and coils get a second rated fan power."""

from .draft import Draft, Item
from .step import Step, blank_meant

_ANYWHERE = {"zone_or_zonelist_name": "zone_or_zonelist_or_space_or_spacelist_name"}
_ZONE_OR_SPACE = {"zone_name": "zone_or_space_name"}
_PER_AREA = {"flow_rate_per_zone_floor_area": "flow_rate_per_floor_area"}
_MIXING = {
    **_ZONE_OR_SPACE,
    **_PER_AREA,
    "source_zone_name": "source_zone_or_space_name",
    **{
        f"{limit}_{old}_temperature_schedule_name": f"{limit}_{new}_temperature_schedule_name"
        for limit in ("minimum", "maximum")
        for old, new in (("zone", "receiving"), ("source_zone", "source"))
    },
}
_TOWERS = ("SingleSpeed", "TwoSpeed", "VariableSpeed", "VariableSpeed:Merkel")


def _of_2017(fan: str, *speeds: int) -> dict[str, str]:
    power = f"rated_{fan}_fan_power_per_volume_flow_rate"
    return {key: f"2017_{key}" for key in [f"speed_{speed}_{power}" for speed in speeds] or [power]}


def _note_rating(draft: Draft, coil: Item) -> None:
    draft.note(coil, "its rated capacity is now read at the water-loop temperatures of ISO 13256-1.")


def _least_tube_spacing(draft: Draft, source: Item) -> None:
    """A calculation in one dimension does not use the spacing, and files often give 0."""
    if source.word("dimensions_for_the_ctf_calculation") in ("1", "1.0") and source.number("tube_spacing") < 0.01:
        source.fields["tube_spacing"] = 0.01


def _cycling_fan(draft: Draft, unit: Item) -> None:
    """With no mode schedule a constant-volume fan cycled with its coil. From 22.2 that stops the run."""
    if unit.has("supply_air_fan_operating_mode_schedule_name"):
        return
    if unit.word("supply_air_fan_object_type") == "fan:constantvolume":
        unit.fields["supply_air_fan_object_type"] = "Fan:OnOff"
        if fan := draft.find(unit.value("supply_air_fan_name"), "Fan:ConstantVolume"):
            draft.recast(fan, "Fan:OnOff")
        draft.note(unit, "its constant-volume fan cycled with the coil, and is now a Fan:OnOff that does the same.")


STEP = Step(
    old=(22, 1),
    new=(22, 2),
    rules={
        "ZoneHVAC:PackagedTerminalAirConditioner": _cycling_fan,
        "ZoneHVAC:PackagedTerminalHeatPump": _cycling_fan,
        "ConstructionProperty:InternalHeatSource": _least_tube_spacing,
        "CoolingTower:VariableSpeed": blank_meant("drift_loss_percent", 0),
        "HeatExchanger:Desiccant:BalancedFlow": blank_meant("economizer_lockout", "No"),
        **{f"Coil:{mode}:WaterToAirHeatPump:EquationFit": _note_rating for mode in ("Cooling", "Heating")},
    },
    fields={
        "Coil:Cooling:DX:CurveFit:Speed": _of_2017("evaporator"),
        "Coil:Cooling:DX:SingleSpeed": _of_2017("evaporator"),
        "Coil:Cooling:DX:MultiSpeed": _of_2017("evaporator", 1, 2, 3, 4),
        "Coil:Heating:DX:SingleSpeed": _of_2017("supply"),
        "Coil:Heating:DX:MultiSpeed": _of_2017("supply_air", 1, 2, 3, 4),
        "ZoneCrossMixing": _MIXING,
        "ZoneMixing": _MIXING,
        "ZoneInfiltration:DesignFlowRate": {
            **_ANYWHERE,
            "flow_per_zone_floor_area": "flow_rate_per_floor_area",
            "flow_per_exterior_surface_area": "flow_rate_per_exterior_surface_area",
        },
        "ZoneInfiltration:EffectiveLeakageArea": _ZONE_OR_SPACE,
        "ZoneInfiltration:FlowCoefficient": _ZONE_OR_SPACE,
        "ZoneVentilation:DesignFlowRate": _ANYWHERE | _PER_AREA,
        "ZoneVentilation:WindandStackOpenArea": _ZONE_OR_SPACE,
    },
    unused={"FuelFactors": ["units_of_measure", "energy_per_unit_factor"]},
    corrected_defaults={f"CoolingTower:{tower}": ["cell_control"] for tower in _TOWERS},
)
