"""From a weather file's rows to steps of ten minutes."""

import datetime
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..engine.weather import WholeDay, read_weather
from ..engine.weather_values import WeatherValues, filled_values
from ..errors import error_at
from ..formats.arguments import PathLike
from ..glazing.spectra import Array
from ..idf.run_periods import LEAP_DAY, day_text, parse_period
from ..notes import Note, applying

STEP_S, STEPS_A_DAY = 600, 144
_PLAIN_YEAR, _LEAP_YEAR = 2017, 2020  # as in the results of a run
_MOST_DAYS = 50 * 366


class SteppedWeather(NamedTuple):
    """`time` is the start of each step in local standard time, and the values are those of its middle."""

    path: Path
    place: str
    site: dict[str, float]
    time: Array
    values: WeatherValues
    notes: list[Note]


def _follows(day: WholeDay, before: WholeDay) -> bool:
    """A file may leave out 29 February."""
    with suppress(ValueError):
        following = datetime.date(_LEAP_YEAR, *before.day) + datetime.timedelta(1)
        return day.day == (following.month, following.day) or (before.day, day.day) == ((2, 28), (3, 1))
    return False


def _dates(days: Sequence[WholeDay], path: Path) -> Array:
    """A typical year takes each month from another year, so the years are counted anew unless they are a real run."""
    for before, day in pairwise(days):
        if not _follows(day, before):
            problem = f"{day_text(day.day)} comes after {day_text(before.day)}. Fill in the days between, or give a"
            raise error_at(f"line {day.rows[0][0]:,}: {problem} --period that leaves them out.", path)
    new_years = np.cumsum([0, *(day.day < before.day for before, day in pairwise(days))])
    leap = [years for years, day in zip(new_years, days, strict=True) if day.day == LEAP_DAY]
    is_real = len(days) > 366 and np.array_equal([day.year for day in days], days[0].year + new_years)
    first = days[0].year if is_real and 1700 < days[0].year < 2200 else _LEAP_YEAR - leap[0] if leap else _PLAIN_YEAR
    try:
        return np.array(
            [datetime.date(first + n, *x.day) for n, x in zip(new_years, days, strict=True)], "datetime64[D]"
        )
    except ValueError:
        raise error_at("one of its days is not a date, or it has 29 February too often. Correct it.", path) from None


def _interpolated(rows: WeatherValues, rows_a_day: int) -> WeatherValues:
    """Radiation is the mean of a row's time, and so belongs to its middle. The rest is read at its end."""
    count = rows.air_c.size
    steps = (np.arange(count * STEPS_A_DAY // rows_a_day) + 0.5) * rows_a_day / STEPS_A_DAY

    def at_steps(values: Array, when: float) -> Array:
        return np.interp(steps, np.arange(count) + when, values)

    return WeatherValues(
        air_c=at_steps(rows.air_c, 1),
        infrared_w_m2=at_steps(rows.infrared_w_m2, 1),
        direct_w_m2=at_steps(rows.direct_w_m2, 0.5),
        diffuse_w_m2=at_steps(rows.diffuse_w_m2, 0.5),
        wind_from_deg=at_steps(np.unwrap(rows.wind_from_deg, period=360), 1) % 360,
        wind_m_s=at_steps(rows.wind_m_s, 1),
    )


def stepped_weather(source: PathLike, period: str | None) -> SteppedWeather:
    """Of the period, or else of all the file's days."""
    wanted, weather = None if period is None else parse_period(period), read_weather(Path(source))
    days, notes = weather.whole_days(wanted)
    if len(days) > _MOST_DAYS:
        raise error_at(
            f"it has {len(days):,} days, and the limit is {_MOST_DAYS:,}. Give a shorter file.", weather.path
        )
    time = (_dates(days, weather.path)[:, None] + np.arange(STEPS_A_DAY) * np.timedelta64(STEP_S, "s")).ravel()
    values = _interpolated(filled_values([row for day in days for row in day.rows]), len(days[0].rows))
    text = f"The weather file has only {len(days)} days. The worst hour of the year may not be among them."
    notes += applying((wanted is None and len(days) < 365, "weather_part_year", text))
    return SteppedWeather(weather.path, weather.place, weather.site, time, values, notes)
