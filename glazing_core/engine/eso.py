"""EnergyPlus's own hourly values, from its standard output file."""

import calendar
import re
from array import array
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from ..errors import SimulationError
from ..glazing.spectra import Array
from ..model.periods import WeatherRun
from ..model.rooms import Term

Output = tuple[str, str]  # a variable's key and name; a meter's key is blank
Stamp = tuple[int, int, int]  # month, day, and hour from 1

_DEFINITION = re.compile(rb"(\d+),1,(?:(.*),)?([^,]*?) \[.*\] !Hourly\s*")
ENVIRONMENT, _TIME = b"1", b"2"  # report numbers


class Series(NamedTuple):
    """Over each hour of the weather runs. `time` is the hour's start, in local standard time."""

    time: Any
    values: dict[Output, Array]

    def total(self, terms: Iterable[Term]) -> Array:
        return sum((x.weight * self.values[x.key, x.variable] for x in terms), np.zeros(self.time.size))


def environment_name(fields: bytes) -> bytes:
    """In capitals, from the line that starts an environment. The site's four figures follow the name."""
    return fields.rsplit(b",", 4)[0].strip().upper()


def _dictionary(file: IO[bytes], wanted: Iterable[Output]) -> dict[Output, bytes]:
    """The report number of each wanted output that the file has."""
    numbers: dict[tuple[bytes, bytes], bytes] = {}
    for line in file:
        if line.startswith(b"End of Data Dictionary"):
            break
        if definition := _DEFINITION.fullmatch(line):
            numbers.setdefault(((definition[2] or b"").upper(), definition[3].upper()), definition[1])
    spelt = {(key, name): (key.encode().upper(), name.encode().upper()) for key, name in wanted}
    return {output: numbers[as_bytes] for output, as_bytes in spelt.items() if as_bytes in numbers}


def _times(stamps: Sequence[Sequence[Stamp]], years: Sequence[int]) -> Any:
    """From the year in which each period starts. All move on to a leap year if a 29 February needs that."""
    times = []
    for period, year in zip(stamps, years, strict=True):
        last = (0, 0, 0)
        for stamp in period:
            year += stamp <= last
            times.append((year, *stamp))
            last = stamp
    leap_years = [year for year, month, day, _ in times if (month, day) == (2, 29)]
    shift = next(n for n in range(8) if calendar.isleap(leap_years[0] + n)) if leap_years else 0
    year_, month_, day_, hour_ = np.array(times).T
    months = np.datetime64("0000-01") + (year_ + shift) * 12 + month_ - 1
    return months.astype("datetime64[h]") + (day_ - 1) * 24 + hour_ - 1


def read_series(
    path: Path, needed: Sequence[Output], runs: Sequence[WeatherRun], optional: Sequence[Output] = ()
) -> Series:
    """The file also has design days, sizing passes and even warm-up days, so run periods are found by name."""
    environments: dict[bytes, tuple[int, list[Stamp]]] = {}  # the first row of each, and its hours
    stamps: list[Stamp] = []
    with path.open("rb") as file:
        numbers = _dictionary(file, [*needed, *optional])
        if lacking := next((output for output in needed if output not in numbers), None):
            raise SimulationError("EnergyPlus gave no hourly '{1}' for '{0}'; see eplusout.err.".format(*lacking))
        columns = {number: array("d") for number in numbers.values()}
        append = {number: column.append for number, column in columns.items()}
        first, stamp, is_whole = numbers[needed[0]], b"", False
        for line in file:
            number, _, rest = line.partition(b",")
            if number in append:
                append[number](float(rest))
                if number == first:
                    _, month, day, _, hour, _ = stamp.split(b",", 5)
                    stamps.append((int(month), int(day), int(hour)))
            elif number == _TIME:
                stamp = rest
            elif number == ENVIRONMENT:
                stamps = []
                environments[environment_name(rest)] = len(columns[first]), stamps
            elif line.startswith(b"End of Data"):
                is_whole = True
    if not is_whole:
        raise SimulationError("EnergyPlus's hourly results are cut short. Is the disk full?")
    periods = [environments.get(run.name.encode().upper(), (0, [])) for run in runs]
    if not all(hours for _, hours in periods) or len({len(column) for column in columns.values()}) > 1:
        raise SimulationError("EnergyPlus's hourly results lack a run period or some hours; see eplusout.err.")
    rows = np.concatenate([start + np.arange(len(hours)) for start, hours in periods])
    time = _times([hours for _, hours in periods], [run.year for run in runs])
    is_one_stretch = (np.diff(rows) == 1).all()  # which needs no copy
    wanted = slice(rows[0], rows[-1] + 1) if is_one_stretch else rows
    return Series(time, {output: np.frombuffer(columns[number])[wanted] for output, number in numbers.items()})
