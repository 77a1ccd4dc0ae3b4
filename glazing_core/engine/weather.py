"""Finding a weather file, and checking it before a long run."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import InputError, located, unknown
from ..formats.text import number, read_text
from ..model.edits import Period
from .installation import bundled_folder

WEATHER_LIMIT_MB = 200
_HEADER_LINES = 8
_FIELDS = 22  # up to the wind speed
_NUMERIC = re.compile(r"(?:\s*\d+\s*,){5}[^,]*(?:,\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?\s*){16}(?:,|$)")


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


@dataclass(frozen=True)
class Weather:
    path: Path
    text: str  # as EnergyPlus should get it
    days: frozenset[tuple[int, int]]

    @property
    def place(self) -> str:
        return self.text[:300].split(",")[1].strip() or self.path.stem

    def require_covers(self, periods: Sequence[Period]) -> None:
        year = [(day.month, day.day) for n in range(365) for day in [datetime.date(2017, 1, 1) + datetime.timedelta(n)]]
        for period in periods:
            begin, end = period[:2], period[2:]
            for day in (begin, end, *year):
                is_run = begin <= day <= end if begin <= end else not end < day < begin
                if is_run and day not in self.days:
                    raise InputError(
                        f"{self.path}: the run needs {day[0]:02}-{day[1]:02}, which the file lacks; it has "
                        f"{len(self.days)} days. Use a complete file, or a --period that it covers."
                    )


def _days(lines: list[str], per_hour: int) -> frozenset[tuple[int, int]]:
    days = set()
    per_day = 24 * per_hour
    for i, line in enumerate(lines):
        where = f"line {i + _HEADER_LINES + 1}"
        if not _NUMERIC.match(line):
            raise InputError(
                f"{where}: this is not a row of at least {_FIELDS} weather values. Is the file cut short or damaged?"
            )
        _, month, day, hour, _ = line.split(",", 4)
        if int(hour) != (expected := i % per_day // per_hour + 1):
            raise InputError(
                f"{where}: hour {expected} should come here, not {int(hour)}. A row is missing or doubled."
            )
        days.add((int(month), int(day)))
    if not lines or len(lines) % per_day:
        raise InputError(
            f"it ends in the middle of a day, after {len(lines)} rows. The file is truncated; use a complete one."
        )
    return frozenset(days)


def read_weather(source: str | Path) -> Weather:
    path = find_weather(source)
    lines = [line for line in read_text(path, WEATHER_LIMIT_MB, has_names=False).split("\n") if line.strip(", \t")]
    with located(path):
        periods = lines[_HEADER_LINES - 1].split(",") if len(lines) >= _HEADER_LINES else []
        if (
            not lines
            or not lines[0].upper().startswith("LOCATION,")
            or len(periods) < 3
            or "DATA PERIODS" not in periods[0].upper()
        ):
            raise InputError(
                "this is not an EPW weather file: it needs eight header lines, from LOCATION to DATA PERIODS."
            )
        days = _days(lines[_HEADER_LINES:], max(int(number(periods[2], "line 8: the number of rows an hour")), 1))
    return Weather(path, "\n".join(lines) + "\n", days)
