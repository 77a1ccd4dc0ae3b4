"""9.4 to 9.5: parts of radiant systems, heat pumps and heated constructions become objects of their own."""

from .draft import Draft, Fields, Item
from .layout import layout
from .step import Step

_RADIANT = (
    "ZoneHVAC:Baseboard:RadiantConvective:Water",
    "ZoneHVAC:Baseboard:RadiantConvective:Steam",
    "ZoneHVAC:LowTemperatureRadiant:VariableFlow",
    "ZoneHVAC:LowTemperatureRadiant:ConstantFlow",
)
_EQUATION_FITS = (
    "Coil:Cooling:WaterToAirHeatPump:EquationFit",
    "Coil:Heating:WaterToAirHeatPump:EquationFit",
    "HeatPump:WaterToWater:EquationFit:Cooling",
    "HeatPump:WaterToWater:EquationFit:Heating",
)
_NO_LIMIT = 100  # the inputs are ratios near 1


def _take_fields_of(draft: Draft, item: Item, kind: str) -> Fields:
    new = layout(draft.version, kind)
    assert new is not None
    return {key: item.fields.pop(key, "") for key in new.fields if key != "name" and key in item.layout.fields}


def _split_off_design(draft: Draft, system: Item) -> None:
    kind = f"{system.kind}:Design"
    fields = _take_fields_of(draft, system, kind)
    system.fields["design_object"] = draft.add(system, kind, f"{system.name} Design Object", fields)


def _split_off_source(draft: Draft, construction: Item) -> None:
    kind = "ConstructionProperty:InternalHeatSource"
    fields = _take_fields_of(draft, construction, kind) | {
        "construction_name": construction.name,
        "thermal_source_present_after_layer_number": construction.take("source_present_after_layer_number"),
    }
    draft.add(construction, kind, f"{construction.name} Heat Source", fields)
    draft.recast(construction, "Construction")


def _coefficients_to_curves(draft: Draft, pump: Item) -> None:
    for quantity in [
        key.removesuffix("_coefficient_1") for key in pump.layout.fields if key.endswith("_coefficient_1")
    ]:
        has_six = f"{quantity}_coefficient_6" in pump.layout.fields
        kind, inputs = ("Curve:QuintLinear", "vwxyz") if has_six else ("Curve:QuadLinear", "wxyz")
        curve: Fields = {}
        for count, term in enumerate(["constant", *inputs], start=1):
            curve[f"coefficient{count}_{term}"] = pump.take(f"{quantity}_coefficient_{count}") or 0
        for term in inputs:
            curve |= {f"minimum_value_of_{term}": -_NO_LIMIT, f"maximum_value_of_{term}": _NO_LIMIT}
        name = f"{pump.name} {quantity.replace('_', ' ')}"
        pump.fields[f"{quantity}_curve_name"] = draft.add(pump, kind, name, curve)


def _air_boundary(draft: Draft, boundary: Item) -> None:
    methods = {str(boundary.take(key)).lower() for key in ("solar_and_daylighting_method", "radiant_exchange_method")}
    if methods != {"groupedzones"}:
        draft.note(boundary, "the zones on its two sides now share one enclosure for light and long-wave radiation.")


def _mass_balance(draft: Draft, conservation: Item) -> None:
    adjusts = conservation.take("adjust_zone_mixing_for_zone_air_mass_flow_balance")
    choice = {"yes": "AdjustMixingOnly", "no": "None"}.get(str(adjusts).lower(), adjusts)
    conservation.fields["adjust_zone_mixing_and_return_for_air_mass_flow_balance"] = choice


def _demand_variable(draft: Draft, variable: Item) -> None:
    if variable.word("variable_type") == "power":
        variable.fields["variable_type"] = "Demand"


STEP = Step(
    old=(9, 4),
    new=(9, 5),
    rules={
        **dict.fromkeys(_RADIANT, _split_off_design),
        **dict.fromkeys(_EQUATION_FITS, _coefficients_to_curves),
        "Construction:InternalSource": _split_off_source,
        "Construction:AirBoundary": _air_boundary,
        "UtilityCost:Variable": _demand_variable,
        "ZoneAirMassFlowConservation": _mass_balance,
    },
)
