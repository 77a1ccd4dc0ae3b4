"""The report of one comparison."""

from pathlib import Path
from typing import Any

import numpy as np

from ..glazing.unit import Glazing
from ..notes import grouped
from ..printing import reasons_left_out
from ..rating.profile import pane_profiles
from ..rating.standards import rate_glazing
from ..results.comparison import Comparison
from ..results.loads import BuildingLoads, Loads, change_percent, largest, time_text
from ..results.read_run import RunOutputs
from ..results.result import Result
from ..results.verdict import Verdict
from .page import write_page
from .series import charts_of, rounded

_CHARTED_STATES = 3  # of each window; thermochromic glass has dozens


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
        rows.append({"label": label, "unit": unit, "builtin": before, "cosim": after, "when": when})
    return rows


def _energy_rows(builtin: BuildingLoads, cosim: BuildingLoads) -> list[dict[str, Any]]:
    """Each fuel that is used, and under it its end uses."""
    rows = []
    for fuel, uses in cosim.end_use_kwh.items():
        pairs = {"": (builtin.energy_kwh[fuel], cosim.energy_kwh[fuel])}
        pairs |= {use: (builtin.end_use_kwh[fuel][use], kwh) for use, kwh in uses.items()}
        rows += [{"fuel": fuel, "use": use, "builtin": a, "cosim": b} for use, (a, b) in pairs.items() if a or b]
    return rows


def _window_rows(result: Result, builtin: RunOutputs, cosim: RunOutputs) -> list[dict[str, Any]]:
    rows = [
        {"window": window, "change": largest(cosim.inner_face_c[i] - builtin.inner_face_c[i])}
        | {"warmest": [float(run.inner_face_c[i].max()) for run in (builtin, cosim)]}
        for i, window in enumerate(result.windows)
        if window.coupled
    ]
    if builtin.fluxes and cosim.fluxes:
        for i, row in enumerate(rows):
            hottest_c = cosim.fluxes.hottest_c[i]
            hour = np.nan_to_num(hottest_c, nan=-np.inf).argmax()
            row["gain"] = [float(run.inner_w_m2[i].sum()) / 1e3 for run in (builtin.fluxes, cosim.fluxes)]
            row["hottest"] = None if np.isnan(hottest_c[hour]) else float(hottest_c[hour])
            row["when"] = time_text(cosim.time[[hour]])[0][5:] if row["hottest"] is not None else ""
    return rows


def _construction(glazing: Glazing) -> dict[str, Any]:
    rating = rate_glazing(glazing)
    profiles = [
        {
            "name": x.name,
            "depth_mm": rounded(x.depth_mm, 4),
            "absorbed": [rounded(x.absorbed_uniform_w_m2, 2), rounded(x.absorbed_w_m2, 2)],
            "temperature": [rounded(x.temperature_uniform_c, 3), rounded(x.temperature_c, 3)],
        }
        for x in pane_profiles(glazing, rating)
    ]
    return {"rating": rating, "profiles": profiles}


def write_report(result: Result, runs: Comparison, verdict: Verdict, folder: Path) -> None:
    survey = runs.survey
    states = [state for window in survey.on_fmu for state in window.states[:_CHARTED_STATES]]
    states += [family.glazing for family in survey.splits.families if family.glazing and family.is_served]
    constructions = [_construction(glazing) for glazing in dict.fromkeys(states)]
    write_page(
        "comparison.html",
        folder / "report.html",
        result=result,
        verdict=verdict,
        notes=grouped(result.notes),
        change_percent=change_percent,
        loads=_load_rows(runs.builtin_loads, runs.cosim_loads) if runs.has_load else [],
        most_changed=verdict.zone,
        energy=_energy_rows(runs.builtin_loads, runs.cosim_loads),
        windows=_window_rows(result, runs.builtin, runs.cosim),
        left_out=grouped(reasons_left_out(result.windows), ", ".join),
        closure=max((x.closure_rms_k for x in result.windows if x.closure_rms_k is not None), default=None),
        constructions=[x["rating"] for x in constructions],
        charts=charts_of(runs, verdict.zone.name) | {"profiles": [x["profiles"] for x in constructions]},
    )
