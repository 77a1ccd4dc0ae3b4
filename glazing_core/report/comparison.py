"""The report of one comparison."""

from pathlib import Path
from typing import Any

import numpy as np

from ..glazing.unit import Glazing
from ..notes import grouped
from ..printing import reasons_left_out
from ..rating.results import Rating
from ..rating.standards import rate_glazing
from ..results.comparison import Comparison
from ..results.loads import BuildingLoads, change_percent
from ..results.read_run import RunOutputs
from ..results.result import Result
from ..results.verdict import RUN_NAMES, Verdict
from .depths import placed_profiles
from .figures import Dates, Unit, is_blank
from .page import write_page
from .series import charts_of, index_of_highest, rounded

_CHARTED_STATES = 3  # of each window; thermochromic glass has dozens
_NO_FLUXES = {"gain": [None, None], "hottest": None, "when": None}


def _energy_rows(builtin: BuildingLoads, cosim: BuildingLoads) -> list[dict[str, Any]]:
    """Each fuel that is used, and under it its end uses."""
    rows = []
    for fuel, uses in cosim.end_use_kwh.items():
        pairs = {"": (builtin.energy_kwh[fuel], cosim.energy_kwh[fuel])}
        pairs |= {use: (builtin.end_use_kwh[fuel][use], kwh) for use, kwh in uses.items()}
        rows += [{"fuel": fuel, "use": use, "builtin": a, "cosim": b} for use, (a, b) in pairs.items() if a or b]
    return rows


def _window_rows(result: Result, builtin: RunOutputs, cosim: RunOutputs, dates: Dates) -> list[dict[str, Any]]:
    """A highest value is that of the hours that are known. A sum with unknown hours is blank."""
    rows: dict[str, dict[str, Any]] = {}
    for window, before, after in zip(result.windows, builtin.inner_face_c, cosim.inner_face_c, strict=True):
        warmest = [np.fmax.reduce(before), np.fmax.reduce(after)]
        change = (after - before)[index_of_highest(abs(after - before))]
        rows[window.name] = {"window": window, "warmest": warmest, "change": change} | _NO_FLUXES
    if builtin.fluxes and cosim.fluxes:
        for i, name in enumerate(cosim.fluxes.windows):
            row, hour = rows[name], index_of_highest(cosim.fluxes.hottest_c[i])
            row["gain"] = [run.inner_w_m2[i].sum() / 1e3 for run in (builtin.fluxes, cosim.fluxes)]
            if not is_blank(hottest_c := cosim.fluxes.hottest_c[i, hour]):
                row |= {"hottest": hottest_c, "hour": hour, "when": dates.hour(cosim.time[hour])}
    return list(rows.values())


def _profiles(glazing: Glazing, rating: Rating) -> list[dict[str, Any]]:
    return [
        {
            "name": x.name,
            "depth_mm": rounded(x.depth_mm, 4),
            "absorbed": [rounded(x.absorbed_uniform_w_m2, 2), rounded(x.absorbed_w_m2, 2)],
            "temperature": [rounded(x.temperature_uniform_c, 3), rounded(x.temperature_c, 3)],
        }
        for x in placed_profiles(glazing, rating)
    ]


def write_report(result: Result, runs: Comparison, verdict: Verdict, folder: Path, scheme: str | None = None) -> None:
    survey, dates, run_name = runs.survey, Dates(runs.cosim.time), RUN_NAMES[runs.pane_model]
    states = [state for window in survey.on_fmu for state in window.states[:_CHARTED_STATES]]
    states += [family.glazing for family in survey.splits.families if family.glazing and family.is_served]
    ratings = {glazing: rate_glazing(glazing) for glazing in dict.fromkeys(states)}
    profiles = [_profiles(*rated) for rated in ratings.items()]
    closures = [x.closure_rms_k for x in result.windows if x.closure_rms_k is not None]
    write_page(
        "comparison.html",
        folder / "report.html",
        result=result,
        scheme=scheme,
        verdict=verdict,
        run_name=run_name,
        dates=dates,
        air_flow_unit=Unit("m³/s", 1, 3),
        notes=grouped(result.notes),
        change_percent=change_percent,
        has_load=runs.has_load,
        has_fluxes=runs.cosim.fluxes is not None,
        energy=_energy_rows(runs.builtin_loads, runs.cosim_loads),
        windows=_window_rows(result, runs.builtin, runs.cosim, dates),
        left_out=grouped(reasons_left_out(result.windows), ", ".join),
        closure=max((x for x in closures if not is_blank(x)), default=None),
        constructions=list(ratings.values()),
        has_more_states=any(len(window.states) > _CHARTED_STATES for window in survey.on_fmu),
        charts=charts_of(runs, verdict.zone.name, run_name, dates) | {"profiles": profiles},
    )
