"""25.1 to 25.2: the fields of variable-speed coils get regular names."""

from .draft import Draft, Item
from .step import Step

_SPEEDS = range(1, 11)
_FLOW_CURVE = "heating_capacity_function_of_air_flow_fraction_curve_name"
_STORE = "ThermalStorage:ChilledWater:Stratified"
_LEAST_DEADBAND_K = 1e-4


def _least_deadband(draft: Draft, store: Item) -> None:
    """EnergyPlus raised a smaller one to this without a word, and now refuses it."""
    if 0 <= store.number("deadband_temperature_difference") < _LEAST_DEADBAND_K:
        store.fields["deadband_temperature_difference"] = _LEAST_DEADBAND_K


STEP = Step(
    old=(25, 1),
    new=(25, 2),
    rules={_STORE: _least_deadband},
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
        "HeatExchanger:Desiccant:BalancedFlow": ["economizer_lockout"],
        _STORE: ["nominal_cooling_capacity"],
    },
)
