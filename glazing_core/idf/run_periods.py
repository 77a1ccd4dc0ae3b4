"""A model's run periods, and a shorter one that keeps their calendar."""

import calendar
import datetime
import itertools
import re
from typing import NamedTuple

from ..errors import InputError, located
from ..notes import Note
from .document import Entry, Model

Day = tuple[int, int]  # month, and day of the month

_PLAIN_YEAR = 2017  # EnergyPlus's own, for a run period with neither a year nor a weekday
_LEAP_YEAR = 2020
LEAP_DAY = (2, 29)
# For a run period without a year, EnergyPlus takes the first of these that fits its weekday (WeatherManager.cc).
_ENGINE_YEARS = (_PLAIN_YEAR, 2007, 2010, 2011, 2013, 2014, 2015)
_ENGINE_LEAP_YEARS = (2012, 1992, 1996, 2000, 2004, 2008, 2016)
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_WEEKDAY, _ACTUAL = "day_of_week_for_start_day", "treat_weather_as_actual"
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
    """A run period as it is run. EnergyPlus heads its results with `name`. `year` dates its first day in them."""

    name: str
    period: Period
    year: int
    days: tuple[Day, ...]  # that are asked for, in order
    actual_year: int | None = None  # where the weather is treated as actual: the year of its first row
    follows: Day | None = None  # for a part of a longer run: where that run starts


def day_text(day: Day) -> str:
    return f"{day[0]:02}-{day[1]:02}"


def _days(period: Period, year: int, new_years: int, *, has_leap_day: bool) -> tuple[Day, ...]:
    """EnergyPlus runs 29 February only in a leap year, and only if the weather file has it."""
    dates = [(month, day) for month in range(1, 13) for day in range(1, calendar.monthrange(_LEAP_YEAR, month)[1] + 1)]
    return tuple(
        day
        for later in range(new_years + 1)
        for day in dates
        if (0, period.begin) <= (later, day) <= (new_years, period.end)
        and (day != LEAP_DAY or (has_leap_day and calendar.isleap(year + later)))
    )


def period_days(period: Period, *, has_leap_day: bool) -> tuple[Day, ...]:
    """In a year whose February is that of a leap year."""
    year = _LEAP_YEAR - 1 if period.passes_new_year and period.begin > LEAP_DAY else _LEAP_YEAR
    return _days(period, year, period.passes_new_year, has_leap_day=has_leap_day)


def parse_period(text: str) -> Period:
    found = re.fullmatch(r"(\d{1,2})-(\d{1,2})\s*/\s*(\d{1,2})-(\d{1,2})", text.strip(), re.ASCII)
    try:
        period = Period(*map(int, found.groups() if found else "0000"))
        for day in (period.begin, period.end):
            datetime.date(_LEAP_YEAR, *day)
    except ValueError:
        raise InputError(f"the period '{text}' is not two dates as MM-DD/MM-DD, such as 07-01/07-14.") from None
    return period


class _OwnRun(NamedTuple):
    """One of the model's run periods, in the calendar that EnergyPlus gives it."""

    entry: Entry
    period: Period
    start: datetime.date
    new_years: int  # how many it passes
    is_dated: bool  # whether the model states its year

    def years_to(self, day: Day) -> int | None:
        """How many New Years pass before the run first reaches this day; None if it never does."""
        years = int(day < self.period.begin)
        return years if (years, day) <= (self.new_years, self.period.end) else None

    def weekday(self, date: datetime.date, *, has_leap_day: bool) -> int:
        """EnergyPlus counts on from the start, and a 29 February that the weather lacks is not counted."""
        years = () if has_leap_day else filter(calendar.isleap, {self.start.year, date.year})
        leap_days = (datetime.date(year, *LEAP_DAY) for year in years)
        return (date.weekday() - sum((self.start < x < date) - (date < x < self.start) for x in leap_days)) % 7

    def as_run(self, result_year: int, *, has_leap_day: bool) -> WeatherRun:
        days = _days(self.period, self.start.year, self.new_years, has_leap_day=has_leap_day)
        actual_year = self.start.year if self.entry.word(_ACTUAL) == "yes" else None
        return WeatherRun(self.entry.name, self.period, result_year, days, actual_year)


def _own_run(entry: Entry) -> _OwnRun:
    with located(entry):
        period = Period(*(int(entry.number(key)) for key in Period._fields))
        year, end_year = (int(entry.number(key, 0)) for key in ("begin_year", "end_year"))
        years = (year,) if year else _ENGINE_LEAP_YEARS if period.begin == LEAP_DAY else _ENGINE_YEARS
        try:
            starts = [datetime.date(x, *period.begin) for x in years]
            datetime.date(_LEAP_YEAR, *period.end), datetime.date(end_year or 1, 1, 1)
        except (ValueError, OverflowError):
            raise InputError("its first or last day is not a date. Correct it.") from None
    start = next((x for x in starts if _WEEKDAYS[x.weekday()].lower() == entry.word(_WEEKDAY)), starts[0])
    return _OwnRun(entry, period, start, end_year - year if year and end_year else period.passes_new_year, bool(year))


