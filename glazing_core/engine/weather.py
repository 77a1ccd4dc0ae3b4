"""Finding a weather file, and checking it before a long run.

The checks follow the engine's reader: it parses every row up to the last day that it needs, and looks at the order
of the hours only in the days that it runs.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, located, require_range, unknown
from ..formats.text import number, read_text
from ..idf.run_periods import LEAP_DAY, Day, Period, WeatherRun, day_text, period_days
from ..notes import Note
from .installation import bundled_folder
from .spreadsheet import plain_lines
from .weather_values import check_values

WEATHER_LIMIT_MB = 200

_HEADER_LINES = 8
_WHOLE = r" *-?\d+"
_REAL = r" *[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|nan|inf(?:inity)?)"
_FINITE = r" *[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?"
# The fields that a row must have. Those that no heat balance uses may be NaN; minutes and flags are not used.
_FIELDS = {
    **dict.fromkeys(("year", "month", "day", "hour"), _WHOLE),
    "minute": _WHOLE + "[^,]*",
    "data source": "[^,]*",
    **dict.fromkeys(("dry-bulb temperature", "dew point", "relative humidity", "air pressure"), _FINITE),
    **dict.fromkeys(("extraterrestrial horizontal radiation", "extraterrestrial direct radiation"), _REAL),
    "horizontal infrared radiation": _FINITE,
    "global horizontal radiation": _REAL,
    **dict.fromkeys(("direct normal radiation", "diffuse horizontal radiation"), _FINITE),
    **dict.fromkeys(("global illuminance", "direct illuminance", "diffuse illuminance", "zenith luminance"), _REAL),
    **dict.fromkeys(("wind direction", "wind speed"), _FINITE),
    **dict.fromkeys(("total sky cover", "opaque sky cover", "visibility", "ceiling height"), _REAL),
    "present weather observation": _REAL + "[^,]*",
}
_ROW = re.compile(",".join(_FIELDS.values()), re.I | re.A)
_ALL_FIELDS, _CODES_FIELD = 35, len(_FIELDS)  # the nine digits of the present weather codes show where a row stands
_CODES = re.compile(r" *'?\d{9}'? *")
_ALLOW_IT = "In the weather file, write Yes after HOLIDAYS/DAYLIGHT SAVINGS."
_SITE = {"latitude": (-90, 90), "longitude": (-180, 180), "time zone": (-12, 14), "elevation": (-1000, 9999)}


def bundled_weather() -> dict[str, Path]:
    """The engine's weather files, by city."""
    cities = {}
    for path in sorted((bundled_folder() / "pyenergyplus" / "data" / "weather").glob("*.epw")):
        place = re.split(r"-|\.Intl|\.Air|\.\d", path.name.split("_")[2])[0]
        cities[place.lower().replace(".", "-")] = path
    return cities


def find_weather(source: str | Path) -> Path:
    """A path, or else a bundled city."""
    path = Path(source)
    if path.is_file() or path.suffix or len(path.parts) != 1:
        return path
    cities = bundled_weather()
    city = re.sub(r"[ _]", "-", path.name.lower())
    if city not in cities:
        raise InputError(f"{unknown('weather file or city', path.name, cities)}")
    return cities[city]


class _Fault(NamedTuple):
    line: int
    text: str
    day: Day | None  # the day that it spoils; None where the engine cannot read past it


class WholeDay(NamedTuple):
    year: int
    day: Day
    rows: list[tuple[int, str]]  # each with its line number


