"""Finding a weather file, and checking it before a long run.

The checks follow the engine's reader: it parses every row up to the last day that it needs, and looks at the order
of the hours only in the days that it runs.
"""

import datetime
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError, located, unknown
from ..formats.text import number, read_text
from ..idf.run_periods import Day, Period
from ..notes import Note
from .installation import bundled_folder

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


class Fault(NamedTuple):
    line: int
    text: str
    day: Day | None  # the day that it spoils; None where the engine cannot read past it


@dataclass(frozen=True)
class WeatherFile:
    path: Path
    text: str  # as EnergyPlus should get it
    last_lines: dict[Day, int]  # where each day first ends
    faults: tuple[Fault, ...]
    notes: tuple[Note, ...]
    is_several_years: bool

    @property
    def place(self) -> str:
        return self.text[:300].split(",")[1].strip() or self.path.stem

    @property
    def has_leap_day(self) -> bool:
        """EnergyPlus runs 29 February only where the header allows it."""
        return (2, 29) in self.last_lines and bool(re.search(r"^HOLIDAYS[^,]*,\s*Y", self.text, re.I | re.M))

    def starting_at(self, day: Day) -> str:
        """The text of a file of several years, without the rows before this day. EnergyPlus takes the first rows with
        a run's dates, and these must not be those of the year before."""
        first = re.search(rf"^ *\d+, *0?{day[0]}, *0?{day[1]},", self.text, re.M)
        if first is None or not self.is_several_years:
            return self.text
        return "\n".join([*self.text.split("\n", _HEADER_LINES)[:_HEADER_LINES], self.text[first.start() :]])

    def require_covers(self, periods: Sequence[Period]) -> None:
        needed = [day for period in periods for day in _days_of(period)]
        last_line = max((self.last_lines.get(day, math.inf) for day in needed), default=0)
        for fault in self.faults:
            if fault.day in needed if fault.day else fault.line <= last_line:
                raise InputError(f"{self.path}: line {fault.line:,}: {fault.text}")
        for day in needed:
            if day not in self.last_lines:
                raise InputError(
                    f"{self.path}: the run needs {_day_text(day)}, which the file lacks; it has "
                    f"{len(self.last_lines)} days. Use a complete file, or a --period that it covers."
                )


def _day_text(day: Day) -> str:
    return f"{day[0]:02}-{day[1]:02}"


def _days_of(period: Period) -> Iterator[Day]:
    """29 February counts only as a first or last day, since the engine skips it where a file has none."""
    yield from (period.begin, period.end)
    for n in range(365):
        date = datetime.date(2017, 1, 1) + datetime.timedelta(n)
        if period.includes((date.month, date.day)):
            yield date.month, date.day


def _bad_field(line: int, values: list[str]) -> Fault:
    for (name, pattern), value in zip(_FIELDS.items(), values, strict=False):
        if not re.fullmatch(pattern, value, re.I | re.A):
            found = f'the {name} is "{value[:30]}".' if value else f"the {name} is blank."
            if pattern == _FINITE and re.fullmatch(_REAL, value, re.I):
                day = int(values[1]), int(values[2])
                return Fault(line, f"{found} Fill it in, or use a --period that leaves out {_day_text(day)}.", day)
            return Fault(line, f"{found} Fill in a {'whole ' * (pattern == _WHOLE)}number.", None)
    missing = list(_FIELDS)[len(values)]
    return Fault(line, f"the row ends before the {missing}. Is the file truncated or damaged?", None)


def _check_rows(rows: list[tuple[int, str]], per_hour: int) -> tuple[dict[Day, int], list[Fault], int]:
    """Returns where each day ends, the faults, and the number of rows up to the end of the last whole day."""
    last_lines: dict[Day, int] = {}
    faults, in_day, day = [], 0, (0, 0)
    whole_rows = 0
    for count, (line, row) in enumerate(rows, start=1):
        values = row.split(",", len(_FIELDS))
        if not _ROW.match(row):
            faults.append(_bad_field(line, values))
            if faults[-1].day is None:
                return last_lines, faults, whole_rows
        hour, expected = int(values[3]), in_day // per_hour + 1
        if hour != expected:
            problem = f"hour {expected} should come here, not {hour}. A row is missing or doubled."
            faults.append(Fault(line, problem, day if in_day else (int(values[1]), int(values[2]))))
            in_day = (hour - 1) % 24 * per_hour
        if not in_day or hour != expected:
            day = int(values[1]), int(values[2])  # the engine dates a day by its first row
        in_day = (in_day + 1) % (24 * per_hour)
        if not in_day and hour == expected:
            last_lines.setdefault(day, line)
            whole_rows = count
    if in_day:
        faults.append(Fault(line, "it ends in the middle of a day. The file is truncated; use a complete one.", day))
    return last_lines, faults, whole_rows


def read_weather(source: str | Path) -> WeatherFile:
    path = find_weather(source)
    text = read_text(path, WEATHER_LIMIT_MB, has_names=False)
    lines = [(i, line) for i, line in enumerate(text.split("\n"), start=1) if line.strip(", \t")]
    with located(path):
        headings = [line.partition(",")[0].strip().upper() for _, line in lines[:_HEADER_LINES]]
        at = _HEADER_LINES - 1
        if headings[::at] != ["LOCATION", "DATA PERIODS"] or lines[at][1].count(",") < 2:
            raise InputError("this is not an EPW weather file: it needs eight header lines, LOCATION to DATA PERIODS.")
        per_hour = max(int(number(lines[at][1].split(",")[2], f"line {lines[at][0]}: the number of rows an hour")), 1)
    header, rows = lines[:_HEADER_LINES], lines[_HEADER_LINES:]
    last_lines, faults, whole_rows = _check_rows(rows, per_hour)
    notes = []
    if 0 < len(rows) - whole_rows < 24 * per_hour and len(last_lines) >= 365:
        rows = rows[:whole_rows]
        faults = [fault for fault in faults if fault.line <= rows[-1][0]]
        text = f"The rows after the last whole day, from line {rows[-1][0] + 1:,}, are left out."
        notes.append(Note("weather_rows_dropped", path.name, text))
    text = "".join(f"{line}\n" for _, line in header + rows)
    return WeatherFile(path, text, last_lines, tuple(faults), tuple(notes), len(rows) > 366 * 24 * per_hour)
