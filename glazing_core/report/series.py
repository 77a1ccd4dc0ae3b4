"""What the charts of a comparison draw. Each pair is the built-in run and the co-simulation."""

from typing import Any

import numpy as np

from ..glazing.spectra import Array
from ..results.comparison import Comparison
from ..results.loads import time_text
from ..results.read_run import RunOutputs
from ..results.verdict import RUN_NAMES

_CHARTED_WINDOWS = 12  # those that change most; the table has them all
_WEEK_HOURS = 168


def rounded(values: Array, digits: int) -> list[Any]:
    return values.round(digits).tolist()


def _chart(name: str, quantity: str, unit: str, pair: list[Array]) -> dict[str, Any]:
    """The change has more digits than the lines would need."""
    builtin, change = rounded(pair[0], 3), rounded(pair[1] - pair[0], 5 if unit == "kW" else 3)
    return {"name": name, "quantity": quantity, "unit": unit, "builtin": builtin, "change": change}


def _zone_chart(runs: list[RunOutputs], zone: str, hours: slice) -> dict[str, Any]:
    """Its load, or its temperature if it has windows and no load in those hours."""
    i = runs[0].zones.index(zone)
    demand_kw = [(run.zone_cooling_w[i, hours] - run.zone_heating_w[i, hours]) / 1e3 for run in runs]
    if abs(demand_kw[0]).max() < 1e-3 and zone in runs[0].climates:
        return _chart(zone, "Operative temperature", "°C", [run.climates[zone].operative_c[hours] for run in runs])
    return _chart(zone, "Cooling less heating", "kW", demand_kw)


def _lag(builtin: RunOutputs, cosim: RunOutputs) -> dict[str, Any] | None:
    """The day of the built-in cooling peak, and how much later each day's cooling comes, by its centre of mass."""
    before, after = (run.cooling_w.reshape(-1, 24) for run in (builtin, cosim))
    cooled = (before.sum(axis=1) > 0) & (after.sum(axis=1) > 0)
    if not cooled.any():
        return None
    centres = [x[cooled] @ np.arange(24) / x[cooled].sum(axis=1) for x in (before, after)]
    day = int(before.max(axis=1).argmax())
    return {
        "minutes": 60 * float(np.average(centres[1] - centres[0], weights=before[cooled].sum(axis=1))),
        "days": int(cooled.sum()),
        "days_later": int((after.argmax(axis=1) > before.argmax(axis=1))[cooled].sum()),
        "day": str(builtin.time[24 * day].astype("datetime64[D]"))[5:],
        "builtin_kw": rounded(before[day] / 1e3, 3),
        "cosim_kw": rounded(after[day] / 1e3, 3),
    }


def charts_of(both: Comparison, zone: str) -> dict[str, Any]:
    """`whole` covers the run: the building's load, or without any, the temperature of the zone that changes most."""
    builtin, cosim = runs = [both.builtin, both.cosim]
    months, month_of = np.unique(builtin.time.astype("datetime64[M]"), return_inverse=True)
    if both.has_load:
        whole = _chart("The building", "Cooling less heating", "kW", [(x.cooling_w - x.heating_w) / 1e3 for x in runs])
        peaking = builtin.cooling_w if builtin.cooling_w.sum() >= 0.2 * builtin.heating_w.sum() else builtin.heating_w
        changes_w = {"Cooling": cosim.cooling_w - builtin.cooling_w, "Heating": cosim.heating_w - builtin.heating_w}
        monthly = {name: np.bincount(month_of, watts) / 1e3 for name, watts in changes_w.items()}
    else:
        whole, peaking = _zone_chart(runs, zone, slice(None)), builtin.climates[zone].operative_c
        monthly = {whole["quantity"]: np.bincount(month_of, whole["change"]) / np.bincount(month_of)}
    start = max(min(int(peaking.argmax()) // 24 * 24 - 72, peaking.size - _WEEK_HOURS), 0)
    week = slice(start, min(start + _WEEK_HOURS, peaking.size))
    face_change = abs(cosim.inner_face_c - builtin.inner_face_c).max(axis=1)
    charted = [i for i in np.argsort(-face_change, kind="stable") if both.survey.surveyed[i].method][:_CHARTED_WINDOWS]
    others = [zone for zone in builtin.zones if zone != whole["name"]] if len(builtin.zones) > 1 else []
    return {
        "name": RUN_NAMES[both.pane_model].capitalize(),
        "time": time_text(builtin.time),
        "week": [week.start, week.stop],
        "months": [str(month) for month in months],
        "monthly": {name: rounded(values, 3) for name, values in monthly.items()},
        "whole": whole,
        "zones": [_zone_chart(runs, zone, week) for zone in others],
        "faces": [
            _chart(
                both.survey.surveyed[i].opening.name, "Inner face", "°C", [run.inner_face_c[i, week] for run in runs]
            )
            for i in charted
        ],
        "lag": _lag(builtin, cosim) if both.pane_model == "transient" else None,
    }
