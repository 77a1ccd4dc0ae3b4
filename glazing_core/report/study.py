"""The page of a study: the best scheme, all of them side by side, and then what the pane model changed."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from itertools import combinations
from operator import itemgetter
from pathlib import Path, PureWindowsPath
from typing import Any

from ..notes import Note, grouped, is_decisive
from ..results.loads import change_percent
from ..results.scheme_figures import WARM_C
from ..results.sweep import Row
from ..results.verdict import RUN_NAMES
from ..wording import day_and_month
from .page import write_page

_STANDARD_NAMES = {"nfrc": "NFRC 100 and 200", "en410": "EN 410 and EN 673", "iso9050": "ISO 9050 and EN 673"}
_NO_LOAD_KWH = 0.01
_CLOSE = 0.005  # two schemes whose loads differ by a smaller share are called about equal


def _day(time: str) -> str:
    return day_and_month(datetime.fromisoformat(time))


def _period(row: Row) -> str:
    first, last = map(_day, row["period"])
    if (first, last) == ("1 Jan", "31 Dec") and row["hours"] in (8760, 8784):
        return "a whole year"
    return f"{first} to {last} ({row['hours']:,} hours)" if first != last or row["hours"] > 24 else first


def _with_totals(row: Row) -> Row:
    before, after = (row[f"heating_{run}_kwh"] + row[f"cooling_{run}_kwh"] for run in ("builtin", "cosim"))
    return row | {"builtin_kwh": before, "cosim_kwh": after, "change_percent": change_percent(before, after)}


def rank(cases: list[Row]) -> dict[str, Any]:
    """The cases of one model and weather: by heating plus cooling, or else by the warmest operative temperature."""
    rows = list(map(_with_totals, cases))
    has_load = max(row["cosim_kwh"] for row in rows) > _NO_LOAD_KWH
    ordered = sorted(rows, key=itemgetter("cosim_kwh") if has_load else lambda row: row["operative"]["c"])
    by_builtin = sorted(rows, key=itemgetter("builtin_kwh"))
    swapped = [(a, b) for a, b in combinations(ordered, 2) if has_load and a["builtin_kwh"] > b["builtin_kwh"]]
    return {
        "has_load": has_load,
        "rows": [row | {"builtin_rank": by_builtin.index(row) + 1} for row in ordered],
        "is_close": has_load and len(rows) > 1 and ordered[1]["cosim_kwh"] < (1 + _CLOSE) * ordered[0]["cosim_kwh"],
        "swaps": [(a["scheme"], b["scheme"]) for a, b in swapped],
    }


def _short_names(names: dict[str, str]) -> dict[str, str]:
    """From each label to its name, unless two have the same one."""
    counts = Counter(names.values())
    return {label: name if counts[name] == 1 else label for label, name in names.items()}


def _warnings(rows: Iterable[Row]) -> list[Note]:
    """The notes that could change the result, each with the schemes that have it."""
    notes = ((row["scheme"], Note(**note)) for row in rows for note in row["notes"])
    decisive = (note.about(scheme) for scheme, note in notes if is_decisive(note) and note.code != "beta_guessed")
    return grouped(decisive, ", ".join)


def _setting(cases: list[Row], model: str, place: str) -> dict[str, Any]:
    ranked = rank(cases)
    fuels = [key.partition(":")[2] for key in cases[0] if key.startswith("energy_cosim") and any(x[key] for x in cases)]
    as_built = next((row for row in ranked["rows"] if row["is_as_built"]), None)
    about = {"model": model, "place": place, "period": _period(cases[0]), "fuels": fuels, "as_built": as_built}
    return ranked | about | {"warnings": _warnings(cases)}


def write_study_page(rows: list[Row], standard: str, folder: Path) -> None:
    done = [row for row in rows if row["status"] == "ok"]
    models = _short_names({row["model"]: PureWindowsPath(row["model"]).stem for row in rows})
    places = _short_names({row["weather"]: row["place"] for row in done})
    cases: dict[tuple[str, str], list[Row]] = {}
    for row in done:
        cases.setdefault((row["model"], row["weather"]), []).append(row)
    settings = [_setting(alike, models[model], places[weather]) for (model, weather), alike in cases.items()]
    write_page(
        "study.html",
        folder / "report.html",
        settings=settings,
        winners=Counter(setting["rows"][0]["scheme"] for setting in settings).most_common(),
        failed=[row for row in rows if row["status"] != "ok"],
        run_name=RUN_NAMES[rows[0]["pane_model"]],
        standard=standard,
        standard_name=_STANDARD_NAMES[standard],
        warm_c=WARM_C,
        change_percent=change_percent,
        when=lambda time: f"{_day(time)} {time[-5:]}",
        charts=None,
    )
