"""The report of a sweep: the glazings in order, and where the built-in model would have misled."""

from itertools import combinations
from operator import itemgetter
from pathlib import Path
from typing import Any

from ..results.loads import change_percent
from ..results.sweep import Row, Sweep
from ..results.verdict import RUN_NAMES
from .page import write_page


def _with_totals(row: Row) -> Row:
    before, after = (row[f"heating_{run}_kwh"] + row[f"cooling_{run}_kwh"] for run in ("builtin", "cosim"))
    return row | {"builtin_kwh": before, "cosim_kwh": after, "change_percent": change_percent(before, after)}


def rank(cases: list[Row]) -> dict[str, Any]:
    """The cases of one model and weather, by heating plus cooling."""
    rows = list(map(_with_totals, cases))
    ordered, by_builtin = (sorted(rows, key=itemgetter(key)) for key in ("cosim_kwh", "builtin_kwh"))
    swapped = [(a, b) for a, b in combinations(ordered, 2) if a["builtin_kwh"] > b["builtin_kwh"]]
    return {
        "model": rows[0]["model"],
        "weather": rows[0]["weather"],
        "fuels": [x.partition(":")[2] for x in rows[0] if x.startswith("energy_cosim") and all(y[x] for y in rows)],
        "rows": [row | {"builtin_rank": by_builtin.index(row) + 1} for row in ordered],
        "swaps": [(a["glazing"], b["glazing"]) for a, b in swapped],
    }


def write_ranking(sweep: Sweep, folder: Path) -> None:
    settings: dict[tuple[str, str], list[Row]] = {}
    for row in sweep.cases:
        if row["status"] == "ok":
            settings.setdefault((row["model"], row["weather"]), []).append(row)
    groups = [rank(rows) for rows in settings.values()]
    changes = [abs(row["change_percent"] or 0) for group in groups for row in group["rows"]]
    write_page(
        "ranking.html",
        folder / "report.html",
        name=RUN_NAMES[sweep.cases[0]["pane_model"]],
        groups=groups,
        change_percent=change_percent,
        misled=sum(bool(group["swaps"]) for group in groups),
        largest=max(changes, default=0),
        failed=[row for row in sweep.cases if row["status"] != "ok"],
        charts={"groups": groups},
    )
