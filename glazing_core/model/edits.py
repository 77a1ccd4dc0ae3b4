"""The changes that a run needs. They are made to a copy of the model in memory, never to the user's file."""

import datetime
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, located
from .document import Entry, Model, Version, version_text
from .plan import WindowPlan
from .survey import Finding

HEATING_METER, COOLING_METER = "Heating:EnergyTransfer", "Cooling:EnergyTransfer"
INNER_FACE = "Surface Inside Face Temperature"
SIDE_FILE_LIMIT_MB = 1000

_FILE_FIELDS = {
    "Schedule:File": "file_name",
    "Schedule:File:Shading": "file_name",
    "Construction:WindowDataFile": "file_name",
    "Coil:DX:ASHRAE205:Performance": "representation_file_name",
    "Chiller:Electric:ASHRAE205": "representation_file_name",
    "Table:IndependentVariable": "external_file_name",
    "Table:Lookup": "external_file_name",
}


class Period(NamedTuple):
    begin_month: int
    begin_day_of_month: int
    end_month: int
    end_day_of_month: int


def parse_period(text: str) -> Period:
    found = re.fullmatch(r"(\d{1,2})-(\d{1,2})\s*/\s*(\d{1,2})-(\d{1,2})", text.strip(), re.ASCII)
    try:
        period = Period(*map(int, found.groups() if found else "0000"))
        for month, day in (period[:2], period[2:]):
            datetime.date(2020, month, day)
    except ValueError:
        raise InputError(f"the period '{text}' is not two dates as MM-DD/MM-DD, such as 07-01/07-14.") from None
    return period


def run_periods(model: Model) -> list[Period]:
    periods = []
    for entry in model.all("RunPeriod"):
        with located(entry):
            periods.append(Period(*(int(entry.number(key)) for key in Period._fields)))
    return periods


def set_period(model: Model, period: Period | None) -> list[str]:
    """Make sure that a weather run takes place. Returns notes."""
    notes = []
    existing = model.all("RunPeriod")
    if period is None and not existing:
        period = Period(1, 1, 12, 31)
        notes.append("The model has no run period, so a whole year is run.")
    if period is not None:
        kept = {
            k: v
            for k, v in (existing[0].fields if existing else {}).items()
            if k.startswith(("use_", "apply_", "treat_"))
        }
        year = int(existing[0].number("begin_year", 0)) if existing else 0
        if (2, 29) in (period[:2], period[2:]) and (not year or year % 4):
            year = 2020 - (period[:2] > period[2:] and period[2:] == (2, 29))
        if year:
            kept |= {"begin_year": year, "end_year": year + (period[:2] > period[2:])}
        elif existing and "day_of_week_for_start_day" in existing[0].fields:
            kept["day_of_week_for_start_day"] = _weekday(existing[0], period)
        for entry in existing:
            model.remove(entry)
        model.add("RunPeriod", "glazing-core period", None, **period._asdict(), **kept)
    control = model.first("SimulationControl")
    if control and control.word("run_simulation_for_weather_file_run_periods") == "no":
        model.update(control, run_simulation_for_weather_file_run_periods="Yes")
        notes.append("The model's run periods were switched off, and are switched on.")
    return notes


def _weekday(original: Entry, period: Period) -> str:
    """Each date stays on the day of the week that it has in the model's own run period."""
    days = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
    first = original.text("day_of_week_for_start_day").title()
    with located(original):
        month, day = (int(original.number(key)) for key in Period._fields[:2])
    if first not in days or not 1 <= month <= 12:
        return ""
    later = datetime.date(2017, *period[:2]) - datetime.date(2017, month, 1)
    return days[(days.index(first) + later.days - day + 1) % 7]


def request_outputs(model: Model, findings: list[Finding]) -> None:
    for meter in (HEATING_METER, COOLING_METER):
        model.add("Output:Meter", key_name=meter, reporting_frequency="Hourly")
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


def side_files(model: Model) -> list[tuple[Entry, str, Path]]:
    """Each field that names another file, and where that file is: as written, or else beside the model."""
    found = []
    for kind, key in _FILE_FIELDS.items():
        for entry in model.all(kind):
            if written := entry.text(key).replace("\\", "/"):
                places = [model.path.parent / written, model.path.parent / Path(written).name]
                path = next((place for place in places if place.is_file()), None)
                if path is None:
                    raise InputError(f"{entry}: the file '{entry.text(key)}' is missing. Put it beside the model.")
                if path.stat().st_size > SIDE_FILE_LIMIT_MB * 1e6:
                    raise InputError(f"{path}: the file is larger than the limit of {SIDE_FILE_LIMIT_MB} MB.")
                found.append((entry, key, path))
    return found


def gather_side_files(model: Model) -> dict[str, Path]:
    """Points the model at plain local names, so that a run's folder stands alone. Returns name → file."""
    names: dict[Path, str] = {}
    for entry, key, path in side_files(model):
        plain = re.sub(r"[^\w.-]", "_", re.sub(r"^input-\d+-", "", path.name), flags=re.ASCII)
        model.update(entry, None, **{key: names.setdefault(path, f"input-{len(names) + 1}-{plain}")})
    return {name: path for path, name in names.items()}


def refuse_outside_programs(model: Model, engine_version: Version) -> None:
    """Such a model cannot run twice on its own."""
    for kind in ("ExternalInterface", "PythonPlugin:Instance"):
        if entry := model.first(kind):
            versions = [version_text(x) for x in (model.version or engine_version, engine_version)]
            update = f" Also update it from EnergyPlus {versions[0]} to {versions[1]}." * (versions[0] != versions[1])
            raise InputError(
                f"{entry}: the model is driven by another program or by Python plugins, so it cannot run on its own "
                f"here. Remove its {kind.partition(':')[0]} objects from a copy.{update}"
            )
