"""EnergyPlus's own hourly values, from its standard output file."""

import calendar
import re
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..errors import SimulationError
from ..glazing.spectra import Array
from ..model.edits import COOLING_METER, HEATING_METER, INNER_FACE
from ..model.periods import WeatherRun

_DEFINITION = re.compile(rb"(\d+),1,(?:(.*),)?([^,]*?) \[.*\] !Hourly\s*")


@dataclass(frozen=True)
class Hourly:
    """Means over each hour of the weather runs. `time` is the hour's start, in local standard time."""

    time: Any
    heating_w: Array
    cooling_w: Array
    inner_face_c: Array  # [window, hour]


def _dictionary(file: IO[bytes], windows: Sequence[str]) -> dict[bytes, int]:
    """For each wanted report number its column: heating, cooling, then the windows."""
    wanted = [
        (b"", HEATING_METER),
        (b"", COOLING_METER),
        *((name.encode().upper(), INNER_FACE) for name in windows),
    ]
    columns = {(key, variable.encode().upper()): i for i, (key, variable) in enumerate(wanted)}
    found = {}
    for line in file:
        if line.startswith(b"End of Data Dictionary"):
            break
        if definition := _DEFINITION.fullmatch(line):
            column = columns.pop(((definition[2] or b"").upper(), definition[3].upper()), None)
            if column is not None:
                found[definition[1]] = column
    return found


def _times(stamps: Sequence[Sequence[tuple[int, int, int]]], years: Sequence[int]) -> Any:
    """A period without a year of its own is dated 2017, or 2020 if it has 29 February, or after the last."""
    times, year, last = [], 0, (0, 0, 0)
    for period, stated in zip(stamps, years, strict=True):
        year, last = (stated, (0, 0, 0)) if stated else (year or 2017, last)
        for stamp in period:
            year += stamp <= last
            times.append((year, *stamp))
            last = stamp
    leap_years = [year for year, month, day, _ in times if (month, day) == (2, 29)]
    shift = next(n for n in range(8) if calendar.isleap(leap_years[0] + n)) if leap_years else 0
    year_, month_, day_, hour_ = np.array(times).T
    months = np.datetime64("0000-01") + (year_ + shift) * 12 + month_ - 1
    return months.astype("datetime64[h]") + (day_ - 1) * 24 + hour_ - 1


def read_hourly(path: Path, windows: Sequence[str], runs: Sequence[WeatherRun]) -> Hourly:
    """The file also has design days, sizing passes and even warm-up days, so run periods are found by name."""
    environments: dict[bytes, tuple[int, list[tuple[int, int, int]]]] = {}  # the first row of each, and its hours
    stamps: list[tuple[int, int, int]] = []
    values = [array("d") for _ in range(2 + len(windows))]
    with path.open("rb") as file:
        append = {number: values[column].append for number, column in _dictionary(file, windows).items()}
        heating = next((number for number, add in append.items() if add == values[0].append), None)
        stamp = b""
        for line in file:
            number, _, rest = line.partition(b",")
            if number in append:
                append[number](float(rest))
                if number == heating:
                    _, month, day, _, hour, _ = stamp.split(b",", 5)
                    stamps.append((int(month), int(day), int(hour)))
            elif number == b"2":
                stamp = rest
            elif number == b"1":
                stamps = []
                environments[rest.rsplit(b",", 4)[0].strip().upper()] = len(values[0]), stamps
    periods = [environments.get(run.name.encode().upper(), (0, [])) for run in runs]
    if not all(hours for _, hours in periods) or any(len(column) != len(values[0]) for column in values):
        raise SimulationError(f"{path} lacks hourly results for a run period or a window; see eplusout.err beside it.")
    rows = np.concatenate([first + np.arange(len(hours)) for first, hours in periods])
    table = np.array([np.frombuffer(column)[rows] for column in values])
    time = _times([hours for _, hours in periods], [run.year for run in runs])
    return Hourly(time, table[0] / 3600, table[1] / 3600, table[2:])
