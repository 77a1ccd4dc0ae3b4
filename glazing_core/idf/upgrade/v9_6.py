"""9.5 to 9.6: spaces arrive, and with them new names for the fields that name a zone."""

from .draft import Draft, Item
from .step import Step

_ANYWHERE = "zone_or_zonelist_or_space_or_spacelist_name"
_GAINS = ("Lights", "ElectricEquipment", "GasEquipment", "HotWaterEquipment", "SteamEquipment", "OtherEquipment")


def _renumber_mode(draft: Draft, tradeoffs: Item) -> None:
    if mode := {"mode06": "Mode07", "mode07": "Mode08"}.get(tradeoffs.word("override_mode")):
        tradeoffs.fields["override_mode"] = mode


STEP = Step(
    old=(9, 5),
    new=(9, 6),
    rules={"PerformancePrecisionTradeoffs": _renumber_mode},
    fields={
        **{kind: {"zone_or_zonelist_name": _ANYWHERE} for kind in _GAINS},
        "AirConditioner:VariableRefrigerantFlow": {
            f"{limit}_outdoor_temperature_in_{mode}_mode": f"{limit}_condenser_inlet_node_temperature_in_{mode}_mode"
            for limit in ("minimum", "maximum")
            for mode in ("cooling", "heating", "heat_recovery")
        },
        "Construction:ComplexFenestrationState": {"layer_3_material": "layer_3_name"},
        "Daylighting:Controls": {
            "zone_name": "zone_or_space_name",
            "fraction_of_zone_controlled_by_reference_point": "fraction_of_lights_controlled_by_reference_point",
        },
        "Daylighting:ReferencePoint": {"zone_name": "zone_or_space_name"},
        "ElectricEquipment:ITE:AirCooled": {"zone_name": "zone_or_space_name"},
        "People": {
            "zone_or_zonelist_name": _ANYWHERE,
            "people_per_zone_floor_area": "people_per_floor_area",
            "zone_floor_area_per_person": "floor_area_per_person",
        },
        "ZoneBaseboard:OutdoorTemperatureControlled": {"zone_name": _ANYWHERE},
        "ZoneProperty:UserViewFactors:BySurfaceName": {"zone_or_zonelist_name": _ANYWHERE},
    },
    choices={"VentilationRateProcedure": "Standard62.1VentilationRateProcedure"},
    unused={"AirLoopHVAC:OutdoorAirSystem": ["availability_manager_list_name"]},
)
