"""The changes that a run needs. They are made to a copy of the model in memory, never to the user's file."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ..idf.document import Model, folded
from ..windows.description import WindowPlan
from ..windows.model_windows import ModelWindows
from ..windows.shading_controls import ShadingControl
from .survey import Survey

ALWAYS_NAME, GAIN_NAME, GATE_NAME = "glazing-core always", "glazing-core frames", "glazing-core gate"
LIMITS_NAME = "glazing-core any number"
_GATE = re.compile(rf"{GATE_NAME} \d+ in place of (\S+) C(?: and (.+))?", re.IGNORECASE)
_ADVANCED = "DisplayAdvancedReportVariables"
_BEYOND_ANY_AIR_C = 270
_NEEDED_FILES = ("output_eso", "output_mtr", "output_eio")


def request_totals(model: Model) -> None:
    """Every meter's total for each run period: which meters a model has is not known before it runs."""
    model.add("Output:Meter:MeterFileOnly", key_name="*", reporting_frequency="RunPeriod")
    files = model.first("OutputControl:Files")
    if files and (off := [key for key in _NEEDED_FILES if files.word(key) == "no"]):
        model.update(files, None, **dict.fromkeys(off, "Yes"))


def variable_key(name: str) -> str:
    """A key is a regular expression to EnergyPlus; one with a comma or semicolon cannot be written."""
    return re.sub(r"[^\w :-]+", ".+", name, flags=re.ASCII)


def request_hourly(model: Model, outputs: Iterable[tuple[str, str]]) -> None:
    """By key and variable."""
    requests = dict.fromkeys((variable_key(key) if x.startswith("Surface") else "*", x) for key, x in outputs)
    for key, variable in requests:
        name = f"glazing-core {key} {variable}"
        model.add("Output:Variable", name, key_value=key, variable_name=variable, reporting_frequency="Hourly")
    if any(variable.startswith("Surface Window Inside Face") for _, variable in requests):
        _allow_advanced_variables(model)


def _allow_advanced_variables(model: Model) -> None:
    diagnostics, wanted = model.first("Output:Diagnostics") or model.add("Output:Diagnostics"), {"key": _ADVANCED}
    if wanted not in diagnostics.groups:
        model.update(diagnostics, [*diagnostics.groups, wanted])


def add_constant(model: Model, name: str, value: float) -> str:
    """With type limits, or EnergyPlus would warn."""
    limits = model.find(LIMITS_NAME, "ScheduleTypeLimits") or model.add("ScheduleTypeLimits", LIMITS_NAME)
    return model.add("Schedule:Constant", name, None, schedule_type_limits_name=limits.name, hourly_value=value).name


def _gate(number: int, window: str, control: ShadingControl) -> str:
    """Gives the window a control of its own, whose outdoor setpoint is always met. The coupling sets its schedule.

    The schedule's name says what the control had before.
    """
    model = control.entry.model
    if len(control.windows) > 1:
        control = control.copy_for({folded(window)}, f"{control.entry.name} for {window}")
    name = f"{GATE_NAME} {number} in place of {control.entry.number('setpoint', 0)} C"
    if control.entry.word("shading_control_is_scheduled") == "yes":
        name += f" and {control.entry.text('schedule_name')}"
    gate = add_constant(model, name, 0)
    always = -_BEYOND_ANY_AIR_C if "highoutdoor" in control.rule else _BEYOND_ANY_AIR_C
    model.update(control.entry, setpoint=always, schedule_name=gate, shading_control_is_scheduled="Yes")
    return gate


def open_gate(control: ShadingControl) -> None:
    """Undoes `_gate`. A setpoint that the user has changed since then stays."""
    entry = control.entry
    if gate := _GATE.fullmatch(entry.text("schedule_name")):
        if abs(entry.number("setpoint", 0)) == _BEYOND_ANY_AIR_C:
            entry.model.update(entry, setpoint=float(gate[1]))
        entry.model.update(entry, schedule_name=gate[2] or "", shading_control_is_scheduled="Yes" if gate[2] else "No")


def add_coupling_objects(model: Model, survey: Survey) -> tuple[WindowPlan, ...]:
    """Adds a gain of zero watts for each space with framed windows, and the gates. Returns plans that name them."""
    gains: dict[str, str] = {}
    spaces = {space.word("zone_name"): space.name for space in reversed(model.all("Space"))}
    plans: list[WindowPlan] = []
    schedule, windows = "", ModelWindows(model)
    for opening, plan in zip(survey.shifted, survey.plans, strict=True):
        if plan.frame:
            place = opening.base.text("space_name") or spaces.get(opening.zone, plan.zone)
            if folded(place) not in gains:
                schedule = schedule or add_constant(model, ALWAYS_NAME, 1)
                place_key = next(k for k in model.schema.get_field_names("OtherEquipment") if k.startswith("zone_or"))
                fields = {place_key: place, "schedule_name": schedule, "fuel_type": "None"}
                fields |= {"design_level_calculation_method": "EquipmentLevel", "end_use_subcategory": "glazing-core"}
                name = f"{GAIN_NAME} {len(gains) + 1}"
                gains[folded(place)] = model.add("OtherEquipment", name, None, design_level=0, **fields).name
            plan = replace(plan, gain_name=gains[folded(place)])
        if plan.control.reads_outdoor_air:
            gate = _gate(len(plans) + 1, plan.name, windows.controls(opening)[0])
            plan = replace(plan, control=replace(plan.control, gate=gate))
        plans.append(plan)
    if any(plan.control.variant_by == "construction" for plan in plans):
        _allow_advanced_variables(model)
    return tuple(plans)
