"""8.9 to 9.0: run periods get years, and a shading control lists its windows instead of the reverse."""

from calendar import isleap
from collections import Counter, defaultdict
from datetime import date
from functools import partial

from ...errors import InputError, unknown
from ..document import folded
from .draft import Draft, Item, column
from .step import Step

_CONTROL = "WindowProperty:ShadingControl"
_WINDOWS = ("FenestrationSurface:Detailed", "Window", "GlazedDoor")
_WEEKDAY = "day_of_week_for_start_day"
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def _weekday(draft: Draft, period: Item) -> None:
    if period.word(_WEEKDAY) == "useweatherfile":
        period.fields[_WEEKDAY] = ""
        draft.note(period, "weekdays no longer come from the weather file. With no year given, 1 January is a Sunday.")


def _year_starting_on(weekday: str) -> int:
    """EnergyPlus's year is 2017 unless the weekday asks for another."""
    years = (year for year in range(2017, 2000, -1) if not isleap(year))
    return next((year for year in years if _WEEKDAYS[date(year, 1, 1).weekday()] == weekday), 2017)


def _run_period(draft: Draft, period: Item) -> None:
    _weekday(draft, period)
    repeats = int(period.number("number_of_times_runperiod_to_be_repeated"))
    period.take("number_of_times_runperiod_to_be_repeated")
    period.take("increment_day_of_week_on_repeat")
    if year := period.take("start_year"):
        period.fields["begin_year"] = year
        if period.fields.pop(_WEEKDAY, ""):
            draft.note(period, "the start year now sets the weekdays.")
    if repeats <= 1:
        return
    dates = [period.number(f"{end}_{part}") for end in ("begin", "end") for part in ("month", "day_of_month")]
    if dates == [1, 1, 12, 31]:
        first = int(period.number("begin_year")) if year else _year_starting_on(period.word(_WEEKDAY))
        period.fields |= {"begin_year": first, "end_year": first + repeats - 1}
        draft.note(period, "a repeated year has become a run over that many years.")
    else:
        draft.note(period, "a part of a year can no longer be repeated, and runs once.")


def _place_in_line(draft: Draft, window: Item) -> str:
    """Shades against glare closed one by one, in the order of the file. For other shades the order has no meaning."""
    control = draft.find(window.value("shading_control_name"), _CONTROL)
    is_for_glare = control and (
        "glare" in control.word("shading_control_type") or control.word("glare_control_is_active") == "yes"
    )
    return "" if is_for_glare else window.word("name")


def _controlled_windows(draft: Draft) -> dict[tuple[Item, str], list[str]]:
    """The names of the windows, by control and zone."""
    surfaces = draft.kinds("BuildingSurface:", "Wall:", "Roof", "Ceiling:", "Floor:")
    windows = defaultdict(list)
    for window in sorted(draft.all(*_WINDOWS), key=partial(_place_in_line, draft)):
        name = window.take("shading_control_name")
        if name and (control := draft.find(name, _CONTROL)):
            surface = draft.find(window.value("building_surface_name"), *surfaces)
            zone_name = str(surface.value("zone_name")) if surface else ""
            zone = draft.find(zone_name, "Zone")
            windows[control, zone.name if zone else zone_name].append(window.name)
        elif name:  # 9.0 has no field in which EnergyPlus could find the slip
            error = unknown("shading control", str(name), (control.name for control in draft.all(_CONTROL)))
            draft.refuse(window.entry, f"{error} Define it, or correct the name.")
    return windows


def _shading_controls(draft: Draft) -> None:
    """One new control for each old one and each zone where it is used, numbered within the zone."""
    daylighting = {item.word("zone_name"): item.name for item in reversed(draft.all("Daylighting:Controls"))}
    sequence: Counter[str] = Counter()
    for (control, zone), windows in _controlled_windows(draft).items():
        fields = {key: value for key, value in control.fields.items() if key != "name"}
        fields["construction_with_shading_name_"] = fields.pop("construction_with_shading_name", "")
        dims = control.word("shading_type") == "switchableglazing"
        dims &= control.word("shading_control_type") == "meetdaylightilluminancesetpoint"
        sequence[zone] += 1
        fields |= {
            "zone_name": zone,
            "shading_control_sequence_number": sequence[zone],
            "daylighting_control_object_name": daylighting.get(folded(zone), ""),
            "multiple_surface_control_type": "Group" if dims else "Sequential",
        }
        listed = column("fenestration_surface_name", windows)
        draft.add(control, "WindowShadingControl", f"{control.name}-{zone}", fields, listed)
    for control in draft.all(_CONTROL):
        draft.remove(control)


def _name_mixer(draft: Draft, component: Item) -> None:
    mixers = draft.all("OutdoorAir:Mixer")
    if len(mixers) != 1:
        raise InputError(f"it needs exactly one OutdoorAir:Mixer, and the model has {len(mixers)}. Keep one.")
    component.fields["outdoor_air_mixer_name"] = mixers[0].name


def _forget_curve_type(draft: Draft, table: Item) -> None:
    if table.word("curve_type") in ("exponent", "bicubic", "triquadratic", "other"):
        table.fields["curve_type"] = ""


STEP = Step(
    old=(8, 9),
    new=(9, 0),
    first=_shading_controls,
    rules={
        "RunPeriod": _run_period,
        "RunPeriod:CustomRange": _weekday,
        "AirflowNetwork:Distribution:Component:OutdoorAirFlow": _name_mixer,
        "AirflowNetwork:Distribution:Component:ReliefAirFlow": _name_mixer,
        "Table:OneIndependentVariable": _forget_curve_type,
        "Table:MultiVariableLookup": _forget_curve_type,
    },
    types={"RunPeriod:CustomRange": "RunPeriod"},
    choices={"Venetian": "VenetianHorizontal"},
    regrouped=["Schedule:Year"],
    unused={"Boiler:HotWater": ["design_water_outlet_temperature"]},
    corrected_defaults={"RunPeriod": [_WEEKDAY], "RunPeriod:CustomRange": [_WEEKDAY]},
)
