"""25.1 to 25.2: the fields of variable-speed coils get regular names, and plant branches are checked more strictly."""

from .draft import Draft, Fields, Item, word
from .step import Step

_SPEEDS = range(1, 11)
_FLOW_CURVE = "heating_capacity_function_of_air_flow_fraction_curve_name"
_STORE = "ThermalStorage:ChilledWater:Stratified"
_LEAST_DEADBAND_K = 1e-4


def _least_deadband(draft: Draft, store: Item) -> None:
    """EnergyPlus raised a smaller one to this without a word, and now refuses it."""
    if 0 <= store.number("deadband_temperature_difference") < _LEAST_DEADBAND_K:
        store.fields["deadband_temperature_difference"] = _LEAST_DEADBAND_K


def _take_off_branches(draft: Draft, heater: Item) -> None:
    """A heater with no nodes stands alone, and until 25.1 a branch that named it acted as a pipe.

    The DOE prototypes of small offices are built so.
    """
    if any(heater.has(f"{side}_side_{end}_node_name") for side in ("use", "source") for end in ("inlet", "outlet")):
        return

    def names_it(group: Fields, role: str) -> bool:
        return draft.find(word(group, f"{role}_name"), word(group, f"{role}_object_type")) is heater

    for branch in draft.all("Branch"):
        for group in (group for group in branch.groups if names_it(group, "component")):
            nodes = {f"{end}_node_name": group.get(f"component_{end}_node_name", "") for end in ("inlet", "outlet")}
            group["component_name"] = draft.add(heater, "Pipe:Adiabatic", f"{heater.name} Pipe", nodes)
            group["component_object_type"] = "Pipe:Adiabatic"
            for listed in draft.all("PlantEquipmentList"):
                listed.groups = [group for group in listed.groups if not names_it(group, "equipment")]
            draft.note(
                heater, "it has no nodes, so it stands alone as before; a pipe takes its place on the plant loop."
            )


def _forgo_sizing(draft: Draft, baseboard: Item) -> None:
    """The capacity serves only to size these two, but 25.2 wants a sizing run for it even when both are given."""
    is_given = "autosize" not in map(baseboard.word, ("u_factor_times_area_value", "maximum_water_flow_rate"))
    if is_given and baseboard.word("heating_design_capacity") == "autosize":
        baseboard.fields["heating_design_capacity"] = 0


STEP = Step(
    old=(25, 1),
    new=(25, 2),
    rules={
        _STORE: _least_deadband,
        "ZoneHVAC:Baseboard:Convective:Water": _forgo_sizing,
        **dict.fromkeys(("WaterHeater:Mixed", "WaterHeater:Stratified"), _take_off_branches),
    },
    fields={
        "Coil:Cooling:DX:VariableSpeed": {
            f"speed_{n}_reference_unit_condenser_{'' if n == 7 else 'air_'}flow_rate": (
                f"speed_{n}_reference_unit_rated_condenser_air_flow_rate"
            )
            for n in _SPEEDS[5:]
        },
        "Coil:Heating:DX:VariableSpeed": {
            f"speed_{n}_{_FLOW_CURVE}": f"speed_{n}_total_{_FLOW_CURVE}" for n in _SPEEDS[3:]
        },
        "Coil:Heating:WaterToAirHeatPump:VariableSpeedEquationFit": {
            "speed_1_reference_unit_rated_air_flow": "speed_1_reference_unit_rated_air_flow_rate"
        },
        "Coil:WaterHeating:AirToWaterHeatPump:VariableSpeed": {
            f"rated_{quantity}_at_speed_{n}": f"speed_{n}_rated_{quantity}"
            for quantity in ("water_heating_capacity", "water_heating_cop", "sensible_heat_ratio")
            for n in _SPEEDS
        },
        "Output:Table:ReportPeriod": {"name_": "name", "report_name_": "report_name"},
    },
    regrouped=["ComfortViewFactorAngles"],
    unused={
        "AirLoopHVAC:UnitaryHeatPump:AirToAir:MultiSpeed": [
            "minimum_outdoor_dry_bulb_temperature_for_compressor_operation"
        ],
        "Output:JSON": ["unit_conversion_for_tabular_data", "format_numeric_values_for_tabular_data"],
        "Output:SQLite": ["format_numeric_values_for_tabular_data"],
        "OutputControl:Files": ["output_plant_component_sizing"],
        "OutputControl:Table:Style": ["format_numeric_values"],
    },
    corrected_defaults={
        _STORE: ["nominal_cooling_capacity"],
        "HeatExchanger:Desiccant:BalancedFlow": ["economizer_lockout"],  # a blank has acted as Yes since 22.2
    },
)
