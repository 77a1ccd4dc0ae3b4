"""The changes that a run needs. They are made to a copy of the model in memory, never to the user's file."""

import re
from dataclasses import replace

from .document import Model
from .plan import WindowPlan
from .rooms import Room
from .survey import Finding

INNER_FACE = "Surface Inside Face Temperature"


def request_outputs(model: Model, findings: list[Finding], rooms: list[Room]) -> None:
    for variable in dict.fromkeys(term.variable for room in rooms for term in (*room.heating, *room.cooling)):
        model.add("Output:Variable", key_value="*", variable_name=variable, reporting_frequency="Hourly")
    for i, finding in enumerate(findings):
        # A key is a regular expression to EnergyPlus; one with a comma or semicolon cannot be written.
        name = finding.opening.name
        key = name if re.fullmatch(r"[\w :-]+", name, re.ASCII) else re.sub(r"[^\w :-]+", ".+", name, flags=re.ASCII)
        model.add(
            "Output:Variable",
            f"glazing-core face {i}",
            key_value=key,
            variable_name=INNER_FACE,
            reporting_frequency="Hourly",
        )
    files = model.first("OutputControl:Files")
    if files and files.word("output_eso") == "no":
        model.update(files, output_eso="Yes")


def add_coupling_objects(model: Model, findings: list[Finding]) -> tuple[WindowPlan, ...]:
    """Adds a zone gain of zero watts for each space with framed windows. Returns the plans, which name it."""
    gains: dict[str, str] = {}
    spaces = {space.word("zone_name"): space.name for space in reversed(model.all("Space"))}
    plans, schedule = [], ""
    for finding in findings:
        if (plan := finding.plan) and plan.frame:
            place = finding.opening.base.text("space_name") or spaces.get(plan.zone.lower(), plan.zone)
            if place.lower() not in gains:
                schedule = schedule or model.add("Schedule:Constant", "glazing-core always", hourly_value=1).name
                place_key = next(k for k in model.schema.get_field_names("OtherEquipment") if k.startswith("zone_or"))
                fields = {place_key: place, "schedule_name": schedule, "fuel_type": "None"}
                fields |= {"design_level_calculation_method": "EquipmentLevel", "end_use_subcategory": "glazing-core"}
                name = f"glazing-core frames {len(gains) + 1}"
                gains[place.lower()] = model.add("OtherEquipment", name, None, design_level=0, **fields).name
            plan = replace(plan, gain_name=gains[place.lower()])
        if plan:
            plans.append(plan)
    if any(plan.control.variant_by == "construction" for plan in plans):
        diagnostics = model.first("Output:Diagnostics") or model.add("Output:Diagnostics")
        model.update(diagnostics, [*diagnostics.groups, {"key": "DisplayAdvancedReportVariables"}])
    return tuple(plans)
