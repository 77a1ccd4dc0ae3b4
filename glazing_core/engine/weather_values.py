"""Missing and impossible values in the rows of a weather file.

EnergyPlus replaces a missing value and uses an impossible one, and by default it mentions neither. Only the fields
that reach a heat balance are checked. The codes and replacements are those of its `ReadEPlusWeatherForDay`.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..errors import error_at, together
from ..notes import Note
from ..thermal.runtime.stack import STEFAN_BOLTZMANN, ZERO_CELSIUS_K
from ..wording import counted

_LAST_VALUE, _NO_SUN = "The last good value is used there.", "It is taken as 0 there."
_STRONGEST_USUAL_WIND_M_S = 40  # the limit of the EPW format, which a real storm can pass


class _Field(NamedTuple):
    """A value is missing from `code` upwards, and below `missing_below`. Any other lies between `low` and `high`."""

    name: str
    column: int
    unit: str
    low: float
    high: float
    code: float
    missing_below: float = -np.inf
    instead: str = _LAST_VALUE

    def is_missing(self, values: Any) -> Any:
        return (values >= self.code) | (values < self.missing_below)


_DRY_BULB = _Field("dry-bulb temperature", 6, " °C", -90, 70, 99.9)
_DEW_POINT = _Field("dew point", 7, " °C", -90, 70, 99.9)
_HUMIDITY = _Field("relative humidity", 8, " %", 0, 110, 999, 0)
_PRESSURE = _Field("air pressure", 9, " Pa", 31000, 120000, 120001, 31001)  # the engine replaces all that is outside
_INFRARED = _Field("horizontal infrared radiation", 12, " W/m²", 30, 800, 9999, 1e-9)
# A real sensor reads a little below zero at night.
_DIRECT = _Field("direct normal radiation", 14, " W/m²", -20, 1500, 9999, instead=_NO_SUN)
_DIFFUSE = _Field("diffuse horizontal radiation", 15, " W/m²", -20, 1500, 9999, instead=_NO_SUN)
_DIRECTION = _Field("wind direction", 20, "°", -360, 360, 360.001, -360)
_WIND = _Field("wind speed", 21, " m/s", 0, 75, 999, 0)
_CLOUD = _Field("opaque sky cover", 23, " tenths", 0, 10, 99, 0)
_FIELDS = (_DRY_BULB, _DEW_POINT, _HUMIDITY, _PRESSURE, _INFRARED, _DIRECT, _DIFFUSE, _DIRECTION, _WIND, _CLOUD)
_ESSENTIAL = (_DRY_BULB, _DIRECT, _DIFFUSE)  # a run without any value of one of these means nothing


class _Finding(NamedTuple):
    field: _Field
    rows: Any  # whether each row has it
    problem: str
    consequence: str
    code: str | None  # of its note; None where the file is refused


def _findings(values: dict[_Field, Any], *, reads_infrared: bool) -> Iterator[_Finding]:
    missing = {field: field.is_missing(x) for field, x in values.items()}
    is_estimated = missing[_INFRARED] | (not reads_infrared)  # the sky, from the dew point and the clouds
    matters = {_DEW_POINT: is_estimated, _CLOUD: is_estimated, _INFRARED: ~is_estimated, _DIRECTION: values[_WIND] != 0}
    for field, x in values.items():
        is_used = matters.get(field, True)
        is_impossible = is_used & ~missing[field] & ~((field.low <= x) & (x <= field.high))
        advice = f"It must be between {field.low:g} and {field.high:g}{field.unit}. Correct these rows."
        yield _Finding(field, is_impossible, "is impossible", advice, None)
        if field in _ESSENTIAL and missing[field].all():
            yield _Finding(field, missing[field], "is missing", "Fill it in, or use another weather file.", None)
        else:
            yield _Finding(field, is_used & missing[field], "is missing", field.instead, "weather_missing")
    is_storm = (values[_WIND] > _STRONGEST_USUAL_WIND_M_S) & ~missing[_WIND]
    yield _Finding(_WIND, is_storm, f"is above {_STRONGEST_USUAL_WIND_M_S} m/s", "Check this.", "weather_missing")
    instead = "It is estimated from the dew point and the sky cover there, which is usual."
    yield _Finding(_INFRARED, missing[_INFRARED] & reads_infrared, "is missing", instead, "weather_sky_estimated")


def _values(rows: Sequence[tuple[int, str]]) -> dict[_Field, Any]:
    columns = [field.column for field in _FIELDS]
    table = np.loadtxt([row for _, row in rows], delimiter=",", comments=None, usecols=columns, ndmin=2)
    return dict(zip(_FIELDS, table.T, strict=True))


class WeatherValues(NamedTuple):
    """A value for each row."""

    air_c: Any
    infrared_w_m2: Any
    direct_w_m2: Any
    diffuse_w_m2: Any
    wind_from_deg: Any
    wind_m_s: Any


def filled_values(rows: Sequence[tuple[int, str]]) -> WeatherValues:
    """Of rows that have been checked. What is missing is filled in as the notes say, and as EnergyPlus does."""
    values = _values(rows)

    def held(field: _Field, at_first: float) -> Any:
        is_good = ~field.is_missing(values[field])
        last_good = np.maximum.accumulate(np.where(is_good, np.arange(is_good.size), is_good.argmax()))
        return values[field][last_good] if is_good.any() else np.full(is_good.size, at_first)

    air_c, cloud = held(_DRY_BULB, 6), held(_CLOUD, 5)
    clear = 0.787 + 0.764 * np.log((np.minimum(held(_DEW_POINT, 3), air_c) + 273.15) / 273)  # Clark and Allen (1978)
    emissivity = clear * (1 + 0.0224 * cloud - 0.0035 * cloud**2 + 0.00028 * cloud**3)  # Walton (1983)
    estimated = emissivity * STEFAN_BOLTZMANN * (air_c + ZERO_CELSIUS_K) ** 4
    infrared = np.where(_INFRARED.is_missing(values[_INFRARED]), estimated, values[_INFRARED])
    direct, diffuse = (np.where(x.is_missing(values[x]), 0, values[x].clip(0)) for x in (_DIRECT, _DIFFUSE))
    return WeatherValues(air_c, infrared, direct, diffuse, held(_DIRECTION, 180), held(_WIND, 2.5))


def check_values(path: Path, rows: Sequence[tuple[int, str]], *, reads_infrared: bool) -> list[Note]:
    """Refuses impossible values and returns notes on missing ones. Each row comes with its line number."""
    values, notes, errors = _values(rows), [], []
    for field, found, problem, consequence, code in _findings(values, reads_infrared=reads_infrared):
        if found.any():
            first = found.argmax()
            text = (
                f"{field.name} {problem} in {found.sum():,} of the {counted(found.size, 'row')} that are run. "
                f"The first is line {rows[first][0]:,}, which has {values[field][first]:g}. {consequence}"
            )
            if code:
                notes.append(Note(code, path.name, f"The {text}"))
            else:
                errors.append(error_at(f"the {text}", path))
    if errors:
        raise together(errors)
    return notes
