"""9.2 to 9.3: synonyms are no longer accepted, and the uncontrolled air terminal goes."""

import re

from .draft import Draft, Item, word
from .layout import layout
from .step import Step
from .v9_3_terminals import UNCONTROLLED, replace_terminals

_SYNONYMS = {
    "Electricity": ("Electric", "Elec"),
    "NaturalGas": ("Gas", "Natural Gas"),
    "Propane": ("PropaneGas", "Propane Gas", "LPG"),
    "FuelOilNo1": ("FuelOil#1", "Fuel Oil #1", "Fuel Oil", "Distillate Oil", "DistillateOil"),
    "FuelOilNo2": ("FuelOil#2", "Fuel Oil #2", "Residual Oil", "ResidualOil"),
    "UpperLeftCorner": ("ULC",),
    "LowerLeftCorner": ("LLC",),
    "UpperRightCorner": ("URC",),
    "LowerRightCorner": ("LRC",),
    "Counterclockwise": ("CCW",),
    "Clockwise": ("CW",),
    "World": ("WCS", "WorldCoordinateSystem", "Absolute"),
    "Relative": ("Local",),
    "AnnualBuildingUtilityPerformanceSummary": ("ABUPS", "BEPS"),
    "InputVerificationandResultsSummary": ("IVRS",),
    "ComponentSizingSummary": ("CSS",),
    "SurfaceShadowingSummary": ("SHAD",),
    "InitializationSummary": ("EIO",),
    "Periodic": ("AverageOverDaysInFrequency",),
    "Timestep": ("TimestepFrequency",),
    "PolygonClipping": ("InternalCalculation",),
    "Scheduled": ("ScheduledShading",),
    "Imported": ("ImportedShading",),
    "AirTerminal:SingleDuct:ConstantVolume:NoReheat": (UNCONTROLLED,),
}
_CHOICES = {old: new for new, olds in _SYNONYMS.items() for old in olds}
_SPECIFIC_HEAT = re.compile(r"@CpAirFnWTdb(\s+[^\s()]+)\s+[^\s()]+", re.I)


def _geometry_rules(draft: Draft, rules: Item) -> None:
    for key in rules.fields:
        if key.endswith("coordinate_system") and rules.word(key).startswith("rel") and rules.word(key) != "relative":
            rules.fields[key] = "Relative"


def _drop_temperature_argument(draft: Draft, program: Item) -> None:
    for holder, key in program.cells():
        if key == "program_line":
            holder[key] = _SPECIFIC_HEAT.sub(r"@CpAirFnW\1", str(holder[key]))


def _drop_unknown_reports(draft: Draft, reports: Item) -> None:
    """Until 9.2 an unknown report drew a warning; from 9.3 it stops the run."""
    new = layout(draft.version, reports.kind)
    assert new is not None
    known = {"", *new.group["report_name"].choices, *map(str.lower, _CHOICES)}
    kept = [group for group in reports.groups if word(group, "report_name") in known]
    if kept != reports.groups:
        reports.groups = kept
        draft.note(reports, "reports that EnergyPlus does not know are left out.")


STEP = Step(
    old=(9, 2),
    new=(9, 3),
    first=replace_terminals,
    rules={
        "GlobalGeometryRules": _geometry_rules,
        "EnergyManagementSystem:Program": _drop_temperature_argument,
        "EnergyManagementSystem:Subroutine": _drop_temperature_argument,
        "Output:Table:SummaryReports": _drop_unknown_reports,
    },
    types={f"HeatPump:WaterToWater:EIR:{mode}": f"HeatPump:PlantLoop:EIR:{mode}" for mode in ("Heating", "Cooling")},
    fields={
        "Controller:MechanicalVentilation": {"zone_name": "zone_or_zonelist_name"},
        "ShadowCalculation": {
            "calculation_method": "shading_calculation_update_frequency_method",
            "calculation_frequency": "shading_calculation_update_frequency",
            "external_shading_calculation_method": "shading_calculation_method",
        },
    },
    choices=_CHOICES,
)
