"""The report of one comparison."""

from pathlib import Path
from typing import Any

import numpy as np

from ..glazing.spectra import Array
from ..glazing.unit import Glazing
from ..model.survey import Survey
from ..rating.profile import pane_profiles
from ..rating.standards import rate_glazing
from ..study.hourly import Hourly
from ..study.results import Loads, Result, change_percent, time_text
from ..study.verdict import RUN_NAMES, verdict
from ..wording import by_reason
from .page import write_page

_CHARTED_WINDOWS = 12  # those that change most; the table has them all
_CHARTED_STATES = 3  # of each window; thermochromic glass has dozens


def _rounded(values: Array, digits: int) -> list[Any]:
    return values.round(digits).tolist()


def _load_rows(builtin: Loads, cosim: Loads) -> list[dict[str, Any]]:
    rows = []
    for label, key, unit, scale in (
        ("Cooling", "cooling_kwh", "kWh", 1),
        ("Heating", "heating_kwh", "kWh", 1),
        ("Peak cooling", "peak_cooling_w", "kW", 1e-3),
        ("Peak heating", "peak_heating_w", "kW", 1e-3),
    ):
        before, after = (getattr(loads, key) * scale for loads in (builtin, cosim))
        when = [getattr(x, key.replace("_w", "_time"))[5:] if unit == "kW" and before else "" for x in (builtin, cosim)]
        rows.append(
            {
                "label": label,
                "unit": unit,
                "builtin": before,
                "cosim": after,
                "percent": change_percent(before, after),
                "when": when,
            }
        )
    return rows


def _lag(builtin: Hourly, cosim: Hourly) -> dict[str, Any] | None:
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
        "builtin_kw": _rounded(before[day] / 1e3, 3),
        "cosim_kw": _rounded(after[day] / 1e3, 3),
    }


def _construction(glazing: Glazing) -> dict[str, Any]:
    rating = rate_glazing(glazing)
    profiles = [
        {
            "name": x.name,
            "depth_mm": _rounded(x.depth_mm, 4),
            "absorbed": [_rounded(x.absorbed_uniform_w_m2, 2), _rounded(x.absorbed_w_m2, 2)],
            "temperature": [_rounded(x.temperature_uniform_c, 3), _rounded(x.temperature_c, 3)],
        }
        for x in pane_profiles(glazing, rating)
    ]
    return {"rating": rating, "profiles": profiles}


def _series(result: Result, builtin: Hourly, cosim: Hourly) -> dict[str, Any]:
    months, month_of = np.unique(builtin.time.astype("datetime64[M]"), return_inverse=True)
    main = builtin.cooling_w if builtin.cooling_w.sum() >= 0.2 * builtin.heating_w.sum() else builtin.heating_w
    face_change = abs(cosim.inner_face_c - builtin.inner_face_c)
    peak = int((main if main.any() else face_change.max(axis=0)).argmax())
    start = max(min(peak // 24 * 24 - 72, main.size - 168), 0)
    week = slice(start, start + 168)
    charted = [i for i in np.argsort(-face_change.max(axis=1), kind="stable") if result.windows[i].coupled]
    loads = {name: [getattr(run, f"{name}_w") / 1e3 for run in (builtin, cosim)] for name in ("cooling", "heating")}
    return {
        "name": RUN_NAMES[result.pane_model].capitalize(),
        "time": time_text(builtin.time),
        "week": [start, min(start + 168, main.size)],
        "loads": {name: [_rounded(run, 4) for run in runs] for name, runs in loads.items()},
        "months": [str(month) for month in months],
        "monthly": {name: _rounded(np.bincount(month_of, runs[1] - runs[0]), 3) for name, runs in loads.items()},
        "faces": [
            {
                "name": result.windows[i].name,
                "runs": [_rounded(run.inner_face_c[i, week], 2) for run in (builtin, cosim)],
            }
            for i in charted[:_CHARTED_WINDOWS]
        ],
    }


def write_report(result: Result, survey: Survey, folder: Path) -> None:
    assert result.builtin is not None
    builtin, cosim = result._runs["builtin"], result._runs["cosim"]
    change = cosim.inner_face_c - builtin.inner_face_c
    windows = [
        {
            "window": window,
            "hottest": [builtin.inner_face_c[i].max(), cosim.inner_face_c[i].max()],
            "change": change[i, abs(change[i]).argmax()],
        }
        for i, window in enumerate(result.windows)
    ]
    states = [state for window, _ in survey.coupled for state in window.states[:_CHARTED_STATES]]
    states += [family.glazing for family in survey.splits.families if family.glazing and family.is_served]
    constructions = [_construction(glazing) for glazing in dict.fromkeys(states)]
    lag = _lag(builtin, cosim) if result.pane_model == "transient" else None
    charts = _series(result, builtin, cosim) | {"lag": lag, "profiles": [x["profiles"] for x in constructions]}
    write_page(
        "comparison.html",
        folder / "report.html",
        result=result,
        verdict=verdict(result),
        loads=_load_rows(result.builtin, result.cosim),
        windows=windows,
        left_out=by_reason((x.name, x.reason) for x in result.windows if not x.coupled),
        closure=max(
            (window.closure_rms_k for window in result.windows if window.closure_rms_k is not None), default=None
        ),
        constructions=[x["rating"] for x in constructions],
        lag=lag,
        charts=charts,
    )
