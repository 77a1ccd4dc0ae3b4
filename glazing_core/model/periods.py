"""A model's run periods, and a shorter one that keeps their calendar."""

import calendar
import datetime
import re
from typing import NamedTuple

from ..errors import InputError, located
from .document import Entry, Model

Day = tuple[int, int]  # month, and day of the month

_PLAIN_YEAR = 2017  # EnergyPlus's own, for a run period with neither a year nor a weekday
_LEAP_YEAR = 2020
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_WEEKDAY = "day_of_week_for_start_day"
_OTHER_ENVIRONMENTS = (
    "SizingPeriod:DesignDay",
    "SizingPeriod:WeatherFileDays",
    "SizingPeriod:WeatherFileConditionType",
)


class Period(NamedTuple):
    begin_month: int
    begin_day_of_month: int
    end_month: int
    end_day_of_month: int

    @property
    def begin(self) -> Day:
        return self.begin_month, self.begin_day_of_month

    @property
    def end(self) -> Day:
        return self.end_month, self.end_day_of_month

    @property
    def passes_new_year(self) -> bool:
        return self.begin > self.end

    def includes(self, day: Day) -> bool:
        return not self.end < day < self.begin if self.passes_new_year else self.begin <= day <= self.end


class WeatherRun(NamedTuple):
    """A run period as it is run. EnergyPlus heads its results with `name`. `year` is that of its start, or 0."""

    name: str
    period: Period
    year: int
    follows: Day | None = None  # for a part of a longer run that lies in its second year: where that run starts


def parse_period(text: str) -> Period:
    found = re.fullmatch(r"(\d{1,2})-(\d{1,2})\s*/\s*(\d{1,2})-(\d{1,2})", text.strip(), re.ASCII)
    try:
        period = Period(*map(int, found.groups() if found else "0000"))
        for day in (period.begin, period.end):
            datetime.date(_LEAP_YEAR, *day)
    except ValueError:
        raise InputError(f"the period '{text}' is not two dates as MM-DD/MM-DD, such as 07-01/07-14.") from None
    return period


def _as_run(entry: Entry) -> WeatherRun:
    with located(entry):
        period = Period(*(int(entry.number(key)) for key in Period._fields))
        year = int(entry.number("begin_year", 0))
        try:
            datetime.date(year or _LEAP_YEAR, *period.begin)
            datetime.date(_LEAP_YEAR, *period.end)
        except (ValueError, OverflowError):
            raise InputError("its first or last day is not a date. Correct it.") from None
    return WeatherRun(entry.name, period, year)


def _is_in_second_year(entry: Entry, day: Day) -> bool:
    """Whether the run first reaches this day after New Year."""
    _, period, year, _ = _as_run(entry)
    years = entry.number("end_year", 0) - year if year and entry.number("end_year", 0) else period.passes_new_year
    return day < period.begin and (years > 1 or (years == 1 and day <= period.end))


def _reaches(entry: Entry, day: Day) -> bool:
    _, period, year, _ = _as_run(entry)
    goes_on = bool(year) and entry.number("end_year", 0) > year and day >= period.begin
    return period.includes(day) or goes_on or _is_in_second_year(entry, day)


def _weekday(own: Entry, day: Day, *, years_later: int, has_leap_day: bool) -> int:
    """EnergyPlus counts on from the weekday of the start, and a 29 February that the weather lacks is not counted."""
    _, period, year, _ = _as_run(own)
    start = datetime.date(year or (_LEAP_YEAR if period.begin == (2, 29) else _PLAIN_YEAR), *period.begin)
    stated = own.text(_WEEKDAY).title()
    first = _WEEKDAYS.index(stated) if stated in _WEEKDAYS and not year else start.weekday()
    if day == (2, 29) and not calendar.isleap(start.year + years_later):
        day = (3, 1)
    date = datetime.date(start.year + years_later, *day)
    leap_days = (datetime.date(x, 2, 29) for x in {start.year, date.year} if calendar.isleap(x) and not has_leap_day)
    skipped = sum((start < x < date) - (date < x < start) for x in leap_days)
    return (first + (date - start).days - skipped) % 7


def _replace_periods(model: Model, period: Period, *, has_leap_day: bool) -> WeatherRun:
    existing = model.all("RunPeriod")
    own = next((x for x in existing if _reaches(x, period.begin)), existing[0] if existing else None)
    later = own is not None and _is_in_second_year(own, period.begin)
    year = _as_run(own).year + later if own and _as_run(own).year else 0
    fields = {
        key: x for key, x in (own.fields if own else {}).items() if not key.startswith(("begin_", "end_", "day_"))
    }
    leap_year = year + (period.passes_new_year and period.end == (2, 29))
    if (2, 29) in (period.begin, period.end) and not (year and calendar.isleap(leap_year)):
        year = _LEAP_YEAR - (leap_year - year)
        fields |= {"begin_year": year}
    elif own:
        is_actual = own.word("treat_weather_as_actual") == "yes"
        weekday = _weekday(own, period.begin, years_later=later, has_leap_day=has_leap_day or is_actual)
        if year and datetime.date(year, *period.begin).weekday() == weekday:
            fields |= {"begin_year": year}
        else:  # with a year, EnergyPlus would take the weekday from the calendar
            fields |= {_WEEKDAY: _WEEKDAYS[weekday]}
    if "begin_year" in fields:
        fields["end_year"] = year + period.passes_new_year
    for entry in existing:
        model.remove(entry)
    name = model.add("RunPeriod", "glazing-core period", None, **period._asdict(), **fields).name
    return WeatherRun(name, period, year, _as_run(own).period.begin if own and later else None)


def _named_apart(model: Model) -> list[WeatherRun]:
    """The results of a run period are found by its name, so one that is blank or shared gets another."""
    taken = {entry.name.upper() for entry in model.all(*_OTHER_ENVIRONMENTS)} | {""}
    runs = []
    for entry in model.all("RunPeriod"):
        run = _as_run(entry)
        if entry.name.upper() in taken or "," in entry.name:
            model.remove(entry)
            run = run._replace(name=model.add("RunPeriod", "glazing-core period", None, **entry.fields).name)
        taken.add(run.name.upper())
        runs.append(run)
    return runs


def set_period(model: Model, period: Period | None, *, has_leap_day: bool) -> tuple[list[WeatherRun], list[str]]:
    """Make sure that a weather run takes place. Also returns notes. `has_leap_day` is of the weather file."""
    notes = []
    if period is None and not model.first("RunPeriod"):
        period = Period(1, 1, 12, 31)
        notes.append("The model has no run period, so a whole year is run.")
    runs = _named_apart(model) if period is None else [_replace_periods(model, period, has_leap_day=has_leap_day)]
    control = model.first("SimulationControl")
    if control and control.word("run_simulation_for_weather_file_run_periods") == "no":
        model.update(control, run_simulation_for_weather_file_run_periods="Yes")
        notes.append("The model's run periods were switched off, and are switched on.")
    return runs, notes
