"""9.1 to 9.2: new tables, and schedules for the share of the load that zone equipment takes."""

from .draft import Draft, Fields, Item
from .step import Step
from .v9_2_tables import list_of_points, matrices

_FRACTIONS = {service: f"zone_equipment_sequential_{service.lower()}_fraction" for service in ("Cooling", "Heating")}
_LIMITS: Fields = {"lower_limit_value": 0.0, "upper_limit_value": 1.0, "numeric_type": "Continuous"}


def _name_run_period(draft: Draft, period: Item) -> None:
    if not period.name:
        count = next(
            n for n in range(1, len(draft.all("RunPeriod")) + 1) if not draft.find(f"RUNPERIOD {n}", "RunPeriod")
        )
        draft.recast(period, "RunPeriod", f"RUNPERIOD {count}")


def _schedule_fractions(draft: Draft, equipment: Item) -> None:
    for count, group in enumerate(equipment.groups, start=1):
        for service, key in _FRACTIONS.items():
            if group.get(key, "") != "":
                limits = draft.share(equipment, "ScheduleTypeLimits", "ZoneEqList ScheduleTypeLimits", _LIMITS)
                fields = {"schedule_type_limits_name": limits, "hourly_value": group[key]}
                group[key] = draft.add(equipment, "Schedule:Constant", f"{equipment.name} {service}Frac{count}", fields)


def _ice_curves(draft: Draft, store: Item) -> None:
    for phase, fraction in (("discharging", "FractionDischargedLMTD"), ("charging", "FractionChargedLMTD")):
        curve = store.take(f"{phase}_curve_object_type")
        variables = {"quadraticlinear": fraction, "cubiclinear": "LMTDMassFlow"}
        store.fields[f"{phase}_curve_variable_specifications"] = variables.get(str(curve).lower(), curve)


STEP = Step(
    old=(9, 1),
    new=(9, 2),
    rules={
        "RunPeriod": _name_run_period,
        "Table:OneIndependentVariable": list_of_points,
        "Table:TwoIndependentVariables": list_of_points,
        "Table:MultiVariableLookup": matrices,
        "ThermalStorage:Ice:Detailed": _ice_curves,
        "ZoneHVAC:EquipmentList": _schedule_fractions,
    },
    fields={
        "CoolingTower:SingleSpeed": {
            f"free_convection_{rest}": f"free_convection_regime_{rest}"
            for rest in ("air_flow_rate", "air_flow_rate_sizing_factor", "u_factor_times_area_value")
        },
        "InternalMass": {"zone_name": "zone_or_zonelist_name"},
        "WindowShadingControl": {"construction_with_shading_name_": "construction_with_shading_name"},
        "ZoneHVAC:EquipmentList": {key: f"{key}_schedule_name" for key in _FRACTIONS.values()},
        "ZoneProperty:UserViewFactors:bySurfaceName": {"zone_name": "zone_or_zonelist_name"},
    },
    choices={"Fixed": "Space"},
)