def _result_years(runs: list[_OwnRun], *, has_leap_day: bool) -> list[int]:
    """The year that dates the start of each run's results.

    A run without a year of its own comes after the one before, from 2017 on, and in time for any 29 February it has.
    """
    years, year, last = [], _PLAIN_YEAR, (0, 0)
    for run in runs:
        year = run.start.year if run.is_dated else year + (run.period.begin <= last)
        ahead = run.years_to(LEAP_DAY)
        if has_leap_day and ahead is not None and calendar.isleap(run.start.year + ahead):
            year = next(x for x in itertools.count(year) if calendar.isleap(x + ahead))
        years.append(year)
        year, last = year + run.new_years, run.period.end
    return years


def _safe_year(start: datetime.date) -> int:
    """A year with the same calendar from this day on. From a leap year into the next, EnergyPlus would drop a day."""
    alike = (x for x in range(2001, 2029) if x % 4 in (1, 2) and start.replace(x).weekday() == start.weekday())
    return next(alike) if calendar.isleap(start.year) else start.year


def _replace_periods(model: Model, period: Period, *, has_leap_day: bool) -> WeatherRun:
    existing = [_own_run(entry) for entry in model.all("RunPeriod")]
    dated = list(zip(existing, _result_years(existing, has_leap_day=has_leap_day), strict=True))
    reaching = [pair for pair in dated if pair[0].years_to(period.begin) is not None]
    own, result_year = next(iter(reaching or dated), (None, _PLAIN_YEAR))
    later = (own.years_to(period.begin) or 0) if own else 0
    year, result_year = (own.start.year if own else _PLAIN_YEAR) + later, result_year + later
    kept = own.entry.fields if own else {}
    fields = {key: value for key, value in kept.items() if not key.startswith(("begin_", "end_", "day_"))}
    ahead = int(period.passes_new_year and period.end == LEAP_DAY)
    if LEAP_DAY in (period.begin, period.end) and not calendar.isleap(year + ahead):
        own, year, result_year = None, _LEAP_YEAR - ahead, _LEAP_YEAR - ahead
    start = datetime.date(year, *period.begin)
    weekday = own.weekday(start, has_leap_day=has_leap_day) if own else start.weekday()
    if weekday == start.weekday():
        if period.passes_new_year and period.begin > LEAP_DAY and not (own and own.entry.word(_ACTUAL) == "yes"):
            year = _safe_year(start)
        fields |= {"begin_year": year, "end_year": year + period.passes_new_year}
    else:  # with a year, EnergyPlus would take the weekday from the calendar
        fields |= {_WEEKDAY: _WEEKDAYS[weekday]}
    for run in existing:
        model.remove(run.entry)
    entry = model.add("RunPeriod", "glazing-core period", None, **period._asdict(), **fields)
    follows = own.period.begin if own and reaching else None
    return _own_run(entry).as_run(result_year, has_leap_day=has_leap_day)._replace(follows=follows)


def _named_apart(model: Model, *, has_leap_day: bool) -> list[WeatherRun]:
    """The results of a run period are found by its name, so one that is blank or shared gets another."""
    taken = {entry.key for entry in model.all(*_OTHER_ENVIRONMENTS)} | {""}
    existing, runs = [_own_run(entry) for entry in model.all("RunPeriod")], []
    for run, year in zip(existing, _result_years(existing, has_leap_day=has_leap_day), strict=True):
        entry = run.entry
        if entry.key in taken or "," in entry.name:
            model.remove(entry)
            entry = model.add("RunPeriod", "glazing-core period", None, **entry.fields)
        taken.add(entry.key)
        runs.append(run._replace(entry=entry).as_run(year, has_leap_day=has_leap_day))
    return runs


def set_period(model: Model, period: Period | None, *, has_leap_day: bool) -> tuple[list[WeatherRun], list[Note]]:
    """Make sure that a weather run takes place. Also returns notes. `has_leap_day` is of the weather file."""
    notes = []
    if period is None and not model.first("RunPeriod"):
        period = Period(1, 1, 12, 31)
        notes.append(Note("period_added", "", "The model has no run period, so a whole year is run."))
    if period is None:
        runs = _named_apart(model, has_leap_day=has_leap_day)
    else:
        runs = [_replace_periods(model, period, has_leap_day=has_leap_day)]
    control = model.first("SimulationControl")
    if control and control.word("run_simulation_for_weather_file_run_periods") == "no":
        model.update(control, run_simulation_for_weather_file_run_periods="Yes")
        notes.append(Note("period_switched_on", "", "The model turns its run periods off. They are run anyway."))
    return runs, notes


def timestep_s(model: Model) -> float:
    """Roughly, and at most 15 minutes, which is what EnergyPlus takes if none is stated."""
    stated = model.first("Timestep")
    return 3600 / max(stated.number("number_of_timesteps_per_hour") if stated else 0, 4)