@dataclass(frozen=True)
class WeatherFile:
    path: Path
    text: str  # as EnergyPlus should get it
    _days: list[WholeDay]
    _faults: list[_Fault]
    _notes: list[Note]

    @property
    def place(self) -> str:
        return self.text[:300].split(",")[1].strip() or self.path.stem

    @property
    def site(self) -> dict[str, float]:
        """By the keys of _SITE. A blank is 0, as to EnergyPlus."""
        values = [*self.text.partition("\n")[0].split(",")[6:], *[""] * len(_SITE)]
        return {name: number(value.strip() or 0, name) for name, value in zip(_SITE, values, strict=False)}

    @property
    def has_leap_day(self) -> bool:
        """EnergyPlus runs 29 February only where the header allows it."""
        return LEAP_DAY in self._last_lines and bool(re.search(r"^HOLIDAYS[^,]*,\s*Y", self.text, re.I | re.M))

    @cached_property
    def _last_lines(self) -> dict[Day, int]:
        """Where each day first ends."""
        return {x.day: x.rows[-1][0] for x in reversed(self._days)}

    def starting_at(self, day: Day) -> str:
        """The text of a file of several years, without the rows before this day. EnergyPlus takes the first rows with
        a run's dates, and these must not be those of the year before."""
        first = re.search(rf"^ *\d+, *0?{day[0]}, *0?{day[1]},", self.text, re.M)
        if first is None or len(self._days) <= 366:
            return self.text
        return "\n".join([*self.text.split("\n", _HEADER_LINES)[:_HEADER_LINES], self.text[first.start() :]])

    def _require_days(self, needed: Sequence[Day]) -> None:
        last_line = max((self._last_lines.get(day, math.inf) for day in needed), default=0)
        for fault in self._faults:
            if fault.day in needed if fault.day else fault.line <= last_line:
                raise InputError(f"line {fault.line:,}: {fault.text}")
        for day in needed:
            if day not in self._last_lines:
                raise InputError(
                    f"the run needs {day_text(day)}, but the file does not have that day. It has "
                    f"{len(self._last_lines)} days. Use a complete file, or a --period that it covers."
                )
        if LEAP_DAY in needed and not self.has_leap_day:
            raise InputError(
                f"the run starts or ends on 29 February, but the header tells EnergyPlus to skip that day. {_ALLOW_IT}"
            )

    def _rows_of(self, run: WeatherRun) -> Iterator[tuple[int, str]]:
        """The engine finds the first day by its date and then reads on, so in several years it takes one of them."""
        ahead = cycle(self._days)
        if run.follows and run.follows != run.period.begin:
            next((x for x in islice(ahead, len(self._days)) if x.day == run.follows), None)
        for i, day in enumerate(run.days):
            year = None if i else run.actual_year
            alike = (x for x in islice(ahead, len(self._days)) if x.day == day and year in (None, x.year))
            if (found := next(alike, None)) is None:
                raise InputError(
                    f"the run needs {year}-{day_text(day)}, but the file does not have that day. In the RunPeriod, "
                    "correct the years or set Treat Weather as Actual to No."
                )
            yield from found.rows

    def check(self, runs: Sequence[WeatherRun], *, reads_infrared: bool = True) -> list[Note]:
        """Refuses a file that is unfit for the days of these runs, and else returns the notes on it.

        `reads_infrared` is false where a model ignores that field.
        """
        days = dict.fromkeys(day for run in runs for day in (run.period.begin, run.period.end, *run.days))
        with located(self.path):
            self._require_days(list(days))
            rows = sorted({row for run in runs for row in self._rows_of(run)})
        notes = self._notes + (check_values(self.path, rows, reads_infrared=reads_infrared) if rows else [])
        if LEAP_DAY in self._last_lines and LEAP_DAY not in days and any(x.period.includes(LEAP_DAY) for x in runs):
            advice = "To run it, give the RunPeriod a leap year." + ("" if self.has_leap_day else f" {_ALLOW_IT}")
            text = f"The file has 29 February, but EnergyPlus skips that day. {advice}"
            notes.append(Note("leap_day_skipped", self.path.name, text))
        return notes

    def whole_days(self, period: Period | None) -> tuple[list[WholeDay], list[Note]]:
        """The days of a period, or else all, with the checks of a run. Unlike a run, it takes any 29 February."""
        days = self._days
        with located(self.path):
            if period:
                needed = period_days(period, has_leap_day=LEAP_DAY in self._last_lines)
                self._require_days([day for day in needed if day != LEAP_DAY])
                ahead = cycle(days)
                days = [next(x for x in ahead if x.day == day) for day in needed]
            elif self._faults:
                raise InputError(f"line {self._faults[0].line:,}: {self._faults[0].text}")
            if not days:
                raise InputError("the file has no whole day of weather for this. Use another file or --period.")
        return days, self._notes + check_values(self.path, [row for x in days for row in x.rows], reads_infrared=True)


