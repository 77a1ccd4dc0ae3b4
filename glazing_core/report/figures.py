"""Numbers and dates as the pages write them. None and NaN are blanks."""

import math
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np

BLANK = "–"


def is_blank(value: float | None) -> bool:
    return value is None or not math.isfinite(value)


def fixed(value: float | None, digits: int = 0) -> str:
    return BLANK if is_blank(value) else f"{value:z,.{digits}f}".replace("-", "−")


def signed(value: float | None, digits: int = 1, unit: str = "") -> str:
    if value is None or is_blank(value):
        return BLANK
    return ("+" if round(value, digits) > 0 else "") + fixed(value, digits) + unit


class Unit(NamedTuple):
    name: str
    scale: float
    digits: int

    def digits_for(self, value: float) -> int:
        """A value that is small for its column gets up to two more decimals, so that two digits show."""
        size = abs(value * self.scale)
        more = sum(size < 10.0 ** (1 - self.digits - n) for n in (0, 1))
        return self.digits + more if round(size, self.digits + more) else self.digits

    def number(self, value: float) -> str:
        return fixed(value * self.scale, self.digits_for(value))

    def change(self, value: float) -> str:
        return signed(value * self.scale, self.digits_for(value))

    def text(self, value: float) -> str:
        return f"{self.number(value)} {self.name}"

    def shows(self, value: float) -> bool:
        """Whether the value is written as more than zero. A percentage of anything less would be noise."""
        return round(value * self.scale, self.digits_for(value)) > 0


def power_unit(largest_w: float) -> Unit:
    return Unit("kW", 1e-3, 2) if largest_w >= 1000 else Unit("W", 1, 1)


def energy_unit(largest_kwh: float) -> Unit:
    return Unit("kWh", 1, 0 if largest_kwh >= 1000 else 2) if largest_kwh >= 1 else Unit("Wh", 1e3, 1)


class Dates:
    """Dates such as "9 Oct". They have their year only if the run has some month in two years."""

    def __init__(self, time: Any) -> None:
        months = np.unique(time.astype("datetime64[M]")).astype(int)
        self._month = "%b %Y" if np.unique(months % 12).size < months.size else "%b"

    def month(self, moment: Any) -> str:
        return _as_datetime(moment).strftime(self._month)

    def day(self, moment: Any) -> str:
        return f"{_as_datetime(moment).day} {self.month(moment)}"

    def hour(self, moment: Any) -> str:
        return f"{self.day(moment)} {_as_datetime(moment):%H:%M}"


def _as_datetime(moment: Any) -> datetime:
    return np.datetime64(moment, "m").item()
