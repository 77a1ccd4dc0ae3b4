"""EnergyPlus's own hourly values, from its standard output file."""

import calendar
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

from ..errors import SimulationError
from ..glazing.spectra import Array
from ..idf.run_periods import WeatherRun
from ..idf.zone_equipment import Term

Output = tuple[str, str]  # a variable's key and name; a meter's key is blank
Stamp = tuple[int, int, int]  # month, day, and hour from 1

_DEFINITION = re.compile(rb"(\d+),1,(?:(.*),)?([^,]*?) \[.*\] !Hourly\s*")
ENVIRONMENT, _TIME = b"1", b"2"  # report numbers; 3 to 6 stamp a day, a month, a run period and a year
_HEADING = re.compile(rb"\n([1-6]),(.*)")
_END = b"End of Data"
_CHUNK_BYTES = 8_000_000
_LACKING = "EnergyPlus's hourly results lack a run period or some hours; see eplusout.err."


class HourlyOutputs(NamedTuple):
    """Over each hour of the weather runs. `time` is the hour's start, in local standard time."""

    time: Any
    values: dict[Output, Array]

    def total(self, terms: Iterable[Term]) -> Array:
        return sum((x.weight * self.values[x.key, x.variable] for x in terms), np.zeros(self.time.size))


def environment_name(fields: bytes) -> bytes:
    """In capitals, from the line that starts an environment. The site's four figures follow the name."""
    return fields.rsplit(b",", 4)[0].strip().upper()


def _dictionary(file: IO[bytes], wanted: Iterable[Output]) -> dict[Output, int]:
    """The report number of each wanted output that the file has."""
    numbers: dict[tuple[bytes, bytes], int] = {}
    for line in file:
        if line.startswith(b"End of Data Dictionary"):
            break
        if definition := _DEFINITION.fullmatch(line):
            numbers.setdefault(((definition[2] or b"").upper(), definition[3].upper()), int(definition[1]))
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
    months = ((year_ + shift - 1970) * 12 + month_ - 1).astype("datetime64[M]")
    return months + ((day_ - 1) * 24 + hour_ - 1).astype("timedelta64[h]")


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    """The data, each chunk from the line end before a heading."""
    rest = b"\n"
    while more := file.read(_CHUNK_BYTES):
        rest += more
        if (end := rest.rfind(b"\n" + _END)) >= 0:
            yield rest[:end]
            return
        cut = max(rest.rfind(b"\n" + _TIME + b","), 0)
        yield rest[:cut]
        rest = rest[cut:]
    raise SimulationError("EnergyPlus's hourly results are cut short. Is the disk full?")


def _table(hours: Sequence[bytes], numbers: Array, *, is_large: bool) -> Array:
    """[hour, variable], by rising report number. pandas is slow to load, but reads numbers five times as fast."""
    text = b"".join(hours)
    if is_large:
        import pandas as pd

        pairs = pd.read_csv(io.BytesIO(text), header=None, dtype=float).to_numpy()
    else:
        pairs = np.array(list(map(float, text.replace(b",", b" ").split()))).reshape(-1, 2)
    found, values = pairs[np.isin(pairs[:, 0].astype(int), numbers)].T
    order = found[: numbers.size].argsort()
    if found.size != len(hours) * numbers.size or (found.reshape(len(hours), -1)[:, order] != numbers).any():
        raise SimulationError(_LACKING)
    return values.reshape(len(hours), -1)[:, order]


def read_series(
    path: Path, needed: Sequence[Output], runs: Sequence[WeatherRun], optional: Sequence[Output] = ()
) -> HourlyOutputs:
    """The file also has design days, sizing passes and even warm-up days, so run periods are found by name."""
    environments: dict[bytes, list[tuple[Stamp, Array]]] = {}  # each hour, and its values
    hours: list[tuple[Stamp, Array]] = []
    with path.open("rb") as file:
        numbers = _dictionary(file, [*needed, *optional])
        if lacking := next((output for output in needed if output not in numbers), None):
            raise SimulationError("EnergyPlus gave no hourly '{1}' for '{0}'; see eplusout.err.".format(*lacking))
        mark, rising = b"\n%d," % numbers[needed[0]], np.unique(list(numbers.values()))
        for chunk in _chunks(file):
            parts = _HEADING.split(chunk)
            blocks = list(zip(parts[1::3], parts[2::3], parts[3::3], strict=True))
            hourly = [values for _, _, values in blocks if mark in values]
            rows = iter(_table(hourly, rising, is_large=file.tell() > _CHUNK_BYTES) if hourly else ())
            for number, heading, values in blocks:
                if number == ENVIRONMENT:
                    hours = environments[environment_name(heading)] = []
                elif mark in values:
                    _, month, day, _, hour, _ = heading.split(b",", 5)
                    hours.append(((int(month), int(day), int(hour)), next(rows)))
    periods = [environments.get(run.name.encode().upper(), []) for run in runs]
    if not all(periods):
        raise SimulationError(_LACKING)
    time = _times([[stamp for stamp, _ in period] for period in periods], [run.year for run in runs])
    table = np.stack([row for period in periods for _, row in period], axis=1)
    return HourlyOutputs(time, {output: table[rising.searchsorted(number)] for output, number in numbers.items()})