def _bad_field(line: int, values: list[str]) -> _Fault:
    for (name, pattern), value in zip(_FIELDS.items(), values, strict=False):
        if not re.fullmatch(pattern, value, re.I | re.A):
            found = f'the {name} is "{value[:30]}".' if value else f"the {name} is blank."
            if pattern == _FINITE and re.fullmatch(_REAL, value, re.I):
                day = int(values[1]), int(values[2])
                return _Fault(line, f"{found} Fill it in, or use a --period that leaves out {day_text(day)}.", day)
            return _Fault(line, f"{found} Fill in a {'whole number' if pattern == _WHOLE else 'number'}.", None)
    missing = list(_FIELDS)[len(values)]
    return _Fault(line, f"the row ends before the {missing}. The file may be truncated or damaged.", None)


def _width(row: str) -> int:
    return row.rstrip(", ").count(",") + 1


def _shift(row: str, values: list[str], usual_width: int) -> str | None:
    """What is wrong with a row whose values are in other fields than their own. EnergyPlus would use them there."""
    if any(map(_CODES.fullmatch, values[_CODES_FIELD : _CODES_FIELD + 1])):
        return None
    if _width(row) > usual_width or any(map(_CODES.fullmatch, values[_CODES_FIELD:])):
        return "the row has too many fields. Look for a decimal comma, and write it as a point."
    if any(map(_CODES.fullmatch, values[_CODES_FIELD - 3 : _CODES_FIELD])):
        return "the row has too few fields. Fill in the value that was left out."
    return None


def _check_rows(rows: list[tuple[int, str]], per_hour: int) -> tuple[list[WholeDay], list[_Fault]]:
    days: list[WholeDay] = []
    faults, in_day, day = [], 0, (0, 0)
    usual_width = min([_ALL_FIELDS, *(x for x, _ in Counter(_width(row) for _, row in rows).most_common(1))])
    for count, (line, row) in enumerate(rows, start=1):
        values = row.split(",")
        if not _ROW.match(row):
            faults.append(_bad_field(line, values))
            if faults[-1].day is None:
                return days, faults
        hour, expected = int(values[3]), in_day // per_hour + 1
        if hour != expected:
            problem = f"hour {expected} should come here, not {hour}. A row is missing or doubled."
            faults.append(_Fault(line, problem, day if in_day else (int(values[1]), int(values[2]))))
            in_day = (hour - 1) % 24 * per_hour
        if not in_day or hour != expected:
            day = int(values[1]), int(values[2])  # the engine dates a day by its first row
        if shift := _shift(row, values, usual_width):
            faults.append(_Fault(line, shift, day))
        in_day = (in_day + 1) % (24 * per_hour)
        if not in_day and hour == expected:
            own = rows[max(count - 24 * per_hour, 0) : count]
            days.append(WholeDay(int(own[0][1].partition(",")[0]), day, own))
    if in_day:
        faults.append(_Fault(line, "the file is truncated in the middle of a day. Use a complete one.", day))
    return days, faults


def _rows_per_hour(header: list[tuple[int, str]]) -> int:
    """Also checks the rest of the header."""
    fields = [line.split(",") for _, line in header]
    if len(header) < _HEADER_LINES or fields[-1][0].strip().upper() != "DATA PERIODS" or len(fields[-1]) < 3:
        raise InputError("this is not an EPW weather file: it needs eight header lines, LOCATION to DATA PERIODS.")
    try:
        for (name, limits), value in zip(_SITE.items(), fields[0][6:], strict=False):
            require_range(f"the {name}", number(value.strip() or 0, f"the {name}"), *limits)
    except InputError as error:
        raise InputError(f"line {header[0][0]}: {error} Look for a comma inside a name or a number.") from None
    return max(int(number(fields[-1][2], f"line {header[-1][0]}: the number of rows an hour")), 1)


def read_weather(source: str | Path) -> WeatherFile:
    path = find_weather(source)
    text = read_text(path, WEATHER_LIMIT_MB, has_names=False)
    with located(path):
        lines = plain_lines(text)
        header, rows = lines[:_HEADER_LINES], lines[_HEADER_LINES:]
        per_hour = _rows_per_hour(header)
    days, faults = _check_rows(rows, per_hour)
    notes = []
    rest = [row for row in rows if row[0] > days[-1].rows[-1][0]] if len(days) >= 365 else []
    if 0 < len(rest) < 24 * per_hour:
        rows, faults = rows[: -len(rest)], [fault for fault in faults if fault.line < rest[0][0]]
        text = f"The rows after the last whole day, from line {rest[0][0]:,}, are left out."
        notes.append(Note("weather_rows_dropped", path.name, text))
    return WeatherFile(path, "".join(f"{line}\n" for _, line in header + rows), days, faults, notes)
