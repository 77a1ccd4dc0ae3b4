"""What the charts of a comparison draw. Each pair is the built-in run and the co-simulation. Loads are in W."""

from typing import Any

import numpy as np

from ..glazing.spectra import Array
from ..results.comparison import Comparison
from ..results.loads import time_text
from ..results.read_run import RunOutputs
from .figures import Dates, Unit, power_unit

_CHARTED_WINDOWS = 12  # those that change most; the table has them all
_WEEK_HOURS = 168
_MOST_DAILY_BARS = 62  # a longer run has a bar for each month
_LEAST_PEAK_W = 1.0  # less is rounding
_CELSIUS = Unit("°C", 1, 1)


def rounded(values: Array, digits: int) -> list[Any]:
    """For JSON, which has no NaN."""
    return np.where(np.isfinite(values), values.round(digits).astype(object), np.array(None)).tolist()


def index_of_highest(values: Array) -> int:
    """Among the values that are not blank. If all are blank, it is the first."""
    return int(np.nan_to_num(values, nan=-np.inf).argmax())


class _Weeks:
    """Charts of the days around a peak."""

    def __init__(self, time: Any, dates: Dates, run_name: str) -> None:
        self._time, self._dates, self._run_name = time, dates, run_name
        jumps = np.flatnonzero(np.diff(time) != np.timedelta64(1, "h")) + 1
        self.period_edges = np.array([0, *jumps, time.size])

    def chart(self, name: str, quantity: str, pair: list[Array], *, is_whole: bool = False) -> dict[str, Any]:
        """It opens on the week of its own peak, within one run period. A whole chart holds all of that period."""
        peaks = [index_of_highest(values) for values in pair]
        following = np.searchsorted(self.period_edges, peaks[0], side="right")
        period = slice(*self.period_edges[following - 1 : following + 1].tolist())
        first = max(min(peaks[0] // 24 * 24 - 72, period.stop - _WEEK_HOURS), period.start)
        week = slice(first, min(first + _WEEK_HOURS, period.stop))
        held = period if is_whole else week
        is_load = quantity.endswith("load")
        unit = power_unit(pair[0][peaks[0]]) if is_load else _CELSIUS
        before, after = (
            f"{unit.text(values[hour])} ({self._dates.hour(self._time[hour])})"
            for values, hour in zip(pair, peaks, strict=True)
        )
        return {
            "name": name,
            "quantity": quantity,
            "unit": "W" if is_load else "°C",
            "caption": f"{name}: the {quantity.lower()} peaks at {before} with the built-in model, "
            f"and at {after} with the {self._run_name}.",
            "start": held.start,
            "week": [week.start, week.stop],
            "builtin": rounded(pair[0][held], 1 if unit.name == "kW" else 3),
            "change": rounded((pair[1] - pair[0])[held], 2 if unit.name == "kW" else 3),
        }


def _room_charts(both: Comparison, most_changed: str, weeks: _Weeks) -> list[dict[str, Any]]:
    """Each load of the building and of its rooms, the main load first. A room with no load has its temperature."""
    builtin, _ = runs = both.builtin, both.cosim
    is_cooled = builtin.cooling_w.sum() >= 0.2 * builtin.heating_w.sum()
    charts, loaded = [], set()
    for load in ("cooling", "heating") if is_cooled else ("heating", "cooling"):
        by_zone, quantity = [getattr(run, f"zone_{load}_w") for run in runs], f"{load.capitalize()} load"
        zones = np.flatnonzero(by_zone[0].max(axis=1) >= _LEAST_PEAK_W)
        loaded |= {builtin.zones[i] for i in zones}
        if zones.size:
            charts.append(weeks.chart("The building", quantity, [x.sum(axis=0) for x in by_zone], is_whole=True))
        if len(builtin.zones) > 1:
            charts += [weeks.chart(builtin.zones[i], quantity, [x[i] for x in by_zone]) for i in zones]
    for zone in sorted(builtin.climates, key=lambda zone: zone != most_changed):
        if zone not in loaded:
            pair = [run.climates[zone].operative_c for run in runs]
            charts.append(weeks.chart(zone, "Operative temperature", pair, is_whole=not charts))
    return charts


def _face_charts(both: Comparison, weeks: _Weeks) -> list[dict[str, Any]]:
    faces, windows = [both.builtin.inner_face_c, both.cosim.inner_face_c], both.survey.surveyed
    change = np.fmax.reduce(abs(faces[1] - faces[0]), axis=1)
    charted = [i for i in np.argsort(-change, kind="stable") if windows[i].method and np.isfinite(change[i])]
    return [
        weeks.chart(windows[i].opening.name, "Inner face temperature", [x[i] for x in faces])
        for i in charted[:_CHARTED_WINDOWS]
    ]


def _changes(both: Comparison, zone: str, dates: Dates) -> dict[str, Any]:
    """By hour, and by month or day: of the building's loads, or without any, of one room's temperature."""
    builtin, cosim = both.builtin, both.cosim
    is_daily = builtin.time.size <= 24 * _MOST_DAILY_BARS
    bars, bar_of = np.unique(builtin.time.astype("datetime64[D]" if is_daily else "datetime64[M]"), return_inverse=True)
    heights: dict[str, Any]
    if both.has_load:
        cooling_w, heating_w = cosim.cooling_w - builtin.cooling_w, cosim.heating_w - builtin.heating_w
        hourly = cooling_w - heating_w
        heights = {"Cooling load": np.bincount(bar_of, cooling_w), "Heating load": np.bincount(bar_of, heating_w)}
    else:
        hourly = cosim.climates[zone].operative_c - builtin.climates[zone].operative_c
        heights = {"Operative temperature": np.bincount(bar_of, hourly) / np.bincount(bar_of)}
    return {
        "bar": "day" if is_daily else "month",
        "labels": [dates.day(x) if is_daily else dates.month(x) for x in bars],
        "heights": {name: rounded(values, 4) for name, values in heights.items()},
        "bar_unit": "Wh" if both.has_load else "K",
        "hourly": rounded(hourly, 2 if both.has_load else 4),
        "hourly_unit": "W" if both.has_load else "K",
    }


def _lag(builtin: RunOutputs, cosim: RunOutputs, dates: Dates) -> dict[str, Any] | None:
    """The day of the built-in cooling peak, and how much later each day's cooling comes, by its centre of mass."""
    before, after = (run.cooling_w.reshape(-1, 24) for run in (builtin, cosim))
    cooled = (before.max(axis=1) >= _LEAST_PEAK_W) & (after.max(axis=1) >= _LEAST_PEAK_W)
    if not cooled.any():
        return None
    centres = [x[cooled] @ np.arange(24) / x[cooled].sum(axis=1) for x in (before, after)]
    day = int(before.max(axis=1).argmax())
    return {
        "minutes": 60 * float(np.average(centres[1] - centres[0], weights=before[cooled].sum(axis=1))),
        "days": int(cooled.sum()),
        "days_later": int((after.argmax(axis=1) > before.argmax(axis=1))[cooled].sum()),
        "day": dates.day(builtin.time[24 * day]),
        "builtin_w": rounded(before[day], 3),
        "cosim_w": rounded(after[day], 3),
    }


def charts_of(both: Comparison, most_changed: str, run_name: str, dates: Dates) -> dict[str, Any]:
    time = both.builtin.time
    weeks = _Weeks(time, dates, run_name)
    return {
        "name": run_name.capitalize(),
        "time": time_text(time),
        # Run periods that do not join up have no common axis of dates, so their days are drawn side by side.
        "day_labels": [dates.day(x) for x in time[::24]] if weeks.period_edges.size > 2 else None,
        "changes": _changes(both, most_changed, dates),
        "rooms": _room_charts(both, most_changed, weeks),
        "faces": _face_charts(both, weeks),
        "lag": _lag(both.builtin, both.cosim, dates) if both.pane_model == "transient" else None,
    }
